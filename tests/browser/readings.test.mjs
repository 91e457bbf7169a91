/** A number belongs to the moment and the units that are shown, and nothing is dropped in silence. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  button,
  closeBrowser,
  downloaded,
  ENDLESS,
  framesShown,
  QUICK,
  rows,
  until,
  withPage,
} from "./server.mjs";

after(closeBrowser);

const COARSE = { numerics: { spacing: 0.16 } };

async function speedInTable(server, id, t, cell) {
  const [header, ...lines] = (await (await fetch(`${server.url}api/v1/jobs/${id}/track.csv`)).text())
    .trim()
    .split("\n");
  const place = header.split(",").indexOf("speed");
  const all = lines.map((line) => line.split(",").map(Number)).filter(([time]) => Math.abs(time - t) < 1e-6);
  return String(Number(all[cell][place].toPrecision(3)));
}

async function assertReading(server, page, id, cell = 0) {
  const t = Number((await page.locator(".stamp").innerText()).replace("t = ", ""));
  await until(
    page,
    (wanted) =>
      document.querySelector(".timeline h3 .reading:last-child").textContent.trim().endsWith(wanted),
    await speedInTable(server, id, t, cell),
  );
  return t;
}

test("a reading is the row of track.csv at the player's time, in a run of any length", () =>
  withPage(async ({ server, page }) => {
    const output = { frame_interval: 0.5 };
    const { id } = await server.finished("jobs", { preset: "bipedal", ...COARSE, output, time: { end: 60 } });
    for (const [asked, frame] of [
      [51.5, 103],
      [21.9, 43],
      [0.7, 1],
    ]) {
      await page.goto(`${server.url}#/jobs/${id}?t=${asked}`);
      await page.locator(`[data-frame="${frame}"]`).waitFor({ state: "attached" });
      assert.equal(await assertReading(server, page, id), frame / 2);
      assert.equal(await page.getByLabel("Time", { exact: true }).inputValue(), `${frame / 2}`);
    }
    const pair = await server.finished("jobs", { preset: "pair", ...COARSE, output, time: { end: 3 } });
    await page.goto(`${server.url}#/jobs/${pair.id}?t=2.2&cell=1`);
    await page.locator('[data-frame="4"]').waitFor({ state: "attached" });
    await assertReading(server, page, pair.id, 1);
  }));

test("Compare has one set of units, no reading for a run that has ended, and room after a deletion", () =>
  withPage(async ({ server, page }) => {
    const needles = [{ position: [-6, 0] }];
    await server.finished("jobs", { ...QUICK, units: { micrometres: 4, minutes: 0.5, traction_pa: 20 } });
    await server.finished("jobs", {
      ...QUICK,
      needles,
      time: { end: 2 },
      units: { micrometres: 4, seconds: 30 },
    });
    await page.goto(`${server.url}#/compare?jobs=1,2,98,99&t=2`);
    await framesShown(page, 2);
    await page.getByText("t = 1 min", { exact: true }).waitFor();
    await until(page, () =>
      /^Speed \(µm\/min\)\s+–\s+[\d.]+$/.test(document.querySelector(".timeline h3").textContent),
    );
    const table = await page.locator(".differences").innerText();
    assert.match(table, /position\s+–\s+−24, 0 µm/);
    assert.match(table, /force\s+–\s+30, 0 model units/);
    await button(page, "Add").waitFor();
  }, /status of 404/));

test("units that are set later reach the downloads, and speeds in two units are sorted apart", () =>
  withPage(async ({ server, page }) => {
    for (const name of ["plain", "slow", "slower"]) await server.finished("jobs", { ...QUICK, name });
    await server.patch("jobs/2", { units: { micrometres: 2, seconds: 50 } });
    await server.patch("jobs/3", { units: { micrometres: 1, seconds: 50 }, tags: ["#draft"] });
    await page.goto(`${server.url}#/jobs?sort=-speed`);
    await rows(page, 3);
    assert.deepEqual(await page.locator("td.title > a").allInnerTexts(), ["slow", "slower", "plain"]);
    assert.match(await page.locator("tbody").innerText(), /[^#]#draft.*speed [\d.]+ model units/s);
    await page.goto(`${server.url}#/jobs/2`);
    const spec = JSON.parse(await downloaded(page, page.getByRole("link", { name: "Spec", exact: true })));
    assert.deepEqual(spec.units, { micrometres: 2, seconds: 50 });
  }));

test("a chart has all its curves, as its figure has, and names a paired field and a failed check", () =>
  withPage(async ({ server, page }) => {
    const brief = { ...QUICK, time: { end: 0.1 } };
    const vary = { "model.e": [0, 1], "model.K": { from: 1, to: 9, count: 9 } };
    await page.goto(`${server.url}#/sweeps/${(await server.finished("sweeps", { base: brief, vary })).id}`);
    const curves = page.getByRole("region", { name: "Curves" });
    await curves.getByText("Traction coefficient K = 9").waitFor();
    assert.equal(await curves.locator(".legend-item").count(), 9);
    await curves.getByRole("button", { name: "Figure…" }).click();
    assert.doesNotMatch(
      String(await downloaded(page, page.getByRole("link", { name: "SVG" }))),
      />at Traction/,
    );

    const base = {
      numerics: { scheme: "paper", spacing: 0.2 },
      model: { edge_tension: 0 },
      time: { end: 3 },
    };
    const paired = await server.finished("sweeps", {
      base,
      vary: { "model.e": [2, 1], "model.K": [3, 4] },
      combine: "pair",
    });
    await page.goto(`${server.url}#/sweeps/${paired.id}`);
    await page.getByText("With Traction coefficient K = 4, 3").waitFor();
    const check = await server.finished(`jobs/${paired.jobs[0]}/check`, {}, "sweeps");
    await fetch(`${server.url}api/v1/sweeps/${check.id}`, { method: "DELETE" });
    await page.getByRole("link", { name: `job ${paired.jobs[0]}`, exact: true }).click();
    await page.getByText("It failed its convergence check").waitFor();
  }));

test("a running job's frame can be saved, each new token stays in sight, and the manual has a page for a slip", () =>
  withPage(async ({ server, page }) => {
    await page.goto(`${server.url}#/jobs/${(await server.api("jobs", ENDLESS)).id}`);
    await button(page, "Frame…").click();
    assert.ok((await downloaded(page, page.getByRole("link", { name: "PNG" }))).includes("PNG"));
    await server.api("jobs/1/cancel", {});

    await page.goto(`${server.url}manual/modle`);
    await page.getByRole("heading", { name: "No such page" }).waitFor();
    await page.setViewportSize({ width: 390, height: 500 });
    await page.request.post(`${server.url}api/v1/session`, {
      data: { token: server.addUser("ada", "--admin") },
    });
    await page.goto(`${server.url}#/account`);
    for (const name of ["bea", "cy"]) {
      await page.getByLabel("Name of a new member").fill(name);
      await button(page, "Add member").click();
      await page.getByText(`The token of ${name}`).waitFor();
      await until(page, () => {
        const { top, bottom } = [...document.querySelectorAll(".token")].at(-1).getBoundingClientRect();
        return top >= 0 && bottom <= innerHeight;
      });
    }
    assert.equal(await page.locator(".token").count(), 2);
  }, /status of 404/));

/** Keeping track of work: names, notes and units, the list's order, parameters and checks. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  assertAccessible,
  button,
  closeBrowser,
  framesShown,
  json,
  QUICK,
  REFUSED,
  rows,
  until,
  withPage,
} from "./server.mjs";

after(closeBrowser);

const titles = (page) => page.locator(".list .title > a").allInnerTexts();

test("a job and a sweep can be renamed, retagged and annotated, and search finds the notes", () =>
  withPage(async ({ server, page }) => {
    await server.finished("jobs", QUICK);
    await server.finished("sweeps", { base: QUICK, vary: { "model.e": [0, 1] } });
    for (const kind of ["jobs", "sweeps"]) {
      await page.goto(`${server.url}#/${kind}/1`);
      await button(page, "Edit…").click();
      await page.getByLabel("Name", { exact: true }).fill("abandoned");
      await page.keyboard.press("Escape");
      await page.locator("dialog").waitFor({ state: "detached" });
      await button(page, "Edit…").click();
      assert.notEqual(await page.getByLabel("Name", { exact: true }).inputValue(), "abandoned");
      await page.getByLabel("Name", { exact: true }).fill(`my ${kind}`);
      await page.getByLabel("Tags, with commas").fill("fig 2, redo");
      await page.getByRole("textbox", { name: "Notes" }).fill(`first line\nblebbistatin for ${kind}`);
      await assertAccessible(page);
      await button(page, "Save").click();
      await page.getByRole("heading", { name: `my ${kind}` }).waitFor();
      await page.getByRole("link", { name: "#fig 2" }).waitFor();
      assert.equal(await page.locator(".notes").innerText(), `first line\nblebbistatin for ${kind}`);
      assert.deepEqual((await server.api(`${kind}/1`)).tags, ["fig 2", "redo"]);
    }
    await page.goto(`${server.url}#/jobs`);
    await rows(page, 2);
    await page.getByLabel("Search by name").fill("blebbistatin for jobs");
    await rows(page, 1);
    assert.deepEqual(await titles(page), ["my jobs"]);
  }));

test("the list folds a sweep into one row, can be sorted, and deletes the sweep whole", () =>
  withPage(async ({ server, page }) => {
    for (const [name, K] of [
      ["b", 3],
      ["c", 2],
      ["a", 2.5],
    ])
      await server.finished("jobs", { preset: "crescent", name, model: { K } });
    await server.finished("sweeps", { name: "sweep", base: QUICK, vary: { "model.e": [0, 0.5, 1] } });
    await page.goto(`${server.url}#/jobs`);
    await rows(page, 4);
    await assertAccessible(page);
    await button(page, "Fold sweeps").click();
    await rows(page, 6);
    await button(page, "Fold sweeps").click();
    await page.getByLabel("Select sweep 1").check();
    await button(page, "Delete…").click();
    await page.getByText("A sweep takes all its jobs with it").waitFor();
    await button(page, "Delete").click();
    await rows(page, 3);
    assert.equal((await server.api("jobs")).jobs.length, 3);
    for (const [sort, order] of [
      ["by name", "abc"],
      ["fastest first", "bac"],
      ["oldest first", "bca"],
    ]) {
      await page.getByLabel("Sort").selectOption({ label: sort });
      await until(
        page,
        (wanted) => [...document.querySelectorAll(".title > a")].map((own) => own.text).join("") === wanted,
        order,
      );
    }
  }));

test("units that are set after the run reach the page, the list, a poke and an extension", () =>
  withPage(async ({ server, page }) => {
    const { summary } = await server.finished("jobs", { preset: "crescent", model: { K: 4 } });
    const speed = `${Number(((summary.speed * 4) / 0.5).toPrecision(3))} µm/min`;
    await page.goto(`${server.url}#/jobs/1?t=20&layers=displacement,traction`);
    await page.getByText(/Displacement [\d.]+ \(relative\)/).waitFor();
    assert.deepEqual(await page.locator(".parameters div:has(mark)").allInnerTexts(), [
      "Traction coefficient K\n4 (was 3)",
    ]);
    assert.ok((await page.locator(".parameters dt").count()) > 20);
    await button(page, "Units…").click();
    await page.getByLabel("Length (µm)").fill("-4");
    await button(page, "Save").click();
    await page.getByRole("alert").getByText("units.micrometres").waitFor();
    const typed = {
      "Length (µm)": "4",
      "(min)": "0,5",
      "Traction (Pa)": "20",
      "(kPa)": "3",
      Thickness: "50",
    };
    for (const [label, text] of Object.entries(typed)) await page.getByLabel(label).first().fill(text);
    await assertAccessible(page);
    await button(page, "Save").click();
    await page.getByText(speed).waitFor();
    await page.getByText("t = 10 min").waitFor();
    assert.match(
      await page.locator(".player .legend").innerText(),
      /Traction [\d.]+ Pa.*Displacement [\d.]+ µm/s,
    );

    await button(page, "Poke").click();
    await page.getByLabel("y (µm)").fill("-30");
    await page.getByLabel("Force y (nN)").fill("-16");
    await page.getByLabel("Lasts (min)").fill("1");
    await button(page, "Run the branch").click();
    await framesShown(page, 2);
    const [{ position, force, start, end }] = (await server.api("jobs/2")).spec.needles;
    assert.deepEqual([position[1], Math.round(force[1]), start, end], [-7.5, -50, 20, 22]);

    await page.goto(`${server.url}#/jobs`);
    await page.locator("[data-item='jobs/1']").getByText(speed).waitFor();
    await page.goto(`${server.url}#/jobs/1`);
    await button(page, "Extend…").click();
    await page.getByLabel("New end time (min)").fill("16");
    await button(page, "Extend").click();
    await page.getByText("branch of job 1").waitFor();
    assert.equal((await server.api("jobs/3")).spec.time.end, 32);
  }, REFUSED));

test("a job that failed its convergence check says so wherever its regime stands", () =>
  withPage(async ({ server, page }) => {
    await server.finished("jobs", {
      preset: "crescent",
      numerics: { scheme: "paper", spacing: 0.2 },
      model: { e: 0.5 },
      time: { end: 16 },
    });
    const { id } = await server.finished("jobs/1/check", {}, "sweeps");
    assert.equal((await server.api(`sweeps/${id}`)).check.verdict, "depends_on_grid");
    for (const view of ["jobs", "compare?jobs=1", "jobs/1"]) {
      await page.goto(`${server.url}#/${view}`);
      await page.getByText("failed its convergence check").waitFor();
    }
    await assertAccessible(page);
    await page.getByText("See the check").click();
    await page.getByRole("heading", { name: "It depends on the resolution" }).waitFor();
    await page.setViewportSize({ width: 375, height: 700 });
    for (const view of ["sweeps", "jobs"]) {
      await page.goto(`${server.url}#/${view}`);
      const { x, width } = await page
        .getByRole("region", { name: view })
        .getByText("depends on the resolution")
        .boundingBox();
      assert.ok(x + width <= 375);
    }
  }));

test("what a job removes from its preset is marked, and the preset's description no longer stands", () =>
  withPage(async ({ server, page }) => {
    const drugged = { t: 10, ramp: 2, set: { "model.K": 1.5 } };
    for (const [spec, title] of [
      [{ preset: "drug", protocol: [] }, "Protocol"],
      [{ preset: "drug", protocol: [drugged] }, "Protocol 1"],
      [{ preset: "push", needles: [] }, "Needles"],
      [{ preset: "lane", obstacles: [] }, "Obstacles"],
      [{ preset: "durotaxis-step", substrate: { stiffness: null } }, "Stiffness"],
      [{ preset: "crescent", cell: { notch: null } }, "Cell notch"],
    ]) {
      const { id, summary } = await server.finished("jobs", spec);
      await page.goto(`${server.url}#/jobs/${id}`);
      await page.locator(".parameters div:has(mark)").getByText(title, { exact: true }).waitFor();
      assert.deepEqual(await page.locator(".parameters div:has(mark)").allInnerTexts(), [
        `${title}\nnone (removed)`,
      ]);
      assert.deepEqual(await page.locator(".outcome .lead").allInnerTexts(), [summary.explanation]);
    }
    const { id } = await server.finished("jobs", { preset: "drug", units: { micrometres: 4, minutes: 0.5 } });
    await page.goto(`${server.url}#/jobs/${id}`);
    await page.getByText(/from t = 10.*t is in model units, of 0.5 min each/).waitFor();
    assert.equal(await page.locator(".parameters mark").count(), 0);
  }));

test("a sweep's later units label its fields, and a rerun keeps them and its tags", () =>
  withPage(async ({ server, page }) => {
    const base = { ...QUICK, tags: ["old"], units: { seconds: 3 } };
    await server.finished("sweeps", { base, vary: { "cell.outer_radius": [3.4, 3.6] } });
    for (const [labels, title] of [
      [{ tags: ["new"], units: { micrometres: 4 } }, "Cell outer radius (model units)"],
      [{ tags: [], units: null }, "Cell outer radius"],
    ]) {
      await server.patch("sweeps/1", labels);
      await page.goto(`${server.url}#/sweeps/1`);
      assert.equal(await page.locator(".axis-name").innerText(), title);
      await page.getByText("Rerun with changes").click();
      const { tags = [], units = null } = (await json(page)).base;
      assert.deepEqual({ tags, units }, labels);
    }
  }));

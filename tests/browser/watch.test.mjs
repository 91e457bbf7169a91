import assert from "node:assert/strict";

import { after, test } from "node:test";
import {
  assertAccessible,
  button,
  closeBrowser,
  downloaded,
  drag,
  ENDLESS,
  framesShown,
  QUICK,
  until,
  withPage,
} from "./server.mjs";

after(closeBrowser);

/** A reading of the job may be under way as it is deleted, or goes back to its checkpoint. */
const READ_AFTER_DELETION = /status of (404|409).*jobs\/1/;

const showing = (page, frame) => page.locator(`[data-frame="${frame}"]`).waitFor();

test("one click runs a preset, which can then be played, stepped and shared", () =>
  withPage(async ({ server, page }) => {
    await page.goto(server.url);
    const { presets } = await server.api("presets");
    await page.locator(".gallery .cell").first().waitFor();
    assert.equal(await page.locator(".gallery li:has(.cell)").count(), presets.length);
    assert.equal(await page.locator(".gallery strong").first().innerText(), "standard");
    await assertAccessible(page);
    await button(page, "Run crescent").click();
    await page
      .getByText(/crawls steadily/)
      .first()
      .waitFor();
    await page.getByText(presets.find(({ name }) => name === "crescent").description).waitFor();
    await showing(page, 120);
    await page.keyboard.press("Home");
    await showing(page, 0);
    await page.keyboard.press("Shift+ArrowRight");
    await page.keyboard.press("ArrowLeft");
    await showing(page, 9);
    await button(page, "Traction").click();
    await page.keyboard.press("Space");
    await until(page, () => document.querySelector("[data-frame]").dataset.frame > 14);
    await page.keyboard.press("Space");
    await page.locator(".cursor-area").first().click();
    const [middle] = await until(
      page,
      () => Math.abs(document.querySelector("[data-frame]").dataset.frame - 60) < 2,
    ).then(() => framesShown(page));
    assert.equal(
      new Set(await page.locator(".cursor").evaluateAll((lines) => lines.map((line) => line.style.left)))
        .size,
      1,
    );

    await page.getByLabel("Colour").selectOption("pressure");
    for (const layer of ["Actin flow", "Edge stress", "Principal axes", "Wrinkles"])
      await button(page, layer).click();
    await page.locator(".legend").getByText("Wrinkles").waitFor();
    assert.match(
      await page.locator(".player .legend").innerText(),
      /Pressure.*Normal stress.*Actin flow \d.*Tension/s,
    );
    const width = async () => (await page.locator("[data-frame]").boundingBox()).width;
    const near = await width();
    await button(page, "Zoom in").click();
    assert.ok((await width()) > 1.3 * near);
    await until(page, () => /zoom=1.4/.test(location.hash));
    await button(page, "Reset").click();
    await until(page, () => !/zoom/.test(location.hash));
    await page.evaluate(() => location.replace(`${location.hash}&zoom=2`));
    await until(page, () => !document.querySelector(".zoom :disabled"));
    assert.ok((await width()) > 1.9 * near);
    await button(page, "Reset").click();
    await page.getByLabel("Camera").selectOption("path");
    await until(page, () => /t=1[45]/.test(location.hash) && !/zoom/.test(location.hash));
    await page.reload();
    await page.locator("image.field").waitFor();
    assert.deepEqual(await framesShown(page), [middle]);
    assert.ok((await width()) < 0.7 * near);
    await page.getByAltText("The speed of the edge").waitFor();
    await assertAccessible(page);
    await button(page, "Dark").click();
    await assertAccessible(page);
  }));

test("the player follows a running job, which can be cancelled, resumed, pinned and deleted", () =>
  withPage(async ({ server, page }) => {
    await page.goto(`${server.url}#/jobs/${(await server.api("jobs", ENDLESS)).id}`);
    const [first] = await framesShown(page);
    await until(page, (frame) => document.querySelector("[data-frame]").dataset.frame > frame + 10, first);
    await page.getByText(/Running: \d+%, .* left/).waitFor();
    await button(page, "Cancel").click();
    await page.getByText("What was computed is kept.").waitFor();
    await button(page, "Resume").click();
    await button(page, "Pin").click();
    await page.getByRole("button", { name: "Pin", pressed: true }).waitFor();
    await button(page, "Cancel").click();
    await button(page, "Resume").waitFor();
    await button(page, "Delete…").click();
    await button(page, "Delete").click();
    await page.getByText("There are no jobs yet.").waitFor();
  }, READ_AFTER_DELETION));

test("a failed job shows its cause and remedy", () =>
  withPage(async ({ server, page }) => {
    const thinning = {
      model: { gamma: 0, K: 100 },
      cell: { notch: null, inner_radius: 2.7 },
      numerics: { scheme: "weno5", spacing: 0.25 },
    };
    await page.goto(`${server.url}#/jobs/${(await server.api("jobs?wait=60", thinning)).id}`);
    assert.match(await page.getByRole("alert").innerText(), /too thin.*Lower Spacing/s);
    await assertAccessible(page);
  }));

test("a needle dragged onto a frame makes a branch that plays beside its parent", () =>
  withPage(async ({ server, page }) => {
    const parent = await server.api("jobs?wait=60", { preset: "crescent", time: { end: 10 } });
    await page.goto(`${server.url}#/jobs/${parent.id}?t=5`);
    await showing(page, 20);
    await button(page, "Poke").click();
    await assertAccessible(page);
    await page.keyboard.press("End");
    await page.getByText("Poke an earlier frame").waitFor();
    await page.getByRole("slider").fill("5");
    await showing(page, 20);
    await drag(page, ".stage > svg", [70, 0], [170, 0], () => page.keyboard.press("Escape"));
    await drag(page, ".stage > svg", [0, 70], [0, 170]);
    await until(page, () => [...document.querySelectorAll("[data-frame]")][1]?.dataset.frame > 4);
    const { parent: origin, spec } = await server.api("jobs/2");
    const [{ position, force, start }] = spec.needles;
    assert.deepEqual([origin.frame, start, force[0]], [20, 5, 0]);
    assert.ok(position[1] < -3 && force[1] < -20);
    await page.getByRole("slider").fill("8");
    await until(
      page,
      () => `${[...document.querySelectorAll("[data-frame]")].map((path) => path.dataset.frame)}` === "32,12",
    );
    assert.match(await page.locator(".differences").innerText(), /Needle 0 force/);
    await page.keyboard.press("End");
    await page.getByText("This run ended at t = 10.").waitFor();
    await assertAccessible(page);
  }));

test("each download is a file of its kind, and a run can be extended", () =>
  withPage(async ({ server, page }) => {
    await page.goto(`${server.url}#/jobs/${(await server.api("jobs?wait=60", QUICK)).id}`);
    const marks = {
      "Fields of this frame": "CDF",
      GIF: "GIF89a",
      MP4: "ftyp",

      "ROI set": ".roi",
      "Mask stack": "II*",
      Track: "t,x,y",
      Outlines: "frame,t",
      Spec: "model",
      Log: "starts",
      "All as zip": "PK",
    };
    for (const [title, mark] of Object.entries(marks)) {
      const file = await downloaded(page, page.locator(".downloads").getByText(title, { exact: true }));
      assert.ok(file.subarray(0, 200).includes(mark), title);
      await page.locator(".downloads :focus", { hasText: title }).waitFor();
    }
    await button(page, "Extend…").click();
    await page.getByLabel("New end time").fill("1.5");
    await page.keyboard.press("Enter");
    await page.getByText("branch of job 1").waitFor();
    await page.getByText("t = 1.5").waitFor();
  }));

test("a long export can be cancelled", () =>
  withPage(async ({ server, page }) => {
    await page.goto(`${server.url}#/jobs/${(await server.api("jobs?wait=60", QUICK)).id}`);
    const endless = { status: 202, json: { progress: 0.4 } };
    await page.route(/movie.gif.*wait/, (route) => route.fulfill(endless).catch(() => undefined));
    await button(page, "GIF").click();
    await button(page, "GIF 40%").waitFor();
    const [reply] = await Promise.all([
      page.waitForResponse((own) => own.request().method() === "DELETE"),
      button(page, "Cancel GIF").click(),
    ]);
    assert.equal(reply.status(), 204);
    await button(page, "GIF").waitFor();
    assert.equal(await page.getByRole("alert").count(), 0);
  }));

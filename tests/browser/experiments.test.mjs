/** Several cells, obstacles, protocols and a stretched sheet: composing them, and reading what came of them. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  assertAccessible,
  button,
  closeBrowser,
  compose,
  drag,
  framesShown,
  json,
  previewed,
  QUICK,
  REFUSED,
  until,
  withPage,
} from "./server.mjs";

after(closeBrowser);

const group = (page, name) => page.getByRole("group", { name, exact: true });

const colorsOf = (page, selector, property) =>
  page.locator(selector).evaluateAll((all, name) => all.map((own) => getComputedStyle(own)[name]), property);

test("cells and obstacles can be added, dragged and given their own settings", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, QUICK);
    await button(page, "+ Cell").click();
    await button(page, "+ Obstacle").click();
    await previewed(page);
    assert.equal(new Set(await colorsOf(page, ".preview .final", "stroke")).size, 2);
    const placed = await json(page);
    await drag(page, "[data-grip=cell-1]", [-40, 0]);
    await drag(page, "[data-grip=obstacle-0]", [30, 0]);
    await drag(page, "[data-grip=size-0]", [15, -15]);
    await group(page, "Cell 1").getByLabel("Slide cells[1].model.K").fill("5");
    await page
      .getByRole("region", { name: "Cell", exact: true })
      .getByLabel("Outer radius", { exact: true })
      .fill("3.8");
    await assertAccessible(page);
    const { spec } = await server.api("validate", await json(page));
    assert.ok(spec.cells[1].center[0] < -1 && spec.cells[1].center[1] === placed.cells[1].center[1]);
    assert.deepEqual(
      spec.cells.map((cell) => [cell.outer_radius, cell.model?.K]),
      [
        [3.8, undefined],
        [3.8, 5],
      ],
    );
    assert.ok(spec.obstacles[0].center[0] > placed.obstacles[0].center[0] && spec.obstacles[0].radius > 2.2);

    await group(page, "Obstacle 0").getByLabel("Shape", { exact: true }).selectOption("rectangle");
    await group(page, "Obstacle 0").getByLabel("Inverse").check();
    await page.getByRole("alert").waitFor(); // the cells are outside this island
    await button(page, "Remove obstacle 0").click();
    for (const _ of [1, 0]) await button(page, "Remove cell 0").click();
    assert.match(await previewed(page), /undetermined/);
    assert.equal((await json(page)).cells, undefined);
  }, REFUSED));

test("scattered cells are drawn where the server puts them, and dragging one fixes the others there", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, QUICK);
    await page.getByLabel("Scatter", { exact: true }).check();
    await page.getByLabel("Count", { exact: true }).fill("3");
    await until(page, () => document.querySelectorAll("[data-grip^=cell-]").length === 3);
    const { spec: before } = await server.api("validate", await json(page));
    await drag(page, "[data-grip=cell-2]", [3, 0]);
    const { spec: after } = await server.api("validate", await json(page));
    assert.deepEqual(after.cells.slice(0, 2), before.cells.slice(0, 2));
    assert.ok(after.cells.length === 3 && after.cells[2].center[0] > before.cells[2].center[0]);
  }, REFUSED));

test("a mask becomes an island, and reading it anew does not add a second", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, QUICK);
    await page.getByLabel("to be").selectOption("lanes");
    const buffer = Buffer.from("0,0\n400,0\n400,100\n0,100\n");
    await page.getByLabel("choose a file").setInputFiles({ name: "lane.csv", mimeType: "text/csv", buffer });
    for (const [size, reach] of [
      ["0,2", 40],
      ["0.15", 30],
    ]) {
      await page.getByLabel("µm in a model unit").fill("1");
      await page.getByLabel("Pixel size").fill(size);
      await page.keyboard.press("Enter");
      await until(
        page,
        (x) =>
          JSON.parse(document.querySelector("textarea").value).obstacles?.some(
            ({ points }) => Math.round(Math.max(...points.map(([own]) => own))) === x,
          ),
        reach,
      );
    }
    assert.match(await previewed(page), /undetermined/);
    const { obstacles, cell } = await json(page);
    assert.deepEqual([obstacles.length, obstacles[0].inverse, cell], [1, true, undefined]);
  }, REFUSED));

test("a protocol, a prestress and a turned step are composed, and the plots mark the protocol's times", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { ...QUICK, time: { end: 4 }, substrate: { stiffness: { ratio: 2 } } });
    await page.getByLabel("Prestress, Syy").fill("0.1");
    await group(page, /^Stiffness/)
      .getByLabel("Angle", { exact: true })
      .fill("90");
    await drag(page, "[data-grip=interface]", [0, -20]);
    await button(page, "Add a change").click();
    const change = group(page, "Change 0");
    await change.getByLabel("Ramp", { exact: true }).fill("1");
    await button(page, "Set another value").click();
    await change.getByLabel("Set", { exact: true }).last().selectOption("substrate.prestress");
    await change.getByLabel("Sxx", { exact: true }).fill("0,3");
    await change.getByLabel("Cyclic stretch").selectOption("begins");
    await assertAccessible(page);
    const { protocol, substrate } = await json(page);
    const set = { "model.K": 1.5, "substrate.prestress": [0.3, 0, 0.1] };
    assert.deepEqual(protocol, [{ t: 2, set, ramp: 1, cycle: {} }]);
    assert.ok(substrate.stiffness.position > 8.3);
    await button(page, "Run").click();
    await page.getByText("t = 2, over 1: Traction coefficient K → 1.5").waitFor();
    await page.locator(".stamp").getByText("t = 4").waitFor();
    await page.locator(".stretch").getByText("prestress 0.3").waitFor();
    const marks = await page
      .locator(".change")
      .evaluateAll((all) => all.map(({ style }) => [style.left, style.width]));
    assert.deepEqual(marks, Array(4).fill(["50%", "25%"]));
  }));

test("a run of several cells shows each one's colour and regime, their contacts and their alignment", () =>
  withPage(async ({ server, page }) => {
    const cells = [{ center: [-7, 2] }, { center: [7, -2], angle: 180 }, { center: [0, 40], shape: "disc" }];
    const { summary } = await server.finished("jobs", {
      ...QUICK,
      preset: "crescent",
      cells,
      time: { end: 24 },
    });
    await page.goto(`${server.url}#/jobs/1`);
    await framesShown(page);
    const colors = await colorsOf(page, "[data-frame] .cell", "fill");
    assert.equal(new Set(colors).size, 3);
    assert.deepEqual(await colorsOf(page, ".rows .cell-key", "backgroundColor"), colors);
    await page.locator(".reading .cell-key").first().waitFor();
    assert.deepEqual((await colorsOf(page, ".reading .cell-key", "backgroundColor")).slice(0, 3), colors);
    const regimes = await page.locator(".rows .regime").allInnerTexts();
    assert.deepEqual(
      regimes.map((text) => text.split("\n").pop()),
      summary.cells.map(({ regime }) => regime.replace(/_/g, " ")),
    );
    await page.getByText("Alignment of the headings").waitFor();
    await assertAccessible(page);

    await page.getByRole("row", { name: "Cell 0 and cell 1" }).getByRole("button").click();
    await page.locator(`[data-frame="${Math.floor(summary.contacts[0].first / 0.25 + 1e-6)}"]`).waitFor();
    await button(page, "Cell 2").click();
    await page.getByText("Kymograph of cell 2").waitFor();
    await page.getByRole("columnheader", { name: "Mean heading" }).waitFor();
    await button(page, "Overview…").click();
    assert.match(await page.getByRole("link", { name: "PDF" }).getAttribute("href"), /overview.pdf.cell=2/);
    await button(page, "Close").click();
    await page.getByLabel("Camera").selectOption("follow");
    await page.getByLabel("Colour").selectOption("pressure");
    await page.locator("image.field").waitFor();
    const [stage, cell] = await Promise.all(
      [".stage", "[data-frame] .cell"].map((name) => page.locator(name).last().boundingBox()),
    );
    assert.ok(Math.abs(cell.y + cell.height / 2 - (stage.y + stage.height / 2)) < 20 && cell.height > 100);
    await page.getByText("Rerun with changes").click();
    assert.deepEqual(
      (await server.api("validate", await json(page))).spec,
      (await server.api("jobs/1")).spec,
    );
  }));

test("a sweep of a group shows the cell that is chosen", () =>
  withPage(async ({ server, page }) => {
    const cells = [{ center: [0, 5] }, { center: [1, -5], radii: [1, 2] }];
    const base = { cell: { shape: "ellipse", radii: [1.5, 3] }, cells, time: { end: 0.2 } };
    const { id } = await server.api("sweeps?wait=600", { base, vary: { "model.K": [2, 3] } });
    await page.goto(`${server.url}#/sweeps/${id}?measure=area`);
    const answered = (path) => page.waitForResponse((reply) => path.test(reply.url()) && reply.ok());
    const [results] = await Promise.all([
      answered(/results.json.cell=1/),
      answered(/shapes.svg.*cell=1/),
      page.getByLabel("Cell", { exact: true }).selectOption("Cell 1"),
    ]);
    const { summary } = (await results.json()).jobs[0];
    assert.equal(summary.area, summary.cells[1].area);
    assert.match(await page.getByRole("link", { name: "Results (CSV)" }).getAttribute("href"), /cell=1/);
    await assertAccessible(page);
  }));

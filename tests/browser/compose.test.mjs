import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { after, test } from "node:test";
import {
  assertAccessible,
  button,
  closeBrowser,
  compose,
  drag,
  dropMask,
  json,
  QUICK,
  REFUSED,
  until,
  withPage,
} from "./server.mjs";

after(closeBrowser);

test("the form, the JSON, the URL and the curl command stay in step", () =>
  withPage(async ({ server, page }) => {
    await page.goto(`${server.url}#/new`);
    const field = page.locator(".field", { hasText: "Traction coefficient K" });
    assert.match(await field.innerText(), /force on the substrate.*stress\/length² · 0 to 1000 · paper: 3/s);
    await page.getByText(/About \d+ s on one core/).waitFor();
    await field.getByRole("textbox").fill("-1");
    await field.getByText("Traction coefficient K is -1").waitFor();
    assert.ok(await button(page, "Run").isDisabled());
    await assertAccessible(page);
    await field.getByRole("textbox").fill("4,5");
    await page.getByLabel("Name", { exact: true }).fill("Ada's $HOME");
    assert.deepEqual(await json(page), { preset: "standard", model: { K: 4.5 }, name: "Ada's $HOME" });
    await page.getByLabel("The spec as JSON").fill("{");
    await page.getByRole("alert").getByText(/JSON/).waitFor();
    assert.ok(await button(page, "Run").isDisabled());
    await page
      .getByLabel("The spec as JSON")
      .fill(JSON.stringify({ ...QUICK, name: "Ada's $HOME", model: { K: 2 } }));
    assert.equal(await field.getByRole("textbox").inputValue(), "2");
    await page.getByLabel("Shape", { exact: true }).selectOption("polygon");
    await until(page, () => location.hash.includes("polygon"));
    await page.reload();
    await button(page, "Copy as curl").click();
    const command = await page.evaluate(() => navigator.clipboard.readText());
    const byCurl = JSON.parse(execSync(command, { stdio: "pipe", env: { ...process.env, no_proxy: "*" } }));
    await button(page, "Run").click();
    await page.getByRole("heading", { name: "Ada's $HOME" }).waitFor();
    assert.deepEqual((await server.api("jobs/2")).spec, byCurl.spec);
    await page.getByText("Rerun with changes").click();
    assert.deepEqual((await server.api("validate", await json(page))).spec, byCurl.spec);
  }, REFUSED));

test("the form shows each preset as the server fills it in", () =>
  withPage(async ({ server, page }) => {
    await page.goto(`${server.url}#/new`);
    for (const { name } of (await server.api("presets")).presets) {
      await page.getByLabel("Preset").selectOption(name);
      const { spec } = await server.api("validate", { preset: name });
      const shown = await page
        .locator(".field .number, .field select")
        .evaluateAll((inputs) => inputs.map(({ id, value }) => [id, value]));
      assert.ok(shown.length > 20);
      // The form keeps what the server resolves: the scheme "auto", a scatter, and what several cells share.
      const resolved = spec.cells ? /^(cell|scatter)\.|scheme|contact_range/ : /scheme|contact_range/;
      for (const [id, value] of shown.filter(([id]) => !resolved.test(id)))
        assert.equal(
          value,
          String(
            id
              .split(/\W+/)
              .filter(Boolean)
              .reduce((own, key) => own?.[key], spec) ?? "",
          ),
          `${name} ${id}`,
        );
    }
  }));

test("another preset drops the edits, says so, and can be undone", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { preset: "crescent", name: "mine" });
    await page.getByLabel("Outer radius", { exact: true }).fill("4");
    await button(page, "Sweep model.e").click();
    const edited = await json(page);
    await page.getByLabel("Preset").selectOption("push");
    await page.getByText("Dropped: Cell outer radius, the sweep of Polarization e.").waitFor();
    assert.deepEqual(await json(page), { preset: "push", name: "mine" });
    await button(page, "Undo").click();
    await button(page, "Run 5 jobs").waitFor();
    assert.deepEqual(await json(page), edited);
    await button(page, "Clear the changes").click();
    await button(page, "Run").waitFor();
    await page.goBack();
    await button(page, "Run 5 jobs").waitFor();
  }));

test("the cell, a needle and a wall can be dragged", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, {
      ...QUICK,
      needles: [{ position: [10, 0], force: [0, 60] }],
      substrate: { box: {} },
    });
    await drag(page, "[data-grip=cell]", [20, -20]);
    await drag(page, "[data-grip=needle-0]", [30, 0]);
    await drag(page, "[data-grip=force-0]", [20, 0]);
    await drag(page, "[data-grip=top]", [0, 25]);
    const { cell, needles, substrate } = await json(page);
    assert.ok(cell.center[0] > 1 && Math.abs(cell.center[0] - cell.center[1]) < 0.11);
    assert.ok(needles[0].position[0] > 11 && needles[0].position[1] === 0 && needles[0].force[0] > 20);
    assert.ok(substrate.box.y[0] === -12 && substrate.box.y[1] < 11);
    assert.equal(await page.getByLabel("y range, second value").inputValue(), `${substrate.box.y[1]}`);

    const before = [await json(page), await page.locator(".stage").boundingBox()];
    await drag(page, "[data-grip=cell]", [0, -100], [0, 0], async () => {
      await page.getByRole("alert").waitFor();
      assert.deepEqual(await page.locator(".stage").boundingBox(), before[1]);
      await page.keyboard.press("Escape");
    });
    assert.deepEqual(await json(page), before[0]);
  }, REFUSED));

test("a mask dropped on the drawing becomes the cell, after a choice", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { base: QUICK, vary: { "cell.outer_radius": [3, 4], "cell.angle": [0, 9] } });
    await dropMask(page.locator(".stage"), "mask.png", [
      [10, 10, 60, 60],
      [100, 20, 80, 40],
    ]);
    await page.getByRole("button", { name: /area 3200/ }).click();
    await page.getByText("Dropped: the sweep of Cell outer radius.").waitFor();
    await assertAccessible(page);
    await button(page, "Stop sweeping cell.angle").click();
    const widest = async () => Math.max(...(await json(page)).cell.points.map(([x]) => x));
    assert.ok(Math.abs((await widest()) - Math.sqrt(50) / 2) < 0.02);
    await page.getByLabel("Angle", { exact: true }).fill("30");
    await page.getByLabel("Area (model units)").fill("12,5");
    await page.keyboard.press("Enter");
    await until(page, () =>
      JSON.parse(document.querySelector("textarea").value).cell.points.every(([x]) => x < 3),
    );
    assert.ok(Math.abs((await widest()) - 2.5) < 0.02);
    assert.equal((await json(page)).cell.angle, 30);
  }, REFUSED));

test("fields become a sweep, whose map opens its runs", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, QUICK);
    await button(page, "Sweep model.e").click();
    await page.getByLabel("count").fill("3");
    await button(page, "Sweep cell.center[0]").click();
    await page.getByLabel("cell.center[0]", { exact: true }).selectOption("list");
    await page.getByLabel("List for cell.center[0]").fill("0, 2");
    await assertAccessible(page);
    await button(page, "Run 6 jobs").click();
    await page.getByText("6 of 6 done").waitFor();
    await page.getByAltText("The last outline of each job").waitFor();
    await page.getByRole("img", { name: "Speed against Polarization e" }).locator("canvas").waitFor();
    await assertAccessible(page);
    await page.getByRole("link", { name: "Polarization e = 1.5, Cell centre x = 2: undetermined" }).click();
    await page.getByRole("heading", { name: "model.e = 1.5, cell.center[0] = 2" }).waitFor();
    await button(page, "Check convergence").click();
    await page.getByText("Error of the first run").waitFor();
    await page.getByText(/depends on the resolution\.|too short to settle/).waitFor();
    await assertAccessible(page);
    await page.getByText(/Play .*them side by side/).click();
    await page.locator("[data-frame]").nth(3).waitFor();
    assert.match(await page.locator(".differences").innerText(), /Spacing\s+0.16\s.*0.08\s+0.16/);
  }));

test("odd numbers are read or refused, and edits elsewhere lose nothing", () =>
  withPage(async ({ server, page }) => {
    const points = [
      [-3, -2],
      [3, -2],
      [3, 2],
      [-3, 2],
    ];
    await compose(server, page, {
      base: { cell: { shape: "polygon", points }, needles: [{}, {}] },
      vary: { "needles[1].radius": [1, 2] },
    });
    const swept = page.locator(".field", { has: page.getByLabel("List for needles[1].radius") });
    for (const [list, reading] of [
      ["1, 2,4", "The comma in 2,4 is ambiguous."],
      ["1,2, 3", "The comma in 1,2 is ambiguous."],
      ["1,2,4", "3 values: 1 | 2 | 4"],
      ["0,5; 1,5", "2 values: 0.5 | 1.5"],
    ]) {
      await swept.getByLabel("List for").fill(list);
      await swept.getByText(reading).waitFor();
    }
    await button(page, "Remove needle 0").click();
    for (const shape of ["disc", "polygon"])
      await page.getByLabel("Shape", { exact: true }).selectOption(shape);
    await page.getByLabel("End time", { exact: true }).fill("1,000");
    await page.getByRole("alert").getByText("Write 1000 or 1.000.").waitFor();
    await page.getByRole("link", { name: "Jobs" }).click();
    await page.getByRole("link", { name: "Compose" }).click();
    const { base, vary } = await json(page);
    assert.deepEqual(
      [vary, base.cell.points, base.time.end],
      [{ "needles[0].radius": [0.5, 1.5] }, points, "1,000"],
    );

    await page.goto(`${server.url}#/jobs/${(await server.api("jobs?wait=60", QUICK)).id}`);
    await button(page, "Extend…").click();
    await page.getByLabel("New end time").fill("15 s");
    await button(page, "Extend").click();
    assert.ok(await page.getByLabel("New end time").evaluate((input) => input.matches(":invalid")));
    assert.equal((await server.api("jobs")).jobs.length, 1);
  }, REFUSED));

/** Runs in the page. Holds back the timers that wait for a pause in typing, until `fireTimers` is called. */
function holdTimers() {
  const [set, clear, held] = [setTimeout, clearTimeout, new Map()];
  let last = 0;
  window.setTimeout = (work, delay) => {
    if (delay !== 250) return set(work, delay);
    held.set(--last, work);
    return last;
  };
  window.clearTimeout = (id) => held.delete(id) || clear(id);
  window.timersHeld = () => held.size;
  window.fireTimers = () => {
    for (const [id, work] of [...held]) if (held.delete(id)) work();
  };
}

for (const moment of ["change", "popstate"])
  test(`Undo holds even if the URL is due to be written right after the ${moment} event`, () =>
    withPage(async ({ server, page }) => {
      const twoFrames = () =>
        page.evaluate(async () => {
          for (const _ of [1, 2]) await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        });
      await page.addInitScript(holdTimers);
      await compose(server, page, { preset: "crescent" });
      await button(page, "Sweep model.e").click();
      const edited = await json(page);
      await twoFrames();
      assert.ok((await page.evaluate(() => timersHeld())) > 0);
      if (moment === "change")
        await page.getByLabel("Preset").evaluate(async (select) => {
          select.value = "push";
          select.dispatchEvent(new Event("change", { bubbles: true }));
          await Promise.resolve(); // the page is drawn by now, and a timer may be the next task
          fireTimers();
        });
      else await page.getByLabel("Preset").selectOption("push");
      await twoFrames();
      assert.match(page.url(), /push/);
      await page.evaluate(() => addEventListener("popstate", fireTimers));
      await button(page, "Undo").click();
      await button(page, "Undo").waitFor({ state: "detached" });
      assert.deepEqual(await json(page), edited);
    }));

/** What runs is what the page shows, in the units that it shows. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  button,
  closeBrowser,
  compose,
  dropMask,
  json,
  previewed,
  QUICK,
  REFUSED,
  until,
  withPage,
} from "./server.mjs";

after(closeBrowser);

/** Presses Run, and returns what the page then sends. Nothing is queued. */
async function submitted(page) {
  const isSubmission = (url) => /\/(jobs|sweeps)$/.test(url.pathname);
  await page.route(isSubmission, (route) => route.fulfill({ status: 422, json: { detail: "held back" } }));
  const [request] = await Promise.all([
    page.waitForRequest((own) => own.method() === "POST" && isSubmission(new URL(own.url()))),
    page.getByRole("button", { name: /^Run/ }).click(),
  ]);
  await request.response();
  await page.unroute(isSubmission);
  return request.postDataJSON();
}

const TRIO = {
  ...QUICK,
  cells: [0, 1, 2].map((k) => ({ center: [0, 14 * k], model: { K: 2 + k } })),
  protocol: [{ t: 0.5, set: { "cells.1.model.beta": 1 } }],
};

/** Park and Miller's generator. */
function seeded(seed) {
  let state = 7919 * seed;
  return (count) => {
    state = (48271 * state) % 2147483647;
    return state % count;
  };
}

const clickAny = async (buttons, random) =>
  (await buttons.count()) > 0 && buttons.nth(random(await buttons.count())).click();

const EDITS = [
  (page, random) =>
    page
      .getByLabel("Area penalty Λ", { exact: true })
      .first()
      .fill(`${10 + random(20)}`),
  (page, random) => page.getByLabel("End time", { exact: true }).fill(`1,${1 + random(9)}`),
  (page) => button(page, "Sweep model.e").click(),
  (page) => button(page, "+ Cell").click(),
  (page) => button(page, "+ Needle").click(),
  (page, random) => clickAny(page.getByRole("button", { name: /^Remove cell/ }), random),
  (page, random) => clickAny(page.getByRole("button", { name: /^Move up cell/ }), random),
  (page, random) =>
    page.getByLabel("Shape", { exact: true }).first().selectOption(["disc", "ellipse"][random(2)]),
  async (page) => {
    const before = await json(page);
    await page.reload();
    assert.deepEqual(await json(page), before);
  },
  async (page) => {
    const before = await json(page);
    await page.getByRole("link", { name: "Sweeps" }).click();
    await page.getByRole("heading", { name: "Sweeps" }).waitFor();
    await page.goBack();
    assert.deepEqual(await json(page), before);
  },
];

for (const seed of [1, 2, 3])
  test(`after random edits, Back and reloads, Run submits what is shown (seed ${seed})`, () =>
    withPage(async ({ server, page }) => {
      const random = seeded(seed);
      await compose(server, page, TRIO);
      for (let step = 0; step < 12; step++) {
        await EDITS[random(EDITS.length)](page, random);
        const shown = await json(page);
        assert.deepEqual(await submitted(page), shown);
        const spec = shown.base ?? shown;
        assert.equal(
          Number((await page.locator("[id='time.end']").inputValue()).replace(",", ".")),
          spec.time.end,
        );
        const drugged = Object.keys(spec.protocol[0].set).map(
          (name) => spec.cells[name.match(/\d+/)].model.K,
        );
        assert.deepEqual(drugged, spec.cells?.some(({ model }) => model?.K === 3) ? [3] : []);
      }
    }, REFUSED));

test("a drug follows its cell, and goes with it", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { base: TRIO, vary: { "protocol[0].set.cells.1.model.beta": [1, 2] } });
    await button(page, "Remove cell 0").click();
    assert.deepEqual(Object.keys((await json(page)).vary), ["protocol[0].set.cells.0.model.beta"]);
    await button(page, "Run 2 jobs").waitFor();
    await button(page, "Remove cell 0").click();
    await page.getByText(/Dropped: the change of Cell 0.*β/).waitFor();
    assert.deepEqual((await submitted(page)).protocol, [{ t: 0.5, set: {} }]);
  }, REFUSED));

test("odd JSON is read whole or refused, and a slow check promises no count", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, QUICK);
    const box = page.getByLabel("The spec as JSON");
    const keys = Object.keys((await server.api("schema")).properties);
    for (const key of keys)
      for (const junk of [{}, [{}], [[]], null, "x"]) await box.fill(JSON.stringify({ [key]: junk }));
    await box.fill('{"preset":"standard","time":{"end":1},"vary":{"model.e":[1,2]}}');
    await button(page, "Run 2 jobs").waitFor();
    assert.deepEqual((await submitted(page)).base, { preset: "standard", time: { end: 1 } });
    await page.route("**/validate/sweep", () => {});
    await page.getByLabel("List for model.e").fill("1, 2, 3");
    await button(page, "Run the sweep").waitFor();
  }, REFUSED));

test("each Sweep button of the ring leads to a sweep that can run, and a range keeps its values as a list", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { preset: "standard", cell: { outer_radius: 3.6 } });
    for (const name of ["outer_radius", "inner_radius", "notch.depth", "shape"]) {
      await button(page, `Sweep cell.${name}`).click();
      await page.getByRole("button", { name: /^Run \d jobs/, disabled: false }).waitFor();
      await button(page, `Sweep cell.${name}`).click();
    }
    await button(page, "Sweep cell.center[0]").click();
    await button(page, "+ Cell").click();
    await page.getByRole("button", { name: "Run 5 jobs", disabled: false }).waitFor();
    await page.getByLabel("cells[0].center[0]", { exact: true }).selectOption("list");
    assert.deepEqual((await json(page)).vary, { "cells[0].center[0]": [0, 0.25, 0.5, 0.75, 1] });
    await compose(server, page, { base: { model: { e: 2 } }, vary: { "model.e": [2, 3] } });
    await button(page, "Try it").first().click();
    assert.deepEqual(await json(page), { model: { e: 1 } });
  }, REFUSED));

const areaOf = ({ points }) =>
  points.reduce((sum, [x, y], k) => sum + x * points.at(k - 1)[1] - y * points.at(k - 1)[0], 0) / -2;

const near = (value, wanted) => assert.ok(Math.abs(value / wanted - 1) < 0.02, `${value} is not ${wanted}`);

test("a mask's pixel size is in µm, counts without Enter, and outlasts a reload", () =>
  withPage(async ({ server, page }) => {
    await page.setViewportSize({ width: 1280, height: 800 });
    await compose(server, page, QUICK);
    assert.ok(
      await dropMask(page.getByRole("heading", { name: "Compose" }), "mask.png", [[10, 10, 100, 50]]),
    );
    const pixel = page.getByLabel("Pixel size (µm)");
    await pixel.waitFor();
    assert.ok((await pixel.boundingBox()).y < 770 && (await page.evaluate(() => scrollY)) === 0);
    await pixel.fill("0.2");
    const first = await submitted(page);
    near(areaOf(first.cell), 25);
    near(25 * first.units.micrometres ** 2, 200);

    await page.reload();
    assert.equal(await pixel.inputValue(), "0.2");
    await pixel.fill("much");
    await page.getByRole("alert").getByText("“Pixel size” is").waitFor();
    assert.ok(await button(page, "Run").isDisabled());
    await pixel.fill("0.4");
    near(25 * (await submitted(page)).units.micrometres ** 2, 800);

    await page.getByLabel("to be").selectOption("another");
    await dropMask(page.locator(".stage"), "small.png", [[10, 10, 50, 50]]);
    await page.getByText("small.png is read").waitFor();
    await pixel.fill("0.4");
    const pair = await submitted(page);
    near(areaOf(pair.cells[1]) * pair.units.micrometres ** 2, 400);
    assert.equal(pair.cells.length, 2);
    assert.doesNotMatch(await page.locator(".about").textContent(), /pixel_size|[a-z]=\w/);
  }, /status of 4(00|22)/));

test("a second mask does not keep the first one's scale", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, QUICK);
    await dropMask(page.locator(".stage"), "first.png", [[10, 10, 100, 50]]);
    await page.getByLabel("Pixel size (µm)").fill("0.2");
    assert.ok((await submitted(page)).units);
    await page.reload();
    await previewed(page);
    await dropMask(page.locator(".stage"), "second.png", [[10, 10, 50, 50]]);
    await page.getByText("has lost the unit of length").waitFor();
    assert.equal((await submitted(page)).units, undefined);
  }, REFUSED));

test("lengths and times are typed and refused in the job's units", () =>
  withPage(async ({ server, page }) => {
    const spec = { ...QUICK, units: { micrometres: 4, minutes: 0.5 } };
    await compose(server, page, spec);
    assert.equal(await page.getByLabel("Outer radius", { exact: true }).inputValue(), "14");
    await page.getByLabel("End time", { exact: true }).fill("2");
    assert.equal((await json(page)).time.end, 4);
    await page.getByLabel("Inner radius", { exact: true }).fill("16");
    await page
      .getByRole("alert")
      .getByText("Cell inner radius is 16 µm; it must be less than Cell outer radius, 14 µm.")
      .waitFor();
    assert.match(
      await page.locator(".field", { hasText: "Protrusion speed β" }).innerText(),
      /model units = 20 µm\/min/,
    );

    await page.goto(
      `${server.url}#/jobs/${(await server.finished("jobs", { ...spec, time: { end: 3 } })).id}`,
    );
    await button(page, "Extend…").click();
    await page.getByLabel("New end time").fill("1");
    await button(page, "Extend").click();
    await page
      .getByText("The new end time is 1 min; it must be later than the last frame, 1.5 min.")
      .waitFor();
  }, REFUSED));

test("Copy as curl works without a clipboard API, and a draft outlasts its login", () =>
  withPage(async ({ server, page }) => {
    await page.addInitScript(() => {
      window.realClipboard = navigator.clipboard;
      Object.defineProperty(navigator, "clipboard", { value: undefined }); // as over plain HTTP
    });
    const token = server.addUser("ada");
    const logIn = async () => {
      await page.getByLabel("Token").fill(token);
      await button(page, "Log in").click();
    };
    await compose(server, page, QUICK);
    await logIn();
    await page.getByLabel("Name", { exact: true }).fill("mine");
    await button(page, "Copy as curl").click();
    assert.match(
      await page.evaluate(() => realClipboard.readText()),
      /^curl -H "Authorization: Bearer \$TOKEN" -d .*mine/,
    );
    await page.context().clearCookies();
    await page.getByLabel("End time", { exact: true }).fill("2");
    await logIn();
    await until(page, () => document.querySelector("textarea"));
    assert.deepEqual(await submitted(page), { ...QUICK, name: "mine", time: { end: 2 } });
  }, /status of 4(01|22)/));

/** Writing a law, and adding noise, in Compose. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  assertAccessible,
  button,
  closeBrowser,
  compose,
  json,
  previewed,
  REFUSED,
  withPage,
} from "./server.mjs";

after(closeBrowser);

const SHORT = { model: { e: 0.5 }, time: { end: 10 } };
const finalShape = async (page) => {
  await previewed(page);
  return page.locator(".preview .final").getAttribute("d");
};

test("a slip is marked as it is typed, and a new name becomes a parameter with a slider", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { ...SHORT, units: { micrometres: 4, minutes: 0.5 } });
    const papers = await finalShape(page);
    const formula = page.getByLabel("Protrusion", { exact: true });
    await formula.fill("beta * z <b>0,5");
    assert.equal(await page.locator(".marked mark").innerText(), "b");
    assert.equal(await page.locator(".marked").innerText(), "beta * z <b>0,5");
    await formula.fill("beta * tanh(z / half)");
    await page
      .getByText(/^The formula has "half" at column 17, which/)
      .first()
      .waitFor();
    assert.ok(await button(page, "Run").isDisabled());
    await assertAccessible(page);

    await button(page, "Make half a parameter").click();
    await page.getByLabel("Slide parameters.half").fill("1.6");
    assert.notEqual(await finalShape(page), papers);
    await page.getByRole("img", { name: "The protrusion against z" }).locator("canvas").waitFor();
    await page.reload();
    assert.deepEqual((await json(page)).parameters, { half: 1.6 });
    await button(page, "Run").click();
    await page.locator(".parameters").getByText("beta * tanh(z / half)").waitFor();
    await page.locator(".parameters").getByText("Parameter half").waitFor();
  }, REFUSED));

test("each ready law runs, and leaves nothing of the last one's parameters behind", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { preset: "galvanotaxis", time: { end: 24 } });
    const menu = page.getByLabel("Start from");
    for (const title of (await menu.locator("option").allInnerTexts()).slice(1)) {
      await menu.selectOption(title);
      const { warnings, spec } = await server.api("validate", await json(page));
      assert.deepEqual(warnings, [], title);
      assert.match((await server.api("preview", spec)).summary.regime, /^(steady|turning)$/, title);
    }
  }));

test("another seed gives another path, and the first seed gives the first again", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, { preset: "wander", time: { end: 10 } });
    const first = await finalShape(page);
    await button(page, "Another seed").click();
    assert.notEqual(await finalShape(page), first);
    await button(page, "Run").click();
    await page.locator(".outcome .figures").waitFor();
    assert.equal((await server.api("jobs/1")).spec.noise.seed, 2);
    await page.goBack();
    await page.getByLabel("Seed", { exact: true }).fill("1");
    assert.equal(await finalShape(page), first);
  }));

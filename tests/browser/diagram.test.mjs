/** A diagram from Compose, and a cell from its branch. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertAccessible, button, closeBrowser, compose, REFUSED, withPage } from "./server.mjs";

after(closeBrowser);

const SPEC = {
  preset: "standard",
  numerics: { spacing: 0.16 },
  time: { end: 2 },
  units: { micrometres: 4, minutes: 0.5 },
};

test("a click on the branch shows that cell, keeps it over a reload, and runs it", () =>
  withPage(async ({ server, page }) => {
    await compose(server, page, SPEC);
    await button(page, "Steady cell…").click();
    const vary = page.getByRole("group", { name: "Vary" });
    await vary.getByLabel("From").fill("-5");
    await button(page, "Find it").click();
    await page.getByRole("dialog").getByText("model.e = -5").waitFor();
    await vary.getByLabel("From").fill("2");
    await page.getByLabel("Values for the runs").fill("2");
    await button(page, "Find it").click();
    await page.getByText(/the speed pulses, with a period of [\d.]+ min/).waitFor();
    await assertAccessible(page);

    await button(page, "Methods…").click();
    await page
      .getByRole("dialog")
      .getByText(/followed over model.e from 2 to 3/)
      .waitFor();
    await button(page, "Close").click();

    const cell = page.getByRole("region", { name: "The steady cell" });
    await cell.getByText("stable to small disturbances").waitFor();
    assert.match(await cell.innerText(), /speed 5.1\d+ µm\/min/);
    await page.locator(".branch circle").last().click({ force: true });
    await cell.getByText("not stable").waitFor();
    await page.waitForURL(/state=[1-9]/);
    await page.reload();
    await cell.getByText(/a change of speed. It doubles/).waitFor();
    await button(page, "Run this cell").click();
    await page.waitForURL(/jobs\/2/);
    const { spec } = await server.api("jobs/2");
    assert.ok(spec.model.e === 2 && spec.start.polarization[0] < 0.55);
    await button(page, "Methods…").click();
    await page
      .getByRole("dialog")
      .getByText(/went on from a stored state/)
      .waitFor();
    await page.goBack();
    await cell.getByText("not stable").waitFor();
  }, REFUSED));

/** Replicates from Compose, and their tracks beside a file's. */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  assertAccessible,
  button,
  closeBrowser,
  compose,
  json,
  QUICK,
  REFUSED,
  withPage,
} from "./server.mjs";

after(closeBrowser);

const TABLE = "id,t_s,x_um,y_um\n1,0,0,0\n1,5,3,4\n1,10,6,8\n2,0,0,0\n2,5,0,1\n2,10,0,3\n";
const file = (text) => ({ name: "real.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

test("a population is composed, shows its tracks, and is set beside a file", () =>
  withPage(async ({ server, page }) => {
    const base = { ...QUICK, noise: {}, units: { micrometres: 4, seconds: 20 } };
    await compose(server, page, { base, vary: { "model.K": [2, 4] } });
    await page.getByLabel("Run replicates").check();
    await page.getByLabel("How many").fill("3");
    await page.getByLabel("Let cells differ in").selectOption("model.gamma");
    const gamma = page.getByRole("group", { name: "Draw of model.gamma" });
    await gamma.getByLabel("SD").fill("50");
    await page.getByRole("region", { name: "Population" }).getByText("No draw is clipped").waitFor();
    await gamma.getByLabel("SD").fill("0.05");
    await button(page, "Run 6 jobs").waitFor();
    await page.reload();
    const draft = await json(page);
    assert.deepEqual(draft.draw["model.gamma"], { normal: [0.8, 0.05] });
    await button(page, "Run 6 jobs").click();

    await page.getByRole("img", { name: "Mean squared displacement" }).waitFor();
    assert.equal(await page.getByRole("region", { name: "Conditions" }).locator("tbody tr").count(), 2);
    await page.getByLabel("Direction of the cue").fill("90");
    await page.getByText("The cue is at 90°").waitFor();
    await page.reload();
    await page.getByText("The cue is at 90°").waitFor();
    await page.getByRole("cell", { name: "paired" }).waitFor();
    await assertAccessible(page);
    await page.getByRole("link", { name: "Rerun with changes" }).click();
    assert.deepEqual((await json(page)).draw, draft.draw);
    await page.goBack();

    await page.getByRole("link", { name: "Compare tracks" }).click();
    await page.getByLabel("choose files").setInputFiles(file(TABLE.replaceAll("_um", "")));
    await button(page, "Measure the tracks").click();
    await page.getByText("Give “Pixel size” for a file").waitFor();
    await page.getByLabel("Pixel size").fill("2");
    await button(page, "Measure the tracks").click();
    const real = page.getByRole("row").filter({ hasText: "real.csv" }).first();
    assert.match(await real.innerText(), /real.csv\s+2\s+1.3 /);
    await page.getByRole("img", { name: "Tracks from a common origin" }).waitFor();
    await assertAccessible(page);

    await button(page, "Repeat…").click();
    await page.getByRole("dialog").getByLabel("Pixel size").fill("4");
    await page.getByRole("dialog").getByRole("button", { name: "Measure the tracks" }).click();
    await real.filter({ hasText: "2.6" }).waitFor();
  }, REFUSED));

/** From a dropped file to an overlay, and on to a run of the fitted cell. */
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertAccessible, button, closeBrowser, downloaded, REFUSED, rows, withPage } from "./server.mjs";

after(closeBrowser);

const ROD = "0,0\n900,0\n900,60\n0,60\n";

/** One field, so that the fit is quick. */
async function openFits(server, page) {
  await page.goto(`${server.url}#/fits`);
  await page.getByText("More options").click();
  await page.getByLabel("Fields to fit").fill("model.e:0:1.5");
}

async function drop(page, files) {
  await page.locator(".dropzone").evaluate((zone, all) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(all)) dataTransfer.items.add(new File([text], name));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
  await page.getByRole("status").getByText(Object.keys(files)[0]).waitFor();
  await button(page, "Start the fit").click();
}

test("a dropped folder waits for its options, names what it leaves out, and can be fitted again", () =>
  withPage(async ({ server, page }) => {
    const folder = join(server.data, "masks");
    mkdirSync(join(folder, "day 2"), { recursive: true });
    writeFileSync(join(folder, "day 2", "cell.csv"), await server.crescentCsv());
    for (const name of ["notes.txt", ".DS_Store"]) writeFileSync(join(folder, name), "no cell here");
    await openFits(server, page);
    const browser = await page.context().newCDPSession(page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await browser.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
    await page.getByText(/^2 files: /).waitFor();
    await page.getByLabel("Pixel size").fill("0.15");
    assert.deepEqual((await server.api("fits")).fits, []);
    await button(page, "Start the fit").click();
    await page.locator(".notice").getByText("notes.txt is left out").waitFor();
    await page.getByText(/[\d.]+ µm \([\d.]+ to [\d.]+\)/).waitFor();

    await button(page, "Repeat…").click();
    assert.equal(await page.getByLabel("Pixel size").inputValue(), "0.15");
    await page.getByLabel("Fields to fit").fill("model.e:0:1");
    await button(page, "Start the fit").click();
    await page.getByText("Fit 3", { exact: true }).waitFor();
    const [first, second] = [await server.api("fits/2"), await server.api("fits/3")];
    assert.deepEqual(
      [second.files, second.options],
      [first.files, { ...first.options, vary: "model.e:0:1" }],
    );
    await fetch(`${server.url}api/v1/fits/3`, { method: "DELETE" });
    await page
      .getByRole("alert")
      .getByText(/no fit 3/)
      .waitFor();
  }, /status of 404/));

test("a dropped outline gives its overlay and parameters, and the fitted cell runs in its units", () =>
  withPage(async ({ server, page }) => {
    const outline = await server.crescentCsv();
    await openFits(server, page);
    await drop(page, { "notes.txt": "no cell here" });
    await page.getByRole("alert").waitFor();
    await assertAccessible(page);
    await page.getByLabel("Pixel size").fill("0,15");
    await page.getByLabel("Speed").fill("0.2");
    await drop(page, { "<b>mine.csv": outline });
    await page.getByRole("heading", { name: "<b>mine.csv" }).first().waitFor();
    await page.locator(".stage .fitted").waitFor();
    const { overlap } = await server.api("fits/2");
    assert.ok(overlap > 0.9);
    await page.getByText(overlap.toFixed(3), { exact: true }).waitFor();
    await page.getByRole("rowheader", { name: "Polarization e" }).waitFor();
    await assertAccessible(page);
    assert.ok((await downloaded(page, page.getByText("Overlay (PNG)"))).includes("PNG"));
    await button(page, "Run this cell").click();
    await page.getByText("0.2 µm/s", { exact: true }).waitFor();
  }, REFUSED));

test("many files give a table whose rows open their overlays, and a poor fit is called so", () =>
  withPage(async ({ server, page }) => {
    const outline = await server.crescentCsv();
    await page.setViewportSize({ width: 375, height: 700 });
    await openFits(server, page);
    await drop(page, { "cell.csv": outline, "rod.csv": ROD });
    await page.getByRole("button", { name: /rod.csv/ }).click();
    await page.getByRole("region", { name: "Result" }).getByText("poor fit", { exact: true }).waitFor();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 375));
    await button(page, "Run this cell…").click();
    await page.getByRole("heading", { name: "This is a poor fit" }).waitFor();
    await button(page, "Back").click();
    await assertAccessible(page);
    assert.equal(
      String(await downloaded(page, page.getByText("Results (CSV)")))
        .trim()
        .split("\n").length,
      3,
    );
    await page.getByRole("link", { name: "Fit", exact: true }).click();
    await rows(page, 1);
    await page.getByText("1 poor").waitFor();
    await page.getByLabel("Select fit 2").check();
    await button(page, "Delete…").click();
    await button(page, "Delete").click();
    await page.getByText("There are no fits yet.").waitFor();
  }));

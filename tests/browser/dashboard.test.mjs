import assert from "node:assert/strict";
import { test } from "node:test";
import { seriousAccessibilityFaults, until, withPage } from "./server.mjs";

const NAME = "<img src=x onerror=alert(1)>";

const pictureShows = (page, part) =>
  until(
    page,
    (wanted) => {
      const picture = document.querySelector(".picture img");
      return picture?.src.includes(wanted) && picture.complete && picture.naturalWidth > 0;
    },
    part,
  );

test("a preset is run, watched and deleted", () =>
  withPage(async ({ server, page, errors }) => {
    await page.goto(server.url);
    await page.getByText("None yet.").waitFor();
    await page.getByLabel("Preset").selectOption("push");
    await page.getByLabel("Name").fill(NAME);
    await page.getByRole("button", { name: "Run" }).click();
    await page.getByText("The cell crawls steadily.").waitFor();
    assert.equal(await page.locator(".job h2").textContent(), NAME);
    assert.equal(await page.locator(".jobs .title").textContent(), NAME);
    await pictureShows(page, "frames/64.png");

    await page.getByRole("checkbox", { name: "Wrinkles" }).check();
    await page.getByLabel("Frame", { exact: true }).fill("3");
    await pictureShows(page, "frames/3.png?camera=follow&layers=wrinkles");
    await page.getByRole("button", { name: "Play" }).click();
    await until(page, () => document.querySelector("[type=range]").valueAsNumber > 8);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      assert.deepEqual(await seriousAccessibilityFaults(page), []);
    }
    await page.getByRole("button", { name: "Kymograph" }).click();
    await pictureShows(page, "kymograph.png");

    page.once("dialog", (dialog) => dialog.accept());
    await page.getByRole("button", { name: "Delete" }).click();
    await page.getByText("None yet.").waitFor();
    assert.deepEqual(errors, []);
  }));

test("a running job is followed through a restart, and cancelled", () =>
  withPage(async ({ server, page }) => {
    const body = JSON.stringify({ preset: "crescent", time: { end: 3000 } });
    const job = await (await fetch(`${server.url}api/v1/jobs`, { method: "POST", body })).json();
    await page.goto(`${server.url}#/jobs/${job.id}`);
    await pictureShows(page, "frames/");
    await server.stop();
    await page.getByText("The connection to the server is lost").waitFor();
    const frames = Number(await page.getByLabel("Frame", { exact: true }).getAttribute("max"));
    await server.start(new URL(server.url).port);
    await until(page, (before) => Number(document.querySelector("[type=range]").max) > before + 5, frames);
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.getByText("Cancelled at t =").waitFor();
  }));

test("a server with accounts asks for a token, which scripts cannot read back", () =>
  withPage(async ({ server, page }) => {
    const token = server.addUser("ada");
    await page.goto(server.url);
    await page.getByLabel("Token").fill("wrong");
    await page.getByRole("button", { name: "Log in" }).click();
    await page.getByText("The token is not known").waitFor();
    await page.getByLabel("Token").fill(token);
    await page.getByRole("button", { name: "Log in" }).click();
    await page.getByText("None yet.").waitFor();
    await page.reload();
    assert.equal(await page.evaluate("document.cookie + localStorage.length"), "0");
    await page.getByRole("button", { name: "Log out" }).click();
    await page.getByLabel("Token").waitFor();
  }));

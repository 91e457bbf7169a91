/** A real keratod on a free loopback port, and a Chromium page on it. */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const KERATOD = fileURLToPath(new URL("../../build/keratod", import.meta.url));

/** After so long, something that should be quick is taken to hang. */
const PATIENCE_MILLISECONDS = Number(process.env.KERATO_PATIENCE_MS ?? 120000);

const require = createRequire(new URL("../../web/", import.meta.url));
const { chromium } = require("playwright-core");
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export class Server {
  data = mkdtempSync(join(tmpdir(), "kerato-browser-"));

  constructor() {
    // The speed of the machine must not decide how far a preview gets.
    writeFileSync(join(this.data, "keratod.conf"), "[limits]\npreview_seconds = 600\n");
  }

  async start(port = 0, workers = 1) {
    const options = ["--data", this.data, "--listen", `127.0.0.1:${port}`, "--workers", `${workers}`];
    // A solver that gives way to other work would get a thirtieth of a core on a busy machine.
    this.process = spawn(KERATOD, options, { env: { ...process.env, KERATO_NICENESS: "0" } });
    let log = "";
    this.url = await new Promise((resolve, reject) => {
      this.process.on("exit", () => reject(new Error(log)));
      this.process.stderr.on("data", (text) => {
        log += text;
        const found = /serves (\S+) from/.exec(log);
        if (found) resolve(found[1]);
      });
    });
  }

  async stop() {
    if (this.process.kill()) await once(this.process, "exit");
  }

  async remove() {
    await this.stop();
    rmSync(this.data, { recursive: true });
  }

  async restart(workers) {
    await this.stop();
    await this.start(new URL(this.url).port, workers);
  }

  async api(path, body, method = body ? "POST" : "GET") {
    const reply = await fetch(`${this.url}api/v1/${path}`, {
      method,
      body: body instanceof FormData ? body : JSON.stringify(body),
      headers: { Connection: "close" },
    });
    if (!reply.ok) throw new Error(await reply.text());
    return reply.json();
  }

  patch(path, body) {
    return this.api(path, body, "PATCH");
  }

  /** Submits a job, a sweep or a fit, and waits for its end. */
  async finished(path, body, kind = path) {
    let made = await this.api(path, body);
    while (["queued", "running"].includes(made.state)) made = await this.api(`${kind}/${made.id}?wait=60`);
    return made;
  }

  /** The outline of a crawling cell, as a file that a lab might have. */
  async crescentCsv() {
    const { id } = await this.finished("jobs", { preset: "standard", model: { e: 1 }, time: { end: 20 } });
    const [{ points }] = (await this.api(`jobs/${id}/frames/latest.json`)).contours;
    return points.map(([x, y]) => `${30 * y},${30 * x}\n`).join("");
  }

  fit(outlines) {
    const form = new FormData();
    for (const [k, text] of outlines.entries()) form.append("file", new Blob([text]), `cell-${k}.csv`);
    return this.finished("fits", form);
  }

  addUser(name, ...flags) {
    return execFileSync(KERATOD, ["--data", this.data, "user", "add", name, ...flags], { stdio: "pipe" })
      .toString()
      .trim();
  }
}

let browser;

/** Chromium takes longer to start than most tests do, so those of a file share one. */
async function newPage() {
  browser ??= await chromium.launch({ executablePath: findChromium(), args: QUIET });
  return browser.newPage({
    viewport: { width: 1400, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
}

const findChromium = () =>
  execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser || command -v google-chrome"])
    .toString()
    .trim();

export const closeBrowser = () => browser?.close();

/** Runs `body` with a server and a page. The page's console must stay free of errors, but for the `expected`. */
export async function withPage(body, expected) {
  const server = new Server();
  const page = await newPage();
  try {
    await server.start();
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const errors = [];
    page.on(
      "console",
      (message) => message.type() === "error" && errors.push(`${message.text()} ${message.location().url}`),
    );
    page.on("pageerror", (error) => errors.push(error.message));
    await body({ server, page, errors });
    assert.deepEqual(
      errors.filter((text) => !expected?.test(text)),
      [],
    );
  } finally {
    await page.close();
    await server.remove();
  }
}

export async function assertAccessible(page) {
  await page.evaluate(require("axe-core").source);
  const { violations } = await page.evaluate("axe.run()");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
}

/** Like waitForFunction, which the page's Content-Security-Policy forbids. */
export async function until(page, condition, argument) {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; !(await page.evaluate(condition, argument)); ) {
    if (Date.now() > deadline) throw new Error(`never true: ${condition}`);
    await page.waitForTimeout(50);
  }
}

export const QUICK = { time: { end: 1 }, numerics: { spacing: 0.16 } };
/** For a job that is to be caught running. It would take many minutes. */
export const ENDLESS = {
  preset: "crescent",
  numerics: { scheme: "weno5" },
  time: { end: 9000 },
  output: { frame_interval: 0.5 },
};

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const REFUSED = /status of 422/;

export const compose = (server, page, spec) =>
  page.goto(`${server.url}#/new?spec=${encodeURIComponent(JSON.stringify(spec))}`);

/** Compose's draft. */
export const json = async (page) => JSON.parse(await page.getByLabel("The spec as JSON").inputValue());

/** Waits for the preview of the present draft, after which the drawing holds still, and returns its headline. */
export const previewed = (page) => page.locator(".headline[aria-busy=false]").innerText();

export const rows = (page, count) =>
  until(page, (wanted) => document.querySelectorAll("[data-item]").length === wanted, count);

/** Clicks, and returns the file that the browser then saves. */
export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFileSync(await download.path());
}

/** Drops a picture of rectangles, each [x, y, width, height]. Returns whether the page kept the browser from opening it. */
export const dropMask = (target, name, rectangles) =>
  target.evaluate(
    async (element, given) => {
      const canvas = new OffscreenCanvas(200, 100);
      const pen = canvas.getContext("2d");
      for (const rectangle of given.rectangles) pen.fillRect(...rectangle);
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([await canvas.convertToBlob()], given.name));
      return !element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    { name, rectangles },
  );

/** Waits until every player shows a frame, and returns their indices. */
export async function framesShown(page, count = 1) {
  await page
    .locator("[data-frame]")
    .nth(count - 1)
    .waitFor({ state: "attached" });
  return page.locator("[data-frame]").evaluateAll((paths) => paths.map((path) => Number(path.dataset.frame)));
}

/** From the middle of an element, by so many pixels. `meanwhile` runs before the button is let go. */
export async function drag(page, selector, [dx, dy], [x0, y0] = [0, 0], meanwhile = undefined) {
  if ((await page.locator(".headline").count()) > 0) await previewed(page);
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  const [left, top] = [x + width / 2 + x0, y + height / 2 + y0];
  await page.mouse.move(left, top);
  await page.mouse.down();
  await page.mouse.move(left + dx, top + dy, { steps: 4 });
  await meanwhile?.();
  await page.mouse.up();
}

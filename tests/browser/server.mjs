/** A real keratod on a free loopback port, and a Chromium page on it. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const KERATOD = fileURLToPath(new URL("../../build/keratod", import.meta.url));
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

  async start(port = 0) {
    this.process = spawn(KERATOD, ["--data", this.data, "--listen", `127.0.0.1:${port}`, "--workers", "1"]);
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

  addUser(name) {
    return execFileSync(KERATOD, ["--data", this.data, "user", "add", name], { stdio: "pipe" })
      .toString()
      .trim();
  }
}

/** Runs `body` with a server and a page, and collects the page's errors. */
export async function withPage(body) {
  const server = new Server();
  const executablePath = execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser"])
    .toString()
    .trim();
  const browser = await chromium.launch({ executablePath, args: QUIET });
  try {
    await server.start();
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    const errors = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    await body({ server, page, errors });
  } finally {
    await browser.close();
    await server.stop();
    rmSync(server.data, { recursive: true });
  }
}

export async function seriousAccessibilityFaults(page) {
  await page.evaluate(require("axe-core").source);
  const { violations } = await page.evaluate("axe.run()");
  return violations.filter(({ impact }) => impact === "serious" || impact === "critical").map(({ id }) => id);
}

/** Like waitForFunction, which the page's Content-Security-Policy forbids. */
export async function until(page, condition, argument) {
  for (const deadline = Date.now() + 60000; !(await page.evaluate(condition, argument)); ) {
    if (Date.now() > deadline) throw new Error(`never true: ${condition}`);
    await page.waitForTimeout(50);
  }
}

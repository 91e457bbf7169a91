/** node tests/browser/screenshots.mjs FOLDER [PATTERN]: every view, light, dark and on a phone, to be looked at. */
import { mkdirSync } from "node:fs";
import { button, closeBrowser, dropMask, ENDLESS, until, withPage } from "./server.mjs";

const [folder = "build/screenshots", pattern = ""] = process.argv.slice(2);

const NEEDLE = { position: [7, -6], force: [0, -60], start: 8, end: 11 };
const UNITS = { micrometres: 4, minutes: 0.3, traction_pa: 20 };
const EXPERIMENT = {
  preset: "crescent",
  cells: [{ center: [0, 6] }, { center: [0, -6], model: { K: 5 } }, { center: [30, 2], angle: 180 }],
  obstacles: [{ center: [14, -9] }],
  substrate: { stiffness: { pattern: "stripes", ratio: 1, angle: 30 } },
  protocol: [{ t: 6, ramp: 3, set: { "model.K": 2, "substrate.prestress": [0.1, 0, 0] } }],
  time: { end: 18 },
};
const FAULTY = {
  base: {
    preset: "durotaxis-step",
    needles: [NEEDLE],
    model: { K: -1 },
    substrate: { stiffness: { angle: 30 } },
  },
  vary: { "model.e": { from: 0, to: 1, count: 5 } },
};
const LANE = {
  preset: "crescent",
  scatter: { count: 4 },
  obstacles: [{ shape: "rectangle", size: [70, 22], inverse: true }],
  time: { end: 6 },
};

const POPULATION = {
  base: { preset: "galvanotaxis", noise: {}, protocol: [], time: { end: 25 }, units: UNITS },
  vary: { "parameters.E": [0, 0.05] },
  replicates: 8,
  draw: { "cell.angle": { uniform: [0, 360] }, "model.K": { normal: [3, 0.3] } },
};

const compose = (draft) => `new?spec=${encodeURIComponent(JSON.stringify(draft))}`;

/** Each makes what its view shows, and gives the view's address. */
const VIEWS = {
  start: () => "",
  readme: async (server) => {
    const spec = {
      preset: "standard",
      name: "The paper's cell at e = 3",
      model: { e: 3 },
      output: { frame_interval: 0.05 },
    };
    return `jobs/${(await server.finished("jobs", spec)).id}?t=17&layers=pressure,flow`;
  },
  compose: () => compose({ preset: "standard" }),
  "compose-mask": () => compose({ preset: "standard", units: { minutes: 0.5 } }),
  "compose-fault": () => compose(FAULTY),
  "compose-experiment": () => compose(EXPERIMENT),
  "compose-laws": () => compose({ preset: "galvanotaxis", noise: {}, laws: { traction: "K * stiff" } }),
  "compose-scatter": () => compose(LANE),
  job: async (server) => {
    const spec = { preset: "bipedal", name: "Bipedal gait", tags: ["fig3"], model: { K: 3.2 }, units: UNITS };
    const { id } = await server.finished("jobs", spec);
    await server.patch(`jobs/${id}`, { notes: "For the second figure.\nAsk about the period." });
    return `jobs/${id}?t=14&layers=pressure,flow`;
  },
  stalled: async (server) => `jobs/${(await server.finished("jobs", { model: { e: 2 } })).id}`,
  durotaxis: async (server) => `jobs/${(await server.finished("jobs", { preset: "durotaxis-step" })).id}`,
  experiment: async (server) => `jobs/${(await server.finished("jobs", EXPERIMENT)).id}`,
  colony: async (server) =>
    `jobs/${(await server.finished("jobs", { preset: "colony" })).id}?layers=pressure`,
  lane: async (server) => `jobs/${(await server.finished("jobs", { preset: "lane" })).id}?layers=pressure`,
  figure: async (server) => `jobs/${(await server.finished("jobs", { preset: "crescent" })).id}`,
  failed: async (server) => {
    const cell = { notch: null, inner_radius: 2.7 };
    const numerics = { scheme: "weno5", spacing: 0.25 };
    return `jobs/${(await server.finished("jobs", { model: { gamma: 0, K: 100 }, cell, numerics })).id}`;
  },
  compare: async (server) => {
    const { id } = await server.finished("jobs", { preset: "crescent", time: { end: 18 } });
    const branch = await server.api(`jobs/${id}/branch?frame=32&wait=60`, {
      name: "pulled",
      needles: [NEEDLE],
    });
    return `compare?jobs=${id},${branch.id}&t=10&layers=edge_stress`;
  },
  sweep: async (server) => {
    const vary = { "model.e": [0, 1, 3, 6], "model.K": [1.5, 3, 6] };
    const base = { preset: "bipedal", time: { end: 16 }, numerics: { spacing: 0.16 } };
    return `sweeps/${(await server.finished("sweeps", { name: "Gait", base, vary })).id}`;
  },
  check: async (server) => {
    const { id } = await server.finished("jobs", { preset: "crescent", time: { end: 18 } });
    return `sweeps/${(await server.api(`jobs/${id}/check?wait=200`, {})).id}`;
  },
  fit: async (server) =>
    `fits/${(await server.fit([await server.crescentCsv(), "0,0\n9,0\n9,1\n0,1\n"])).id}`,
  fits: () => "fits",
  "compose-population": () => compose(POPULATION),
  population: async (server) => `sweeps/${(await server.finished("sweeps", POPULATION)).id}?direction=90`,
  diagram: async (server) =>
    `diagrams/${(await server.finished("diagrams?vary=model.e:0:3", { preset: "standard", units: { micrometres: 4, minutes: 0.5 } }, "diagrams")).id}?state=20`,
  tracks: () => "tracks?sweeps=1",
  running: async (server) => `jobs/${(await server.api("jobs", ENDLESS)).id}`,
  jobs: () => "jobs",
  sweeps: () => "sweeps",
  account: async (server, page) => {
    await page.goto("about:blank");
    await page.request.post(`${server.url}api/v1/session`, {
      data: { token: server.addUser("ada", "--admin") },
    });
    return "account";
  },
  login: async (_, page) => {
    await page.goto("about:blank");
    await page.context().clearCookies();
    return "";
  },
};

const LOOKS = [
  ["light", 1280, "light"],
  ["dark", 1280, "dark"],
  ["phone", 390, "light"],
];

mkdirSync(folder, { recursive: true });
await withPage(async ({ server, page }) => {
  for (const [name, prepare] of Object.entries(VIEWS).filter(([own]) => new RegExp(pattern).test(own))) {
    await page.goto(`${server.url}#/${await prepare(server, page)}`);
    if (name === "figure") await button(page, "Strip…").click();
    if (name === "compose-mask") {
      await dropMask(page.locator(".stage"), "mask.png", [[10, 10, 50, 80]]);
      await page.getByLabel("Pixel size").fill("0.2");
    }
    for (const [kind, width, colorScheme] of LOOKS) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(700);
      await until(
        page,
        () =>
          !document.querySelector(".loading, [aria-busy=true]") &&
          !document.body.textContent.includes("Loading…"),
      );
      await page.screenshot({
        path: `${folder}/${name}-${kind}.png`,
        fullPage: !["figure", "readme", "compose-mask"].includes(name),
      });
    }
  }
}, /status of 422/).finally(closeBrowser);

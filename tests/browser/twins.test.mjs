/**
 * The dashboard repeats some of the solver's logic, so that a form or a drag need not wait for the server.
 * Here each twin in TypeScript is held against its original in C.
 */
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { QUICK, Server } from "./server.mjs";

const WEB = new URL("../../web/", import.meta.url);
const { outputFiles } = createRequire(WEB)("esbuild").buildSync({
  stdin: {
    contents: [
      "core/spec",
      "core/format",
      "core/units",
      "core/titles",
      "core/protocol",
      "stage/geometry",
      "compose/additions",
    ]
      .map((name) => `export * from "./src/${name}";`)
      .join(""),
    resolveDir: fileURLToPath(WEB),
  },
  bundle: true,
  format: "esm",
  write: false,
});
const twin = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

const server = new Server();
const known = {};

before(async () => {
  await server.start();
  known.schema = await server.api("schema");
  known.presets = (await server.api("presets")).presets;
});

after(() => server.remove());

const TRIANGLE = [
  [-3, -2],
  [4, -2],
  [0, 4],
];
const HOLE = TRIANGLE.map(([x, y]) => [x / 3, y / 3]);

const CELLS = [
  {},
  { notch: null, center: [1, -2] },
  { notch: { depth: 0.9, width: 0.6, skew: 0.4 }, angle: 70, center: [-1, 0.5] },
  { shape: "disc", radius: 2 },
  { shape: "ellipse", radii: [2, 3.5], angle: -25 },
  { shape: "polygon", points: TRIANGLE, holes: [HOLE], angle: 130, center: [0.5, 1] },
];

const CHANGES = [
  {},
  ...CELLS.filter((cell) => cell.shape).map((cell) => ({ cell })),
  { cell: { shape: "annulus", notch: { skew: 0.2 } }, model: { K: 2 }, units: { seconds: 3 } },
  { cell: { angle: 10 }, name: "a", tags: ["b"], numerics: { scheme: "paper" } },
  { needles: [], substrate: { box: null, stiffness: null } },
  { needles: [{ position: [0, 7], path: [{ t: 2, force: [1, 1] }] }], substrate: { box: { top: "free" } } },
  { substrate: { stiffness: { ratio: 2 } } },
  { substrate: { stiffness: { pattern: "inclusion" } } },
  { start: { contours: [TRIANGLE] } },
];

const EXPERIMENTS = [
  {
    cell: { outer_radius: 3.8 },
    cells: [
      { center: [0, 9], notch: { skew: 0.3 } },
      { shape: "disc", model: { K: 2 } },
    ],
  },
  { obstacles: [{ center: [9, 0] }, { shape: "rectangle", size: [90, 30], angle: 5, inverse: true }] },
  { substrate: { prestress: [0.1, 0, -0.1], stiffness: { pattern: "stripes", angle: 30 } } },
  {
    protocol: [
      { t: 1, set: { model: { K: 2 } }, cycle: {} },
      { t: 2, ramp: 1, set: { "substrate.prestress": [1, 0, 0] }, cycle: null },
    ],
  },
];

/** What only the server decides: the scheme that "auto" stands for, and where scattered cells go. */
function settled(draft, spec) {
  const { scatter } = draft;
  if (scatter) draft.scatter = null;
  if (draft.numerics.scheme === "auto") draft.numerics.scheme = spec.numerics.scheme;
  if (scatter) draft.cells = [...(draft.cells ?? []), ...spec.cells.slice(-scatter.count)];
  if (draft.cells) delete draft.cell;
  if (draft.cells || draft.obstacles?.length)
    draft.model.contact_range ??= known.schema.properties.model.properties.contact_range["x-implied"];
  return draft;
}

async function assertFilledAlike(given) {
  const { spec } = await server.api("validate", given);
  assert.deepEqual(settled(structuredClone(twin.filledSpec(known, given)), spec), spec);
  assert.deepEqual((await server.api("validate", twin.shortSpec(known, spec))).spec, spec);
}

test("a spec merges with its preset and fills in alike, and its shortest form fills in to the same", async () => {
  for (const { name: preset, spec } of [{ name: null, spec: {} }, ...known.presets]) {
    const special = ["cells", "scatter", "obstacles", "protocol", "laws", "noise"].some((key) => key in spec);
    const changes = special
      ? [
          {},
          { model: { K: 2 }, cell: { inner_radius: 2.1 } },
          { cells: null, scatter: null, obstacles: [], protocol: [] },
        ]
      : CHANGES;
    for (const change of changes) await assertFilledAlike({ preset, ...change });
  }
  for (const change of [
    { laws: null, parameters: { C: null, sx: null, sy: null } },
    { laws: { protrusion: null, traction: "K + C" }, parameters: { sx: null, sy: null, more: 2 } },
    { cells: [{ parameters: { C: 1 } }], noise: { seed: 4 } },
  ])
    await assertFilledAlike({ preset: "chemotaxis", ...change });
  await assertFilledAlike({ preset: "wander", noise: null });
  for (const preset of [null, "standard"])
    for (const change of [...EXPERIMENTS, { scatter: { count: 3 }, cells: [{}] }])
      await assertFilledAlike({ preset, ...change });
});

function distanceToSegment(point, from, to) {
  const [along, offset] = [twin.plus(to, from, -1), twin.plus(point, from, -1)];
  const share = (along[0] * offset[0] + along[1] * offset[1]) / twin.lengthOf(along) ** 2 || 0;
  return twin.lengthOf(twin.plus(offset, along, -Math.min(Math.max(share, 0), 1)));
}

/** How far the points of one outline stray from another. */
function stray(outline, other) {
  const segments = other.flatMap((points) => points.map((point, k) => [point, points.at(k - 1)]));
  const distanceOf = (point) => Math.min(...segments.map((ends) => distanceToSegment(point, ...ends)));
  return Math.max(...outline.flat().map(distanceOf));
}

async function finished(path, body) {
  const made = await server.finished(path, body);
  assert.equal(made.state, "succeeded");
  return made;
}

test("the cell that the form draws is the one that the solver starts from", async () => {
  const spacing = 0.04;
  for (const cell of CELLS) {
    const { id, spec } = await finished("jobs", {
      cell,
      numerics: { scheme: "weno5", spacing },
      time: { end: 0.001 },
    });
    const solved = (await server.api(`jobs/${id}/frames/0.json`)).contours.map(({ points }) => points);
    const [drawn] = twin.initialOutlines(spec);
    const tolerance = cell.points ? 2 * spacing : spacing / 10; // the grid cuts a polygon's corners
    const gap = Math.max(stray(solved, drawn), stray(drawn, solved));
    assert.ok(gap < tolerance, `${JSON.stringify(cell)} is off by ${gap}`);
  }
});

test("a needle is drawn where the solver has it, with the same force", async () => {
  const path = [
    { t: 0.4, position: [2, -8] },
    { t: 0.6, force: [-5, 9] },
    { t: 0.85, position: [0, -9], force: [0, 0.5] },
  ];
  const { id, spec, frames } = await finished("jobs", {
    ...QUICK,
    needles: [
      { position: [-1, -7], force: [3, 10], start: 0.1, ramp: 0.45, path },
      { position: [0, 7], force: [1, 2], start: 0.1 },
    ],
    output: { frame_interval: 0.1 },
  });
  assert.equal(frames, 11);
  for (let frame = 1; frame < frames; frame++) {
    const { t, needles } = await server.api(`jobs/${id}/frames/${frame}.json`);
    for (const [k, needle] of spec.needles.entries())
      for (const [key, drawn] of Object.entries(twin.needleAt(needle, t)))
        assert.ok(twin.lengthOf(twin.plus(drawn, needles[k][key], -1)) < 1e-4, `${key} at t = ${t}`);
  }
});

test("a branch of several cells is drawn with each contour in its own cell", async () => {
  const { id } = await finished("jobs", { ...QUICK, time: { end: 0.05 }, ...EXPERIMENTS[0] });
  const { spec } = await server.api(`jobs/${id}/extend?wait=60`, { end: 0.1 });
  const { contours } = await server.api(`jobs/${id}/frames/latest.json`);
  const drawn = twin.initialOutlines(spec);
  assert.deepEqual(
    drawn.map((outline) => outline.length),
    [2, 1],
  );
  for (const { cell, points } of contours) assert.ok(stray([points], drawn[cell]) < 0.02);
});

/** The server refuses a cell that starts on an obstacle, so small cells can probe where one lies. */
test("an obstacle is drawn where the solver has it", async () => {
  const isFree = (obstacle, center) =>
    server
      .api("validate", {
        obstacles: [obstacle],
        cell: { shape: "disc", radius: 0.3, center },
        numerics: { spacing: 0.02 },
      })
      .then(
        () => true,
        (error) => assert.match(error.message, /obstacle/) ?? false,
      );
  const large = TRIANGLE.map(([x, y]) => [3 * x, 3 * y]);
  for (const shape of [
    { radius: 6 },
    { shape: "rectangle", size: [8, 20] },
    { shape: "polygon", points: large },
  ]) {
    const given = { ...shape, center: [3, -2], angle: 40 };
    const [points] = twin.obstacleOutline(twin.filledSpec(known, { obstacles: [given] }).obstacles[0]);
    for (const corner of points.filter((_, k) => points.length < 9 || k % 40 === 0)) {
      assert.equal(await isFree(given, twin.between(given.center, corner, 0.95)), false);
      assert.equal(await isFree(given, twin.between(given.center, corner, 1.2)), true);
    }
  }
});

test("a turned step is drawn as the solver has it: a cell beside it moves as beside the unturned one", async () => {
  const endOf = async (stiffness) => {
    const normal = twin.normalOf({ axis: "x", ...stiffness });
    const cell = { shape: "disc", center: twin.plus([0, 0], normal, 4) };
    const { track } = await server.api("preview", { ...QUICK, cell, substrate: { stiffness } });
    return twin.dot([track.x.at(-1), track.y.at(-1)], normal) - 4;
  };
  const straight = await endOf({});
  assert.ok(Math.abs(straight) > 0.01);
  for (const stiffness of [{ angle: 50 }, { axis: "y", angle: -110 }])
    assert.ok(Math.abs((await endOf(stiffness)) / straight - 1) < 0.02);
});

test("the stretch that the player shows is the solver's", async () => {
  const protocol = [
    { t: 0.15, ramp: 0.4, set: { "substrate.prestress": [0.3, 0.1, 0] } },
    { t: 0.35, ramp: 0.2, cycle: { amplitude: [0, 0.1, 0.2], period: 0.7 } },
    { t: 0.45, ramp: 0.3, set: { "substrate.prestress": [0, 0, -0.1] } },
    { t: 0.75, ramp: 0.2, cycle: null },
  ];
  const given = {
    ...QUICK,
    substrate: { prestress: [0.1, 0, 0] },
    protocol,
    output: { frame_interval: 0.1 },
  };
  const { id, spec, frames } = await finished("jobs", given);
  for (let frame = 0; frame < frames; frame++) {
    const { t, prestress } = await server.api(`jobs/${id}/frames/${frame}.json`);
    for (const [k, shown] of twin.prestressAt(spec, t).entries())
      assert.ok(Math.abs(shown - prestress[k]) < 1e-4, `${shown} and ${prestress[k]} at t = ${t}`);
  }
});

test("an axis has the title that it has in the server's pictures", async () => {
  const protocol = [{ t: 0.005, set: { "model.beta": 1 } }];
  const base = {
    ...QUICK,
    time: { end: 0.01 },
    ...EXPERIMENTS[0],
    needles: [{ position: [-9, 0] }],
    protocol,
  };
  const fields = [
    "model.e",
    "needles[0].force[1]",
    "cells[1].model.K",
    "cells[0].angle",
    "protocol[0].ramp",
    "protocol[0].set.model.beta",
  ];
  for (const field of fields) {
    const { id } = await finished("sweeps", { base, vary: { [field]: [1, 2] } });
    for (const units of [null, { micrometres: 4, minutes: 0.5 }]) {
      await server.patch(`sweeps/${id}`, { units });
      const picture = await (await fetch(`${server.url}api/v1/sweeps/${id}/plot.svg`)).text();
      const title = twin.axisTitle(known.schema, field, units);
      assert.ok(picture.includes(`>${title}<`), title);
    }
  }
});

test("a rerun leaves the scheme to the server, unless the user chose another", async () => {
  for (const given of [
    { preset: "crescent" },
    { model: { edge_tension: 0 } },
    { numerics: { elasticity: "grid" }, substrate: { box: {} } },
    { numerics: { scheme: "weno5" } },
    { model: { edge_tension: 0 }, numerics: { scheme: "paper" } },
  ]) {
    const { spec } = await server.api("validate", given);
    assert.equal(twin.shortSpec(known, spec).numerics?.scheme, given.numerics?.scheme);
  }
});

test("added cells, obstacles and needles get places that the server accepts", async () => {
  const island = { shape: "disc", radius: 20, inverse: true };
  const lane = { shape: "rectangle", size: [90, 8], angle: 40, inverse: true };
  for (const base of [
    ...known.presets.map(({ name }) => ({ preset: name })),
    { preset: "crescent", substrate: { box: {} } },
    { obstacles: [island, { center: [0, 11], radius: 5 }] },
    { cell: { shape: "ellipse", radii: [4.5, 2], angle: 40 }, obstacles: [lane] },
    { cell: { center: [27, 7] }, substrate: { box: {} } },
  ]) {
    let draft = { base, vary: {}, combine: "cross" };
    for (const list of ["obstacles", "cells", "cells", "obstacles", "needles", "needles"])
      [draft] = twin.withItem(known, draft, [list]);
    const { spec } = await server
      .api("validate", draft.base)
      .catch(({ message }) => assert.fail(`${JSON.stringify(base)}: ${message}`));
    const { box } = spec.substrate;
    for (const {
      center: [x, y],
    } of box ? spec.obstacles : [])
      assert.ok(box.x[0] < x && x < box.x[1] && box.y[0] < y && y < box.y[1], JSON.stringify(base));
  }
});

test("runs of an earlier release, which lack a mean heading, fall back to the final one", () => {
  const [old, resting] = [{ heading: 3 }, { heading: null, mean_heading: null }];
  assert.deepEqual(twin.headingsOf([resting, null]), ["mean_heading"]);
  assert.deepEqual(twin.headingsOf([old, null]), ["heading"]);
  assert.deepEqual(twin.headingsOf([old, resting]), ["mean_heading", "heading"]);
});

const COLUMN_ENDINGS = {
  min: "min",
  "µm/min": "um_per_min",
  "1/min": "per_min",
  "°/min": "degree_per_min",
  nN: "nN",
  fJ: "fJ",
  µm: "um",
  s: "s",
  "µm/s": "um_per_s",
  "µm²": "um2",
  "1/s": "Hz",
  "°/s": "degree_per_s",
};

const FORCES = { micrometres: 4, minutes: 0.2, traction_pa: 30, young_kpa: 5, thickness_um: 40 };

test("a measure has the unit and the value that it has in a sweep's table", async () => {
  const base = { numerics: { spacing: 0.16 }, time: { end: 24 }, preset: "bipedal" };
  const compared = new Set();
  for (const units of [{ micrometres: 4, seconds: 7 }, { micrometres: 4 }, { seconds: 7 }, FORCES]) {
    const time = compared.size > 0 ? QUICK.time : base.time; // only a long run has a period
    const sweep = await finished("sweeps", { base: { ...base, time, units }, vary: { name: ["one"] } });
    const job = await server.api(`jobs/${sweep.jobs[0]}`);
    const table = await (await fetch(new URL(sweep.links.results, server.url))).text();
    const [names, values] = table.split("\n").map((line) => line.split(","));
    for (const [name, [, dimension]] of Object.entries(twin.MEASURES)) {
      if (twin.measureOf(job, name) === null) continue;
      const { factor, symbol } = twin.unitOf(job.spec.units, dimension, job.spec.substrate.nu);
      const columns = Object.values(COLUMN_ENDINGS).filter((ending) => names.includes(`${name}_${ending}`));
      assert.deepEqual(columns, symbol in COLUMN_ENDINGS ? [COLUMN_ENDINGS[symbol]] : [], name);
      const shown = factor * twin.measureOf(job, name);
      const written = Number(values[names.indexOf([name, ...columns].join("_"))]);
      assert.ok(Math.abs(shown - written) <= 1e-6 * Math.abs(written), `${name}: ${shown}, ${written}`);
      if (written !== 0) compared.add(dimension);
    }
  }
  assert.equal([...compared].sort().join(), "area,energy,force,frequency,length,plain,speed,time,turning");
});

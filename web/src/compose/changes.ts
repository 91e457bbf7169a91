/** What setting a field, choosing a preset or importing a cell does to a draft. */
import type { Known } from "../core/context";
import { rounded } from "../core/format";
import { filledSpec, isObject, nameOf, type Path, valueAt, withValue } from "../core/spec";
import type { Cell, Json, JsonObject, Pair, Spec } from "../core/types";
import { lengthOf, plus, shapeOf } from "../stage/geometry";
import { type Draft, draftOf } from "./draft";

/** So that a look at another shape does not cost an imported outline. */
let lastPolygon: JsonObject | undefined;

function polygonFor(cell: Cell): JsonObject {
  const [points = [], ...holes] = shapeOf(cell).map((own) =>
    own
      .filter((_, k) => k % 4 === 0)
      .map((point) => point.map((x) => rounded(Math.abs(x) < 1e-9 ? 0 : x, 4))),
  );
  return lastPolygon ?? { points, holes };
}

/** Without the varied fields within `path`. Where that is an item of a list, those of later items move up. */
function varyWithout(vary: JsonObject, path: Path): JsonObject {
  const [gone, list, index] = [nameOf(path), `${nameOf(path.slice(0, -1))}[`, path[path.length - 1]];
  const moved = (name: string): string =>
    typeof index === "number" && name.startsWith(list)
      ? list + name.slice(list.length).replace(/^\d+/, (k) => String(Number(k) > index ? Number(k) - 1 : k))
      : name;
  const kept = Object.entries(vary).filter(
    ([name]) => !name.startsWith(`${gone}.`) && !name.startsWith(`${gone}[`),
  );
  return Object.fromEntries(kept.map(([name, values]) => [moved(name), values]));
}

/** With another kind of thing at `path`, and without the sweeps of fields that it lacks. */
function replaced(known: Known, draft: Draft, path: Path, whole: JsonObject): Draft {
  const base = withValue(draft.base, {}, path, whole) as JsonObject;
  const fields = Object.keys(valueAt(filledSpec(known, base), path) ?? {});
  const prefix = `${nameOf(path)}.`;
  const kept = Object.entries(draft.vary).filter(
    ([name]) => !name.startsWith(prefix) || fields.includes(name.slice(prefix.length).replace(/[.[].*/, "")),
  );
  return { ...draft, base, vary: Object.fromEntries(kept) };
}

/** The cell stays where it was put. */
function withShape(known: Known, draft: Draft, shape: JsonObject): Draft {
  const { center, angle, points, holes } = filledSpec(known, draft.base).cell;
  if (points) lastPolygon = { points, holes };
  return replaced(known, draft, ["cell"], { ...shape, center, angle });
}

/** Another shape or pattern starts afresh, since it has other fields. */
export function withKind(known: Known, draft: Draft, path: Path, kind: string): Draft {
  const { cell, substrate } = filledSpec(known, draft.base);
  if (path[0] === "cell")
    return withShape(known, draft, { shape: kind, ...(kind === "polygon" ? polygonFor(cell) : {}) });
  return replaced(known, draft, path.slice(0, -1), { pattern: kind, ratio: substrate.stiffness?.ratio ?? 1 });
}

export function changed(known: Known, draft: Draft, path: Path, value: Json | undefined): Draft {
  return {
    ...draft,
    base: withValue(draft.base, filledSpec(known, draft.base), path, value) as JsonObject,
    vary: value === undefined || value === null ? varyWithout(draft.vary, path) : draft.vary,
  };
}

/** Other edits would make it a different experiment under the preset's name. */
export function withPreset({ base }: Draft, preset: string): Draft {
  const kept = Object.entries(base).filter(([key]) => key === "name" || key === "tags");
  return draftOf({ ...(preset ? { preset } : {}), ...Object.fromEntries(kept) });
}

export interface Imported {
  cell: JsonObject;
  units: JsonObject | null;
  notes: string[];
  warnings: string[];
}

/** A length that came with the file `before` goes with it. */
export function withImport(known: Known, draft: Draft, { cell, units }: Imported, before?: Imported): Draft {
  const { start: _, units: given, ...base } = draft.base;
  const { "cell.shape": __, ...vary } = varyWithout(draft.vary, ["start"]);
  const own = Object.entries(isObject(given) ? given : {}).filter(
    ([key, value]) => value !== before?.units?.[key],
  );
  const kept = { ...Object.fromEntries(own), ...units };
  if (Object.keys(kept).length > 0) base.units = kept;
  return withShape(known, { ...draft, base, vary }, cell);
}

/** At the default place, or as near above or below it as is free. */
export function newNeedle({ needles }: Spec, [x, y]: Pair): JsonObject {
  const SPACING = 2;
  for (let k = 0; ; k++) {
    const position: Pair = [x, y + SPACING * (k % 2 ? (k + 1) / 2 : -k / 2)];
    if (needles.every((other) => lengthOf(plus(other.position, position, -1)) >= SPACING))
      return { position };
  }
}

function choicesIn({ base, vary }: Draft): string[] {
  const edits = Object.entries(base).flatMap(([key, value]) =>
    isObject(value) ? Object.keys(value).map((member) => `${key}.${member}`) : key,
  );
  return [
    ...edits.filter((name) => name !== "preset"),
    ...Object.keys(vary).map((name) => `the sweep of ${name}`),
  ];
}

/** The edits and sweeps that are gone, in words. */
export function lostBetween(before: Draft, after: Draft): string[] {
  const kept = choicesIn(after);
  return choicesIn(before).filter((name) => !kept.includes(name));
}

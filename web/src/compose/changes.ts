/** What setting a field, or choosing a shape or a preset, does to a draft. */
import type { Known } from "../core/context";
import { rounded } from "../core/format";
import {
  filledSpec,
  isObject,
  isTuple,
  mergedSpec,
  nameOf,
  type Path,
  pathOf,
  valueAt,
  withFields,
  withValue,
} from "../core/spec";
import { fieldTitle, schemaAt } from "../core/titles";
import type { Cell, Json, JsonObject, Obstacle } from "../core/types";
import { type Outline, obstacleShape, shapeOf } from "../stage/geometry";
import { type Draft, draftOf } from "./draft";

/** By the name of what had it, so that a look at another shape does not cost an imported outline. */
const lastPolygons = new Map<string, JsonObject>();

function polygonOf(shape: Outline): JsonObject {
  const [points = [], ...holes] = shape.map((own) =>
    own
      .filter((_, k) => own.length < 20 || k % 4 === 0)
      .map((point) => point.map((x) => rounded(Math.abs(x) < 1e-9 ? 0 : x, 4))),
  );
  return { points, holes };
}

/** Without the varied fields within `path`. Where that is an item of a list, those of later items move up. */
export function varyWithout(vary: JsonObject, path: Path): JsonObject {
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

/** Lists do not merge, so an edit first copies the preset's. Filled in, its cells would no longer follow `cell`. */
function baseFor(known: Known, { base }: Draft, path: Path): JsonObject {
  const { cells } = mergedSpec(known, base);
  return path[0] === "cells" && cells !== undefined ? { ...base, cells } : base;
}

/** With another kind of thing at `path`, and without the sweeps of fields that it lacks. */
function replaced(known: Known, draft: Draft, path: Path, whole: JsonObject): Draft {
  const base = withValue(
    baseFor(known, draft, path),
    filledSpec(known, draft.base),
    path,
    whole,
  ) as JsonObject;
  const fields = Object.keys(valueAt(filledSpec(known, base), path) ?? {});
  const prefix = `${nameOf(path)}.`;
  const kept = Object.entries(draft.vary).filter(
    ([name]) => !name.startsWith(prefix) || fields.includes(name.slice(prefix.length).replace(/[.[].*/, "")),
  );
  return { ...draft, base, vary: Object.fromEntries(kept) };
}

/** The cell or obstacle at `path` stays where it was put, and what it was. */
export function withShape(known: Known, draft: Draft, path: Path, shape: JsonObject): Draft {
  const old = valueAt(filledSpec(known, draft.base), path) as JsonObject;
  if (old.points) lastPolygons.set(nameOf(path), { points: old.points, holes: old.holes ?? [] });
  const kept = Object.entries(old).filter(([key]) =>
    ["center", "angle", "model", "parameters", "inverse"].includes(key),
  );
  return replaced(known, draft, path, { ...shape, ...Object.fromEntries(kept) });
}

/** Another shape or pattern starts afresh, since it has other fields. */
export function withKind(known: Known, draft: Draft, path: Path, kind: string): Draft {
  const owner = path.slice(0, -1);
  const old = valueAt(filledSpec(known, draft.base), owner) as JsonObject;
  if (path[0] === "substrate") return replaced(known, draft, owner, { pattern: kind, ratio: old.ratio ?? 1 });
  if (kind !== "polygon") return withShape(known, draft, owner, { shape: kind });
  const outline = path[0] === "obstacles" ? obstacleShape(old as Obstacle) : shapeOf(old as Cell);
  return withShape(known, draft, owner, {
    shape: kind,
    ...(lastPolygons.get(nameOf(owner)) ?? polygonOf(outline)),
  });
}

export function changed(known: Known, draft: Draft, path: Path, value: Json | undefined): Draft {
  let filled: Json | undefined = filledSpec(known, draft.base);
  const parent = path.slice(0, -1);
  const tuple = schemaAt(known.schema, nameOf(parent));
  if (tuple && isTuple(tuple) && valueAt(filled, parent) === undefined)
    filled = withValue(filled, filled, parent, Array<number>(tuple.maxItems ?? 0).fill(0));
  return {
    ...draft,
    base: withValue(baseFor(known, draft, path), filled, path, value) as JsonObject,
    vary: value === undefined || value === null ? varyWithout(draft.vary, path) : draft.vary,
  };
}

/** Also without each cell's value for it, its changes in the protocol, and its sweeps. */
export function withoutParameter(known: Known, draft: Draft, name: string): Draft {
  const isAboutIt = (field: string): boolean => `.${field}`.endsWith(`.parameters.${name}`);
  const without = (values: JsonObject): JsonObject =>
    Object.fromEntries(Object.entries(values).filter(([field]) => !isAboutIt(field)));
  const { cells, protocol = [] } = filledSpec(known, draft.base);
  const isPresets = valueAt(mergedSpec(known, { preset: draft.base.preset ?? null }), ["parameters", name]);
  let rest = changed(known, draft, ["parameters", name], isPresets === undefined ? undefined : null);
  for (const [k, cell] of (cells ?? []).entries())
    if (valueAt(cell, ["parameters", name]) !== undefined)
      rest = changed(known, rest, ["cells", k, "parameters", name], undefined);
  for (const [k, { set }] of protocol.entries())
    if (Object.keys(set).some(isAboutIt)) rest = changed(known, rest, ["protocol", k, "set"], without(set));
  const isEmptied = protocol.map(
    ({ set, cycle }) =>
      cycle === undefined && Object.keys(set).length > 0 && Object.keys(without(set)).length === 0,
  );
  // A sweep knows a change by its number, so one that is swept keeps them all.
  const isSwept = Object.keys(without(rest.vary)).some((field) => field.startsWith("protocol"));
  if (isEmptied.includes(true) && !isSwept) {
    const left = [mergedSpec(known, rest.base).protocol ?? []].flat().filter((_, k) => !isEmptied[k]);
    rest = { ...rest, base: { ...rest.base, protocol: left } };
  }
  const { draw } = rest.settings;
  return {
    ...rest,
    vary: without(rest.vary),
    settings: { ...rest.settings, ...(isObject(draw) && { draw: without(draw) }) },
  };
}

/** Other edits would make it a different experiment under the preset's name. */
export function withPreset({ base }: Draft, preset: string): Draft {
  const kept = Object.entries(base).filter(([key]) => key === "name" || key === "tags");
  return draftOf({ ...(preset ? { preset } : {}), ...Object.fromEntries(kept) });
}

function editsIn({ base }: Draft): string[] {
  return Object.entries(base)
    .flatMap(([key, value]) =>
      isObject(value) ? Object.keys(value).map((member) => `${key}.${member}`) : key,
    )
    .filter((name) => name !== "preset");
}

const valuesSet = (known: Known, { base }: Draft): string[] =>
  (filledSpec(known, base).protocol ?? []).flatMap(({ set }) => Object.keys(set));

const withoutNumbers = (name: string): string => name.replace(/\d+/g, "");

/** Those of `before` that `after` lacks. One whose cell has got another number is still there. */
function missing(before: string[], after: string[]): string[] {
  const fresh = after.filter((name) => !before.includes(name));
  const stays = (name: string): number => after.filter((own) => own === name).length;
  return before.filter((name, k) => {
    if (before.slice(0, k).filter((own) => own === name).length < stays(name)) return false;
    const heir = fresh.findIndex((own) => withoutNumbers(own) === withoutNumbers(name));
    return heir < 0 || fresh.splice(heir, 1).length === 0;
  });
}

/** The edits and sweeps that are gone, in words. */
export function lostBetween(known: Known, before: Draft, after: Draft): string[] {
  const title = (name: string): string => fieldTitle(known.schema, name);
  const edits = missing(editsIn(before), editsIn(after));
  const keepsProtocol = before.base.preset === after.base.preset && !edits.includes("protocol");
  const changes = keepsProtocol ? missing(valuesSet(known, before), valuesSet(known, after)) : [];
  return [
    ...edits.map(title),
    ...("replicates" in before.settings && !("replicates" in after.settings) ? ["the replicates"] : []),
    ...changes.map((name) => `the change of ${title(name)}`),
    ...missing(Object.keys(before.vary), Object.keys(after.vary)).map(
      (name) => `the sweep of ${title(name)}`,
    ),
  ];
}

/** With the values that a piece of advice sets. A sweep of such a field would overrule them. */
export function withAdvice(known: Known, draft: Draft, values: JsonObject): Draft {
  const advised = Object.keys(values).map((name) => nameOf(pathOf(name)));
  const kept = Object.entries(draft.vary).filter(([name]) => !advised.includes(nameOf(pathOf(name))));
  return { ...draft, base: withFields(known, draft.base, values), vary: Object.fromEntries(kept) };
}

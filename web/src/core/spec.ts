/** Specs as the user gives them and as the server fills them in, by the same rules, so that the form need not wait. */
import type { Known } from "./context";
import type { Cell, Json, JsonObject, Schema, Spec } from "./types";

export type Path = (string | number)[];

/** The paper's own cell, from which a newcomer starts. */
export const FIRST_PRESET = "standard";

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const allows = (schema: Schema, type: string): boolean => [schema.type].flat().includes(type);

/** A list of so many numbers, such as a point. */
export const isTuple = ({ minItems, maxItems, items }: Schema): boolean =>
  items?.type === "number" && minItems === maxItems;

export const pointerOf = (path: Path): string => path.map((step) => `/${step}`).join("");

export const nameOf = (path: Path): string =>
  path.map((step, k) => (typeof step === "number" ? `[${step}]` : k > 0 ? `.${step}` : step)).join("");

export const pathOf = (name: string): Path =>
  name
    .split(/[.[\]/]/)
    .filter(Boolean)
    .map((step) => (/^\d+$/.test(step) ? Number(step) : step));

export const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export const pointsIn = (value: unknown): number =>
  Array.isArray(value) ? value.reduce((sum, item) => sum + pointsIn(item), 0) : value === undefined ? 0 : 0.5;

/** The fields that an object of its kind has. */
export function fieldsOf(schema: Schema, value: JsonObject): [string, Schema][] {
  const selector = schema["x-selector"] ?? "";
  const kind = String(value[selector] ?? schema.properties?.[selector]?.default);
  return Object.entries(schema.properties ?? {}).filter(
    ([, field]) => field["x-when"]?.includes(kind) ?? true,
  );
}

function merge(schema: Schema | undefined, base: Json | undefined, value: Json): Json {
  if (!isObject(base) || !isObject(value) || (schema?.["x-selector"] ?? "") in value) return value;
  const changed = Object.entries(value).map(([key, own]) => [
    key,
    merge(schema?.properties?.[key], base[key], own),
  ]);
  return { ...base, ...Object.fromEntries(changed) };
}

function fits(schema: Schema, value: Json): boolean {
  if (Array.isArray(value))
    return (
      allows(schema, "array") &&
      (!isTuple(schema) || (value.length === schema.maxItems && value.every(Number.isFinite)))
    );
  if (typeof value === "number") return allows(schema, "number") || allows(schema, "integer");
  return (
    allows(schema, value === null ? "null" : typeof value) && (schema.enum?.includes(String(value)) ?? true)
  );
}

/** A value of the wrong type gives way to the default, so that the result can always be drawn. */
export function fill(schema: Schema, given: Json | undefined): Json | undefined {
  const value = given !== undefined && fits(schema, given) ? given : schema.default;
  const { items } = schema;
  if (Array.isArray(value) && items)
    return value.map((item) => fill(items, item)).filter((item) => item !== undefined);
  if (isObject(value) && schema.additionalProperties)
    return Object.fromEntries(Object.entries(value).filter(([, own]) => own !== null));
  if (!isObject(value) || !schema.properties) return value;
  const filled = fieldsOf(schema, value)
    .filter(([key]) => key in value || !schema["x-partial"])
    .map(([key, field]) => [key, fill(field, value[key])]);
  return Object.fromEntries(filled.filter(([, own]) => own !== undefined));
}

/** A spec laid over its preset, with nothing filled in. */
export const mergedSpec = ({ schema, presets }: Known, given: JsonObject): JsonObject =>
  merge(schema, presets.find(({ name }) => name === given.preset)?.spec, given) as JsonObject;

/** A change's values may be nested, as in a spec. */
const withPaths = (change: Json): Json =>
  isObject(change) && isObject(change.set)
    ? { ...change, set: Object.fromEntries(flatten(change.set)) }
    : change;

export type Filled = Spec & JsonObject & { cell: Cell };

/** Unlike the server's, it keeps `cell` beside `cells`, and leaves `scatter` undone. */
export function filledSpec(known: Known, given: JsonObject): Filled {
  const spec = { ...mergedSpec(known, given) };
  const { cell, cells, protocol } = spec;
  if (Array.isArray(cells)) spec.cells = cells.map((own) => merge(known.schema.properties?.cell, cell, own));
  if (Array.isArray(protocol)) spec.protocol = protocol.map(withPaths);
  return fill(known.schema, spec) as Filled;
}

function difference(schema: Schema | undefined, base: Json | undefined, value: Json): Json {
  const selector = schema?.["x-selector"] ?? "";
  if (!isObject(base) || !isObject(value) || base[selector] !== value[selector]) return value;
  const changed = Object.entries(value).filter(([key, own]) => !same(own, base[key]));
  const removed = schema?.additionalProperties ? Object.keys(base).filter((key) => !(key in value)) : [];
  return Object.fromEntries([
    ...changed.map(([key, own]) => [key, difference(schema?.properties?.[key], base[key], own)]),
    ...removed.map((key) => [key, null]),
  ]);
}

/** The shortest entry of `cells` that gives this one when it is laid over `cell`. */
export const shortCell = ({ schema }: Known, cell: Cell, entry: Json): Json =>
  difference(schema.properties?.cell, cell, entry);

/** The server replaces "auto" by its choice. To keep that choice would refuse edits that "auto" allows. */
function withAutomaticScheme(spec: Spec): Spec {
  const { numerics, model } = spec;
  const automatic = numerics.elasticity === "grid" || model.edge_tension === 0 ? "weno5" : "markers";
  return numerics.scheme === automatic ? { ...spec, numerics: { ...numerics, scheme: "auto" } } : spec;
}

/** The shortest spec that fills in to this one. */
export function shortSpec(known: Known, spec: Spec): JsonObject {
  const preset: JsonObject = spec.preset ? { preset: spec.preset } : {};
  const usual = filledSpec(known, preset);
  const short = {
    ...preset,
    ...(difference(known.schema, usual, withAutomaticScheme(spec) as JsonObject) as JsonObject),
  };
  if (Array.isArray(short.cells)) short.cells = short.cells.map((own) => shortCell(known, usual.cell, own));
  return short;
}

const member = (value: Json | undefined, step: string | number): Json | undefined =>
  (value as JsonObject | undefined)?.[step];

export const valueAt = (value: Json | undefined, path: Path): Json | undefined => path.reduce(member, value);

/** A copy of `given` with one value set, or for undefined left out. A list is first taken whole from `filled`, since lists do not merge. */
export function withValue(
  given: Json | undefined,
  filled: Json | undefined,
  path: Path,
  value: Json | undefined,
): Json | undefined {
  const [step, ...rest] = path;
  if (step === undefined) return value;
  if (typeof step === "number") {
    const list = [...((Array.isArray(given) ? given : (filled ?? [])) as Json[])];
    const item = withValue(list[step], member(filled, step), rest, value);
    list.splice(step, 1, ...(item === undefined ? [] : [item]));
    return list;
  }
  const own = withValue(member(given, step), member(filled, step), rest, value);
  const entries = Object.entries({ ...(isObject(given) ? given : {}), [step]: own });
  return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined)) as JsonObject;
}

/** `given` with new values for some fields, by their names. */
export const withFields = (known: Known, given: JsonObject, values: JsonObject): JsonObject =>
  Object.entries(values).reduce(
    (spec, [name, value]) => withValue(spec, filledSpec(known, spec), pathOf(name), value) as JsonObject,
    given,
  );

/** Each plain value or list of them, by its field's name. */
export function flatten(value: Json, path: Path = []): [string, Json][] {
  if (isObject(value)) return Object.entries(value).flatMap(([key, own]) => flatten(own, [...path, key]));
  if (Array.isArray(value) && value.some(isObject))
    return value.flatMap((own, k) => flatten(own, [...path, k]));
  return [[nameOf(path), value]];
}

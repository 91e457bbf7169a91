/** Specs as the user gives them and as the server fills them in, by the same rules, so that the form need not wait. */
import type { Known } from "./context";
import type { Json, JsonObject, Schema, Spec } from "./types";

export type Path = (string | number)[];

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const allows = (schema: Schema, type: string): boolean => [schema.type].flat().includes(type);

export const pointerOf = (path: Path): string => path.map((step) => `/${step}`).join("");

export const nameOf = (path: Path): string =>
  path.map((step, k) => (typeof step === "number" ? `[${step}]` : k > 0 ? `.${step}` : step)).join("");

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
      (schema.maxItems !== 2 || (value.length === 2 && value.every(Number.isFinite)))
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
  if (!isObject(value)) return value;
  const filled = fieldsOf(schema, value).map(([key, field]) => [key, fill(field, value[key])]);
  return Object.fromEntries(filled.filter(([, own]) => own !== undefined));
}

export function filledSpec({ schema, presets }: Known, given: JsonObject): Spec & JsonObject {
  return fill(schema, merge(schema, presets.find(({ name }) => name === given.preset)?.spec, given)) as Spec &
    JsonObject;
}

function difference(schema: Schema | undefined, base: Json | undefined, value: Json): Json {
  const selector = schema?.["x-selector"] ?? "";
  if (!isObject(base) || !isObject(value) || base[selector] !== value[selector]) return value;
  const changed = Object.entries(value).filter(([key, own]) => !same(own, base[key]));
  return Object.fromEntries(
    changed.map(([key, own]) => [key, difference(schema?.properties?.[key], base[key], own)]),
  );
}

/** The shortest spec that fills in to this one. */
export function shortSpec(known: Known, spec: Spec): JsonObject {
  const preset: JsonObject = spec.preset ? { preset: spec.preset } : {};
  return {
    ...preset,
    ...(difference(known.schema, filledSpec(known, preset), spec as JsonObject) as JsonObject),
  };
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
    const list = [...((Array.isArray(given) ? given : filled) as Json[])];
    const item = withValue(list[step], member(filled, step), rest, value);
    list.splice(step, 1, ...(item === undefined ? [] : [item]));
    return list;
  }
  const own = withValue(member(given, step), member(filled, step), rest, value);
  const entries = Object.entries({ ...(isObject(given) ? given : {}), [step]: own });
  return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined)) as JsonObject;
}

/** Each plain value or list of them, by its field's name. */
export function flatten(value: Json, path: Path = []): [string, Json][] {
  if (isObject(value)) return Object.entries(value).flatMap(([key, own]) => flatten(own, [...path, key]));
  if (Array.isArray(value) && value.some(isObject))
    return value.flatMap((own, k) => flatten(own, [...path, k]));
  return [[nameOf(path), value]];
}

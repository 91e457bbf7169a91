/** The values over which a field is swept: a first guess that the spec allows, and a range as a list. */
import { call } from "../core/api";
import type { Known } from "../core/context";
import { rounded } from "../core/format";
import { allows, filledSpec, pathOf, valueAt } from "../core/spec";
import type { Json, JsonObject, Schema } from "../core/types";
import { changed, withKind } from "./changes";
import type { Draft } from "./draft";

/** Shares of the present value, to either side. A ring's radii allow only the narrow ones. */
const SPREADS = [0.5, 0.2, 0.1, 0.04, 0.01];

function rangeAround(schema: Schema, value: Json | undefined, below: number, above: number): Json {
  const within = (number: number): number =>
    rounded(Math.min(Math.max(number, schema.minimum ?? 0), schema.maximum ?? number), 4);
  const middle = typeof value === "number" ? value : 1;
  const top = middle === 0 ? 2 * above : (1 + above) * middle;
  return { from: within((1 - below) * middle), to: within(top), count: 5 };
}

/** The widest first. */
export function guessesFor(schema: Schema, value: Json | undefined): Json[] {
  if (schema.enum) return [schema.enum.filter((word) => word !== "polygon")]; // which needs points
  if (allows(schema, "integer")) return [[0, 1, 2].map((step) => Number(value ?? 0) + step)];
  return [
    ...SPREADS.map((spread) => rangeAround(schema, value, spread, spread)),
    rangeAround(schema, value, 0.1, 0),
    rangeAround(schema, value, 0, 0.1),
  ];
}

/** Readies a field to be swept: other shapes have other fields, and half a point needs its other half. */
export function readied(known: Known, draft: Draft, name: string): Draft {
  const path = pathOf(name);
  const filled = filledSpec(known, draft.base);
  if (/\.(shape|pattern)$/.test(name)) {
    const kind = String(valueAt(filled, path));
    return withKind(known, draft, path, kind === "polygon" ? "disc" : kind);
  }
  const isShared =
    path[0] === "cell" && (filled.cells || filled.scatter) && typeof path[path.length - 1] === "number";
  return isShared ? changed(known, draft, path, valueAt(filled, path)) : draft;
}

/** The first guess with which every job is valid, or of some words those that are. */
export async function allowedGuess(
  base: JsonObject,
  name: string,
  guesses: Json[],
): Promise<Json | undefined> {
  const isAllowed = (values: Json): Promise<boolean> =>
    call("POST", "validate/sweep", { base, vary: { [name]: values } }).then(
      () => true,
      () => false,
    );
  for (const guess of guesses) if (await isAllowed(guess)) return guess;
  const [listed] = guesses;
  if (!Array.isArray(listed)) return undefined;
  const allowed = await Promise.all(listed.map((value) => isAllowed([value])));
  return allowed.some(Boolean) ? listed.filter((_, k) => allowed[k]) : undefined;
}

/** As the server expands it. Its ends alone, if it is no sound range. */
export function listOf({ from = 0, to = 1, count, step, scale }: JsonObject): Json[] {
  const MOST_VALUES = 10000;
  const [first, last] = [Number(from), Number(to)];
  const length = step ? Math.floor(Math.abs(last - first) / Number(step) + 1e-9) + 1 : Number(count);
  const stride = step ? Math.sign(last - first) * Number(step) : (last - first) / (length - 1);
  const valueAt = (k: number): number =>
    scale === "log" ? first * (last / first) ** (k / (length - 1)) : first + k * stride;
  if (!(length >= 2 && length <= MOST_VALUES && Number.isFinite(valueAt(1)))) return [from, to];
  return Array.from({ length }, (_, k) =>
    Math.abs(valueAt(k)) < 1e-12 * Math.abs(stride) ? 0 : rounded(valueAt(k), 12),
  );
}

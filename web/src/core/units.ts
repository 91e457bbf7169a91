/** Model values in a job's real units. With a length L and a traction T, a force is T L² and the sheet's stress T L. */
import { figure } from "./format";
import type { Json, Units } from "./types";

/** The symbol; the powers of length, time, traction and the sheet's modulus; and the prefix, from Pa and µm. */
const DIMENSIONS = {
  plain: ["", 0, 0, 0, 0, 1],
  length: ["µm", 1, 0, 0, 0, 1],
  time: ["s", 0, 1, 0, 0, 1],
  speed: ["µm/s", 1, -1, 0, 0, 1],
  area: ["µm²", 2, 0, 0, 0, 1],
  frequency: ["1/s", 0, -1, 0, 0, 1],
  turning: ["°/s", 0, -1, 0, 0, 1],
  traction: ["Pa", 0, 0, 1, 0, 1],
  force: ["nN", 2, 0, 1, 0, 1e-3],
  stress: ["mN/m", 1, 0, 1, 0, 1e-3],
  displacement: ["µm", 2, 0, 1, -1, 1],
  energy: ["fJ", 4, 0, 2, -1, 1e-3],
} as const;

export type Dimension = keyof typeof DIMENSIONS;

type UnitName = Exclude<keyof NonNullable<Units>, "gel">;

export interface Unit {
  factor: number;
  symbol: string;
}

/** Beside real units, a bare number would be taken for one of them. */
export const MODEL_UNITS = "model units";

function modelUnit(units: Units, dimension: Dimension): Unit {
  if (dimension === "turning") return { factor: 1, symbol: "°/unit of time" };
  if (dimension === "displacement") return { factor: 1, symbol: "(relative)" };
  return { factor: 1, symbol: units ? MODEL_UNITS : "" };
}

/** The model's own, unless `units` has all that the dimension needs. Displacement and energy also need Poisson's ratio. */
export function unitOf(units: Units, dimension: Dimension, nu = Number.NaN): Unit {
  const [symbol, length, time, traction, modulus, prefix] = DIMENSIONS[dimension];
  const given = (name: UnitName): number => units?.[name] ?? Number.NaN;
  const gel = dimension === "displacement" && units?.gel; // a summary's energy is always the sheet's
  const sheet = gel
    ? (1000 * gel.young_kpa * given("micrometres")) / (2 * (1 + gel.nu))
    : (1000 * given("young_kpa") * given("thickness_um")) / (2 * (1 + nu));
  const factor =
    prefix *
    given("micrometres") ** length *
    (units?.minutes ?? given("seconds")) ** time *
    given("traction_pa") ** traction *
    sheet ** modulus;
  if (Number.isNaN(factor)) return modelUnit(units, dimension);
  return { factor, symbol: units?.minutes ? symbol.replace(/s$/, "min") : symbol };
}

export const inUnit = (value: number, unit: Unit, digits = 3): string =>
  `${figure(value * unit.factor, digits)} ${unit.symbol}`.trim();

export const labelled = (name: string, unit: Unit): string =>
  unit.symbol ? `${name} (${unit.symbol})` : name;

/** By the schema's `x-unit`. */
const FIELD_DIMENSIONS: Record<string, Dimension> = {
  length: "length",
  time: "time",
  "length/time": "speed",
  "1/time": "frequency",
  "length²": "area",
  stress: "stress",
  stress·length: "force",
};

/** The unit in which a field is typed and shown. The model's coefficients keep the model's, as the paper has them. */
export function unitOfField(name: string, fieldUnit: string | undefined, units: Units): Unit {
  if (!units || !/length|time|stress/.test(fieldUnit ?? "")) return { factor: 1, symbol: "" };
  const dimension = FIELD_DIMENSIONS[fieldUnit ?? ""];
  const stays = !dimension || /(^|\.)(model|set)\./.test(name);
  return stays ? { factor: 1, symbol: MODEL_UNITS } : unitOf(units, dimension);
}

export const isReal = ({ symbol }: Unit): boolean => symbol !== "" && symbol !== MODEL_UNITS;

/** What all have in common. Where one has any units, the rest is labelled as the model's. */
export function commonUnits([first, ...others]: Units[]): Units {
  if (!first) return others.some(Boolean) ? {} : first;
  const given = (units: Units, key: string): number | undefined =>
    key === "seconds" || key === "minutes"
      ? (units?.seconds ?? (units?.minutes && 60 * units.minutes))
      : units?.[key as UnitName];
  const isShared = (key: string): boolean =>
    others.every((own) =>
      key === "gel"
        ? JSON.stringify(own?.gel) === JSON.stringify(first.gel)
        : Math.abs((given(own, key) ?? 0) / (given(first, key) ?? 1) - 1) < 1e-9,
    );
  return Object.fromEntries(Object.entries(first).filter(([key]) => isShared(key)));
}

/** What a field's value is in a job's units, as " = 14 µm"; or nothing, where they do not tell. */
export function inRealUnits(value: Json | undefined, fieldUnit: string | undefined, units: Units): string {
  const dimension = FIELD_DIMENSIONS[fieldUnit ?? ""];
  const numbers = [value].flat();
  if (!dimension || !units || !numbers.every((own) => typeof own === "number")) return "";
  const { factor, symbol } = unitOf(units, dimension);
  if (symbol === MODEL_UNITS || numbers.every((own) => own === 0)) return "";
  return ` = ${numbers.map((own) => figure(own * factor)).join(", ")} ${symbol}`;
}

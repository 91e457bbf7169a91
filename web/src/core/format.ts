/** Numbers, times and jobs in words. */
import type { Job, Json, Outcome, State, Units } from "./types";

export const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));

export const figure = (value: number, digits = 3): string =>
  String(rounded(value, digits)).replace(/^-/, "−");

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(Math.round(seconds), 1)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${figure(seconds / 3600, 2)} h`;
}

export function bytes(size: number): string {
  const step = Math.min(Math.max(Math.floor(Math.log10(size) / 3), 1), 4);
  return `${figure(size / 1000 ** step, size / 1000 ** step < 100 ? 2 : 3)} ${["", "kB", "MB", "GB", "TB"][step]}`;
}

export function when(time: string): string {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return today
    ? date.toLocaleTimeString([], { timeStyle: "short" })
    : date.toLocaleDateString([], { dateStyle: "medium" });
}

export function valueText(value: Json | undefined): string {
  if (typeof value === "number") return figure(value, 6);
  const text = typeof value === "string" ? value : (JSON.stringify(value) ?? "");
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

export const titleOf = (job: Job): string => job.name || job.preset || `Job ${job.id}`;

export const isOver = ({ state }: { state: State }): boolean => state !== "queued" && state !== "running";

export const outcomeOf = ({ summary, state }: Outcome | Job): string =>
  summary?.ending === "vanished" ? summary.ending : (summary?.regime ?? state);

/** What the outcome's name leaves out. */
export const mishapOf = ({ summary }: Outcome | Job): string =>
  summary?.ending === "wall_contact" ? "hit a wall" : "";

/** The powers of length and of time. */
const DIMENSIONS = {
  plain: [0, 0, ""],
  length: [1, 0, "µm"],
  time: [0, 1, "s"],
  speed: [1, -1, "µm/s"],
  area: [2, 0, "µm²"],
  frequency: [0, -1, "1/s"],
  turning: [0, -1, "°/s"],
} as const;

export type Dimension = keyof typeof DIMENSIONS;

export interface Unit {
  factor: number;
  symbol: string;
}

/** The model's own, unless the spec gives all that the dimension needs. */
export function unitOf(units: Units, dimension: Dimension): Unit {
  const [length, time, symbol] = DIMENSIONS[dimension];
  const factor = (units?.micrometres ?? Number.NaN) ** length * (units?.seconds ?? Number.NaN) ** time;
  if (!Number.isNaN(factor)) return { factor, symbol };
  return { factor: 1, symbol: dimension === "turning" ? "°/unit of time" : "" };
}

export const inUnit = (value: number, unit: Unit, digits = 3): string =>
  `${figure(value * unit.factor, digits)} ${unit.symbol}`.trim();

export const labelled = (name: string, unit: Unit): string =>
  unit.symbol ? `${name} (${unit.symbol})` : name;

/** Differences well below `least`, in model units, are the grid's and not the cell's. */
export type Measure = [title: string, dimension: Dimension, least: number];

export const MEASURES: Record<string, Measure> = {
  speed: ["Speed", "speed", 0.1],
  period: ["Period", "time", 0.1],
  frequency: ["Frequency", "frequency", 0.01],
  lateral_amplitude: ["Lateral amplitude", "length", 0.05],
  horn_phase: ["Phase between the horns (°)", "plain", 20],
  turning_rate: ["Turning rate", "turning", 1],
  pinch_off: ["Pinch-off at", "time", 0.1],
  path_length: ["Path length", "length", 1],
  area: ["Area", "area", 1],
  aspect_ratio: ["Aspect ratio", "plain", 0.1],
  traction: ["Total traction", "plain", 0],
  strain_energy: ["Strain energy", "plain", 0],
  heading: ["Final heading (°)", "plain", 10],
};

export function measureOf({ summary }: Outcome | Job, name: string): number | null {
  const value = summary?.[name === "frequency" ? "period" : name];
  if (typeof value !== "number") return null;
  return name === "frequency" ? 1 / value : value;
}

/** The server's messages are phrases. One that begins with a field's name keeps its case. */
export function sentenceOf(text: string): string {
  const start = /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?]$/.test(start) ? start : `${start}.`;
}

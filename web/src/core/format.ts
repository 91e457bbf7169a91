/** Numbers, times and jobs in words. */

import { MEASURES as SOLVER_MEASURES } from "../generated/tables";
import { pointsIn } from "./spec";
import type { CellSummary, Job, Json, Outcome, State, Summary } from "./types";
import type { Dimension } from "./units";

export const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));

export const figure = (value: number, digits = 3): string =>
  String(rounded(value, digits)).replace(/^-/, "−");

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString("en")} ${number === 1 ? noun : `${noun.replace(/sis$/, "se")}s`}`;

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

/** A value of a spec, for reading. */
export function plainText(value: Json | undefined): string {
  if (value === null || value === undefined) return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (!Array.isArray(value)) return valueText(value);
  if (value.some(Array.isArray)) return count(pointsIn(value), "point");
  return value.map(valueText).join(", ") || "none";
}

export const tagText = (tag: string): string => `#${tag.replace(/^#/, "")}`;

export const titleOf = (job: Job): string => job.name || job.preset || `Job ${job.id}`;

export const isOver = ({ state }: { state: State }): boolean => state !== "queued" && state !== "running";

export const regimeOf = ({ ending, regime }: CellSummary & Partial<Pick<Summary, "ending">>): string =>
  ending === "vanished" ? ending : regime;

export const outcomeOf = ({ summary, state }: Outcome | Job): string => (summary ? regimeOf(summary) : state);

/** What the outcome's name leaves out. */
export const mishapOf = ({ summary }: Outcome | Job): string =>
  summary?.ending === "wall_contact" ? "hit a wall" : "";

export const doubtOf = ({ check }: Job): string =>
  check?.verdict === "depends_on_grid" ? "failed its convergence check" : "";

/** Differences well below `least`, in model units, are the grid's and not the cell's. */
export type Measure = readonly [title: string, dimension: Dimension, least: number];

export const MEASURES: Record<string, Measure> = SOLVER_MEASURES;

export function measureOf({ summary }: { summary: CellSummary | null }, name: string): number | null {
  const value = (summary as Record<string, unknown> | null)?.[name === "frequency" ? "period" : name];
  if (typeof value !== "number") return null;
  return name === "frequency" ? 1 / value : value;
}

/** The measures of heading to show for these runs. The summaries of earlier releases have only the final one. */
export function headingsOf(summaries: (CellSummary | null)[]): string[] {
  const given = summaries.filter((summary) => summary !== null);
  const old = given.filter((summary) => !("mean_heading" in summary));
  if (old.length === 0) return ["mean_heading"];
  return old.length === given.length ? ["heading"] : ["mean_heading", "heading"];
}

/** In whole degrees from −180 to 180. The final heading counts whole turns too. */
export const headingText = (heading: number | null): string =>
  heading === null ? "–" : figure(Math.round(heading - 360 * Math.round(heading / 360)));

/** The server's messages are phrases. One that begins with a field's name keeps its case. */
export function sentenceOf(text: string): string {
  const start = /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?]$/.test(start) ? start : `${start}.`;
}

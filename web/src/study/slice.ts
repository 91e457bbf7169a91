/** The part of a sweep that its pictures show: two fields along the axes, and the others held at one value. */
import type { Query } from "../core/api";
import { valueText } from "../core/format";
import type { Route } from "../core/route";
import type { Json, Outcome, Results } from "../core/types";

export interface Axis {
  index: number;
  name: string;
  values: Json[];
}

export interface Slice {
  x: Axis;
  y: Axis | undefined;
  held: [Axis, number][];
  /** By the place along y, and then along x. */
  rows: (Outcome | undefined)[][];
  /** The same choice, for the server's pictures. */
  query: Query;
}

function placeOf({ combine, values }: Results, run: number, field: number): number {
  const later =
    combine === "pair" ? 1 : values.slice(field + 1).reduce((product, list) => product * list.length, 1);
  return Math.floor(run / later) % (values[field]?.length ?? 1);
}

export function sliceOf(results: Results, query: Route["query"]): Slice {
  const axes = results.fields.map((name, index) => ({ index, name, values: results.values[index] ?? [] }));
  const x = axes.find(({ name }) => name === query.x) ?? (axes[0] as Axis);
  const others = results.combine === "pair" ? [] : axes.filter((axis) => axis !== x);
  const y = others.find(({ name }) => name === query.y) ?? others[0];
  const held = others
    .filter((axis) => axis !== y)
    .map((axis): [Axis, number] => [
      axis,
      Math.max(axis.values.map(valueText).indexOf(query[axis.name] ?? ""), 0),
    ]);
  const rows = (y?.values ?? [null]).map(() => x.values.map((): Outcome | undefined => undefined));
  for (const job of results.jobs) {
    const row = rows[y ? placeOf(results, job.run, y.index) : 0];
    if (row && held.every(([axis, place]) => placeOf(results, job.run, axis.index) === place))
      row[placeOf(results, job.run, x.index)] = job;
  }
  const holds = held.map(([{ name, values }, place]) => [
    name,
    typeof values[place] === "string" ? values[place] : JSON.stringify(values[place]),
  ]);
  return { x, y, held, rows, query: { x: x.name, ...Object.fromEntries(holds) } };
}

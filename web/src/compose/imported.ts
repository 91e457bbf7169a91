/** What a file's cell or obstacles do to a draft. A pixel size is always in µm, and a job has one unit of length. */
import { ApiError, type Query } from "../core/api";
import type { Known } from "../core/context";
import { figure, rounded } from "../core/format";
import { filledSpec, isObject } from "../core/spec";
import type { Json, JsonObject } from "../core/types";
import { readOptions } from "../parts/options";
import { withItem } from "./additions";
import { changed, varyWithout, withShape } from "./changes";
import type { Draft, Source, Use } from "./draft";

/** It has a cell or obstacles. */
export interface Imported {
  cell?: JsonObject;
  obstacles?: JsonObject[];
  units: { micrometres: number } | null;
  notes: string[];
  warnings: string[];
}

/** In model units. A cell of about this size crawls. */
export const CRAWLING_AREA = 25;

export const isCell = (use: Use): boolean => use === "cell" || use === "another";

/** The job's unit of length, if the file must keep to it. The cell itself sets it anew. */
export function givenScale(known: Known, { base }: Draft, { use, scale, marks }: Source): number | undefined {
  const micrometres = filledSpec(known, base).units?.micrometres;
  const isOwn = marks.length > 0 && micrometres === scale;
  return use === "cell" || isOwn ? undefined : micrometres;
}

/** The importer takes a pixel size for µm only beside an area or a unit of length. The preview tries the cell. */
export function queryFor({ use, options }: Source, scale: number | undefined): Query {
  const { area, micrometres, ...rest } = readOptions(options);
  if (isCell(use)) {
    const size = micrometres && !scale ? { area, micrometres } : { area: area || CRAWLING_AREA };
    return { ...rest, ...size, trial: "false" };
  }
  if (!scale && !micrometres)
    throw new ApiError(
      422,
      "Obstacles need the job's unit of length. Give “µm in a model unit”, or drop your cell first",
    );
  return { ...rest, micrometres: scale ?? micrometres, as: use };
}

const markOf = ({ points }: { points?: unknown }): string =>
  Array.isArray(points) ? `${points.length} ${points[0]}` : "";

const scaled = (value: Json, factor: number): Json =>
  Array.isArray(value) ? value.map((own) => scaled(own, factor)) : rounded(Number(value) * factor, 6);

function withScale(draft: Draft, micrometres: number | undefined): Draft {
  const { units: given, ...base } = draft.base;
  const { micrometres: _, ...others } = isObject(given) ? given : {};
  const units = { ...others, ...(micrometres && { micrometres }) };
  return { ...draft, base: Object.keys(units).length > 0 ? { ...base, units } : base };
}

function withCell(known: Known, draft: Draft, cell: JsonObject): Draft {
  const { start: _, ...base } = draft.base;
  const { "cell.shape": __, ...vary } = varyWithout(draft.vary, ["start"]);
  return withShape(known, { ...draft, base, vary }, ["cell"], cell);
}

function withAnotherCell(known: Known, draft: Draft, cell: JsonObject, marks: string[]): Draft {
  const earlier = (filledSpec(known, draft.base).cells ?? []).map(markOf).lastIndexOf(marks[0] ?? "none");
  const [grown, path] = earlier >= 0 ? [draft, ["cells", earlier]] : withItem(known, draft, ["cells"]);
  return withShape(known, grown, path, cell);
}

function withObstacles(known: Known, draft: Draft, fresh: JsonObject[], marks: string[]): Draft {
  const { obstacles = [] } = filledSpec(known, draft.base);
  const earlier = obstacles.flatMap((own, k) => (marks.includes(markOf(own)) ? k : []));
  const cleared = earlier.reduceRight((rest, k) => changed(known, rest, ["obstacles", k], undefined), draft);
  return changed(
    known,
    cleared,
    ["obstacles"],
    [...(filledSpec(known, cleared.base).obstacles ?? []), ...fresh],
  );
}

function scaleNotice(
  before: number | undefined,
  after: number | undefined,
  read: number | undefined,
): string[] {
  if (before && !after)
    return ["This file has no pixel size, so the job has lost the unit of length that the last one gave."];
  if (after && !read)
    return [`This file has no pixel size, so its size in µm comes from the job's unit of length alone.`];
  return before && after && before !== after
    ? [
        `The job's unit of length is now ${figure(after, 4)} µm, and was ${figure(before, 4)} µm. All its other lengths change with it.`,
      ]
    : [];
}

/** With the shapes of its `source`, in place of those from an earlier reading. */
export function withImport(known: Known, draft: Draft, source: Source, imported: Imported): Draft {
  const before = filledSpec(known, draft.base).units?.micrometres;
  const [given, read] = [givenScale(known, draft, source), imported.units?.micrometres];
  const cameWithFile = before !== undefined && before === source.scale;
  const after = given ?? read ?? (cameWithFile ? undefined : before);
  const factor = given && read && !source.options.area ? read / given : 1;
  const { cell: { points = [], holes = [] } = {}, obstacles } = imported;
  const cell = { shape: "polygon", points: scaled(points, factor), holes: scaled(holes, factor) };
  const ready = withScale(draft, after);
  const place = (): Draft => {
    if (obstacles) return withObstacles(known, ready, obstacles, source.marks);
    return source.use === "cell"
      ? withCell(known, ready, cell)
      : withAnotherCell(known, ready, cell, source.marks);
  };
  const isOwnScale = source.marks.length > 0 && cameWithFile;
  // The importer's other warnings are about the spec, and are shown with it.
  const warnings = imported.warnings.filter((text) => /^the cell (touches|is a)|^The /.test(text));
  return {
    ...place(),
    source: {
      ...source,
      applied: source.options,
      marks: (obstacles ?? [cell]).map(markOf),
      scale: given ? undefined : read,
      notes: [...(after ? [`One model unit is ${figure(after, 4)} µm.`] : []), ...imported.notes],
      warnings: [...scaleNotice(isOwnScale ? undefined : before, after, read), ...warnings],
    },
  };
}

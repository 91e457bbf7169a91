/** Adding a cell, an obstacle, a needle or a change to a draft, at a place that is free. */
import type { Known } from "../core/context";
import { type Filled, filledSpec, mergedSpec, type Path, shortCell, valueAt } from "../core/spec";
import type { Cell, JsonObject, Pair } from "../core/types";
import { boundsOf, cellOutline, initialOutlines } from "../stage/geometry";
import { changed } from "./changes";
import type { Draft } from "./draft";
import { type Disc, discAround, freePlace, type Surroundings } from "./places";

/** The schema's default. */
const NEW_OBSTACLE: Disc = { center: [0, 0], radius: 2 };

const surroundingsOf = (spec: Filled): Surroundings => ({
  taken: initialOutlines(spec).map(discAround),
  box: spec.substrate.box,
  obstacles: spec.obstacles ?? [],
});

/** Beside the first cell. */
function newCell(spec: Filled): JsonObject {
  const cells = spec.cells ?? [spec.cell];
  const shape = discAround(cellOutline({ ...spec.cell, center: [0, 0] }));
  const origin = cells[0]?.center ?? [0, 0];
  return { center: freePlace(shape, origin, [0, 3 * shape.radius], surroundingsOf({ ...spec, cells })) };
}

/** In the cell's way. */
function newObstacle(spec: Filled): JsonObject {
  const [low, high] = boundsOf(initialOutlines(spec).flat(2));
  const origin: Pair = [Math.ceil(high[0]), Math.round((low[1] + high[1]) / 2)];
  return { center: freePlace(NEW_OBSTACLE, origin, [8, 2], surroundingsOf(spec)) };
}

/** Behind the cell. It acts on the sheet, so an obstacle is not in its way. */
function newNeedle(spec: Filled): JsonObject {
  const { taken, box } = surroundingsOf(spec);
  const needles = spec.needles.map(({ position, radius }) => ({ center: position, radius }));
  const [low, high] = boundsOf(initialOutlines(spec).flat(2));
  const origin: Pair = [Math.floor(low[0] - 1.5), Math.round((low[1] + high[1]) / 2)];
  const around = { taken: [...taken, ...needles], box, obstacles: [] };
  return { position: freePlace({ center: [0, 0], radius: 0.7 }, origin, [0, 0], around) };
}

function newChange({ protocol = [], model, time }: Filled): JsonObject {
  const last = protocol[protocol.length - 1];
  const t = Math.ceil((last ? last.t + last.ramp : 0) + time.end / 3);
  return { t, set: { "model.K": (model.K ?? 0) / (protocol.length % 2 ? 1 : 2) } };
}

function newItem(spec: Filled, path: Path, index: number): JsonObject {
  if (path.length > 1) return { t: index + 1 }; // a needle's waypoint
  if (path[0] === "cells") return newCell(spec);
  if (path[0] === "obstacles") return newObstacle(spec);
  if (path[0] === "protocol") return newChange(spec);
  return newNeedle(spec);
}

/** A sweep of where the cell lies or heads stays with that cell. */
function withFirstCellListed(known: Known, draft: Draft): Draft {
  const vary = Object.entries(draft.vary).map(([name, values]) => [
    name.replace(/^cell(?=\.(center|angle)\b)/, "cells[0]"),
    values,
  ]);
  return { ...changed(known, draft, ["cells"], [{}]), vary: Object.fromEntries(vary) };
}

/** The draft with one more item in the list at `path`, and that item's path. A lone cell becomes the first of `cells`. */
export function withItem(known: Known, draft: Draft, path: Path): [Draft, Path] {
  const spec = filledSpec(known, draft.base);
  const lone = path[0] === "cells" && !spec.cells && !spec.scatter;
  const listed = lone ? withFirstCellListed(known, draft) : draft;
  const index = lone ? 1 : [valueAt(spec, path) ?? []].flat().length;
  return [changed(known, listed, [...path, index], newItem(spec, path, index)), [...path, index]];
}

/** Scattered cells become entries of `cells`, which can be moved one by one. */
export function withScatterListed(known: Known, draft: Draft, scattered: Cell[]): Draft {
  const { cell } = filledSpec(known, draft.base);
  const given = [mergedSpec(known, draft.base).cells ?? []].flat();
  const listed = changed(
    known,
    draft,
    ["cells"],
    [...given, ...scattered.map((own) => shortCell(known, cell, own))],
  );
  return changed(known, listed, ["scatter"], null);
}

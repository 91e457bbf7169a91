/** What setting one field does to a draft. */
import type { Known } from "../core/context";
import { rounded } from "../core/format";
import { filledSpec, nameOf, type Path, withValue } from "../core/spec";
import type { Cell, Json, JsonObject } from "../core/types";
import { shapeOf } from "../stage/geometry";
import type { Draft } from "./draft";

/** So that a look at another shape does not cost an imported outline. */
let lastPolygon: JsonObject | undefined;

function polygonFor(cell: Cell): JsonObject {
  const [points = [], ...holes] = shapeOf(cell).map((own) =>
    own
      .filter((_, k) => k % 4 === 0)
      .map((point) => point.map((x) => rounded(Math.abs(x) < 1e-9 ? 0 : x, 4))),
  );
  return lastPolygon ?? { points, holes };
}

/** Without the varied fields within `path`. Where that is an item of a list, those of later items move up. */
function varyWithout(vary: JsonObject, path: Path): JsonObject {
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

/** Another shape or pattern starts afresh, since it has other fields. */
export function changed(known: Known, draft: Draft, path: Path, value: Json | undefined): Draft {
  const filled = filledSpec(known, draft.base);
  const { center, angle, points, holes } = filled.cell;
  if (points) lastPolygon = { points, holes };
  const fresh: Record<string, () => JsonObject> = {
    "cell.shape": () => ({
      shape: value ?? null,
      center,
      angle,
      ...(value === "polygon" ? polygonFor(filled.cell) : {}),
    }),
    "substrate.stiffness.pattern": () => ({
      pattern: value ?? null,
      ratio: filled.substrate.stiffness?.ratio ?? 1,
    }),
  };
  const whole = fresh[nameOf(path)]?.();
  const at = whole ? path.slice(0, -1) : path;
  const base = withValue(draft.base, filled, at, whole ?? value) as JsonObject;
  return {
    ...draft,
    base,
    vary: whole || value === undefined || value === null ? varyWithout(draft.vary, at) : draft.vary,
  };
}

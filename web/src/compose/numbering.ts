/** Removing and reordering cells. A protocol and a sweep know a cell by its number, and must follow it. */
import type { Known } from "../core/context";
import { filledSpec, flatten, isObject, mergedSpec, same } from "../core/spec";
import type { Json, JsonObject } from "../core/types";
import { changed } from "./changes";
import type { Draft } from "./draft";

/** A cell's new number, or null for one that goes. */
type Numbering = (cell: number) => number | null;

function renumbered(entries: [string, Json][], numbering: Numbering): JsonObject {
  const kept = entries.flatMap(([name, value]) => {
    const [, before = "", cell, after = ""] = /^((?:.*[./])?cells[.[/])(\d+)(.*)$/.exec(name) ?? [];
    if (cell === undefined) return [[name, value]];
    const number = numbering(Number(cell));
    return number === null ? [] : [[`${before}${number}${after}`, value]];
  });
  return Object.fromEntries(kept);
}

function withReferences(known: Known, draft: Draft, numbering: Numbering): Draft {
  const { protocol } = mergedSpec(known, draft.base);
  const vary = renumbered(Object.entries(draft.vary), numbering);
  if (!Array.isArray(protocol)) return { ...draft, vary };
  const followed = protocol.map((change) =>
    isObject(change) && isObject(change.set)
      ? { ...change, set: renumbered(flatten(change.set), numbering) }
      : change,
  );
  return {
    ...draft,
    vary,
    base: same(followed, protocol) ? draft.base : { ...draft.base, protocol: followed },
  };
}

const listedCells = (known: Known, { base }: Draft): Json[] => [mergedSpec(known, base).cells ?? []].flat();

/** A list of cells cannot be empty. Without one, the spec has its `cell` again. */
export function withoutCell(known: Known, draft: Draft, gone: number): Draft {
  const left = listedCells(known, draft).filter((_, k) => k !== gone);
  const followed = withReferences(known, draft, (k) => (k === gone ? null : k - Number(k > gone)));
  if (left.length > 0) return { ...followed, base: { ...followed.base, cells: left } };
  const presetHasCells = filledSpec(known, { preset: draft.base.preset ?? null }).cells;
  return changed(known, followed, ["cells"], presetHasCells ? null : undefined);
}

export function withCellMovedUp(known: Known, draft: Draft, cell: number): Draft {
  const swapped = (k: number): number => (k === cell || k === cell - 1 ? 2 * cell - 1 - k : k);
  const cells = listedCells(known, draft).map((_, k, all) => all[swapped(k)] as Json);
  const followed = withReferences(known, draft, swapped);
  return { ...followed, base: { ...followed.base, cells } };
}

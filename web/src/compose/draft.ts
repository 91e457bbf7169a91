/** What is being composed: a spec, and the fields that make it a sweep. */
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { type Filled, isObject, type Path, same } from "../core/spec";
import type { Fault, Json, JsonObject, LawResponse, Schema } from "../core/types";
import type { Options } from "../parts/options";

export const USES = {
  cell: "the cell",
  another: "another cell",
  obstacles: "obstacles",
  lanes: "lanes or islands",
};

export type Use = keyof typeof USES;

/** The file that was last dropped, and how it is read. The browser keeps its bytes under `key`. */
export interface Source {
  key: string;
  name: string;
  use: Use;
  /** As they are typed. */
  options: Options;
  /** Those with which the spec got its shapes. While they differ, the draft is not ready to run. */
  applied?: Options;
  /** By these its shapes are found again, wherever they have been moved in their list. */
  marks: string[];
  /** The spec's units.micrometres, if a file gave that. */
  scale?: number;
  notes: string[];
  warnings: string[];
}

export interface Draft {
  base: JsonObject;
  vary: JsonObject;
  /** The other members of a sweep's request, such as `combine`. */
  settings: JsonObject;
  source?: Source;
}

export const draftOf = (base: JsonObject): Draft => ({ base, vary: {}, settings: {} });

export const isBeingRead = ({ source }: Draft): boolean =>
  source !== undefined && !same(source.options, source.applied);

export const isSweep = (draft: Draft): boolean =>
  Object.keys(draft.vary).length > 0 || "replicates" in draft.settings;

/** The body of the request: a spec, or a sweep. */
export function bodyOf(draft: Draft): JsonObject {
  const { base, vary, settings } = draft;
  return isSweep(draft) ? { base, vary, ...settings } : base;
}

export const textOf = (draft: Draft): string => JSON.stringify(bodyOf(draft));

/** The tab keeps the last draft, for a visit to Compose that names none. */
export const KEPT_DRAFT = "draft";

export const settingsOf = (given: Record<string, Json | undefined>): JsonObject =>
  Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined && value !== "cross"),
  ) as JsonObject;

/** Throws for text that is no JSON object. Without a `base`, all beside a sweep's own members is the spec. */
export function parseDraft(text: string): Draft {
  const body: Json = JSON.parse(text);
  if (!isObject(body)) throw new Error("The spec must be an object, in braces.");
  const { base, vary, combine, replicates, seed, draw, name, ...rest } = body;
  if (!isObject(vary) && !isObject(base) && replicates === undefined) return draftOf(body);
  if (!isObject(vary ?? {}) || !isObject(base ?? {}))
    throw new Error("base and vary must be objects, in braces.");
  const [stray] = base ? Object.keys(rest) : [];
  if (stray) throw new Error(`"${stray}" is no part of a sweep. A field of the spec belongs within base.`);
  return {
    base: { ...rest, ...(base as JsonObject), ...(name === undefined ? {} : { name }) },
    vary: (vary ?? {}) as JsonObject,
    settings: settingsOf({ combine, replicates, seed, draw }),
  };
}

export interface Editor {
  draft: Draft;
  filled: Filled;
  /** The item of a list that was last added or dragged, as in "cells[1]". */
  selected: string;
  select: (name: string) => void;
  /** By the pointer of a spec's field, or the name of a varied one. */
  faults: Fault[];
  /** Of the last law that was sound. */
  response?: LawResponse;
  setDraft: (draft: Draft) => void;
  set: (path: Path, value: Json | undefined) => void;
  /** Adds an item to the list at `path`. */
  add: (path: Path) => void;
  remove: (path: Path) => void;
  /** Swaps a cell with the one before it. */
  moveUp: (cell: number) => void;
  /** For a change that may drop some of the user's work. */
  overhaul: (change: (old: Draft) => Draft) => void;
  /** Begins to sweep a field, around its present value. */
  sweep: (name: string, schema: Schema, value: Json | undefined) => void;
  setKind: (path: Path, kind: string) => void;
  vary: (name: string, values: Json | undefined) => void;
}

export const EditorContext = createContext(undefined as unknown as Editor);

export const useEditor = (): Editor => useContext(EditorContext);

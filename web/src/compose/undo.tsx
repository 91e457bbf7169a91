/** The draft's life in the URL. A change that drops some of the user's work says so, and Back undoes it. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Query } from "../core/api";
import { useKnown } from "../core/context";
import { amend, useAmend } from "../core/route";
import { isObject } from "../core/spec";
import { lostBetween } from "./changes";
import { type Draft, KEPT_DRAFT, parseDraft, type Source, textOf } from "./draft";

export const queryOf = (draft: Draft): Query => ({
  spec: textOf(draft),
  file: draft.source ? JSON.stringify(draft.source) : null,
  from: null,
});

/** Throws for a damaged address. */
export function draftIn({ spec, file }: Query): Draft {
  const source: Source | undefined = file ? JSON.parse(String(file)) : undefined;
  const isWhole =
    source && [source.marks, source.notes, source.warnings].every(Array.isArray) && isObject(source.options);
  return { ...parseDraft(String(spec)), ...(isWhole && { source }) };
}

const place = (): string => `${history.state} ${location.hash}`;

/**
 * The address is written only once the draft has held still, and the tab keeps it at once. So the tab's is the newer
 * if it was made at this very place, as after a quick reload. It also serves a visit that names no draft.
 */
export function latestQuery(query: Query): Query | undefined {
  const kept: { place: string; query: Query } | null = JSON.parse(
    sessionStorage.getItem(KEPT_DRAFT) ?? "null",
  );
  return query.spec === undefined || kept?.place === place() ? kept?.query : query;
}

function keep(draft: Draft): void {
  try {
    sessionStorage.setItem(KEPT_DRAFT, JSON.stringify({ place: place(), query: queryOf(draft) }));
  } catch {
    sessionStorage.removeItem(KEPT_DRAFT); // it is too large, and the address still has it
  }
}

type Change = (change: (old: Draft) => Draft) => void;

export interface Drafting {
  draft: Draft;
  /** What the last overhaul dropped, until the next edit. */
  lost: string[];
  edit: Change;
  overhaul: Change;
}

export function useDraft(first: Draft): Drafting {
  const known = useKnown();
  const [state, setState] = useState({ draft: first, lost: [] as string[] });
  const latest = useRef(state); // a file's cell arrives after other edits
  useLayoutEffect(() => keep(state.draft), [state.draft]);
  useAmend(queryOf(state.draft));
  const put = (own: typeof state): void => {
    latest.current = own;
    setState(own);
  };
  const overhaul: Change = (change) => {
    const before = latest.current;
    const draft = change(before.draft);
    const lost = lostBetween(known, before.draft, draft);
    if (lost.length > 0) {
      amend(queryOf(before.draft));
      amend(queryOf(draft), "pushState");
    }
    put({ draft, lost: lost.length > 0 ? lost : before.lost });
  };
  return { ...state, overhaul, edit: (change) => put({ draft: change(latest.current.draft), lost: [] }) };
}

export function Losses({ lost }: { lost: string[] }): JSX.Element {
  return (
    <div class="notices" role="status">
      {lost.length > 0 && (
        <p class="notice row nowrap">
          <span class="grow">Dropped: {lost.join(", ")}.</span>
          <button type="button" onClick={() => history.back()}>
            Undo
          </button>
        </p>
      )}
    </div>
  );
}

/** The draft's life in the URL. A change that drops some of the user's work says so, and Back undoes it. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Query } from "../core/api";
import { amend, useAmend } from "../core/route";
import { lostBetween } from "./changes";
import { type Draft, KEPT_DRAFT, textOf } from "./draft";

export const queryOf = (draft: Draft): Query => ({ spec: textOf(draft), from: null });

type Change = (change: (old: Draft) => Draft) => void;

export interface Drafting {
  draft: Draft;
  /** What the last overhaul dropped, until the next edit. */
  lost: string[];
  edit: Change;
  overhaul: Change;
}

export function useDraft(first: Draft): Drafting {
  const [state, setState] = useState({ draft: first, lost: [] as string[] });
  const latest = useRef(state); // a file's cell arrives after other edits
  latest.current = state;
  useLayoutEffect(() => sessionStorage.setItem(KEPT_DRAFT, textOf(state.draft)), [state.draft]);
  useAmend(queryOf(state.draft));
  const overhaul: Change = (change) => {
    const before = latest.current;
    const draft = change(before.draft);
    const lost = lostBetween(before.draft, draft);
    if (lost.length > 0) {
      amend(queryOf(before.draft));
      amend(queryOf(draft), "pushState");
    }
    setState({ draft, lost: lost.length > 0 ? lost : before.lost });
  };
  return {
    ...state,
    overhaul,
    edit: (change) => setState(({ draft }) => ({ draft: change(draft), lost: [] })),
  };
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

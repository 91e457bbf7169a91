/** Ticking the rows of a list, and acting on all that are ticked. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { call } from "../core/api";
import { mayChange, useKnown } from "../core/context";
import { count, isOver } from "../core/format";
import { useAction } from "../core/resource";
import type { Labels, State } from "../core/types";
import { Ask } from "./controls";
import { Problem } from "./feedback";

export interface Item extends Labels {
  id: string;
  /** Its route in the API and in the dashboard, as in "jobs/7". */
  path: string;
  state: State;
  owner: string | null;
  pinned?: boolean;
  times: { created: string };
}

export interface Selection<T> {
  chosen: T[];
  all: JSX.Element;
  box: (item: T) => JSX.Element;
}

const nounOf = ({ path }: Item): string => path.replace(/s\/.*/, "").replace("track", "analysis");

export function useSelection<T extends Item>(items: T[]): Selection<T> {
  const [paths, setPaths] = useState<string[]>([]);
  const chosen = items.filter(({ path }) => paths.includes(path));
  const every = chosen.length > 0 && chosen.length === items.length;
  const flip = (path: string): void =>
    setPaths(paths.includes(path) ? paths.filter((own) => own !== path) : [...paths, path]);
  return {
    chosen,
    all: (
      <input
        type="checkbox"
        aria-label="Select all on this page"
        checked={every}
        onChange={() => setPaths(every ? [] : items.map(({ path }) => path))}
      />
    ),
    box: (item) => (
      <input
        type="checkbox"
        aria-label={`Select ${nounOf(item)} ${item.id}`}
        checked={paths.includes(item.path)}
        onChange={() => flip(item.path)}
      />
    ),
  };
}

/** Goes on past a failure, and then reports the first. One that is over meanwhile is none. */
async function forEach(items: Item[], act: (path: string) => Promise<unknown>): Promise<void> {
  const failures: { status?: number }[] = [];
  for (const { path } of items) await act(path).catch((error) => failures.push(error));
  const first = failures.find(({ status }) => status !== 409 && status !== 404);
  if (first) throw first;
}

/** As in "3 jobs and 1 sweep". */
function tally(items: Item[]): string {
  const nouns = items.map(nounOf);
  return [...new Set(nouns)]
    .map((noun) => count(nouns.filter((own) => own === noun).length, noun))
    .join(" and ");
}

export function BulkActions({
  chosen,
  children,
}: {
  chosen: Item[];
  children?: ComponentChildren;
}): JSX.Element {
  const { session } = useKnown();
  const action = useAction();
  const own = chosen.filter((item) => mayChange(session, item));
  const pinned = own.filter((item) => item.pinned);
  const unfinished = own.filter((item) => !isOver(item));
  const cancel = (): Promise<void> => forEach(unfinished, (path) => call("POST", `${path}/cancel`));
  return (
    <div class="row push">
      <Problem error={action.error} />
      {chosen.length > 0 && (
        <span class="hint">
          {tally(chosen)} selected{own.length < chosen.length && `, ${own.length} of them yours`}
        </span>
      )}
      {children}
      {unfinished.length > 0 && (
        <button type="button" disabled={action.busy} onClick={() => action.run(cancel)}>
          Cancel
        </button>
      )}
      {own.length > 0 && (
        <Ask
          label="Delete"
          title={`Delete ${tally(own)}?`}
          danger
          act={() => forEach(own, (path) => call("DELETE", path))}
        >
          <p>The results go too, for good.</p>
          {own.some((item) => nounOf(item) === "sweep") && (
            <p class="notice">
              A sweep takes all its jobs with it: pinned ones, and those that this list does not show.
            </p>
          )}
          {pinned.length > 0 && (
            <p class="notice">
              This includes {tally(pinned)} that you pinned: {pinned.map(({ id }) => id).join(", ")}.
            </p>
          )}
        </Ask>
      )}
    </div>
  );
}

/** What the lists of jobs and of sweeps share: the server's load, the search, paging and acting on many. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { call } from "../core/api";
import { mayChange, useKnown } from "../core/context";
import { bytes, count, isOver } from "../core/format";
import { useAction, useResource } from "../core/resource";
import { amend, link, type Route } from "../core/route";
import type { State, Status } from "../core/types";
import { Ask, DraftInput, Toggle } from "./controls";
import { Problem } from "./feedback";

export function Load(): JSX.Element {
  const { data } = useResource<Status>("status", { on: () => true, pause: 700 });
  const gauges: [string, string, number?][] = data
    ? [
        [
          data.executor === "slurm" ? "On Slurm" : "Workers",
          data.executor === "slurm" ? `${data.busy} running` : `${data.busy} of ${data.workers} busy`,
          data.busy / Math.max(data.workers, 1),
        ],
        ["Queue", count(data.all.queued, "job")],
        [
          "Your quota",
          `${bytes(data.own.disk_bytes)} of ${bytes(1e6 * data.limits.disk_mb)}`,
          data.own.disk_bytes / 1e6 / data.limits.disk_mb,
        ],
        ["Disk", `${bytes(data.all.disk_bytes)} used, ${bytes(data.free_disk_bytes ?? 0)} free`],
      ]
    : [];
  return (
    <dl class="figures load">
      {gauges.map(([title, text, share]) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>
            {text}
            {share !== undefined && <progress aria-label={title} value={share} />}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export const refilter = (changes: Record<string, string>): void => amend({ ...changes, cursor: null });

/** What the server's search of jobs matches. */
export const JOB_SEARCH = "name, preset, tag or number";

export function Search({
  query,
  by,
  children,
}: {
  query: Route["query"];
  by: string;
  children?: ComponentChildren;
}): JSX.Element {
  const { user } = useKnown().session;
  const narrowed = ["owner", "tag", "preset", "sweep", "parent"].filter(
    (name) => query[name] && !(name === "owner" && query.owner === user),
  );
  return (
    <div class="row">
      <DraftInput
        type="search"
        aria-label={`Search by ${by}`}
        placeholder={`Search by ${by}`}
        value={query.name ?? ""}
        onChange={(name) => refilter({ name })}
      />
      {children}
      {user && (
        <Toggle on={query.owner === user} onChange={(on) => refilter({ owner: on ? user : "" })}>
          Mine
        </Toggle>
      )}
      {narrowed.map((name) => (
        <Toggle key={name} on onChange={() => refilter({ [name]: "" })}>
          <span class="clipped">
            {name}: {query[name]}
          </span>{" "}
          ×
        </Toggle>
      ))}
    </div>
  );
}

export function Pager({
  path,
  query,
  next,
}: {
  path: string;
  query: Route["query"];
  next: string | null;
}): JSX.Element {
  return (
    <div class="row end">
      {query.cursor && (
        <a class="button" href={link(path, { ...query, cursor: null })}>
          Newest
        </a>
      )}
      {next && (
        <a class="button" href={link(path, { ...query, cursor: next })}>
          Older
        </a>
      )}
    </div>
  );
}

interface Item {
  id: string;
  state: State;
  owner: string | null;
  pinned?: boolean;
}

export interface Selection<T> {
  chosen: T[];
  all: JSX.Element;
  box: (item: T) => JSX.Element;
}

export function useSelection<T extends Item>(items: T[], noun: string): Selection<T> {
  const [ids, setIds] = useState<string[]>([]);
  const chosen = items.filter(({ id }) => ids.includes(id));
  const every = chosen.length > 0 && chosen.length === items.length;
  return {
    chosen,
    all: (
      <input
        type="checkbox"
        aria-label="Select all on this page"
        checked={every}
        onChange={() => setIds(every ? [] : items.map(({ id }) => id))}
      />
    ),
    box: ({ id }) => (
      <input
        type="checkbox"
        aria-label={`Select ${noun} ${id}`}
        checked={ids.includes(id)}
        onChange={() => setIds(ids.includes(id) ? ids.filter((own) => own !== id) : [...ids, id])}
      />
    ),
  };
}

/** Goes on past a failure, and then reports the first. One that is over meanwhile is none. */
async function forEach(items: Item[], act: (id: string) => Promise<unknown>): Promise<void> {
  const failures: { status?: number }[] = [];
  for (const { id } of items) await act(id).catch((error) => failures.push(error));
  const first = failures.find(({ status }) => status !== 409 && status !== 404);
  if (first) throw first;
}

export function BulkActions({
  chosen,
  noun,
  children,
}: {
  chosen: Item[];
  noun: "job" | "sweep";
  children?: ComponentChildren;
}): JSX.Element {
  const { session } = useKnown();
  const action = useAction();
  const own = chosen.filter((item) => mayChange(session, item));
  const pinned = own.filter((item) => item.pinned).map(({ id }) => id);
  const unfinished = own.filter((item) => !isOver(item));
  return (
    <div class="row push">
      <Problem error={action.error} />
      {chosen.length > 0 && (
        <span class="hint">
          {count(chosen.length, noun)} selected{own.length < chosen.length && `, ${own.length} of them yours`}
        </span>
      )}
      {children}
      {unfinished.length > 0 && (
        <button
          type="button"
          disabled={action.busy}
          onClick={() => action.run(() => forEach(unfinished, (id) => call("POST", `${noun}s/${id}/cancel`)))}
        >
          Cancel
        </button>
      )}
      {own.length > 0 && (
        <Ask
          label="Delete"
          title={`Delete ${count(own.length, noun)}?`}
          danger
          act={() => forEach(own, (id) => call("DELETE", `${noun}s/${id}`))}
        >
          <p>
            {noun === "job" ? "The results go too" : "All their jobs and results go too, even pinned ones"},
            for good.
          </p>
          {pinned.length > 0 && (
            <p class="notice">
              This includes {count(pinned.length, "pinned job")}: {pinned.join(", ")}.
            </p>
          )}
        </Ask>
      )}
    </div>
  );
}

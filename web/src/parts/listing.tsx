/** What the lists of jobs, sweeps and fits share: the server's load, the search, the table and paging. */
import type { ComponentChildren, JSX } from "preact";
import { useKnown } from "../core/context";
import { bytes, count, tagText, when } from "../core/format";
import { type Resource, useResource } from "../core/resource";
import { amend, link, type Route } from "../core/route";
import type { Status } from "../core/types";
import { DraftInput, Toggle } from "./controls";
import { Empty, Waiting } from "./feedback";
import type { Item, Selection } from "./selection";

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
export const JOB_SEARCH = "name, notes, tag or number";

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
          First page
        </a>
      )}
      {next && (
        <a class="button" href={link(path, { ...query, cursor: next })}>
          Next page
        </a>
      )}
    </div>
  );
}

/** What one kind of item shows in its row. */
export interface Row {
  picture: ComponentChildren;
  title: string;
  facts: ComponentChildren[];
  standing: ComponentChildren;
}

interface TableProps<T> {
  title: string;
  page: Resource<unknown>;
  items: T[];
  selection: Selection<T>;
  rowOf: (item: T) => Row;
  /** In place of an empty table. */
  children: ComponentChildren;
}

function Title({ item, row }: { item: Item; row: Row }): JSX.Element {
  return (
    <td class="title">
      <a class="brief" href={link(item.path)}>
        {row.title}
      </a>
      <p class="facts">
        {row.facts.map((fact, k) => fact && <span key={k}>{fact}</span>)}
        {item.tags.length > 0 && <span class="brief">{item.tags.map(tagText).join(" ")}</span>}
      </p>
      {item.notes && <p class="hint note">{item.notes.slice(0, 200)}</p>}
    </td>
  );
}

export function Table<T extends Item>({
  title,
  page,
  items,
  selection,
  rowOf,
  children,
}: TableProps<T>): JSX.Element {
  const { accounts } = useKnown().session;
  if (!page.data) return <Waiting on={page} />;
  if (items.length === 0) return <Empty>{children}</Empty>;
  return (
    <table class="list">
      <thead>
        <tr>
          <td class="narrow">{selection.all}</td>
          <th colSpan={2}>{title}</th>
          <th class="wide">State</th>
          {accounts && <th class="optional">Owner</th>}
          <th class="optional right">Submitted</th>
        </tr>
      </thead>
      <tbody>
        {items.map((item) => {
          const row = rowOf(item);
          return (
            <tr key={item.path} data-item={item.path}>
              <td class="narrow">{selection.box(item)}</td>
              <td class="narrow">{row.picture}</td>
              <Title item={item} row={row} />
              <td class="wide">{row.standing}</td>
              {accounts && <td class="optional">{item.owner}</td>}
              <td class="optional right hint">{when(item.times.created)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

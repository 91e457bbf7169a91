/** All jobs, a page at a time. */
import type { JSX } from "preact";
import { withQuery } from "../core/api";
import { useKnown } from "../core/context";
import { doubtOf, isOver, measureOf, mishapOf, titleOf } from "../core/format";
import { useResource } from "../core/resource";
import { link, type Route, useTitle } from "../core/route";
import { type Job, STATES, type Sweep, type Units } from "../core/types";
import { inUnit, isReal, unitOf } from "../core/units";
import { Select, Toggle } from "../parts/controls";
import { StateBadge } from "../parts/feedback";
import { JOB_SEARCH, Load, Pager, type Row, refilter, Search, Table } from "../parts/listing";
import { Regimes } from "../parts/regime";
import { BulkActions, useSelection } from "../parts/selection";
import { Thumbnail } from "../stage/thumbnail";
import { prospectOf, useQueue } from "../watch/outcome";
import { MOST_COMPARED } from "../watch/run";
import { sweepRow } from "./sweeps";

const FILTERS = ["name", "state", "owner", "tag", "preset", "sweep", "parent", "pinned", "cursor"];

const ORDERS: [string, string][] = [
  ["", "newest first"],
  ["created", "oldest first"],
  ["name", "by name"],
  ["-speed", "fastest first"],
  ["speed", "slowest first"],
  ["regime", "by regime"],
];

/** `plain` stands for a job without units. */
function detailOf(job: Job, queue: string[] | undefined, plain: Units): string | undefined {
  const units = job.units ?? plain;
  if (!job.summary) return isOver(job) ? job.error?.message : prospectOf(job, queue);
  if (job.summary.ending === "vanished") return `at t = ${inUnit(job.summary.t, unitOf(units, "time"))}`;
  const speed = measureOf(job, "speed");
  return [doubtOf(job), mishapOf(job), speed !== null && `speed ${inUnit(speed, unitOf(units, "speed"))}`]
    .filter(Boolean)
    .join(", ");
}

function Standing({
  job,
  queue,
  plain,
}: {
  job: Job;
  queue: string[] | undefined;
  plain: Units;
}): JSX.Element {
  return (
    <div class="row standing">
      {job.summary ? <Regimes summary={job.summary} /> : <StateBadge state={job.state} />}
      {job.state === "running" && <progress aria-label={`Progress of job ${job.id}`} value={job.progress} />}
      <span class={doubtOf(job) ? "danger brief" : "hint brief"}>{detailOf(job, queue, plain)}</span>
    </div>
  );
}

/** A job, or the sweep that it stands for. */
type Entry = (Job | Sweep) & { path: string; job: Job };

const entryOf = (job: Job): Entry =>
  job.folded
    ? { ...job.folded, path: `sweeps/${job.folded.id}`, job }
    : { ...job, path: `jobs/${job.id}`, job };

function jobRow(job: Job, queue: string[] | undefined, plain: Units): Row {
  const { id, pinned, sweep, parent } = job;
  return {
    picture: <Thumbnail job={job} />,
    title: titleOf(job),
    facts: [id, pinned && "pinned", sweep && `sweep ${sweep}`, parent && `branch of ${parent.id}`],
    standing: <Standing job={job} queue={queue} plain={plain} />,
  };
}

function Filters({ query }: { query: Route["query"] }): JSX.Element {
  const { accounts } = useKnown().session;
  return (
    <Search query={query} by={JOB_SEARCH}>
      <Select
        label="State"
        value={query.state ?? ""}
        options={[["", "any"], ...STATES]}
        onChange={(state) => refilter({ state })}
      />
      <Select
        label="Sort"
        value={query.sort ?? ""}
        options={accounts ? [...ORDERS, ["owner", "by owner"]] : ORDERS}
        onChange={(sort) => refilter({ sort })}
      />
      <Toggle on={Boolean(query.pinned)} onChange={(on) => refilter({ pinned: on ? "true" : "" })}>
        Pinned
      </Toggle>
      {!query.sweep && (
        <Toggle on={!query.unfold} onChange={(on) => refilter({ unfold: on ? "" : "1" })}>
          Fold sweeps
        </Toggle>
      )}
    </Search>
  );
}

function CompareLink({ chosen }: { chosen: Entry[] }): JSX.Element | null {
  if (chosen.length < 2 || chosen.length > MOST_COMPARED || chosen.some(({ job }) => job.folded)) return null;
  const ids = chosen.map(({ id }) => id).reverse();
  return (
    <a class="button" href={link("compare", { jobs: ids.join() })}>
      Compare
    </a>
  );
}

export function JobsView({ query }: { query: Route["query"] }): JSX.Element {
  const filters = Object.fromEntries(FILTERS.map((name) => [name, query[name]]));
  const fold = query.unfold || query.sweep ? "" : "true";
  const page = useResource<{ jobs: Job[]; next: string | null }>(
    withQuery("jobs", { ...filters, sort: query.sort, fold }),
    { on: () => true, pause: query.name ? 1000 : 300 },
  );
  const entries = (page.data?.jobs ?? []).map(entryOf);
  const queue = useQueue(entries.some(({ job }) => job.state === "queued" && !job.folded));
  const selection = useSelection(entries);
  useTitle("Jobs");
  const plain = entries.some(({ units }) => units) ? {} : undefined; // beside µm/s, a bare speed gets a label
  const rowOf = ({ job }: Entry): Row => (job.folded ? sweepRow(job.folded) : jobRow(job, queue, plain));
  return (
    <>
      <div class="heading">
        <h1>Jobs</h1>
        <Load />
      </div>
      <section class="panel" aria-label="Jobs">
        <div class="row toolbar">
          <Filters query={query} />
          <BulkActions chosen={selection.chosen}>
            <CompareLink chosen={selection.chosen} />
          </BulkActions>
        </div>
        {plain &&
          query.sort?.endsWith("speed") &&
          entries.some(({ units }) => !isReal(unitOf(units, "speed"))) && (
            <p class="hint">
              Speeds in model units are sorted apart from those in real units, as if they were slower.
            </p>
          )}
        <Table title="Job" page={page} items={entries} selection={selection} rowOf={rowOf}>
          {Object.values(filters).some(Boolean) ? (
            <p>
              No job fits. <a href={link("jobs")}>Show all</a>
            </p>
          ) : (
            <p>
              There are no jobs yet. <a href={link("")}>Run a preset</a>
            </p>
          )}
        </Table>
        <Pager path="jobs" query={query} next={page.data?.next ?? null} />
      </section>
    </>
  );
}

/** All jobs, a page at a time. */
import type { JSX } from "preact";
import { withQuery } from "../core/api";
import { useKnown } from "../core/context";
import { figure, isOver, measureOf, mishapOf, outcomeOf, titleOf, when } from "../core/format";
import { useResource } from "../core/resource";
import { link, type Route, useTitle } from "../core/route";
import { type Job, STATES } from "../core/types";
import { Select, Toggle } from "../parts/controls";
import { Empty, StateBadge, Waiting } from "../parts/feedback";
import { BulkActions, JOB_SEARCH, Load, Pager, refilter, Search, useSelection } from "../parts/listing";
import { Regime } from "../parts/regime";
import { Thumbnail } from "../stage/thumbnail";
import { prospectOf, useQueue } from "../watch/outcome";
import { MOST_COMPARED } from "./compare";

const FILTERS = ["name", "state", "owner", "tag", "preset", "sweep", "parent", "pinned", "cursor"];

function detailOf(job: Job, queue: string[] | undefined): string | undefined {
  if (!job.summary) return isOver(job) ? job.error?.message : prospectOf(job, queue);
  if (job.summary.ending === "vanished") return `at t = ${figure(job.summary.t)}`;
  const speed = measureOf(job, "speed");
  return [mishapOf(job), speed !== null && `speed ${figure(speed)}`].filter(Boolean).join(", ");
}

function Standing({ job, queue }: { job: Job; queue: string[] | undefined }): JSX.Element {
  return (
    <div class="row standing">
      {job.summary ? <Regime name={outcomeOf(job)} /> : <StateBadge state={job.state} />}
      {job.state === "running" && <progress aria-label={`Progress of job ${job.id}`} value={job.progress} />}
      <span class="hint brief">{detailOf(job, queue)}</span>
    </div>
  );
}

export function JobsView({ query }: { query: Route["query"] }): JSX.Element {
  const { accounts } = useKnown().session;
  const filters = Object.fromEntries(FILTERS.map((name) => [name, query[name]]));
  const page = useResource<{ jobs: Job[]; next: string | null }>(withQuery("jobs", filters), {
    on: () => true,
    pause: query.name ? 1000 : 300,
  });
  const jobs = page.data?.jobs ?? [];
  const queue = useQueue(jobs.some(({ state }) => state === "queued"));
  const { chosen, all, box } = useSelection(jobs, "job");
  useTitle("Jobs");
  return (
    <>
      <div class="heading">
        <h1>Jobs</h1>
        <Load />
      </div>
      <section class="panel" aria-label="Jobs">
        <div class="row toolbar">
          <Search query={query} by={JOB_SEARCH}>
            <Select
              label="State"
              value={query.state ?? ""}
              options={[["", "any"], ...STATES]}
              onChange={(state) => refilter({ state })}
            />
            <Toggle on={Boolean(query.pinned)} onChange={(on) => refilter({ pinned: on ? "true" : "" })}>
              Pinned
            </Toggle>
          </Search>
          <BulkActions chosen={chosen} noun="job">
            {chosen.length > 1 && chosen.length <= MOST_COMPARED && (
              <a
                class="button"
                href={link("compare", {
                  jobs: chosen
                    .map(({ id }) => id)
                    .reverse()
                    .join(),
                })}
              >
                Compare
              </a>
            )}
          </BulkActions>
        </div>
        {!page.data ? (
          <Waiting on={page} />
        ) : jobs.length === 0 ? (
          <Empty>
            {Object.values(filters).some(Boolean) ? (
              <p>
                No job fits. <a href={link("jobs")}>Show all</a>
              </p>
            ) : (
              <p>
                There are no jobs yet. <a href={link("")}>Run a preset</a>
              </p>
            )}
          </Empty>
        ) : (
          <table class="list">
            <thead>
              <tr>
                <td class="narrow">{all}</td>
                <th colSpan={2}>Job</th>
                <th class="wide">State</th>
                {accounts && <th class="optional">Owner</th>}
                <th class="optional right">Submitted</th>
              </tr>
            </thead>
            <tbody>
              {jobs.map((job) => (
                <tr key={job.id} data-job={job.id}>
                  <td class="narrow">{box(job)}</td>
                  <td class="narrow">
                    <Thumbnail job={job} />
                  </td>
                  <td class="title">
                    <a class="brief" href={link(`jobs/${job.id}`)}>
                      {titleOf(job)}
                    </a>
                    <p class="facts">
                      <span>{job.id}</span>
                      {job.pinned && <span>pinned</span>}
                      {job.sweep && <span>sweep {job.sweep}</span>}
                      {job.parent && <span>branch of {job.parent.id}</span>}
                      {job.tags.length > 0 && (
                        <span class="brief">{job.tags.map((tag) => `#${tag}`).join(" ")}</span>
                      )}
                    </p>
                  </td>
                  <td class="wide">
                    <Standing job={job} queue={queue} />
                  </td>
                  {accounts && <td class="optional">{job.owner}</td>}
                  <td class="optional right hint">{when(job.times.created)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        <Pager path="jobs" query={query} next={page.data?.next ?? null} />
      </section>
    </>
  );
}

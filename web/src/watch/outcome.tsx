/** How a job is doing, or how it ended, in plain words. */
import type { JSX } from "preact";
import { apiUrl } from "../core/api";
import { duration, inUnit, MEASURES, measureOf, sentenceOf, unitOf } from "../core/format";
import { useResource } from "../core/resource";
import type { FullJob, Job, Summary } from "../core/types";

const REGIMES: Record<string, string> = {
  stationary: "The cell stays where it is.",
  steady: "The cell crawls steadily.",
  turning: "The cell crawls along a curve.",
  oscillating: "The cell swings from side to side as it crawls.",
  irregular: "The cell moves irregularly.",
  stalled: "The cell crawled, and has stalled.",
  fragmented: "The cell has broken into pieces.",
  undetermined: "The run is too short to tell how the cell moves in the end.",
};

/** The ids of the queued jobs that start next. */
export function useQueue(wanted: boolean): string[] | undefined {
  return useResource<{ next: string[] }>(wanted ? "queue" : null, { on: () => true, pause: 1000 }).data?.next;
}

/** A queued job's place, or a running one's time left. */
export function prospectOf(job: Job, queue: string[] | undefined): string {
  const { progress, times } = job;
  if (job.state === "running")
    return progress > 0 && times.running_seconds > 0.2
      ? `${duration((times.running_seconds * (1 - progress)) / progress)} left`
      : "starting";
  if (job.state !== "queued" || !queue) return "";
  return queue.includes(job.id) ? `place ${queue.indexOf(job.id) + 1} in the queue` : "far back in the queue";
}

function endingOf({ spec }: FullJob, summary: Summary): string {
  const t = inUnit(summary.t, unitOf(spec.units, "time"));
  if (summary.ending === "vanished") return `The cell shrank to nothing at t = ${t}.`;
  return `${REGIMES[summary.regime] ?? summary.regime}${summary.ending === "wall_contact" ? ` It touched a wall at t = ${t}.` : ""}`;
}

function Figures({ job }: { job: FullJob }): JSX.Element {
  const names = [
    "speed",
    "period",
    "lateral_amplitude",
    job.summary?.regime === "turning" ? "turning_rate" : "",
    "aspect_ratio",
    "path_length",
    "pinch_off",
  ];
  return (
    <dl class="figures">
      {Object.entries(MEASURES).map(([name, [title, dimension]]) => {
        const value = names.includes(name) ? measureOf(job, name) : null;
        return (
          value !== null && (
            <div key={name}>
              <dt>{title}</dt>
              <dd>{inUnit(value, unitOf(job.spec.units, dimension))}</dd>
            </div>
          )
        );
      })}
    </dl>
  );
}

export function Outcome({ job }: { job: FullJob }): JSX.Element {
  const { summary, error } = job;
  const prospect = prospectOf(job, useQueue(job.state === "queued"));
  return (
    <div class="stack outcome">
      {error && (
        <div class="problem stack" role="alert">
          <p>
            <strong>The job failed.</strong> {sentenceOf(error.message)}
          </p>
          <p>
            {error.remedy} <a href={apiUrl(`jobs/${job.id}/log`)}>Read the log</a>
          </p>
        </div>
      )}
      {job.state === "cancelled" && (
        <p class="lead">
          Cancelled at t = {inUnit(job.t, unitOf(job.spec.units, "time"))}. What was computed is kept.
        </p>
      )}
      {job.state === "queued" && <p class="lead">Waiting for a worker{prospect && `: ${prospect}`}.</p>}
      {job.state === "running" && (
        <p class="lead">
          Running: {Math.floor(100 * job.progress)}%, {prospect}.
        </p>
      )}
      {job.state === "running" && <progress aria-label="Progress" value={job.progress} />}
      {summary && <p class="lead">{endingOf(job, summary)}</p>}
      {summary && <Figures job={job} />}
      {job.warnings.map(({ detail }) => (
        <p key={detail} class="notice">
          {sentenceOf(detail)}
        </p>
      ))}
    </div>
  );
}

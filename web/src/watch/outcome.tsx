/** How a job is doing, or how it ended, in plain words. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { apiUrl } from "../core/api";
import { useKnown, useWording } from "../core/context";
import { duration, sentenceOf } from "../core/format";
import { useResource } from "../core/resource";
import { link } from "../core/route";
import { shortSpec, withFields } from "../core/spec";
import type { Advice, FullJob, Job, Preset, Summary, Units } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { withTitles, wordedFault } from "../core/wording";
import { Warnings } from "../parts/feedback";
import { isUsual, type Usual } from "./parameters";
import { explanationOf, FigureList, figuresOf, ThingsToTry } from "./summary";

/** The ids of the queued jobs and fits that start next. */
export function useQueue(wanted: boolean): string[] | undefined {
  const queue = useResource<{ with_fits: string[] }>(wanted ? "queue" : null, {
    on: () => true,
    pause: 1000,
  });
  return queue.data?.with_fits;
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

const CHECKS = {
  pending: ["hint", "A convergence check is under way."],
  holds: ["hint", "It passed its convergence check."],
  depends_on_grid: ["problem", "It failed its convergence check, so do not rely on what follows."],
  undetermined: ["notice", "Its convergence check could not tell whether this holds."],
} as const;

function Checked({ check, isWhole }: { check: NonNullable<Job["check"]>; isWhole: boolean }): JSX.Element {
  const [kind, text] = CHECKS[check.verdict];
  const isOfSpec = check.verdict === "holds" && !isWhole;
  return (
    <p class={kind}>
      {isOfSpec ? "Its spec passed a convergence check, but this run has not reached its end." : text}{" "}
      {check.verdict === "depends_on_grid" && check.explanation}{" "}
      {check.runs_deleted ? (
        "Runs of the check have since been deleted."
      ) : (
        <a href={link(`sweeps/${check.sweep}`)}>See the check</a>
      )}
    </p>
  );
}

/** A preset gives its times in model units, while the page's clock may show real ones. */
function descriptionOf({ description }: Preset, units: Units): string {
  if (!(units?.seconds || units?.minutes) || !/\bt = \d/.test(description)) return description;
  return `${description} Here t is in model units, of ${inUnit(1, unitOf(units, "time"), 6)} each.`;
}

interface Props {
  job: FullJob;
  usual: Usual;
}

function Result({ job, usual, summary }: Props & { summary: Summary }): JSX.Element {
  const known = useKnown();
  const given = useMemo(() => shortSpec(known, job.spec), [job.spec]);
  const asPreset = useMemo(() => isUsual(job, usual), [job.spec, usual]);
  const preset = asPreset ? known.presets.find(({ name }) => name === job.preset) : undefined;
  const offer = ({ set }: Advice): JSX.Element => (
    <a href={link("new", { spec: JSON.stringify(withFields(known, given, set)) })}>Try it</a>
  );
  return (
    <>
      {preset && <p class="lead">{descriptionOf(preset, job.spec.units)}</p>}
      <p class={preset ? "" : "lead"}>{explanationOf(summary)}</p>
      <ThingsToTry summary={summary} offer={offer} />
      <FigureList figures={figuresOf(summary, job.spec.units)} />
    </>
  );
}

interface FailureProps {
  noun: string;
  path: string;
  error: NonNullable<Job["error"]>;
}

export function Failure({ noun, path, error }: FailureProps): JSX.Element {
  const wording = useWording(undefined);
  return (
    <div class="problem stack" role="alert">
      <p>
        <strong>The {noun} failed.</strong> {sentenceOf(error.message)}
      </p>
      <p>
        {withTitles(wording, error.remedy)} <a href={apiUrl(`${path}/log`)}>Read the log</a>
      </p>
    </div>
  );
}

export function Outcome({ job, usual }: Props): JSX.Element {
  const { summary, error } = job;
  const wording = useWording(job.spec.units);
  const prospect = prospectOf(job, useQueue(job.state === "queued"));
  return (
    <div class="stack outcome">
      {error && <Failure noun="job" path={`jobs/${job.id}`} error={error} />}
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
      {job.check && <Checked check={job.check} isWhole={job.state === "succeeded"} />}
      {summary && <Result job={job} usual={usual} summary={summary} />}
      <Warnings warnings={job.warnings.map((fault) => wordedFault(wording, fault))} />
    </div>
  );
}

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { duration, isOver } from "../core/format";
import type { Sweep } from "../core/types";
import { StateBadge } from "../parts/feedback";

export const sweepTitle = (sweep: Sweep): string =>
  sweep.name ||
  (sweep.fields.length > 0 ? `Sweep of ${sweep.fields.join(", ")}` : `${sweep.total} replicates`);

/** That the runs of a convergence check succeeded does not say whether the job passed it. */
const VERDICTS = {
  pending: null,
  holds: ["badge succeeded", "the result holds"],
  depends_on_grid: ["badge failed", "depends on the resolution"],
  undetermined: ["badge", "cannot be told"],
} as const;

/** The time left comes from the pace that this page has seen, since others' jobs share the workers. */
export function SweepStanding({ sweep }: { sweep: Sweep }): JSX.Element {
  const { progress, counts, total } = sweep;
  const first = useRef({ progress, time: performance.now() });
  if (sweep.state !== "running") first.current = { progress, time: performance.now() };
  const seconds = (performance.now() - first.current.time) / 1000;
  const left = (seconds * (1 - progress)) / (progress - first.current.progress);
  const verdict = sweep.state === "succeeded" && sweep.check && VERDICTS[sweep.check.verdict];
  const facts = [
    `${counts.succeeded} of ${total} done`,
    counts.failed > 0 && `${counts.failed} failed`,
    counts.cancelled > 0 && `${counts.cancelled} cancelled`,
    seconds > 1 && left > 0 && Number.isFinite(left) && `${duration(left)} left`,
  ];
  return (
    <div class="row standing">
      {verdict ? <span class={verdict[0]}>{verdict[1]}</span> : <StateBadge state={sweep.state} />}
      {!isOver(sweep) && <progress aria-label={`Progress of sweep ${sweep.id}`} value={progress} />}
      <span class="hint">{facts.filter(Boolean).join(", ")}</span>
    </div>
  );
}

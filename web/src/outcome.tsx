import type { JSX } from "preact";
import type { Job, Summary } from "./api";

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

function sentence(summary: Summary): string {
  const t = summary.t.toFixed(2);
  if (summary.ending === "vanished") return `The cell shrank to nothing at t = ${t}.`;
  const contact = summary.ending === "wall_contact" ? ` It touched a wall at t = ${t}.` : "";
  return `${REGIMES[summary.regime] ?? summary.regime}${contact}`;
}

export function Outcome({ job }: { job: Job }): JSX.Element {
  const { summary, error } = job;
  if (error) {
    return (
      <p role="alert">
        The job failed: {error.message}. {error.remedy}
      </p>
    );
  }
  if (job.state === "queued") return <p>Waiting for a worker.</p>;
  if (job.state === "cancelled") return <p>Cancelled at t = {job.t.toFixed(2)}.</p>;
  if (!summary) return <progress aria-label="Progress" value={job.progress} />;
  const figures: [string, number | null, number][] = [
    ["Speed", summary.speed, 3],
    ["Period", summary.period, 2],
    ["Lateral amplitude", summary.lateral_amplitude, 3],
    ["Turning, °/time", summary.regime === "turning" ? summary.turning_rate : null, 2],
    ["Aspect ratio", summary.aspect_ratio, 2],
    ["Pinch-off at t", summary.pinch_off, 2],
  ];
  return (
    <div class="outcome">
      <p>{sentence(summary)}</p>
      <dl>
        {figures.map(
          ([label, value, digits]) =>
            value !== null && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value.toFixed(digits)}</dd>
              </div>
            ),
        )}
      </dl>
    </div>
  );
}

import type { JSX } from "preact";
import { useResource } from "../core/resource";
import type { Job, Pair } from "../core/types";
import { boundsOf, Camera, pairsOf } from "./geometry";

export function Silhouette({ contours, side }: { contours: Pair[][]; side: number }): JSX.Element {
  const [low, high] = boundsOf(contours.flat());
  const camera = new Camera([side, side], [low, high], 0.86);
  return (
    <svg class="silhouette" width={side} height={side} aria-hidden="true">
      <path class="cell" d={camera.outline(contours)} />
    </svg>
  );
}

/** A running job's is renewed a few times only. */
export function Thumbnail({ job }: { job: Job }): JSX.Element {
  const RENEWALS = 8;
  const total = job.frames / Math.max(job.progress, 1e-9);
  const stride =
    job.state === "running"
      ? 2 ** Math.floor(Math.log2(Math.max(Math.min(total / RENEWALS, job.frames / 2), 1)))
      : 1;
  const frame = Math.floor((job.frames - 1) / stride) * stride;
  const { data } = useResource<{ outlines: number[][][] }>(
    job.frames > 0 ? `jobs/${job.id}/outlines.json?first=${frame}&count=1` : null,
  );
  return <Silhouette contours={(data?.outlines[0] ?? []).map(pairsOf)} side={34} />;
}

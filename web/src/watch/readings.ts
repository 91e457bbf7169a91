/** The rows of the track at the time that a player shows. The plots' own track is thinned in a long run. */
import { withQuery } from "../core/api";
import { useResource } from "../core/resource";
import { countUpTo, finalFrame, type Run, TRACKED, type Track } from "./run";

const ROWS_PER_TIME = 50;

/** The server thins a reply that would have more, for one cell or in all. */
const [MOST_ROWS, MOST_ROWS_IN_ALL] = [2000, 40000];

/** By cell: a track of that one row. A cell without a row there has an empty one. */
export type Reading = Track[];

function rowAt(track: Track, t: number): Track {
  const half = 0.5 / ROWS_PER_TIME;
  const row = countUpTo(track.t.length, (k) => track.t[k], t + half) - 1;
  const found = Math.abs((track.t[row] ?? Number.NaN) - t) <= half + 1e-6;
  return Object.fromEntries(
    ["t", ...TRACKED].map((name) => [name, found ? [track[name as "t"][row]] : []]),
  ) as Track;
}

/** `shown` is the time of its player's frame. A run has no reading before it begins, or after it has ended. */
export function useReading(run: Run | undefined, clock: number, shown: number | undefined): Reading {
  const rows = Math.min(MOST_ROWS, MOST_ROWS_IN_ALL / (run?.job.spec.cells?.length ?? 1));
  const times = run?.tracks[0]?.t ?? [];
  const isThinned = (times[2] ?? 0) - (times[1] ?? 0) > 1.5 / ROWS_PER_TIME;
  const span = Math.floor(rows / ROWS_PER_TIME / 2);
  const from = span * Math.floor((shown ?? 0) / span);
  const query = { columns: TRACKED.join(), from: Math.max(from - 0.1, 0), to: from + span + 0.1 };
  const { data } = useResource<Track & { cells?: Track[] }>(
    run && isThinned ? withQuery(`jobs/${run.job.id}/track.json`, query) : null,
    { version: Math.min(run?.job.t ?? 0, query.to + 1), pause: 200 },
  );
  if (!run || shown === undefined || clock < (run.frames[0]?.t ?? 0) - 1e-9) return [];
  if (clock > (finalFrame(run)?.t ?? clock) + 1e-9) return [];
  const exact = data?.cells ?? (data ? [data] : []);
  return (isThinned ? exact : run.tracks).map((track) => rowAt(track, shown));
}

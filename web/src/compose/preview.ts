/** What the draft will do, from a short run that the server does not store. */
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { type ApiError, asApiError, send } from "../core/api";
import { useChanges } from "../core/events";
import type { JsonObject, Pair, Summary } from "../core/types";
import { type Outline, pairsOf } from "../stage/geometry";

interface Reply {
  complete: boolean;
  stopped: { cause: "time" | "failure"; message: string } | null;
  t: number;
  summary_so_far: Summary | null;
  track: { cell: number[]; x: number[]; y: number[] };
  outlines: { t: number; cell: number; contours: number[][] }[];
}

export interface Preview extends Pick<Reply, "stopped" | "t"> {
  summary: Summary | null;
  /** By cell. */
  paths: Pair[][];
  /** By time, and then by cell. */
  outlines: Outline[][];
}

export interface Previewing {
  preview?: Preview;
  error?: ApiError;
  /** These are still an earlier draft's. */
  stale: boolean;
}

function previewOf({ stopped, t, summary_so_far: summary, track, outlines }: Reply): Preview {
  const paths: Pair[][] = [];
  for (const [row, cell] of track.cell.entries()) {
    paths[cell] ??= [];
    paths[cell].push([track.x[row], track.y[row]] as Pair);
  }
  const times = new Map<number, Outline[]>();
  for (const { t: time, cell, contours } of outlines) {
    const cells = times.get(time) ?? [];
    cells[cell] = contours.map(pairsOf);
    times.set(time, cells);
  }
  return { stopped, t, summary, paths, outlines: [...times.values()] };
}

/** A run that has taken longer is given up for a newer draft. A quick one ends, so a drag shows pictures on its way. */
const PATIENCE_MILLISECONDS = 400;
const RETRY_MILLISECONDS = 1500;

type Answer = Omit<Previewing, "stale"> & { body?: string };

/** One request at a time, and always a last one for the newest draft. */
class Previewer {
  private wanted: string | undefined;
  private running: { body: string; began: number; request: AbortController } | undefined;
  private timer = 0;

  constructor(private readonly deliver: (answer: Answer) => void) {}

  /** undefined ends all work. */
  want(body: string | undefined): void {
    this.wanted = body;
    clearTimeout(this.timer);
    if (!this.running) {
      if (body !== undefined) void this.run(body);
    } else if (body !== this.running.body) {
      const { began, request } = this.running;
      const left = body === undefined ? 0 : began + PATIENCE_MILLISECONDS - performance.now();
      this.timer = setTimeout(() => request.abort(), left);
    }
  }

  private async run(body: string): Promise<void> {
    const request = new AbortController();
    this.running = { body, began: performance.now(), request };
    const answer: Answer = await send("preview?frames=3&rows=240", {
      method: "POST",
      body,
      signal: request.signal,
    })
      .then((reply) => reply.json())
      .then(
        (reply) => ({ preview: previewOf(reply) }),
        (error) => ({ error: asApiError(error) }),
      );
    this.running = undefined;
    if (!request.signal.aborted) this.deliver({ ...answer, body });
    if (request.signal.aborted || body !== this.wanted) this.want(this.wanted);
    else if (answer.error && [429, 503].includes(answer.error.status))
      this.timer = setTimeout(() => this.want(body), RETRY_MILLISECONDS);
  }
}

export function usePreview({ name: _, tags: __, units: ___, ...physics }: JsonObject): Previewing {
  const body = JSON.stringify(physics);
  const [answer, setAnswer] = useState<Answer>({});
  const previewer = useMemo(() => new Previewer(setAnswer), []);
  useLayoutEffect(() => previewer.want(body), [body]); // an ordinary effect would wait for the next paint
  useEffect(() => () => previewer.want(undefined), []);
  useChanges(({ type }) => type === "connected" && answer.error?.status === 0 && previewer.want(body));
  return { preview: answer.preview, error: answer.error, stale: answer.body !== body };
}

/** One run at the clock's time. */
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import { withQuery } from "../core/api";
import { isOver } from "../core/format";
import { type Resource, useResource } from "../core/resource";
import type { FrameData, Pair } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { Problem } from "../parts/feedback";
import { CellNumbers, Cells, Trails } from "../stage/cells";
import {
  around,
  type Bounds,
  between,
  boundsOf,
  byCell,
  type Camera,
  initialOutlines,
  lengthOf,
  plus,
} from "../stage/geometry";
import { LayerLegend, Overlays, SCALARS, ScalarField } from "../stage/layers";
import { Needles, Substrate } from "../stage/setting";
import { SettingLegend, Stretch } from "../stage/signs";
import { type Grip, Stage } from "../stage/stage";
import type { Clock } from "./clock";
import type { Extent } from "./extent";
import type { Look } from "./look";
import { countUpTo, finalFrame, frameAt, type Run, type Shown, type Track, useOutline } from "./run";
import type { SharedScales } from "./scales";

/** Something that the user does on the drawing. */
export interface Tool {
  grip: Grip;
  draw: (camera: Camera) => ComponentChildren;
  /** What the camera must show besides. */
  room: Bounds;
}

interface Props {
  run: Run;
  clock: Clock;
  look: Look;
  extent: Extent;
  tool?: Tool;
  shared?: SharedScales;
}

const stampOf = ({ job }: Run, t: number): string => `t = ${inUnit(t, unitOf(job.spec.units, "time"), 5)}`;

function noticeOf(run: Run, t: number, loaded: boolean): string {
  const { job, frames } = run;
  if (frames[0] && t < frames[0].t - 1e-9) return "This run has not begun at this time.";
  const last = finalFrame(run);
  if (last && t > last.t + 1e-9) return `This run ended at ${stampOf(run, last.t)}.`;
  if (frames[0]) return loaded ? "" : "Loading…";
  if (job.state === "queued") return "Waiting for a worker.";
  if (job.frames > 0) return "Loading…";
  return isOver(job) ? "This job has no frames." : "Starting…";
}

function useFields({ job, frames }: Run, frame: number, look: Look, span: number): Resource<FrameData> {
  const query = {
    layers: look.layers.join(),
    grid: 120,
    span: Math.min(Math.ceil(span), 1000),
    cell: look.whole ? null : look.cell,
  };
  const path = withQuery(`jobs/${job.id}/frames/${frame}.json`, query);
  return useResource<FrameData>(query.layers && frames.length > 0 ? path : null, {
    version: frames[frame]?.t,
  });
}

function useShared(
  fields: Resource<FrameData>,
  job: string,
  shared: SharedScales | undefined,
): Resource<FrameData> {
  const own = fields.data;
  useEffect(() => own && shared?.report(job, own.scales), [own]);
  const scales = own && shared?.widened(own.scales);
  const data = useMemo(() => (own && scales ? { ...own, scales } : own), [own, JSON.stringify(scales)]);
  return { ...fields, data };
}

const shownIn = ({ frame, contours }: FrameData): Shown => ({
  frame,
  cells: byCell(
    contours.map(({ points }) => points),
    contours.map(({ cell }) => cell),
  ),
});

/** The track may have fewer rows than there are frames, so the path ends at the frame's own centroid. */
function pathUpTo({ t: times, x, y }: Track, t: number, centroid: Pair): Pair[] {
  const rows = countUpTo(times.length, (k) => times[k], t);
  return [...Array.from({ length: rows }, (_, row) => [x[row], y[row]] as Pair), centroid];
}

interface SceneProps {
  camera: Camera;
  run: Run;
  /** The clock's, for as long as no frame is shown. */
  t: number;
  shown: Shown | undefined;
  fields: FrameData | undefined;
  colored: boolean;
}

function Scene({ camera, run: { job, frames, tracks }, t, shown, fields, colored }: SceneProps): JSX.Element {
  const { spec } = job;
  const initial = useMemo(() => initialOutlines(spec), [spec]);
  const entry = shown && frames[shown.frame];
  const paths = entry
    ? tracks.map((track, k) => pathUpTo(track, entry.t, entry.centroids?.[k] ?? entry.centroid))
    : [];
  return (
    <>
      {fields && <ScalarField camera={camera} data={fields} />}
      <g class={colored ? "over-field" : ""}>
        <Substrate camera={camera} spec={spec} />
        <Cells camera={camera} outlines={initial} kind="initial" />
        <g data-frame={shown?.frame}>{shown && <Cells camera={camera} outlines={shown.cells} />}</g>
      </g>
      {fields && <Overlays camera={camera} data={fields} />}
      <Trails camera={camera} paths={paths} />
      {entry && !spec.cells && <path class="centroid" d={camera.circle(entry.centroid, 3)} />}
      <CellNumbers camera={camera} outlines={shown?.cells ?? []} />
      <Needles camera={camera} needles={spec.needles} t={entry?.t ?? t} />
      <Stretch camera={camera} spec={spec} t={entry?.t ?? t} />
    </>
  );
}

export function Player({ run, clock, look, extent, tool, shared }: Props): JSX.Element {
  const { t } = clock;
  const { job, frames } = run;
  const { spec } = job;
  const wanted = frameAt(frames, t);
  const outline = useOutline(run, wanted);
  const close = look.cell !== undefined && !look.whole;
  const reach = (close ? extent.cellReach : extent.reach) * (look.layers.includes("wrinkles") ? 1.25 : 1);
  const colored = look.layers.some((layer) => layer in SCALARS);
  // The fields lie on a square about the cell. A colour should also fill a view of a lone cell's whole path.
  const filling = look.whole && colored && !spec.cells ? 1.8 * lengthOf(plus(...extent.whole, -1)) : 0;
  const fields = useShared(useFields(run, wanted, look, Math.max(3.6 * reach, filling)), job.id, shared);
  const shown = fields.data ? shownIn(fields.data) : outline; // fields and outline are never of different frames
  const entry = shown && frames[shown.frame];
  useLayoutEffect(() => clock.show(job.id, entry?.t), [job.id, entry?.t]);
  const center =
    entry?.centroids?.[look.cell ?? -1] ??
    entry?.centroid ??
    between(...boundsOf(initialOutlines(spec).flat(2)), 0.5);
  const draw = (camera: Camera): JSX.Element => (
    <>
      <Scene camera={camera} run={run} t={t} shown={shown} fields={fields.data} colored={colored} />
      {tool?.draw(camera)}
    </>
  );
  const notice = noticeOf(
    run,
    t,
    Boolean(shown && (fields.data || fields.error || look.layers.length === 0)),
  );
  return (
    <div class="player">
      <Stage
        label={`The ${spec.cells ? "cells" : "cell"} of job ${job.id}`}
        bounds={boundsOf([...(look.whole ? extent.whole : around(center, reach)), ...(tool?.room ?? [])])}
        units={spec.units}
        sharedZoom={look.zoom}
        grip={() => tool?.grip}
        draw={draw}
      >
        {entry && <span class="stamp">{stampOf(run, entry.t)}</span>}
        {notice && <span class="stage-notice">{notice}</span>}
      </Stage>
      <div class="legend">
        {fields.data && <LayerLegend data={fields.data} spec={spec} />}
        <SettingLegend spec={spec} />
        <Problem error={fields.error} />
      </div>
    </div>
  );
}

/** One run at the clock's time. */
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import { withQuery } from "../core/api";
import { figure, inUnit, isOver, unitOf } from "../core/format";
import { useResource } from "../core/resource";
import { amend, type Route } from "../core/route";
import type { FrameData, Pair, Stiffness } from "../core/types";
import { Select, Toggle } from "../parts/controls";
import { Problem } from "../parts/feedback";
import {
  around,
  type Bounds,
  boundsOf,
  type Camera,
  initialOutline,
  lengthOf,
  plus,
} from "../stage/geometry";
import { LayerLegend, OVERLAYS, Overlays, SCALARS, ScalarField } from "../stage/layers";
import { Needles, Substrate, surroundings } from "../stage/setting";
import { type Grip, Stage } from "../stage/stage";
import { countUpTo, finalFrame, frameAt, type Run, useOutline } from "./run";

export interface Look {
  whole: boolean;
  zoom: number;
  layers: string[];
}

export const lookOf = (query: Route["query"]): Look => ({
  whole: query.camera === "path",
  zoom: Number(query.zoom) || 1,
  layers: (query.layers ?? "").split(",").filter((layer) => layer in SCALARS || layer in OVERLAYS),
});

export function LookControls({ look }: { look: Look }): JSX.Element {
  const { layers } = look;
  const show = (kept: string[], added: string): void =>
    amend({ layers: [...kept, added].filter(Boolean).join() });
  return (
    <div class="row look">
      <Select
        label="Camera"
        value={look.whole ? "path" : ""}
        options={[
          ["", "Follow the cell"],
          ["path", "Whole path"],
        ]}
        onChange={(camera) => amend({ camera })}
      />
      <Select
        label="Colour"
        value={layers.find((layer) => layer in SCALARS) ?? ""}
        options={[["", "None"], ...Object.entries(SCALARS)]}
        onChange={(layer) =>
          show(
            layers.filter((own) => !(own in SCALARS)),
            layer,
          )
        }
      />
      <span class="row tight">
        {Object.entries(OVERLAYS).map(([layer, title]) => (
          <Toggle
            key={layer}
            on={layers.includes(layer)}
            onChange={(on) =>
              show(
                layers.filter((own) => own !== layer),
                on ? layer : "",
              )
            }
          >
            {title}
          </Toggle>
        ))}
      </span>
    </div>
  );
}

/** What the cameras must show of some runs, so that players side by side have one scale. */
export interface Extent {
  reach: number;
  whole: Bounds;
}

export function useExtent(runs: Run[]): Extent {
  return useMemo(() => {
    const starts = runs.map(({ job }) => boundsOf(initialOutline(job.spec).flat()));
    const size = Math.max(...starts.map(([low, high]) => lengthOf(plus(high, low, -1))));
    const frames = runs.flatMap((run) => run.frames);
    const farthest = frames.reduce(
      (most, { centroid, bounds }) =>
        Math.max(most, ...bounds.flatMap((corner) => plus(corner, centroid, -1)).map(Math.abs)),
      0,
    );
    let reach = 0.68 * size;
    while (reach > 0 && reach < 1.08 * farthest) reach *= 1.2;
    const covered = boundsOf([...starts.flat(), ...frames.flatMap(({ bounds }) => bounds)]);
    return {
      reach,
      whole: boundsOf(
        [...covered, ...runs.flatMap(({ job }) => surroundings(job.spec, covered, size))],
        size / 6,
      ),
    };
  }, [runs]);
}

function StiffnessKey({ stiffness: { ratio } }: { stiffness: Stiffness }): JSX.Element {
  return (
    <span class="legend-item">
      <span class="stiff-key" /> {figure(Math.max(ratio, 1 / ratio))} times as stiff
    </span>
  );
}

/** Something that the user does on the drawing. */
export interface Tool {
  grip: Grip;
  draw: (camera: Camera) => ComponentChildren;
  /** What the camera must show besides. */
  room: Bounds;
}

interface Props {
  run: Run;
  t: number;
  look: Look;
  extent: Extent;
  tool?: Tool;
}

const stampOf = ({ job }: Run, t: number): string => `t = ${inUnit(t, unitOf(job.spec.units, "time"), 5)}`;

function noticeOf(run: Run, t: number): string {
  const { job, frames } = run;
  if (frames[0] && t < frames[0].t - 1e-9) return "This run has not begun at this time.";
  const last = finalFrame(run);
  if (last && t > last.t + 1e-9) return `This run ended at ${stampOf(run, last.t)}.`;
  if (frames[0]) return "";
  if (job.state === "queued") return "Waiting for a worker.";
  return isOver(job) && job.frames === 0 ? "This job has no frames." : "Starting…";
}

export function Player({ run, t, look, extent, tool }: Props): JSX.Element {
  const { job, frames, track } = run;
  const { spec } = job;
  const wanted = frameAt(frames, t);
  const outline = useOutline(run, wanted);
  const reach = extent.reach * (look.layers.includes("wrinkles") ? 1.25 : 1);
  const query = { layers: look.layers.join(), grid: 120, span: Math.min(Math.ceil(3.6 * reach), 1000) };
  const fields = useResource<FrameData>(
    query.layers && frames.length > 0 ? withQuery(`jobs/${job.id}/frames/${wanted}.json`, query) : null,
    { version: frames[wanted]?.t },
  );
  const initial = useMemo(() => initialOutline(spec), [spec]);

  // With fields, the outline is theirs: the two are never of different frames.
  const shown = fields.data
    ? { frame: fields.data.frame, contours: fields.data.contours.map(({ points }) => points) }
    : outline;
  const entry = shown && frames[shown.frame];
  const [low, high] = boundsOf(initial.flat());
  const center = entry?.centroid ?? plus(low, plus(high, low, -1), 0.5);
  const passed =
    track && entry
      ? track.x
          .slice(
            0,
            countUpTo(track.t.length, (k) => track.t[k], entry.t),
          )
          .map((x, k): Pair => [x, track.y[k] as number])
      : [];
  const colored = look.layers.some((layer) => layer in SCALARS);
  const draw = (camera: Camera): JSX.Element => (
    <>
      {fields.data && <ScalarField camera={camera} data={fields.data} />}
      <g class={colored ? "over-field" : ""}>
        <Substrate camera={camera} spec={spec} />
        <path class="initial" d={camera.outline(initial)} />
        {shown && <path class="cell" data-frame={shown.frame} d={camera.outline(shown.contours)} />}
      </g>
      {fields.data && <Overlays camera={camera} data={fields.data} />}
      {entry && <path class="trail" d={camera.line([...passed, center])} />}
      {entry && <circle class="centroid" cx={camera.place(center)[0]} cy={camera.place(center)[1]} r="3" />}
      <Needles camera={camera} needles={spec.needles} t={entry?.t ?? t} />
      {tool?.draw(camera)}
    </>
  );
  const notice = noticeOf(run, t);
  const { stiffness } = spec.substrate;
  return (
    <div class="player">
      <Stage
        label={`The cell of job ${job.id}`}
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
        {fields.data && <LayerLegend data={fields.data} units={spec.units} />}
        {stiffness && stiffness.ratio !== 1 && <StiffnessKey stiffness={stiffness} />}
        <Problem error={fields.error} />
      </div>
    </div>
  );
}

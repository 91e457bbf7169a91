/** A needle put on a paused frame, from which a branch runs. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ApiError, call } from "../core/api";
import { useWording } from "../core/context";
import { useAction } from "../core/resource";
import { go } from "../core/route";
import type { Box, FrameEntry, FullJob, Pair, Units } from "../core/types";
import { unitOf } from "../core/units";
import { wordedError } from "../core/wording";
import { QuantityInput } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { type Bounds, beyond, boundsOf, lengthOf, plus } from "../stage/geometry";
import { cornersOf, FORCE_FOR_LENGTH, NeedleMark, tipOf } from "../stage/setting";
import type { Drag } from "../stage/stage";
import { cameraOf, type Look } from "./look";
import type { Tool } from "./player";
import { finalFrame, type Run } from "./run";

const RADIUS = 0.5;
const SHORTEST_BRANCH = 10;

/** A shorter drag only places the needle. */
const SHORTEST_DRAG = 0.3;

interface Pull {
  position: Pair;
  force: Pair;
}

interface Needle extends Pull {
  lasts: number;
}

export interface Poke extends Tool {
  panel: JSX.Element;
}

const tidy = (point: Pair): Pair => [Number(point[0].toFixed(2)), Number(point[1].toFixed(2))];

const roomFor = ({ position, force }: Pull): Bounds =>
  boundsOf([position, tipOf(position, force)], 1.5 * RADIUS);

/** A pull away from the cell, on the first side where the walls leave room. */
function firstPull({ centroid, bounds: [low, high] }: FrameEntry, box: Box | null): Pull {
  const [GAP, FORCE] = [1.2, 40];
  const [x, y] = centroid;
  const pulls: Pull[] = [
    { position: [x, low[1] - GAP], force: [0, -FORCE] },
    { position: [x, high[1] + GAP], force: [0, FORCE] },
    { position: [low[0] - GAP, y], force: [-FORCE, 0] },
    { position: [high[0] + GAP, y], force: [FORCE, 0] },
  ];
  const fits = (pull: Pull): boolean =>
    !box || roomFor(pull).every((corner) => beyond(corner, cornersOf(box)) < 0);
  const { position, force }: Pull = pulls.find(fits) ?? { position: centroid, force: [0, -FORCE] };
  return { position: tidy(position), force };
}

const stillActing = ({ spec }: FullJob, t: number): FullJob["spec"]["needles"] =>
  spec.needles.filter(({ end }) => end === null || end > t);

async function branch(
  { job }: Run,
  { frame, t }: FrameEntry,
  { lasts, ...pull }: Needle,
  look: Look,
): Promise<void> {
  if (!(lasts > 0)) throw new ApiError(422, "“Lasts” must be above 0");
  const changes = {
    name: `poke of job ${job.id} at frame ${frame}`,
    needles: [...stillActing(job, t), { ...pull, radius: RADIUS, start: t, end: t + lasts }],
    time: { end: Math.min(Math.max(job.spec.time.end, t + lasts + SHORTEST_BRANCH), 10000) },
  };
  const { id } = await call<FullJob>("POST", `jobs/${job.id}/branch?frame=${frame}`, changes);
  go("compare", {
    jobs: `${job.id},${id}`,
    t,
    play: 1,
    layers: look.layers.join(),
    camera: cameraOf(look),
    cell: look.cell,
  });
}

interface InputsProps {
  needle: Needle;
  units: Units;
  onChange: (needle: Needle) => void;
}

function Inputs({ needle, units, onChange }: InputsProps): JSX.Element {
  const input = (label: string, key: keyof Pull, axis: 0 | 1): JSX.Element => (
    <QuantityInput
      label={label}
      unit={unitOf(units, key === "force" ? "force" : "length")}
      value={needle[key][axis]}
      onChange={(value) =>
        onChange({ ...needle, [key]: axis ? [needle[key][0], value] : [value, needle[key][1]] })
      }
    />
  );
  return (
    <>
      {input("x", "position", 0)}
      {input("y", "position", 1)}
      {input("Force x", "force", 0)}
      {input("Force y", "force", 1)}
      <QuantityInput
        label="Lasts"
        unit={unitOf(units, "time")}
        value={needle.lasts}
        onChange={(lasts) => onChange({ ...needle, lasts })}
      />
    </>
  );
}

export function usePoke(run: Run, frame: FrameEntry | undefined, look: Look): Poke | undefined {
  const [placed, setPlaced] = useState<{ needle: Needle; t: number }>();
  const action = useAction();
  const wording = useWording(run.job.spec.units);
  if (!frame) return undefined;
  const added = `needles[${stillActing(run.job, frame.t).length}]`;
  const labels = {
    [`${added}.position`]: "The needle's place",
    [`${added}.force[0]`]: "Force x",
    [`${added}.force[1]`]: "Force y",
  };
  const { substrate, units } = run.job.spec;
  const first = firstPull(frame, substrate.box);
  // In another frame the cell is elsewhere.
  const needle = placed?.t === frame.t ? placed.needle : { ...first, lasts: placed?.needle.lasts ?? 3 };
  const place = (own: Needle): void => setPlaced({ needle: own, t: frame.t });
  const drag: Drag = (from, to, done) => {
    const far = lengthOf(plus(to, from, -1)) >= SHORTEST_DRAG;
    const force = far ? tidy(plus([0, 0], plus(to, from, -1), FORCE_FOR_LENGTH)) : needle.force;
    const own = { ...needle, position: tidy(from), force };
    place(own);
    if (done && far) void action.run(() => branch(run, frame, own, look));
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    void action.run(() => branch(run, frame, needle, look));
  };
  const panel = (
    <form class="stack poke" onSubmit={submit}>
      <p>Press where the needle goes, drag the way it pulls, and let go. A branch runs from this frame.</p>
      {frame === finalFrame(run) && (
        <p class="notice">
          This run ends here. Poke an earlier frame, and it plays on beside the branch as a control.
        </p>
      )}
      <div class="row">
        <Inputs needle={needle} units={units} onChange={place} />
        <button type="submit" class="primary" disabled={action.busy}>
          Run the branch
        </button>
      </div>
      <Problem error={action.error && wordedError({ ...wording, labels }, action.error)} />
    </form>
  );
  return {
    grip: { drag, cancel: () => setPlaced(placed) },
    room: roomFor(first),
    panel,
    draw: (camera) => (
      <NeedleMark camera={camera} radius={RADIUS} position={needle.position} force={needle.force} />
    ),
  };
}

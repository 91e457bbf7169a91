/** A needle put on a paused frame, from which a branch runs. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call } from "../core/api";
import { rounded } from "../core/format";
import { useAction } from "../core/resource";
import { go } from "../core/route";
import type { FrameEntry, FullJob, Pair } from "../core/types";
import { NumberInput } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { type Camera, lengthOf, plus } from "../stage/geometry";
import { FORCE_FOR_LENGTH, NeedleMark } from "../stage/setting";
import type { Drag } from "../stage/stage";
import type { Look } from "./player";

const RADIUS = 0.5;
const SHORTEST_BRANCH = 10;

/** A shorter drag only places the needle. */
const SHORTEST_DRAG = 0.3;

interface Pull {
  position: Pair;
  force: Pair;
}

export interface Poke {
  aim: Drag;
  draw: (camera: Camera) => JSX.Element;
  panel: JSX.Element;
}

export function usePoke(job: FullJob, frame: FrameEntry | undefined, look: Look): Poke | undefined {
  const [placed, setPlaced] = useState<Pull>();
  const [lasts, setLasts] = useState(3);
  const action = useAction();
  if (!frame) return undefined;
  const { t, centroid, bounds } = frame;
  const pull = placed ?? { position: [rounded(centroid[0]), rounded(bounds[0][1] - 1.2)], force: [0, -40] };
  const branch = async (own: Pull): Promise<void> => {
    const kept = job.spec.needles.filter(({ end }) => end === null || end > t);
    const changes = {
      name: `poke of job ${job.id} at frame ${frame.frame}`,
      needles: [...kept, { ...own, radius: RADIUS, start: t, end: t + lasts }],
      time: { end: Math.min(Math.max(job.spec.time.end, t + lasts + SHORTEST_BRANCH), 10000) },
    };
    const { id } = await call<FullJob>("POST", `jobs/${job.id}/branch?frame=${frame.frame}`, changes);
    go("compare", {
      jobs: `${job.id},${id}`,
      t,
      play: 1,
      layers: look.layers.join(),
      camera: look.whole ? "path" : "",
    });
  };
  const aim: Drag = (from, to, done) => {
    const tidy = (point: Pair): Pair => [Number(point[0].toFixed(2)), Number(point[1].toFixed(2))];
    const far = lengthOf(plus(to, from, -1)) >= SHORTEST_DRAG;
    const own = {
      position: tidy(from),
      force: far ? tidy(plus([0, 0], plus(to, from, -1), FORCE_FOR_LENGTH)) : pull.force,
    };
    setPlaced(own);
    if (done && far) void action.run(() => branch(own));
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    void action.run(() => branch(pull));
  };
  const input = (label: string, key: keyof Pull, axis: 0 | 1): JSX.Element => (
    <NumberInput
      label={label}
      value={pull[key][axis]}
      onChange={(value) =>
        setPlaced({ ...pull, [key]: axis ? [pull[key][0], value] : [value, pull[key][1]] })
      }
    />
  );
  const panel = (
    <form class="stack poke" onSubmit={submit}>
      <p>Press where the needle goes, drag the way it pulls, and let go. A branch runs from this frame.</p>
      <div class="row">
        {input("x", "position", 0)}
        {input("y", "position", 1)}
        {input("Force x", "force", 0)}
        {input("Force y", "force", 1)}
        <NumberInput label="Lasts" value={lasts} onChange={setLasts} />
        <button type="submit" class="primary" disabled={action.busy}>
          Run the branch
        </button>
      </div>
      <Problem error={action.error} />
    </form>
  );
  return { aim, panel, draw: (camera) => <NeedleMark camera={camera} radius={RADIUS} {...pull} /> };
}

/** One clock for the players and plots of a view, and its controls. */
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { isOver } from "../core/format";
import { type Route, useAmend } from "../core/route";
import type { Pair } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { Select, Toggle } from "../parts/controls";
import { frameAt, type Run } from "./run";

export interface Clock {
  t: number;
  /** From the first frame to the end, or in a long run that goes on, to somewhat past the latest frame. */
  span: Pair;
  /** The time of the latest frame. */
  reached: number;
  playing: boolean;
  /** It stays on the latest frame. */
  following: boolean;
  live: boolean;
  speed: number;
  setSpeed: (speed: number) => void;
  /** Pauses. null follows. */
  seek: (t: number | null) => void;
  step: (frames: number) => void;
  toggle: () => void;
  /** By job: the time of the frame that its player shows, which lags while that frame loads. */
  shown: Record<string, number | undefined>;
  show: (job: string, t: number | undefined) => void;
}

/** At a speed of 1. */
const TIME_FOR_SECOND = 4;

/** Calls `tick` before each paint, with the seconds since the last. */
function useTicks(running: boolean, tick: (seconds: number) => void): void {
  const latest = useRef(tick);
  latest.current = tick;
  // An ordinary effect is cleared only after the next paint, and one more tick would carry a pause past its time.
  useLayoutEffect(() => {
    if (!running) return;
    let before = performance.now();
    const step = (time: number): void => {
      latest.current(Math.min(Math.max(time - before, 0), 100) / 1000);
      before = time;
      request = requestAnimationFrame(step);
    };
    let request = requestAnimationFrame(step);
    return () => cancelAnimationFrame(request);
  }, [running]);
}

export function useClock(runs: Run[], query: Route["query"]): Clock {
  const [held, setHeld] = useState(Number.isFinite(Number(query.t)) ? Number(query.t) : null);
  const [playing, setPlaying] = useState(Boolean(query.play));
  const [speed, setSpeed] = useState(1);
  const begin = Math.min(...runs.map(({ job }) => job.spec.start?.t ?? 0));
  const reached = Math.max(begin, ...runs.map(({ frames }) => frames[frames.length - 1]?.t ?? 0));
  const unfinished = runs.filter(({ job, frames }) => !isOver(job) || frames.length < job.frames);
  const live = unfinished.length > 0;
  const horizon = begin + 40 * 2 ** Math.max(Math.ceil(Math.log2((reached - begin) / 40)), 0);
  const end = Math.max(
    reached,
    begin + 1e-3,
    ...unfinished.map(({ job }) => Math.min(job.spec.time.end, horizon)),
  );
  const wanted = Math.min(Math.max(held ?? reached, begin), reached);
  // At rest it stands on a frame, so that the cursor, the address and all players tell of one moment.
  const frameTimes = runs.map(({ frames }) => frames[frameAt(frames, wanted)]?.t ?? begin);
  const t = playing ? wanted : Math.max(begin, ...frameTimes.filter((time) => time <= wanted + 1e-9));
  const [shown, setShown] = useState<Clock["shown"]>({});
  const show: Clock["show"] = (job, time) => setShown((old) => ({ ...old, [job]: time }));

  // Playing waits for the slowest solver.
  const limit = Math.min(reached, ...unfinished.map(({ frames }) => frames[frames.length - 1]?.t ?? t));
  useTicks(playing, (seconds) =>
    setHeld((old) => {
      const from = Math.max(old ?? begin, begin);
      return Math.max(Math.min(from + seconds * TIME_FOR_SECOND * speed, limit), from);
    }),
  );
  useEffect(() => {
    if (playing && !live && held !== null && held >= reached) setPlaying(false);
  });
  useAmend({
    t:
      held === null || playing
        ? null
        : Number((runs.every(({ frames }) => frames.length > 0) ? t : held).toPrecision(12)),
    play: null,
  });

  const seek = (time: number | null): void => {
    setPlaying(false);
    setHeld(time === null ? null : Math.min(Math.max(time, begin), reached));
  };
  const step = (by: number): void => {
    const times = runs.flatMap(
      ({ frames }) => frames[Math.min(Math.max(frameAt(frames, t) + by, 0), frames.length - 1)]?.t ?? [],
    );
    const ahead = times.filter((time) => (time - t) * by > 1e-9);
    const nearest = by > 0 ? Math.min(...ahead) : Math.max(...ahead);
    seek(ahead.length === 0 ? t : nearest);
  };
  const toggle = (): void => {
    setHeld(!playing && t >= reached ? begin : t);
    setPlaying(!playing);
  };
  const following = held === null;
  return {
    t,
    span: [begin, end],
    reached,
    playing,
    following,
    live,
    speed,
    setSpeed,
    seek,
    step,
    toggle,
    shown,
    show,
  };
}

function useKeys(clock: Clock): void {
  const latest = useRef(clock);
  latest.current = clock;
  useLayoutEffect(() => {
    // A button that has the focus only from a click leaves Space to the player.
    let clicked: Element | null = null;
    const pressed = (event: PointerEvent): void => {
      clicked = (event.target as Element).closest("button");
    };
    const keyed = (event: KeyboardEvent): void => {
      if (event.key === "Tab") clicked = null;
      const { seek, step, toggle, span } = latest.current;
      const target = event.target as Element;
      const far = event.shiftKey ? 10 : 1;
      const keys: Record<string, () => void> = {
        " ": toggle,
        ArrowLeft: () => step(-far),
        ArrowRight: () => step(far),
        Home: () => seek(span[0]),
        End: () => seek(null),
      };
      const taken = target.closest(
        `dialog, textarea, select, input:not([type=range])${event.key === " " && target !== clicked ? ", button, summary" : ""}`,
      );
      if (taken || event.altKey || event.ctrlKey || event.metaKey || !(event.key in keys)) return;
      event.preventDefault();
      keys[event.key]?.();
    };
    addEventListener("keydown", keyed);
    addEventListener("pointerdown", pressed);
    return () => {
      removeEventListener("keydown", keyed);
      removeEventListener("pointerdown", pressed);
    };
  }, []);
}

const ICONS = {
  back: "M3 3h2v10H3zM13 3v10L6 8z",
  ahead: "M11 3h2v10h-2zM3 3v10l7-5z",
  play: "M4 2v12l10-6z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
};

function IconButton({
  icon,
  label,
  keys,
  onClick,
}: {
  icon: keyof typeof ICONS;
  label: string;
  keys: string;
  onClick: () => void;
}): JSX.Element {
  return (
    <button type="button" class="icon" aria-label={label} title={`${label} (${keys})`} onClick={onClick}>
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
    </button>
  );
}

export function Transport({ clock, run }: { clock: Clock; run: Run }): JSX.Element {
  const { t, span, playing } = clock;
  const time = inUnit(t, unitOf(run.job.spec.units, "time"), 4);
  const filled = `${(100 * (clock.reached - span[0])) / (span[1] - span[0])}%`;
  useKeys(clock);
  return (
    <div class="transport">
      <IconButton icon="back" label="Previous frame" keys="←" onClick={() => clock.step(-1)} />
      <IconButton
        icon={playing ? "pause" : "play"}
        label={playing ? "Pause" : "Play"}
        keys="Space"
        onClick={clock.toggle}
      />
      <IconButton icon="ahead" label="Next frame" keys="→" onClick={() => clock.step(1)} />
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={time}
        min={span[0]}
        max={span[1]}
        step="any"
        value={t}
        style={{ "--filled": filled }}
        onInput={(event) => clock.seek(Number(event.currentTarget.value))}
      />
      {clock.live && (
        <Toggle on={clock.following} onChange={(on) => clock.seek(on ? null : t)}>
          Live
        </Toggle>
      )}
      <Select
        label="Speed"
        value={String(clock.speed)}
        options={["0.1", "0.25", "0.5", "1", "2", "5", "20"].map((speed) => [speed, `${speed}×`])}
        onChange={(speed) => clock.setSpeed(Number(speed))}
      />
    </div>
  );
}

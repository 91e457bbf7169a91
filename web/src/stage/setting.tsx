/** What surrounds the cell: the stiffness, the walls and the needles. */
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { Box, Needle, Pair, Side, Spec, Stiffness } from "../core/types";
import {
  around,
  arrow,
  type Bounds,
  between,
  beyond,
  type Camera,
  lengthOf,
  needleAt,
  plus,
} from "./geometry";

/** The force that an arrow as long as one model unit stands for. */
export const FORCE_FOR_LENGTH = 20;

function Pattern({ camera, stiffness }: { camera: Camera; stiffness: Stiffness }): JSX.Element {
  const id = useId();
  const { pattern, position, period, ratio } = stiffness;
  const axis = stiffness.axis === "y" ? 1 : 0;
  const [low, high] = camera.visible;
  const at = (point: Pair, value: number): Pair => (axis ? [point[0], value] : [value, point[1]]);
  const band = (from: number, to: number): string => camera.rectangle([at(low, from), at(high, to)]);
  const all = ratio < 1 ? camera.rectangle(camera.visible) : "";
  if (pattern === "inclusion") {
    const [[x, y], r] = [camera.place(stiffness.center), Math.abs(stiffness.radius) * camera.zoom];
    return (
      <path class="stiff" d={`${all}M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`} />
    );
  }
  if (pattern === "gradient") {
    const [from, to] = [camera.place(at(low, position)), camera.place(at(low, position + stiffness.length))];
    return (
      <>
        <linearGradient
          id={id}
          gradientUnits="userSpaceOnUse"
          x1={from[0]}
          y1={from[1]}
          x2={to[0]}
          y2={to[1]}
        >
          <stop offset="0" stop-color="var(--stiff)" stop-opacity={ratio < 1 ? 1 : 0} />
          <stop offset="1" stop-color="var(--stiff)" stop-opacity={ratio < 1 ? 0 : 1} />
        </linearGradient>
        <path fill={`url(#${id})`} d={camera.rectangle(camera.visible)} />
      </>
    );
  }
  if (pattern === "step")
    return <path class="stiff" d={all + band(position, Math.max(high[axis], position))} />;
  const first = Math.floor((low[axis] - position) / period);
  const starts = Array.from(
    { length: Math.min((high[axis] - low[axis]) / period + 2, 500) },
    (_, k) => position + (first + k) * period,
  );
  return (
    <path class="stiff" d={all + starts.map((start) => band(start, start + stiffness.width)).join("")} />
  );
}

export function sidesOf({ x, y }: Box): [Side, Pair, Pair][] {
  return [
    ["left", [x[0], y[0]], [x[0], y[1]]],
    ["right", [x[1], y[0]], [x[1], y[1]]],
    ["bottom", [x[0], y[0]], [x[1], y[0]]],
    ["top", [x[0], y[1]], [x[1], y[1]]],
  ];
}

export const cornersOf = ({ x, y }: Box): Bounds => [
  [x[0], y[0]],
  [x[1], y[1]],
];

export function Substrate({ camera, spec }: { camera: Camera; spec: Spec }): JSX.Element {
  const { box, stiffness } = spec.substrate;
  return (
    <>
      {stiffness && stiffness.ratio !== 1 && <Pattern camera={camera} stiffness={stiffness} />}
      {box && <path class="beyond" d={camera.rectangle(camera.visible) + camera.rectangle(cornersOf(box))} />}
      {box &&
        sidesOf(box).map(([side, from, to]) => (
          <path key={side} class={`wall ${box[side]}`} d={camera.line([from, to])} />
        ))}
    </>
  );
}

/** Very strong needles get no longer arrows than this, in model units. */
const LONGEST_PULL = 8;

export const tipOf = (position: Pair, force: Pair): Pair =>
  plus(position, force, Math.min(1 / FORCE_FOR_LENGTH, LONGEST_PULL / lengthOf(force)));

export function NeedleMark({
  camera,
  position,
  force,
  radius,
}: {
  camera: Camera;
  position: Pair;
  force: Pair;
  radius: number;
}): JSX.Element {
  const at = camera.place(position);
  return (
    <g class="needle">
      <circle cx={at[0]} cy={at[1]} r={Math.max(radius * camera.zoom, 3)} />
      <path d={arrow(at, plus([0, 0], plus(tipOf(position, force), position, -1), camera.zoom), 8)} />
    </g>
  );
}

/** Those that act at `t`; without one, all as they begin. */
export function Needles({
  camera,
  needles,
  t,
}: {
  camera: Camera;
  needles: Needle[];
  t?: number;
}): JSX.Element {
  const acting = needles.filter(
    ({ start, end }) => t === undefined || (t >= start && t < (end ?? Number.POSITIVE_INFINITY)),
  );
  return (
    <>
      {acting.map((needle, k) => (
        <g key={k}>
          {t === undefined && (
            <path
              class="needle-path"
              d={camera.line(
                [needle, ...needle.path].flatMap(({ position }) => (position ? [position] : [])),
              )}
            />
          )}
          <NeedleMark
            camera={camera}
            radius={needle.radius}
            {...(t === undefined ? { position: needle.position, force: needle.force } : needleAt(needle, t))}
          />
        </g>
      ))}
    </>
  );
}

/** The needles, and the nearest points of the walls and the interface that lie within `reach` of some bounds. */
export function surroundings(
  { needles, substrate: { box, stiffness } }: Spec,
  [low, high]: Bounds,
  reach: number,
): Pair[] {
  const [x, y] = between(low, high, 0.5);
  const walls = box ? [...box.x.map((at): Pair => [at, y]), ...box.y.map((at): Pair => [x, at])] : [];
  const edge: Pair[] = !stiffness
    ? []
    : stiffness.pattern === "inclusion"
      ? around(stiffness.center, stiffness.radius)
      : [stiffness.axis === "y" ? [x, stiffness.position] : [stiffness.position, y]];
  const near = (point: Pair): boolean => beyond(point, [low, high]) < reach;
  return [
    ...needles.flatMap(({ position, force }) => [position, tipOf(position, force)]),
    ...[...walls, ...edge].filter(near),
  ];
}

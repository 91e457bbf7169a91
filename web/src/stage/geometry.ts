/** Points, outlines and cameras. The model's y points up, and the screen's down. */
import type { Cell, Needle, Obstacle, Pair, Spec, Stiffness } from "../core/types";

export type Bounds = [low: Pair, high: Pair];

/** The contours of one cell: its pieces and their holes. */
export type Outline = Pair[][];

export const plus = (a: Pair, b: Pair, factor = 1): Pair => [a[0] + factor * b[0], a[1] + factor * b[1]];

export const between = (a: Pair, b: Pair, share: number): Pair => plus(a, plus(b, a, -1), share);

export const lengthOf = (a: Pair): number => Math.hypot(a[0], a[1]);

export const around = (center: Pair, radius: number): Bounds => [
  plus(center, [radius, radius], -1),
  plus(center, [radius, radius]),
];

export function boundsOf(points: Pair[], margin = 0): Bounds {
  const extreme = (pick: (a: number, b: number) => number): Pair =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])], points[0] ?? [0, 0]);
  return [plus(extreme(Math.min), [margin, margin], -1), plus(extreme(Math.max), [margin, margin])];
}

/** How far a point lies outside, along the farther axis. Negative within. */
export const beyond = (point: Pair, [low, high]: Bounds): number =>
  Math.max(...plus(low, point, -1), ...plus(point, high, -1));

export const pairsOf = (flat: number[]): Pair[] =>
  flat.flatMap((x, k): Pair[] => (k % 2 ? [] : [[x, flat[k + 1] as number]]));

export class Camera {
  readonly zoom: number;
  readonly center: Pair;

  /** Shows all of `bounds` on a screen of `size`, and then magnifies and moves. */
  constructor(
    readonly size: Pair,
    [low, high]: Bounds,
    magnification = 1,
    shift: Pair = [0, 0],
  ) {
    const extent = plus(high, low, -1);
    this.zoom =
      magnification * Math.min(size[0] / Math.max(extent[0], 1e-6), size[1] / Math.max(extent[1], 1e-6));
    this.center = plus(between(low, high, 0.5), shift);
  }

  place(point: Pair): Pair {
    const [x, y] = plus(point, this.center, -1);
    return [this.size[0] / 2 + this.zoom * x, this.size[1] / 2 - this.zoom * y];
  }

  locate([x, y]: Pair): Pair {
    return plus(this.center, [x - this.size[0] / 2, this.size[1] / 2 - y], 1 / this.zoom);
  }

  /** What is on the screen. */
  get visible(): Bounds {
    return [this.locate([0, this.size[1]]), this.locate([this.size[0], 0])];
  }

  line(points: Pair[]): string {
    return polyline(points.map((point) => this.place(point)));
  }

  outline(contours: Pair[][]): string {
    return contours.map((points) => (points.length > 0 ? `${this.line(points)}Z` : "")).join("");
  }

  /** Its radius is in pixels. */
  circle(center: Pair, radius: number): string {
    const [x, y] = this.place(center);
    return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  }

  /** The ends, beyond the screen, of the line of points that lie `position` along `normal`. */
  across(normal: Pair, position: number): Pair[] {
    const foot = plus(this.center, normal, position - dot(this.center, normal));
    return [-1, 1].map((side) => plus(foot, turned(normal, 90), side * this.radius));
  }

  /** Of a circle that holds the screen. */
  get radius(): number {
    return lengthOf(this.size) / this.zoom / 2;
  }

  rectangle([low, high]: Bounds): string {
    return this.outline([[low, [high[0], low[1]], high, [low[0], high[1]]]]);
  }
}

export const polyline = (points: Pair[]): string =>
  points.map(([x, y], k) => `${k ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

/** On the screen: from a point, along a vector whose y points up. */
export function arrow(from: Pair, [x, y]: Pair, head: number): string {
  const length = Math.hypot(x, y);
  if (!(length > 1)) return "";
  const tip = plus(from, [x, -y]);
  const share = Math.min(head / length, 0.5);
  const neck = plus(tip, [x, -y], -share);
  return (
    polyline([from, tip]) + polyline([plus(neck, [y, x], share / 2), tip, plus(neck, [y, x], -share / 2)])
  );
}

function ellipse([a, b]: Pair, notch: Cell["notch"]): Pair[] {
  return Array.from({ length: 160 }, (_, k) => {
    const angle = (k / 80 - 1) * Math.PI;
    const dent = notch
      ? notch.depth * Math.exp(-((angle / (notch.width * (1 + Math.sign(angle) * notch.skew))) ** 2)) || 0
      : 0;
    return [-(a - dent) * Math.cos(angle), (b - dent) * Math.sin(angle)];
  });
}

/** Before it is turned and moved. */
export function shapeOf(cell: Cell): Pair[][] {
  if (cell.shape === "polygon") return [cell.points ?? [], ...cell.holes];
  if (cell.shape !== "annulus")
    return [ellipse(cell.shape === "disc" ? [cell.radius, cell.radius] : cell.radii, null)];
  return [
    ellipse([cell.outer_radius, cell.outer_radius], cell.notch),
    ellipse([cell.inner_radius, cell.inner_radius], null),
  ];
}

/** Counter-clockwise about the origin. */
export function turned([x, y]: Pair, degrees: number): Pair {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cos * x - sin * y, sin * x + cos * y];
}

export const dot = (a: Pair, b: Pair): number => a[0] * b[0] + a[1] * b[1];

const placed = (shape: Outline, { center, angle }: Cell | Obstacle): Outline =>
  shape.map((points) => points.map((point) => plus(center, turned(point, angle))));

export const cellOutline = (cell: Cell): Outline => placed(shapeOf(cell), cell);

/** Before it is turned and moved. */
export function obstacleShape({ shape, radius, size, points = [], holes }: Obstacle): Outline {
  if (shape === "polygon") return [points, ...holes];
  if (shape === "disc") return [ellipse([radius, radius], null)];
  const [x, y] = plus([0, 0], size, 0.5);
  const corner = (right: number, up: number): Pair => [right * x, up * y];
  return [[corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)]];
}

export const obstacleOutline = (obstacle: Obstacle): Outline => placed(obstacleShape(obstacle), obstacle);

/** Sorts contours by the number of the cell that owns each. Without numbers, one cell owns all. */
export function byCell(contours: Pair[][], owners: (number | undefined)[] = []): Outline[] {
  const cells: Outline[] = [];
  for (const [k, points] of contours.entries()) {
    const owner = owners[k] ?? 0;
    while (cells.length <= owner) cells.push([]);
    cells[owner]?.push(points);
  }
  return cells;
}

/** By cell. */
export function initialOutlines({ cell, cells, scatter, start }: Spec): Outline[] {
  if (!start) return (cells ?? (cell && !scatter ? [cell] : [])).map(cellOutline);
  const owners = start.cells?.flatMap(({ contours }, k) => Array<number>(contours).fill(k));
  return byCell(start.contours ?? [], owners);
}

/** The direction in which a step, a gradient or stripes change. */
export const normalOf = ({ axis, angle = 0 }: Stiffness): Pair =>
  turned(axis === "y" ? [0, 1] : [1, 0], angle);

/** Where a needle is at `t` and how it pulls, as if it acted then. */
export function needleAt(needle: Needle, t: number): { position: Pair; force: Pair } {
  let { position, force, start: since } = needle;
  for (const next of needle.path) {
    const share = Math.min(Math.max((t - since) / (next.t - since), 0), 1) || 0;
    position = between(position, next.position ?? position, share);
    force = between(force, next.force ?? force, share);
    since = next.t;
  }
  return {
    position,
    force: plus(
      [0, 0],
      force,
      needle.ramp > 0 ? Math.min(Math.max((t - needle.start) / needle.ramp, 0), 1) : 1,
    ),
  };
}

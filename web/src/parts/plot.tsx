/** Curves by uPlot, in the page's colours. */
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { figure } from "../core/format";
import { cssColor, useDark } from "../core/theme";
import type { Pair } from "../core/types";
import { useSize } from "./size";
import "uplot/dist/uPlot.min.css";

export interface Curve {
  x: number[];
  y: (number | null)[];
  /** A colour of the theme or of CSS, for a solid line. Without one, the curve's place in the list chooses colour and dashes. */
  color?: string;
  width?: number;
}

/** The room around the plotted area, in pixels. */
export const PLOT_MARGIN = { left: 48, right: 16, top: 6 };

const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3]];
const COLORS = 6;

/** Curves differ in their dashes too, for those who cannot tell their colours apart. */
export function CurveKey({ index, color }: { index: number; color?: string }): JSX.Element {
  return (
    <svg class="key" width="24" height="8" aria-hidden="true">
      <path
        d="M0 4H24"
        stroke={color ?? `var(--series-${index % COLORS})`}
        stroke-width="2"
        stroke-dasharray={DASHES[color ? 0 : index % DASHES.length]?.join(" ")}
      />
    </svg>
  );
}

interface Props {
  label: string;
  /** It is drawn again when this is another list. */
  curves: Curve[];
  range?: Pair;
  /** The y axis spans at least this. */
  least: number;
  /** For values that are no numbers: the text at 0, 1, 2 and so on. */
  names?: string[];
  xLabel: string;
  logarithmic?: boolean;
  points?: boolean;
  height: number;
  children?: ComponentChildren;
}

/** An axis also spans this share of its values, or a ripple of 1% would look like a gait. */
const LEAST_SHARE = 0.2;

function widened(low: number, high: number, least: number): uPlot.Range.MinMax {
  const span = Math.max(high - low, least, LEAST_SHARE * Math.max(-low, high));
  const from = Math.max((low + high - span) / 2, low < 0 ? Number.NEGATIVE_INFINITY : 0);
  return uPlot.rangeNum(from, from + span, 0.1, true);
}

/** Ticks lie less than twice this far apart, so with a quarter of the axis at most, two always fall on it. */
const tickSpace =
  (wanted: number): uPlot.Axis.Space =>
  (_plot, _axis, _low, _high, length) =>
    Math.min(wanted, length / 4);

function optionsOf(
  { curves, range, least, names, xLabel, logarithmic, points, height }: Props,
  width: number,
): uPlot.Options {
  const line = { stroke: cssColor("line-faint"), width: 1 };
  const font = "11px system-ui, sans-serif";
  const values = (_: uPlot, splits: (number | null)[]): string[] =>
    splits.map((value) => (value === null ? "" : figure(value, 5)));
  const axis = {
    stroke: cssColor("faint"),
    font,
    labelFont: font,
    grid: line,
    ticks: { show: false },
    gap: 4,
    values,
  };
  const named = names && { splits: names.map((_, k) => k), values: names };
  return {
    width,
    height,
    padding: [PLOT_MARGIN.top, PLOT_MARGIN.right, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, distr: logarithmic ? 3 : 1, range: names ? [-0.5, names.length - 0.5] : range },
      y: { range: (_, low, high) => (low === null ? [null, null] : widened(low, high, least)) },
    },
    axes: [
      { ...axis, size: 22, label: xLabel, labelSize: 16, space: tickSpace(50), ...named },
      { ...axis, size: PLOT_MARGIN.left, space: tickSpace(24) },
    ],
    series: [
      {},
      ...curves.map(({ color, width: thickness = 1.5 }, k) => {
        const stroke = color?.includes("(") ? color : cssColor(color ?? `series-${k % COLORS}`);
        const dash = DASHES[color ? 0 : k % DASHES.length]?.map((length) => length * devicePixelRatio);
        return { stroke, width: thickness, dash, points: { show: Boolean(points), size: 6, fill: stroke } };
      }),
    ],
  };
}

export function Plot(props: Props): JSX.Element {
  const { label, curves, range, height, children } = props;
  const [frame, [width]] = useSize();
  const target = useRef<HTMLDivElement>(null);
  const dark = useDark();
  useEffect(() => {
    if (width === 0 || curves.length === 0 || !target.current) return;
    const chart = new uPlot(
      optionsOf(props, width),
      uPlot.join(curves.map(({ x, y }) => [x, y])),
      target.current,
    );
    return () => chart.destroy();
  }, [curves, width, dark, range?.[0], range?.[1]]);
  return (
    <div class="plot" ref={frame} style={{ height }}>
      <div ref={target} role="img" aria-label={label} />
      {children}
    </div>
  );
}

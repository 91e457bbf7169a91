/** Measures against time, under the clock's cursor. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { figure, MEASURES, type Measure } from "../core/format";
import { labelled, unitOf } from "../core/units";
import { type Curve, CurveKey, Plot } from "../parts/plot";
import { CellKey, cellColor } from "../stage/cells";
import type { Clock } from "./clock";
import { Cursor, ProtocolLegend } from "./cursor";
import { type Reading, useReading } from "./readings";
import { type Run, TRACKED, type Track } from "./run";

type Name = (typeof TRACKED)[number];

/** A curve, and what stands before its reading. One without a key has no reading. */
type Line = Curve & { key?: JSX.Element | string };

/** Over the cells that there are at each time. */
function meanOf(tracks: Track[], name: Name): Curve {
  const sums = new Map<number, number[]>();
  for (const track of tracks)
    for (const [row, t] of track.t.entries()) {
      const [sum = 0, cells = 0] = sums.get(t) ?? [];
      sums.set(t, [sum + (track[name][row] as number), cells + 1]);
    }
  const x = [...sums.keys()].sort((a, b) => a - b);
  return { x, y: x.map((t) => sums.get(t)?.reduce((sum, cells) => sum / cells) ?? null) };
}

/** More cells than these are shown as their mean. */
const MOST_LINES = 7;

function linesOfCells(tracks: Track[], name: Name, cell: number | undefined): Line[] {
  const lines = tracks.map((track, k) => ({
    x: track.t,
    y: track[name],
    color: cellColor(k),
    key: <CellKey cell={k} />,
  }));
  if (cell === undefined && tracks.length <= MOST_LINES) return lines;
  const mean = { ...meanOf(tracks, name), color: "ink", key: "mean" };
  if (cell !== undefined) return [{ ...mean, color: "faint", width: 1 }, ...lines.slice(cell, cell + 1)];
  const thin = lines.slice(0, 3 * MOST_LINES).map((line) => ({ ...line, width: 0.5, key: undefined }));
  return [...thin, mean];
}

function linesOf(runs: Run[], name: Name, cell: number | undefined): Line[] {
  if (runs.length === 1 && runs[0]?.job.spec.cells) return linesOfCells(runs[0].tracks, name, cell);
  return runs.map(({ tracks }, k) => ({
    ...meanOf(cell === undefined ? tracks : tracks.slice(cell, cell + 1), name),
    key: runs.length > 1 ? <CurveKey index={k} /> : "",
  }));
}

const NO_ROW: Track = { t: [], x: [], y: [], speed: [], area: [], aspect_ratio: [] };

interface Props {
  /** All in the same units. */
  runs: Run[];
  clock: Clock;
  cell: number | undefined;
}

function Timeline({
  runs,
  clock,
  cell,
  name,
  readings,
}: Props & { name: Name; readings: Reading[] }): JSX.Element {
  const units = runs[0]?.job.spec.units;
  const [title, dimension, least] = MEASURES[name] as Measure;
  const [unit, time] = [unitOf(units, dimension), unitOf(units, "time")];
  const lines = useMemo(
    () =>
      linesOf(runs, name, cell).map((line) => ({
        ...line,
        x: line.x.map((t) => t * time.factor),
        y: line.y.map((value) => (value === null ? null : value * unit.factor)),
      })),
    [runs, name, cell],
  );
  const atRest = runs.map((run, k) => ({
    ...run,
    tracks: run.tracks.map((_, own) => readings[k]?.[own] ?? NO_ROW),
  }));
  const averaged = runs.length > 1 && cell === undefined && runs.some(({ tracks }) => tracks.length > 1);
  return (
    <div class="timeline">
      <h3>
        {labelled(averaged ? `${title}, mean of the cells` : title, unit)}
        {linesOf(atRest, name, cell).map(
          ({ y: [value], key }, k) =>
            key !== undefined && (
              <span key={k} class="reading">
                {key} {value == null ? "–" : figure(value * unit.factor)}
              </span>
            ),
        )}
      </h3>
      <Plot
        label={`${title} against time`}
        curves={lines}
        range={[clock.span[0] * time.factor, clock.span[1] * time.factor]}
        least={least * unit.factor}
        xLabel={labelled("Time", time)}
        height={118}
      >
        <Cursor clock={clock} runs={runs} />
      </Plot>
    </div>
  );
}

export function Timelines(props: Props): JSX.Element {
  const { runs, clock } = props;
  const useOf = (k: number): Reading => useReading(runs[k], clock.t, clock.shown[runs[k]?.job.id ?? ""]);
  const readings = [useOf(0), useOf(1), useOf(2), useOf(3)];
  return (
    <>
      <ProtocolLegend {...props} units={runs[0]?.job.spec.units} />
      {TRACKED.map((name) => (
        <Timeline key={name} {...props} name={name} readings={readings} />
      ))}
    </>
  );
}

/** The groups' measures, their differences and the figures. */
import type { JSX } from "preact";
import type { Query } from "../core/api";
import { figure } from "../core/format";
import type { TrackReport } from "../core/types";
import { FigurePanel } from "../parts/figure";
import { Interval } from "../parts/interval";
import { inTrackWords } from "./options";

const FIGURES = {
  origin: "Tracks from a common origin",
  rose: "Directions",
  msd: "Mean squared displacement",
  autocorrelation: "Direction autocorrelation",
  directedness: "Directedness",
  measures: "Each cell's measures",
};

/** As the figures do, it gives long tracks in minutes. */
function unitsOf({
  units: { length, time },
  groups,
}: TrackReport): [length: string, time: string, perTime: number] {
  const isLong = time === "s" && (groups[0]?.measures.duration?.mean ?? 0) > 300;
  return isLong ? [length, "min", 60] : [length, time, 1];
}

function Groups({ report }: { report: TrackReport }): JSX.Element {
  const [length, time, perTime] = unitsOf(report);
  const per = (power: string): string =>
    length === time ? length : `${length}${power}/${time.replace("frames", "frame")}`;
  const columns: [name: string, title: string, factor: number][] = [
    ["speed", `Speed (${per("")})`, perTime],
    ["straightness", "Straightness", 1],
    ["fmi", "Forward migration index", 1],
    ["directedness", "Directedness", 1],
  ];
  const differences = (group: string): TrackReport["differences"] =>
    report.differences.filter((own) => own.group === group);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a wide table
    <div class="wide-table" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th>Group</th>
            <th>Cells</th>
            {columns.map(([name, title]) => (
              <th key={name}>{title}</th>
            ))}
            <th>Persistence ({time})</th>
            <th>Diffusion ({per("²")})</th>
            <th>Rayleigh's p</th>
          </tr>
        </thead>
        <tbody>
          {report.groups.map(({ name, simulated, cells, measures, persistence, diffusion, rayleigh_p }) => (
            <tr key={name}>
              <th scope="row">
                {name} {simulated && <span class="hint">simulated</span>}
              </th>
              <td>{cells}</td>
              {columns.map(([key, , factor]) => (
                <Interval key={key} value={measures[key]?.mean} bounds={measures[key]} factor={factor} />
              ))}
              <Interval
                value={persistence.value}
                bounds={persistence}
                factor={1 / perTime}
                otherwise="not fixed"
              />
              <Interval value={diffusion.value} bounds={diffusion} factor={perTime} otherwise="not fixed" />
              <td>{rayleigh_p === null ? "–" : rayleigh_p < 0.001 ? "< 0.001" : figure(rayleigh_p, 2)}</td>
            </tr>
          ))}
          {report.groups.flatMap(({ name }) => {
            const own = differences(name);
            return own[0] ? (
              <tr key={`less ${name}`}>
                <th scope="row">
                  {name} <span class="hint">less</span> {own[0].control}
                </th>
                <td>{own[0].paired ? "paired" : ""}</td>
                {columns.map(([key, , factor]) => {
                  const row = own.find(({ measure }) => measure === key);
                  return <Interval key={key} value={row?.difference} bounds={row} factor={factor} />;
                })}
                <td colSpan={3} />
              </tr>
            ) : (
              []
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

interface Props {
  report: TrackReport;
  /** Under which its figures lie. */
  path: string;
  query?: Query;
}

export function Statistics({ report, path, query = {} }: Props): JSX.Element {
  return (
    <>
      <section class="panel" aria-label="Groups">
        {report.warnings.map((text) => (
          <p key={text} class="notice">
            {inTrackWords(text)}
          </p>
        ))}
        <Groups report={report} />
        <p class="hint">
          Means over the cells, with 95% intervals. The cue is at {figure(report.direction)}°.
        </p>
        <ul class="hint read-notes">
          {report.notes.map((text) => (
            <li key={text}>{inTrackWords(text)}</li>
          ))}
        </ul>
      </section>
      <div class="halves">
        {Object.entries(FIGURES).map(([name, title]) => (
          <FigurePanel key={name} title={title} path={`${path}/${name}`} query={query} version={report} />
        ))}
      </div>
    </>
  );
}

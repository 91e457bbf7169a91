/** A sweep with replicates: its conditions, and the statistics of their tracks. */
import type { JSX } from "preact";
import { withQuery } from "../core/api";
import { useKnown } from "../core/context";
import { figure, isOver, MEASURES, type Measure, valueText } from "../core/format";
import { numberOrText } from "../core/numbers";
import { useResource } from "../core/resource";
import { amend, type Route } from "../core/route";
import { axisTitle } from "../core/titles";
import type { FullSweep, Results, TrackReport } from "../core/types";
import { labelled, MODEL_UNITS, unitOf } from "../core/units";
import { Problem } from "../parts/feedback";
import { Interval } from "../parts/interval";
import { OptionInputs } from "../parts/options";
import { Regime } from "../parts/regime";
import { inTrackWords, measuringTitles } from "../tracks/options";
import { Statistics } from "../tracks/statistics";

export function Conditions({ results, measure }: { results: Results; measure: string }): JSX.Element {
  const MOST_ROWS = 200;
  const { schema } = useKnown();
  const [title, dimension] = MEASURES[measure] as Measure;
  const unit = unitOf(results.units, dimension, results.nu);
  const conditions = results.conditions ?? [];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a wide table
    <div class="wide-table" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {results.fields.map((name) => (
              <th key={name}>{axisTitle(schema, name, results.units)}</th>
            ))}
            <th>Runs</th>
            <th>{labelled(title, unit)}: mean and 95% interval</th>
            <th>Standard deviation</th>
            <th>Regimes</th>
          </tr>
        </thead>
        <tbody>
          {conditions.slice(0, MOST_ROWS).map(({ values, cells, measures, outcomes }, k) => (
            <tr key={k}>
              {values.map((value, field) => (
                <td key={field}>{valueText(value)}</td>
              ))}
              <td>
                {measures[measure]?.n === cells || !measures[measure]
                  ? cells
                  : `${measures[measure]?.n} of ${cells}`}
              </td>
              <Interval value={measures[measure]?.mean} bounds={measures[measure]} factor={unit.factor} />
              <Interval value={measures[measure]?.sd} bounds={undefined} factor={unit.factor} />
              <td>
                {Object.entries(outcomes).map(([name, share]) => (
                  <span key={name} class="legend-item">
                    <Regime name={name} /> {figure(100 * share, 2)}%{" "}
                  </span>
                ))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {conditions.length > MOST_ROWS && (
        <p class="hint">The file of conditions has all {conditions.length}.</p>
      )}
    </div>
  );
}

export function SweepTracks({ sweep, query }: { sweep: FullSweep; query: Route["query"] }): JSX.Element {
  const path = `sweeps/${sweep.id}/tracks`;
  const titles = measuringTitles(sweep.units?.seconds || sweep.units?.minutes ? "s" : MODEL_UNITS);
  const typed = Object.fromEntries(Object.keys(titles).map((name) => [name, query[name] ?? ""]));
  const options = Object.fromEntries(
    Object.entries(typed).map(([name, text]) => [name, numberOrText(text.trim())]),
  );
  const { data, error } = useResource<TrackReport>(
    isOver(sweep) ? withQuery(`${path}.json`, options) : null,
    {
      version: JSON.stringify([sweep.counts, sweep.units]),
    },
  );
  return (
    <>
      <section class="panel" aria-label="Tracks">
        <h2>Tracks</h2>
        <OptionInputs titles={titles} values={typed} placeholders={{ direction: "0" }} onChange={amend} />
        {!isOver(sweep) && <p class="hint">Their figures come when all runs are over.</p>}
        {isOver(sweep) && !data && !error && <p class="loading">Measuring…</p>}
        <Problem error={error && new Error(inTrackWords(error.message))} />
      </section>
      {data && <Statistics report={data} path={path} query={data.options} />}
    </>
  );
}

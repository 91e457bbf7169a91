/** The result of a convergence check. */
import type { JSX } from "preact";
import { measureOf, outcomeOf, valueText } from "../core/format";
import { link } from "../core/route";
import type { Check, Results } from "../core/types";
import { type Dimension, inUnit, unitOf } from "../core/units";
import { Regime } from "../parts/regime";
import { MOST_COMPARED } from "../watch/run";

const TITLES = {
  pending: "Checking…",
  holds: "✓ It holds",
  depends_on_grid: "! It depends on the resolution",
  undetermined: "? It cannot be told",
};

export function Verdict({ check, results }: { check: Check; results: Results }): JSX.Element {
  const [spacings = [], turns = [], schemes = []] = results.values;
  const ids = results.jobs.map(({ id }) => id);
  const played = [...ids.slice(0, 1), ...ids.slice(1).slice(1 - MOST_COMPARED)];
  const cell = (value: number | null | undefined, dimension: Dimension): JSX.Element => (
    <td>{value == null ? "–" : inUnit(value, unitOf(results.units, dimension), 4)}</td>
  );
  return (
    <section class={`panel verdict ${check.verdict}`}>
      <h2>{TITLES[check.verdict]}</h2>
      <p>{check.explanation}</p>
      <div class="differences">
        <table>
          <thead>
            <tr>
              {["Run", "Regime", "Speed", "Period", "Ends off by"].map((title) => (
                <th key={title}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {results.jobs.map((job) => (
              <tr key={job.id}>
                <th scope="row">
                  <a href={link(`jobs/${job.id}`)}>
                    Spacing {valueText(spacings[job.run])}
                    {turns[job.run] ? `, turned by ${turns[job.run]}°` : ""}
                    {schemes[job.run] !== schemes[0] && `, by ${schemes[job.run]}`}
                  </a>
                </th>
                <td>
                  <Regime name={outcomeOf(job)} />
                </td>
                {cell(measureOf(job, "speed"), "speed")}
                {cell(measureOf(job, "period"), "time")}
                {cell(check.path?.values[job.run], "length")}
              </tr>
            ))}
          </tbody>
          <tbody>
            {(["limit", "error"] as const).map((key) => (
              <tr key={key}>
                <th scope="row" colSpan={2}>
                  {key === "limit" ? "Extrapolated to a spacing of 0" : "Error of the first run"}
                </th>
                {cell(check.speed?.[key], "speed")}
                {cell(check.period?.[key], "time")}
                {cell(key === "error" ? check.path?.error : null, "length")}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p>
        <a class="button" href={link("compare", { jobs: played.join() })}>
          Play {played.length < ids.length ? "four of them" : "them"} side by side
        </a>
      </p>
    </section>
  );
}

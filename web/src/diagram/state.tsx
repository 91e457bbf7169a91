/** One steady cell with its leading mode. */
import type { JSX } from "preact";
import { call } from "../core/api";
import { useAction } from "../core/resource";
import { go } from "../core/route";
import type { JsonObject, SteadyState, Units } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { Problem } from "../parts/feedback";
import { Download } from "../parts/figure";

/** The outline, displaced by `amount` of the mode at a phase. It heads to the right. */
function pathOf({ outline, mode }: SteadyState, amount: number, phase: number): string {
  const moved = outline.map(
    (own, k) =>
      own + amount * (Math.cos(phase) * (mode.real[k] ?? 0) - Math.sin(phase) * (mode.imaginary[k] ?? 0)),
  );
  return `M${moved.map((own, k) => (k % 2 ? -own : own).toFixed(3)).join(" ")}Z`;
}

function modeText(state: SteadyState, units: Units): string {
  const [rate = 0, frequency = 0] = state[state.mode.symmetry];
  const time = unitOf(units, "time");
  const kinds =
    state.mode.symmetry === "odd" ? ["a turn", "a swing"] : ["a change of speed", "a pulse of the speed"];
  const what =
    frequency > 0 ? `${kinds[1]} with a period of ${inUnit((2 * Math.PI) / frequency, time)}` : kinds[0];
  const fate =
    Math.abs(rate) < 1e-3
      ? "neither grows nor dies away"
      : `${rate > 0 ? "doubles" : "halves"} in a time of ${inUnit(Math.LN2 / Math.abs(rate), time)}`;
  return `Its leading mode, which is dashed, is ${what}. It ${fate}.`;
}

interface Props {
  state: SteadyState;
  /** Of the diagram. */
  path: string;
  title: string;
  units: Units;
  /** The greatest extent of any state, so that all are drawn to one scale. */
  extent: number;
}

export function SteadyCell({ state, path, title, units, extent }: Props): JSX.Element {
  const action = useAction();
  const run = async (): Promise<void> => {
    const spec = await call<JsonObject>("GET", `${path}/${state.spec}`);
    go(`jobs/${(await call<{ id: string }>("POST", "jobs", { ...spec, name: title })).id}`);
  };
  const phases = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((k) => pathOf(state, 0.05 * extent, (k * Math.PI) / 4));
  const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const [reach, length] = [0.62 * extent, unitOf(units, "length")];
  return (
    <section class="panel" aria-label="The steady cell">
      <h2>{title}</h2>
      <svg
        class="steady"
        viewBox={`${-reach} ${-reach} ${2 * reach} ${2 * reach}`}
        role="img"
        aria-label="The cell, heading to the right, and its leading mode"
      >
        <path class="shape" d={pathOf(state, 0, 0)} />
        <path key={state.spec} class="mode" d={phases[0]}>
          {!isStill && (
            <animate attributeName="d" dur="2s" repeatCount="indefinite" values={phases.join(";")} />
          )}
        </path>
      </svg>
      <p class="facts">
        <b>{state.stable ? "stable to small disturbances" : "not stable"}</b>
        <span>speed {inUnit(state.speed, unitOf(units, "speed"), 5)}</span>
        <span>area {inUnit(state.area, unitOf(units, "area"))}</span>
        <span>length {inUnit(state.length, length)}</span>
        <span>width {inUnit(state.width, length)}</span>
      </p>
      <p>
        {modeText(state, units)} {state.doubtful && "More markers did not confirm that."}
      </p>
      <div class="row tight">
        <button type="button" class="primary" disabled={action.busy} onClick={() => action.run(run)}>
          Run this cell
        </button>
        <Download path={`${path}/${state.spec}`} title="Its spec (JSON)" />
      </div>
      <Problem error={action.error} />
    </section>
  );
}

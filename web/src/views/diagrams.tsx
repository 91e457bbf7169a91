/** Steady states and their branches: those so far, and one of them. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useKnown } from "../core/context";
import { count, figure } from "../core/format";
import { useResource } from "../core/resource";
import { amend, link, type Route, useTitle } from "../core/route";
import type { Diagram, JsonObject, SteadyReport, Units } from "../core/types";
import { unitOf } from "../core/units";
import { AskForDiagram } from "../diagram/ask";
import { Branch } from "../diagram/branch";
import { SteadyCell } from "../diagram/state";
import { Select } from "../parts/controls";
import { StateBadge, Waiting } from "../parts/feedback";
import { Download, FigurePanel } from "../parts/figure";
import { Methods } from "../parts/methods";
import type { Options } from "../parts/options";
import { Progress, useWork, WorkHeading, WorkList } from "../work/page";

export function DiagramsView({ query }: { query: Route["query"] }): JSX.Element {
  useTitle("Diagrams");
  const { presets } = useKnown();
  const [preset, setPreset] = useState("standard");
  const filled = (presets.find(({ name }) => name === preset)?.spec ?? {}) as JsonObject;
  return (
    <>
      <h1>Where does steady crawling end, and what follows?</h1>
      <section class="panel" aria-label="New diagram">
        <div class="row">
          <Select
            label="Preset"
            value={preset}
            options={presets.map(({ name }) => name)}
            onChange={setPreset}
          />
          <AskForDiagram label="Steady cell" spec={{ preset }} filled={filled} />
          <span class="hint">
            For a cell or a law of your own, use the same button in <a href={link("new")}>Compose</a>.
          </span>
        </div>
      </section>
      <WorkList<Diagram>
        collection="diagrams"
        title="Diagrams"
        query={query}
        rowOf={({ verdict, state }) => ({ facts: [verdict], standing: <StateBadge state={state} /> })}
      />
    </>
  );
}

function Findings({
  report,
  path,
  query,
}: {
  report: SteadyReport;
  path: string;
  query: Route["query"];
}): JSX.Element {
  const { states, points, vary, across, warnings, ends = [] } = report;
  const units = (report.spec as JsonObject).units as Units;
  const chosen = states[Number(query.state)] ? Number(query.state) : 0;
  const state = states[chosen];
  const choose = (own: number): void => amend({ state: own });
  const title = `${vary?.title}${units && vary?.in_model_units ? " (model units)" : ""}`;
  return (
    <>
      <section class="panel" aria-label="Findings">
        {!points.some(({ unstable }) => unstable) && <p class="lead">{report.verdict}</p>}
        {points.map((point) => (
          <p key={point.state} class={point.unstable ? "lead" : undefined}>
            {point.text}{" "}
            <button type="button" class="quiet" onClick={() => choose(point.state)}>
              Show this {point.kind === "hopf" ? "Hopf point" : point.kind}
            </button>
          </p>
        ))}
        {[...ends.map(({ text }) => text), ...warnings].map((text) => (
          <p key={text} class="notice">
            {text}
          </p>
        ))}
      </section>
      <div class="halves">
        {vary && state && (
          <section class="panel" aria-label="The branch">
            <h2>Click on the branch to see that cell</h2>
            <Branch
              report={report}
              title={title}
              speed={unitOf(units, "speed")}
              chosen={chosen}
              onChoose={choose}
            />
          </section>
        )}
        {state && (
          <SteadyCell
            state={state}
            path={path}
            title={vary ? `The steady cell at ${title} = ${figure(state.value ?? 0, 4)}` : "The steady cell"}
            units={units}
            extent={Math.max(...states.flatMap(({ length, width }) => [length, width]))}
          />
        )}
        {vary && <FigurePanel title="The diagram, with runs" path={`${path}/diagram`} />}
        {across && <FigurePanel title="The borders" path={`${path}/borders`} />}
        {state && !vary && <FigurePanel title="Its eigenvalues" path={`${path}/state`} />}
      </div>
    </>
  );
}

export function DiagramView({ id, query }: { id: string; query: Route["query"] }): JSX.Element {
  const resource = useWork<Diagram>("diagrams", id);
  const diagram = resource.data;
  const path = `diagrams/${diagram?.id}`;
  const result = useResource<SteadyReport>(diagram?.result ? `${path}/steady.json` : null);
  if (!diagram) return <Waiting on={resource} />;
  const report = result.data;
  const spec = report?.spec as JsonObject | undefined;
  return (
    <>
      <WorkHeading collection="diagrams" work={diagram}>
        {report && <Download path={`${path}/states.csv`} title="States (CSV)" />}
        {report?.vary && <Download path={`${path}/points.csv`} title="Points (CSV)" />}
        {report && <Methods path={path} />}
        {spec && (
          <AskForDiagram label="Repeat" spec={spec} filled={spec} options={diagram.options as Options} />
        )}
      </WorkHeading>
      {report && <Findings report={report} path={path} query={query} />}
      {diagram.result && !report && <Waiting on={result} />}
      {!diagram.result && (
        <Progress
          collection="diagrams"
          work={diagram}
          doing="Searching"
          done={`${diagram.parts_done} of ${count(diagram.parts, "part")} done`}
        />
      )}
    </>
  );
}

/** One sweep or convergence check. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { call, withQuery } from "../core/api";
import { mayChange, useKnown } from "../core/context";
import { count, isOver, MEASURES, valueText, when } from "../core/format";
import { useAction, useResource } from "../core/resource";
import { amend, go, link, type Route, useTitle } from "../core/route";
import type { FullSweep, Results } from "../core/types";
import { Ask, Select } from "../parts/controls";
import { Problem, Waiting } from "../parts/feedback";
import { ContactSheet, Curves, RegimeMap } from "../study/charts";
import { sliceOf } from "../study/slice";
import { SweepStanding, sweepTitle } from "../study/standing";
import { Verdict } from "../study/verdict";
import { Download } from "../watch/downloads";

/** As many as the server draws on one sheet. */
const MOST_SHAPES = 900;

function Pictures({
  sweep,
  results,
  query,
}: {
  sweep: FullSweep;
  results: Results;
  query: Route["query"];
}): JSX.Element {
  const slice = useMemo(() => sliceOf(results, query), [results, query]);
  const { x, y, held, rows } = slice;
  const measure = query.measure && query.measure in MEASURES ? query.measure : "speed";
  const file = (name: string, own: string | undefined): string =>
    withQuery(`sweeps/${sweep.id}/${name}`, { ...slice.query, y: own });
  const files = (name: string, own: string | undefined): JSX.Element => (
    <span class="row tight push">
      <Download path={file(`${name}.png`, own)} title="PNG" />
      <Download path={file(`${name}.svg`, own)} title="SVG" />
    </span>
  );
  const shapes = rows.length * x.values.length;
  return (
    <>
      {results.fields.length > 1 && (
        <div class="row">
          <Select
            label="Along x"
            value={x.name}
            options={results.fields}
            onChange={(name) => amend({ x: name })}
          />
          {y && (
            <Select
              label="Along y"
              value={y.name}
              options={results.fields.filter((name) => name !== x.name)}
              onChange={(name) => amend({ y: name })}
            />
          )}
          {held.map(([{ name, values }, place]) => (
            <Select
              key={name}
              label={`At ${name}`}
              value={valueText(values[place])}
              options={values.map(valueText)}
              onChange={(value) => amend({ [name]: value })}
            />
          ))}
        </div>
      )}
      <div class="halves">
        <section class="panel">
          <div class="row">
            <h2>Curves</h2>
            <Select
              label="Measure"
              value={measure}
              options={Object.entries(MEASURES).map(([name, [title]]) => [name, title])}
              onChange={(name) => amend({ measure: name })}
            />
            {files("plot", measure)}
          </div>
          <Curves results={results} slice={slice} measure={measure} />
        </section>
        <section class="panel">
          <div class="row">
            <h2>Regime map</h2>
            <span class="hint">A cell opens its run.</span>
            {files("regimes", y?.name)}
          </div>
          <RegimeMap slice={slice} />
        </section>
      </div>
      <section class="panel">
        <div class="row">
          <h2>Final shapes</h2>
          {shapes <= MOST_SHAPES && files("shapes", y?.name)}
        </div>
        {shapes > MOST_SHAPES ? (
          <p class="hint">{count(shapes, "shape")} are too many for one sheet.</p>
        ) : (
          <ContactSheet path={file("shapes.svg", y?.name)} results={results} />
        )}
      </section>
    </>
  );
}

function SweepActions({ sweep }: { sweep: FullSweep }): JSX.Element {
  const own = mayChange(useKnown().session, sweep);
  const action = useAction();
  const path = `sweeps/${sweep.id}`;
  const vary = Object.fromEntries(sweep.fields.map((name, k) => [name, sweep.values[k]]));
  const button = (title: string, step: string): JSX.Element => (
    <button
      type="button"
      disabled={action.busy}
      onClick={() => action.run(() => call("POST", `${path}/${step}`))}
    >
      {title}
    </button>
  );
  return (
    <>
      <div class="row tight">
        <a class="button" href={link("jobs", { sweep: sweep.id })}>
          Its jobs
        </a>
        <Download path={`${path}/results.csv`} title="Results (CSV)" />
        {!sweep.checks && (
          <a
            class="button"
            href={link("new", {
              spec: JSON.stringify({
                base: { ...sweep.base, name: sweep.name },
                vary,
                combine: sweep.combine,
              }),
            })}
          >
            Rerun with changes
          </a>
        )}
        {own && !isOver(sweep) && button("Cancel", "cancel")}
        {own && sweep.counts.failed > 0 && button("Retry the failed", "retry")}
        {own && sweep.counts.cancelled > 0 && button("Resume", "retry?cancelled=true")}
        {own && (
          <Ask
            label="Delete"
            title={`Delete sweep ${sweep.id}?`}
            danger
            act={() => call("DELETE", path).then(() => go("sweeps"))}
          >
            <p>Its {count(sweep.total, "job")} and their results go with it, even pinned ones, for good.</p>
          </Ask>
        )}
      </div>
      <Problem error={action.error} />
    </>
  );
}

export function SweepView({ id, query }: { id: string; query: Route["query"] }): JSX.Element {
  const path = `sweeps/${encodeURIComponent(id)}`;
  const resource = useResource<FullSweep>(path, {
    on: (change) => change.type !== "job" || change.sweep === id,
    pause: 500,
  });
  const sweep = resource.data;
  const results = useResource<Results>(sweep ? `${path}/results.json` : null, {
    version: JSON.stringify(sweep?.counts),
    pause: (sweep?.total ?? 0) > 500 ? 10000 : 1000,
  });
  useTitle(sweep ? sweepTitle(sweep) : "Sweep");
  if (!sweep) return <Waiting on={resource} />;
  return (
    <>
      <div class="heading">
        <div>
          <div class="row">
            <h1>{sweepTitle(sweep)}</h1>
            <SweepStanding sweep={sweep} />
          </div>
          <p class="facts">
            <span>Sweep {sweep.id}</span>
            {sweep.owner && <span>{sweep.owner}</span>}
            <span>{when(sweep.times.created)}</span>
            {sweep.checks && <a href={link(`jobs/${sweep.checks}`)}>checks job {sweep.checks}</a>}
          </p>
        </div>
        <SweepActions sweep={sweep} />
      </div>
      {!results.data ? (
        <Waiting on={results} />
      ) : sweep.check ? (
        <Verdict check={sweep.check} results={results.data} />
      ) : (
        <Pictures sweep={sweep} results={results.data} query={query} />
      )}
    </>
  );
}

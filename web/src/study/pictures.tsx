/** A sweep's three pictures, with the choice of what they show. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type Query, withQuery } from "../core/api";
import { useKnown } from "../core/context";
import { count, headingsOf, MEASURES, valueText } from "../core/format";
import { amend, link, type Route } from "../core/route";
import { axisTitle } from "../core/titles";
import type { FullSweep, Results } from "../core/types";
import { unitOf } from "../core/units";
import { Select } from "../parts/controls";
import { Figure, FigurePanel, ServerPicture } from "../parts/figure";
import { scaleBarOption } from "../parts/figure-options";
import { Curves, Paired, RegimeMap } from "./charts";
import { Conditions } from "./population";
import { type Slice, sliceOf } from "./slice";

/** As many as the server draws on one sheet. */
const MOST_SHAPES = 900;

function Axes({
  results: { fields, units },
  slice: { x, y, held },
}: {
  results: Results;
  slice: Slice;
}): JSX.Element {
  const { schema } = useKnown();
  const options = fields.map((name): [string, string] => [name, axisTitle(schema, name, units)]);
  return (
    <>
      <Select label="Along x" value={x.name} options={options} onChange={(name) => amend({ x: name })} />
      {y && (
        <Select
          label="Along y"
          value={y.name}
          options={options.filter(([name]) => name !== x.name)}
          onChange={(name) => amend({ y: name })}
        />
      )}
      {held.map(([{ name, values }, place]) => (
        <Select
          key={name}
          label={axisTitle(schema, name, units)}
          value={valueText(values[place])}
          options={values.map(valueText)}
          onChange={(value) => amend({ [name]: value })}
        />
      ))}
    </>
  );
}

function CellChoice({ cells, chosen }: { cells: number; chosen: string | undefined }): JSX.Element {
  const each = Array.from({ length: cells }, (_, k): [string, string] => [String(k), `Cell ${k}`]);
  return (
    <Select
      label="Cell"
      value={chosen ?? ""}
      options={[["", "The mean of all"], ...each]}
      onChange={(cell) => amend({ cell })}
    />
  );
}

function Doubts({ results }: { results: Results }): JSX.Element | null {
  const failed = results.jobs.filter(({ check }) => check === "depends_on_grid");
  return failed.length === 0 ? null : (
    <p class="problem">
      {failed.length === 1 ? "One of these runs failed its" : "Some of these runs failed their"} convergence
      check:{" "}
      {failed.map(({ id }, k) => (
        <span key={id}>
          {k > 0 && ", "}
          <a href={link(`jobs/${id}`)}>job {id}</a>
        </span>
      ))}
    </p>
  );
}

interface ShapesProps {
  path: string;
  axes: Query;
  results: Results;
  shapes: number;
}

function FinalShapes({ path, axes, results, shapes }: ShapesProps): JSX.Element {
  const bar = scaleBarOption(unitOf(results.units, "length"));
  return (
    <section class="panel" aria-label="Final shapes">
      <div class="row">
        <h2 class="grow">Final shapes</h2>
        {shapes <= MOST_SHAPES && (
          <Figure
            label="Figure"
            title="The final shapes"
            path={`${path}/shapes`}
            query={axes}
            options={[bar]}
          />
        )}
      </div>
      {shapes > MOST_SHAPES ? (
        <p class="hint">{count(shapes, "shape")} are too many for one sheet.</p>
      ) : (
        <ServerPicture
          path={withQuery(`${path}/shapes.svg`, axes)}
          alt="The last outline of each job"
          version={results}
        />
      )}
    </section>
  );
}

/** Of the two headings, it offers the one that the runs have. */
function measureOptions({ jobs }: Results, chosen: string): [string, string][] {
  const headings = [chosen, ...headingsOf(jobs.map(({ summary }) => summary))];
  return Object.entries(MEASURES)
    .filter(([name]) => !name.endsWith("heading") || headings.includes(name))
    .map(([name, [title]]) => [name, title]);
}

interface Props {
  sweep: FullSweep;
  results: Results;
  query: Route["query"];
}

const measureIn = (query: Route["query"]): string =>
  query.measure && query.measure in MEASURES ? query.measure : "speed";

function MeasureChoice({ results, measure }: { results: Results; measure: string }): JSX.Element {
  return (
    <Select
      label="Measure"
      value={measure}
      options={measureOptions(results, measure)}
      onChange={(name) => amend({ measure: name })}
    />
  );
}

/** Its charts are the server's, which have the replicates' spread. */
function Replicated({ sweep, results, query }: Props): JSX.Element {
  const slice = results.fields.length > 0 ? sliceOf(results, query) : undefined;
  const [path, axes, measure] = [
    `sweeps/${sweep.id}`,
    { ...slice?.query, y: slice?.y?.name },
    measureIn(query),
  ];
  return (
    <>
      <Doubts results={results} />
      <section class="panel" aria-label="Conditions">
        <div class="row">
          <h2>Conditions</h2>
          <MeasureChoice results={results} measure={measure} />
          {slice && results.fields.length > 1 && <Axes results={results} slice={slice} />}
        </div>
        <Conditions results={results} measure={measure} />
      </section>
      {slice && (
        <div class="halves">
          <FigurePanel
            title="Curves"
            path={`${path}/plot`}
            query={{ ...axes, y: measure }}
            version={results}
          />
          <FigurePanel title="Final shapes" path={`${path}/shapes`} query={axes} version={results} />
        </div>
      )}
    </>
  );
}

export const Pictures = (props: Props): JSX.Element =>
  props.results.replicates ? <Replicated {...props} /> : <Plain {...props} />;

function Plain({ sweep, results, query }: Props): JSX.Element {
  const slice = useMemo(() => sliceOf(results, query), [results, query]);
  const measure = measureIn(query);
  const [path, axes] = [`sweeps/${sweep.id}`, { ...slice.query, y: slice.y?.name, cell: query.cell }];
  const cells = Math.max(0, ...results.jobs.map(({ summary }) => summary?.cells?.length ?? 0));

  return (
    <>
      {(results.fields.length > 1 || cells > 1) && (
        <div class="row">
          {results.fields.length > 1 && <Axes results={results} slice={slice} />}
          {cells > 1 && <CellChoice cells={cells} chosen={query.cell} />}
        </div>
      )}
      <Paired results={results} slice={slice} />
      <Doubts results={results} />
      <div class="halves">
        <section class="panel" aria-label="Curves">
          <div class="row">
            <h2>Curves</h2>
            <span class="grow">
              <MeasureChoice results={results} measure={measure} />
            </span>
            <Figure label="Figure" title="The curves" path={`${path}/plot`} query={{ ...axes, y: measure }} />
          </div>
          <Curves results={results} slice={slice} measure={measure} />
        </section>
        <section class="panel" aria-label="Regime map">
          <div class="row">
            <h2>Regime map</h2>
            <span class="hint grow">A square opens its run.</span>
            <Figure label="Figure" title="The regime map" path={`${path}/regimes`} query={axes} />
          </div>
          <RegimeMap units={results.units} slice={slice} />
        </section>
      </div>
      <FinalShapes
        path={path}
        axes={axes}
        results={results}
        shapes={slice.rows.length * slice.x.values.length}
      />
    </>
  );
}

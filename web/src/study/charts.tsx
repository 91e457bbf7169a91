/** A sweep's curves, its regime map and its final shapes. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { useKnown } from "../core/context";
import { MEASURES, type Measure, measureOf, mishapOf, outcomeOf, valueText } from "../core/format";
import { link } from "../core/route";
import { axisTitle } from "../core/titles";
import type { Json, Results, Units } from "../core/types";
import { labelled, unitOf } from "../core/units";

import { CurveKey, Plot } from "../parts/plot";
import { Regime, regimeText, SYMBOLS } from "../parts/regime";
import type { Axis, Slice } from "./slice";

/** So many differ in colour or dashes. More are shaded by their value, and the legend names this many. */
const MOST_NAMED = 12;

const shadeOf = (share: number): string => `hsl(${Math.round(260 - 225 * share)} 65% 50%)`;

/** An axis names one field of a paired sweep. The others change with it. */
export function Paired({ results, slice: { x } }: { results: Results; slice: Slice }): JSX.Element | null {
  const { schema } = useKnown();
  if (results.combine !== "pair") return null;
  const inOrder = (values: Json[] = []): string =>
    x.values.map((_, rank) => valueText(values[x.ranks.indexOf(rank)])).join(", ");
  const others = results.fields.flatMap((name, k) =>
    k === x.index ? [] : `${axisTitle(schema, name, results.units)} = ${inOrder(results.values[k])}`,
  );
  return <p class="hint brief">With {others.join("; ")}</p>;
}

export function Curves({
  results,
  slice,
  measure,
}: {
  results: Results;
  slice: Slice;
  measure: string;
}): JSX.Element {
  const { schema } = useKnown();
  const { x, y, rows } = slice;
  const [title, dimension, least] = MEASURES[measure] as Measure;
  const unit = unitOf(results.units, dimension, results.nu);
  const numeric = x.values.every((value) => typeof value === "number");
  const named = Math.min(rows.length, MOST_NAMED);
  const colorOf = (k: number): string | undefined =>
    rows.length > named ? shadeOf(k / (rows.length - 1)) : undefined;
  const curves = useMemo(() => {
    const measured = (job: (typeof rows)[0][0]): number | null => {
      const value = job ? measureOf(job, measure) : null;
      return value === null ? null : value * unit.factor;
    };
    return rows.map((row, k) => ({
      color: colorOf(k),
      x: x.values.map((value, k) => (numeric ? (value as number) : k)),
      y: row.map(measured),
    }));
  }, [slice, measure, unit.factor]);
  const logarithmic = results.scales[x.index] === "log" && x.values.every((value) => Number(value) > 0);
  return (
    <div class="timeline">
      <h3>{labelled(title, unit)}</h3>
      <Plot
        label={`${title} against ${axisTitle(schema, x.name, results.units)}`}
        curves={curves}
        names={numeric ? undefined : x.values.map(valueText)}
        least={least * unit.factor}
        xLabel={axisTitle(schema, x.name, results.units)}
        logarithmic={logarithmic}
        points={x.values.length <= 60}
        height={280}
      />
      <div class="legend">
        {curves.every((curve) => curve.y.every((value) => value === null)) && (
          <span>No job has this measure so far.</span>
        )}
        {y &&
          Array.from({ length: named }, (_, k) =>
            Math.floor((k * (rows.length - 1)) / Math.max(named - 1, 1)),
          ).map((k) => (
            <span key={k} class="legend-item">
              <CurveKey index={k} color={colorOf(k)} /> {axisTitle(schema, y.name, results.units)} ={" "}
              {valueText(y.values[k])}
            </span>
          ))}
        {rows.length > named && <span>All {rows.length} curves are drawn, in shades between these.</span>}
      </div>
    </div>
  );
}

export function RegimeMap({ slice: { x, y, rows }, units }: { slice: Slice; units: Units }): JSX.Element {
  const MOST_LABELS = 12;
  const { schema } = useKnown();
  const setting = (axis: Axis, place: number): string =>
    `${axisTitle(schema, axis.name, units)} = ${valueText(axis.values[place])}`;
  const label = (values: Slice["x"]["values"], k: number): string =>
    k % Math.ceil(values.length / MOST_LABELS) ? "" : valueText(values[k]);
  const present = new Set(rows.flat().flatMap((job) => (job ? outcomeOf(job) : [])));
  const dense = x.values.length > 24 || rows.length > 20;
  return (
    <>
      {y && <h3>{axisTitle(schema, y.name, units)}</h3>}
      <div
        class={`map${dense ? " dense" : ""}`}
        style={{
          gridTemplateColumns: `auto repeat(${x.values.length}, minmax(0, 1fr))`,
          "--row": `${Math.min(230 / rows.length, 56)}px`,
        }}
      >
        {rows
          .map((row, j) => [
            <span key={`label ${j}`} class="tick right">
              {y && label(y.values, j)}
            </span>,
            ...row.map((job, i) => {
              if (!job) return <span key={`${j} ${i}`} />;
              const text = `${setting(x, i)}${y ? `, ${setting(y, j)}` : ""}: ${[regimeText(outcomeOf(job)), mishapOf(job)].filter(Boolean).join(", ")}`;
              return (
                <a
                  key={job.id}
                  class={`is-${outcomeOf(job)}`}
                  href={link(`jobs/${job.id}`)}
                  title={text}
                  aria-label={text}
                >
                  {dense ? "" : SYMBOLS[outcomeOf(job)]}
                </a>
              );
            }),
          ])
          .reverse()}
        <span />
        {x.values.map((_, i) => (
          <span key={i} class="tick">
            {label(x.values, i)}
          </span>
        ))}
      </div>
      <p class="axis-name">{axisTitle(schema, x.name, units)}</p>
      <div class="legend">
        {Object.keys(SYMBOLS).map((name) => present.has(name) && <Regime key={name} name={name} />)}
      </div>
    </>
  );
}

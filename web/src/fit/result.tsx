/** What a fit found: one cell in full, and a table where there are many. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call } from "../core/api";
import { count, figure } from "../core/format";
import { useAction } from "../core/resource";
import { amend, go, link } from "../core/route";
import type { FitResult, FittedCell, FittedField, FittedValue, Job } from "../core/types";
import { Ask } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { Download } from "../parts/figure";
import { FigureList } from "../watch/summary";
import { inFitWords } from "./options";
import { Overlay, SmallOverlay } from "./overlay";
import { overlapText, VerdictBadge } from "./standing";

/** The range of the nearly as good fits, on a line that stands for the whole range that was searched. */
function RangeBar({ field: { from, to }, found }: { field: FittedField; found: FittedValue }): JSX.Element {
  const place = (value: number): number => 4 + (92 * (value - from)) / (to - from);
  return (
    <svg class="range-bar" width="100" height="12" aria-hidden="true">
      <path class="searched" d="M4 6H96" />
      <path class="found" d={`M${place(found.low)} 6H${place(found.high)}`} />
      <circle cx={place(found.value)} cy="6" r="3.5" />
    </svg>
  );
}

function Values({ fields, cell }: { fields: FittedField[]; cell: FittedCell }): JSX.Element {
  const row = (field: FittedField, found: FittedValue): JSX.Element => (
    <tr key={field.field}>
      <th scope="row">{field.title}</th>
      <td>{figure(found.value)}</td>
      <td>
        {figure(found.low)} to {figure(found.high)}
        {!found.fixed && <p class="hint">The shape does not fix it.</p>}
        {found.at_bound && <p class="hint">It is at a bound.</p>}
      </td>
      <td class="optional hint nobreak">
        {figure(field.from)} <RangeBar field={field} found={found} /> {figure(field.to)}
      </td>
    </tr>
  );
  return (
    <table>
      <thead>
        <tr>
          <th>Parameter</th>
          <th>Best</th>
          <th>Nearly as good</th>
          <th class="optional">Searched</th>
        </tr>
      </thead>
      <tbody>
        {fields.map(
          (field) => cell.parameters[field.field] && row(field, cell.parameters[field.field] as FittedValue),
        )}
      </tbody>
    </table>
  );
}

function FieldCaveats({ fields }: { fields: FittedField[] }): JSX.Element | null {
  const text = fields.flatMap(({ caveat }) => caveat ?? []).join(" ");
  return text ? <p class="hint">{text}</p> : null;
}

const UNITS = [
  ["micrometres", "Unit of length", "µm"],
  ["seconds", "Unit of time", "s"],
] as const;

/** The units are as uncertain as the parameters. */
function unitFigures({ units, unit_ranges }: FittedCell): [string, string][] {
  return UNITS.flatMap(([key, title, symbol]): [string, string][] => {
    const [value, range] = [units?.[key], unit_ranges?.[key]];
    const spread = range ? ` (${figure(range[0], 2)} to ${figure(range[1], 2)})` : "";
    return value ? [[title, `${figure(value)} ${symbol}${spread}`]] : [];
  });
}

function figuresOf(cell: FittedCell): [string, string][] {
  const figures: [string, string][] = [
    ["Overlap", overlapText(cell.overlap)],
    ["The best ellipse's", overlapText(cell.ellipse_overlap)],
  ];
  if (cell.speed !== null) figures.push(["Speed", `${figure(cell.speed)} µm/s`]);
  return [...figures, ...unitFigures(cell)];
}

const cellTitle = ({ file, name }: FittedCell): string =>
  [...new Set([file, name])].filter(Boolean).join(", ");

interface Props {
  path: string;
  result: FitResult;
  cell: FittedCell;
}

export function CellFit({ path, result, cell }: Props): JSX.Element {
  const action = useAction();
  const run = (): Promise<void> => call<Job>("POST", "jobs", cell.spec).then(({ id }) => go(`jobs/${id}`));
  return (
    <div class="halves">
      <section class="panel" aria-label="Overlay">
        <Overlay key={cell.row} cell={cell} />
      </section>
      <section class="panel outcome" aria-label="Result">
        <div class="row">
          <h2 class="clipped">{cellTitle(cell)}</h2>
          <VerdictBadge verdict={cell.verdict} caveats={cell.caveats} />
        </div>
        <p>{cell.explanation}</p>
        <FigureList figures={figuresOf(cell)} />
        <p class="hint">
          An overlap is the intersection over the union of the two{" "}
          {result.compare === "hull" ? "convex hulls" : "outlines"}.
        </p>
        <Values fields={result.fields} cell={cell} />
        <FieldCaveats fields={result.fields} />
        {cell.warnings.map((text) => (
          <p key={text} class="notice">
            {inFitWords(text)}
          </p>
        ))}
        <div class="row tight">
          {cell.verdict === "poor" ? (
            <Ask label="Run this cell" confirm="Run it anyway" title="This is a poor fit" act={run}>
              <p>The model cell does not look like yours, so its run says nothing about your cell.</p>
            </Ask>
          ) : (
            <button type="button" class="primary" disabled={action.busy} onClick={() => action.run(run)}>
              Run this cell
            </button>
          )}
          <a class="button" href={link("new", { spec: JSON.stringify(cell.spec) })}>
            Explore it
          </a>
          <Download path={`${path}/cells/${cell.row}.png`} title="Overlay (PNG)" />
          {cell.row === result.typical && <Download path={`${path}/overlay.pdf`} title="Overlay (PDF)" />}
          <Download path={`${path}/cells/${cell.row}.json`} title="Spec" />
        </div>
        <Problem error={action.error} />
      </section>
    </div>
  );
}

const ROWS_AT_FIRST = 100;

export function CellTable({ result: { fields, cells }, cell: chosen }: Props): JSX.Element {
  const [most, setMost] = useState(ROWS_AT_FIRST);
  const unitTitles = UNITS.filter(([key]) => cells.some(({ units }) => units?.[key])).map(
    ([, title]) => title,
  );
  const show = (row: number): void => {
    amend({ row });
    scrollTo(0, 0);
  };
  const row = (cell: FittedCell): JSX.Element => (
    <tr key={cell.row} class={cell === chosen ? "chosen" : ""}>
      <td class="narrow">
        <SmallOverlay cell={cell} side={44} />
      </td>
      <th scope="row">
        <button type="button" class="link" aria-current={cell === chosen} onClick={() => show(cell.row)}>
          {cellTitle(cell)}
        </button>
      </th>
      <td>
        <VerdictBadge verdict={cell.verdict} caveats={cell.caveats} />
      </td>
      <td>{overlapText(cell.overlap)}</td>
      <td>{overlapText(cell.ellipse_overlap)}</td>
      {fields.map(({ field }) => {
        const { value = 0, low = 0, high = 0 } = cell.parameters[field] ?? {};
        return (
          <td key={field}>
            {figure(value)}{" "}
            <span class="hint">
              ({figure(low, 2)} to {figure(high, 2)})
            </span>
          </td>
        );
      })}
      {unitTitles.map((title) => (
        <td key={title}>{Object.fromEntries(unitFigures(cell))[title] ?? "–"}</td>
      ))}
    </tr>
  );
  return (
    <>
      <div class="differences">
        <table class="list">
          <thead>
            <tr>
              <th colSpan={2}>Cell</th>
              {["Verdict", "Overlap", "Ellipse", ...fields.map(({ title }) => title), ...unitTitles].map(
                (title) => (
                  <th key={title}>{title}</th>
                ),
              )}
            </tr>
          </thead>
          <tbody>{cells.slice(0, most).map(row)}</tbody>
        </table>
      </div>
      <FieldCaveats fields={fields} />
      {cells.length > most && (
        <button type="button" onClick={() => setMost(cells.length)}>
          Show all {count(cells.length, "cell")}
        </button>
      )}
    </>
  );
}

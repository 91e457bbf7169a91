/** One fit, while it runs and when it is done. */
import type { JSX } from "preact";
import { count } from "../core/format";
import { useResource } from "../core/resource";
import type { Route } from "../core/route";
import type { FitResult, FullFit } from "../core/types";
import { inFitWords } from "../fit/options";
import { CellFit, CellTable } from "../fit/result";
import { overlapText, tallyOf } from "../fit/standing";
import { Repeat } from "../fit/upload";
import { Waiting, Warnings } from "../parts/feedback";
import { Download, FigurePanel } from "../parts/figure";
import { Progress, useWork, WorkHeading } from "../work/page";

const isOmission = (note: string): boolean => /^.* is left out: |^Further notes|quota/.test(note);

/** The files that are not in the result, as soon as that is known. */
function Omissions({ fit }: { fit: FullFit }): JSX.Element {
  const told = fit.warnings.filter(({ detail }) => isOmission(detail));
  return <Warnings warnings={told.map((own) => ({ ...own, detail: inFitWords(own.detail) }))} />;
}

function Found({ fit, row }: { fit: FullFit; row: string | undefined }): JSX.Element {
  const path = `fits/${fit.id}`;
  const resource = useResource<FitResult>(`${path}/fit.json`);
  const result = resource.data;
  const cell = result?.cells[Number(row) - 1] ?? result?.cells[result.typical - 1];
  if (!result || !cell) return <Waiting on={resource} />;
  const notes = result.notes.filter((text) => !isOmission(text));
  return (
    <>
      {cell.group && <FigurePanel title="The groups" path={`${path}/groups`} />}
      <CellFit path={path} result={result} cell={cell} />
      {result.cells.length > 1 && (
        <section class="panel" aria-label="All cells">
          <div class="row">
            <h2>{count(result.cells.length, "cell")}</h2>
            <span class="grow">
              {tallyOf(fit)}. The median overlap is {overlapText(fit.overlap ?? 0)}, and the best ellipse's{" "}
              {overlapText(fit.ellipse_overlap ?? 0)}.
            </span>
            <Download path={`${path}/cells.png`} title="Contact sheet" />
          </div>
          <CellTable path={path} result={result} cell={cell} />
        </section>
      )}
      {notes.length > 0 && (
        <details class="panel" open={result.cells.length === 1}>
          <summary>How the files were read</summary>
          <ul class="hint read-notes">
            {notes.map((text) => (
              <li key={text}>{inFitWords(text)}</li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}

export function FitView({ id, query }: { id: string; query: Route["query"] }): JSX.Element {
  const resource = useWork<FullFit>("fits", id);
  const fit = resource.data;
  if (!fit) return <Waiting on={resource} />;
  const done = `${fit.cells_done} of ${count(fit.cells, "cell")} done`;
  return (
    <>
      <WorkHeading collection="fits" work={fit}>
        {fit.state === "succeeded" && <Download path={`fits/${fit.id}/results.csv`} title="Results (CSV)" />}
        <Repeat fit={fit} />
      </WorkHeading>
      <Omissions fit={fit} />
      {fit.state === "succeeded" ? (
        <Found fit={fit} row={query.row} />
      ) : (
        <Progress collection="fits" work={fit} doing="Fitting" done={done} />
      )}
    </>
  );
}

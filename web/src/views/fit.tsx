/** One fit, while it runs and when it is done. */
import type { JSX } from "preact";
import { call } from "../core/api";
import { mayChange, useKnown } from "../core/context";
import { count, duration, tagText, when } from "../core/format";
import { useAction, useResource } from "../core/resource";
import { go, link, type Route, useTitle } from "../core/route";
import type { FitResult, FullFit } from "../core/types";
import { inFitWords } from "../fit/options";
import { CellFit, CellTable } from "../fit/result";
import { fitTitle, overlapText, tallyOf } from "../fit/standing";
import { Repeat } from "../fit/upload";
import { CancelOrResume } from "../parts/action";
import { Ask, Toggle } from "../parts/controls";
import { Problem, StateBadge, Waiting, Warnings } from "../parts/feedback";
import { Download } from "../parts/figure";
import { EditLabels, Notes } from "../parts/labels";
import { Failure } from "../watch/outcome";

function FitActions({ fit }: { fit: FullFit }): JSX.Element {
  const own = mayChange(useKnown().session, fit);
  const action = useAction();
  const path = `fits/${fit.id}`;
  return (
    <>
      <div class="row tight">
        {fit.state === "succeeded" && <Download path={`${path}/results.csv`} title="Results (CSV)" />}
        <Repeat fit={fit} />
        {own && <EditLabels path={path} labels={fit} />}
        {own && (
          <Toggle on={fit.pinned} onChange={(pinned) => action.run(() => call("PATCH", path, { pinned }))}>
            Pin
          </Toggle>
        )}
        {own && <CancelOrResume action={action} path={path} state={fit.state} />}
        {own && (
          <Ask
            label="Delete"
            title={`Delete fit ${fit.id}?`}
            danger
            act={() => call("DELETE", path).then(() => go("fits"))}
          >
            <p>Its files and results go with it, for good.</p>
          </Ask>
        )}
      </div>
      <Problem error={action.error} />
    </>
  );
}

function Progress({ fit }: { fit: FullFit }): JSX.Element {
  const done = `${fit.cells_done} of ${count(fit.cells, "cell")} done`;
  return (
    <section class="panel" aria-label="Progress">
      {fit.error && <Failure noun="fit" path={`fits/${fit.id}`} error={fit.error} />}
      {fit.state === "queued" && <p class="lead">Waiting for a worker.</p>}
      {fit.state === "cancelled" && <p class="lead">Cancelled, with {done}. Resume goes on from there.</p>}
      {fit.state === "running" && (
        <>
          <p class="lead">
            Fitting: {Math.floor(100 * fit.progress)}%, {done}.
          </p>
          <progress aria-label="Progress" value={fit.progress} />
        </>
      )}
    </section>
  );
}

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
  const resource = useResource<FullFit>(`fits/${encodeURIComponent(id)}`, {
    on: (change) => (change.type === "fit" || change.type === "deleted") && change.id === id,
  });
  const fit = resource.data;
  useTitle(fit ? fitTitle(fit) : "Fit");
  if (!fit) return <Waiting on={resource} />;
  return (
    <>
      <div class="heading">
        <div>
          <div class="row">
            <h1>{fitTitle(fit)}</h1>
            <StateBadge state={fit.state} />
          </div>
          <p class="facts">
            <span>Fit {fit.id}</span>
            {fit.owner && <span>{fit.owner}</span>}
            <span>{when(fit.times.created)}</span>
            {fit.times.running_seconds > 0 && <span>ran {duration(fit.times.running_seconds)}</span>}
            {fit.tags.map((tag) => (
              <a key={tag} href={link("fits", { tag })}>
                {tagText(tag)}
              </a>
            ))}
          </p>
        </div>
        <FitActions fit={fit} />
      </div>
      <Notes {...fit} />
      <Omissions fit={fit} />
      {fit.state === "succeeded" ? <Found fit={fit} row={query.row} /> : <Progress fit={fit} />}
    </>
  );
}

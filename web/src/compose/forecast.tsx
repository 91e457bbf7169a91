/** The preview in words: a line that keeps its height beside the drawing, and the explanation below it. */
import type { JSX } from "preact";
import { useKnown } from "../core/context";
import { sentenceOf } from "../core/format";
import type { Advice } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { withTitles } from "../core/wording";
import { Regimes } from "../parts/regime";
import { explanationOf, figuresOf, ThingsToTry } from "../watch/summary";
import { withAdvice } from "./changes";
import { useEditor } from "./draft";
import type { Previewing } from "./preview";

export function Headline({ preview, error, stale }: Previewing): JSX.Element {
  const { units } = useEditor().filled;
  const summary = preview?.summary;
  const figures = summary ? figuresOf(summary, units, ["speed", "period", "stop_period", "alignment"]) : [];
  return (
    <div class="row nowrap headline" role="status" aria-label="Preview" aria-busy={stale}>
      {summary && <Regimes summary={summary} />}
      <span class="hint clipped">
        {!preview && (error ? "No preview" : "Running a preview…")}
        {preview?.stopped && `Only up to t = ${inUnit(preview.t, unitOf(units, "time"))}. `}
        {figures.map(([title, text]) => `${title} ${text}`).join(" · ")}
      </span>
    </div>
  );
}

export function Forecast({ preview, error }: Previewing): JSX.Element {
  const known = useKnown();
  const { filled, overhaul } = useEditor();
  const offer = ({ set }: Advice): JSX.Element => (
    <button type="button" onClick={() => overhaul((old) => withAdvice(known, old, set))}>
      Try it
    </button>
  );
  const refused = error && [400, 422].includes(error.status); // the form names the fault
  return (
    <>
      {error && !refused && <p class="notice">There is no preview. {sentenceOf(error.message)}</p>}
      {preview?.stopped && (
        <p class="notice">
          {preview.stopped.cause === "time"
            ? `The preview ran out of time at t = ${inUnit(preview.t, unitOf(filled.units, "time"))}. Press Run to see the rest.`
            : sentenceOf(withTitles({ schema: known.schema, units: filled.units }, preview.stopped.message))}
        </p>
      )}
      {preview?.summary && !preview.stopped && (
        <>
          <p>{explanationOf(preview.summary)}</p>
          <ThingsToTry summary={preview.summary} offer={offer} />
        </>
      )}
    </>
  );
}

/** Composing a job or a sweep, beside a preview of what it will do. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { withItem } from "../compose/additions";
import { changed, withKind, withPreset } from "../compose/changes";
import { type Draft, draftOf, type Editor, EditorContext, useEditor } from "../compose/draft";
import { Forecast, Headline } from "../compose/forecast";
import { Form } from "../compose/form";
import { Import, Reading, useReading } from "../compose/import";
import { Judgement, Launch } from "../compose/launch";
import { withCellMovedUp, withoutCell } from "../compose/numbering";
import { usePreview } from "../compose/preview";
import { allowedGuess, guessesFor, readied } from "../compose/ranges";
import { Setup } from "../compose/setup";
import { curlOf, JsonView, type Typed } from "../compose/text";
import { type Drafting, draftIn, Losses, latestQuery, useDraft } from "../compose/undo";
import { useVerdict, type Verdict } from "../compose/verdict";
import { useKnown } from "../core/context";
import { useResource } from "../core/resource";
import { type Route, useTitle } from "../core/route";
import { FIRST_PRESET, type Filled, filledSpec, nameOf, same, shortSpec, withValue } from "../core/spec";
import type { FullJob, Json, JsonObject } from "../core/types";
import { CopyButton, Select } from "../parts/controls";
import { Problem, Waiting } from "../parts/feedback";

const varied = (draft: Draft, name: string, values: Json | undefined): Draft => ({
  ...draft,
  vary: withValue(draft.vary, {}, [name], values) as JsonObject,
});

function useNewEditor(
  { draft, edit, overhaul }: Drafting,
  filled: Filled,
  { error, response }: Verdict,
): Editor {
  const known = useKnown();
  const [selected, select] = useState("");
  const sweep: Editor["sweep"] = async (name, schema, value) => {
    const guesses = guessesFor(schema, value);
    const ready = readied(known, draft, name);
    overhaul(() => varied(ready, name, guesses[0]));
    const allowed = await allowedGuess(ready.base, name, guesses);
    if (allowed && allowed !== guesses[0])
      overhaul((old) => (same(old.vary[name], guesses[0]) ? varied(old, name, allowed) : old));
  };
  return {
    draft,
    filled,
    faults: (error?.faults ?? []).map((fault) => ({
      ...fault,
      pointer: fault.pointer.replace(/^\/base(?=\/)|^\/vary\/([^/]*).*/, "$1"),
    })),
    response,
    selected,
    select,
    setDraft: (own) => edit(() => own),
    set: (path, value) => edit((old) => changed(known, old, path, value)),
    add: (path) => {
      const [grown, item] = withItem(known, draft, path);
      edit(() => grown);
      select(nameOf(item));
    },
    remove: (path) =>
      path[0] === "cells"
        ? overhaul((old) => withoutCell(known, old, Number(path[1])))
        : edit((old) => changed(known, old, path, undefined)),
    moveUp: (cell) => edit((old) => withCellMovedUp(known, old, cell)),
    overhaul,
    sweep,
    setKind: (path, kind) => overhaul((old) => withKind(known, old, path, kind)),
    vary: (name, values) => edit((old) => varied(old, name, values)),
  };
}

function QuickAdditions(): JSX.Element {
  const { filled, add } = useEditor();
  const { properties = {} } = useKnown().schema;
  const lists = ["cells", "obstacles", "needles"].filter(
    (key) => key in properties && !(filled.start && key === "cells"),
  );
  return (
    <div class="row tight">
      {lists.map((key) => (
        <button key={key} type="button" onClick={() => add([key])}>
          + {properties[key]?.items?.title}
        </button>
      ))}
      <span class="hint">Drag them, their blue knobs and the walls.</span>
    </div>
  );
}

interface BenchProps {
  drafting: Drafting;
  verdict: Verdict;
  unread: boolean;
}

/** It has a state of its own, so that a preview's arrival does not draw the form again. */
function Bench({ drafting, verdict, unread }: BenchProps): JSX.Element {
  const previewing = usePreview(drafting.draft.base);
  const { source } = drafting.draft;
  const refusal = useReading();
  const [over, setOver] = useState(false);
  const obstacle = (unread && "Mend the JSON first.") || (refusal && `${source?.name} has not been read.`);
  return (
    <>
      <section class={over ? "panel live over" : "panel live"} aria-label="Drawing">
        <Launch verdict={verdict} obstacle={obstacle}>
          <Headline {...previewing} />
        </Launch>
        <Setup {...previewing} />
      </section>
      <section class="panel about" aria-label="About the drawing">
        {source && <Reading source={source} refusal={refusal} />}
        <QuickAdditions />
        <Losses lost={drafting.lost} />
        <Forecast {...previewing} />
        <Judgement verdict={verdict} />
        <Import onHover={setOver} />
      </section>
    </>
  );
}

function Composer({ first }: { first: Draft }): JSX.Element {
  const known = useKnown();
  const { schema, presets, session } = known;
  const drafting = useDraft(first);
  const { draft } = drafting;
  const filled = useMemo(() => filledSpec(known, draft.base), [draft.base]);
  const verdict = useVerdict(draft, { schema, units: filled.units });
  const editor = useNewEditor(drafting, filled, verdict);
  const [typed, setTyped] = useState<Typed>();
  const [restarts, setRestarts] = useState(0);
  const { preset } = editor.filled;
  const type = (own: Typed | undefined): void => {
    setTyped(own);
    if (own) editor.setDraft(own.draft);
  };
  const restart = (fresh: Draft): void => {
    drafting.overhaul(() => fresh);
    setTyped(undefined);
    setRestarts(restarts + 1);
  };
  return (
    <EditorContext.Provider value={editor}>
      <div class="heading">
        <h1 class="grow">Compose</h1>
        <Select
          label="Preset"
          value={preset ?? ""}
          options={[["", "None"], ...presets.map(({ name }) => name)]}
          onChange={(name) => restart(withPreset(draft, name))}
        />
        <button type="button" onClick={() => restart(draftOf(preset ? { preset } : {}))}>
          Clear the changes
        </button>
      </div>
      <div class="compose">
        <div class="stack aside">
          <Bench key={restarts} drafting={drafting} verdict={verdict} unread={Boolean(typed?.error)} />
          <section class="panel json">
            <div class="row">
              <h2 class="grow">JSON</h2>
              {!typed?.error && <CopyButton label="Copy as curl" text={curlOf(draft, session.accounts)} />}
            </div>
            <JsonView draft={draft} typed={typed} onType={type} />
          </section>
        </div>
        <div class="stack form">
          <Form schema={schema} />
        </div>
      </div>
    </EditorContext.Provider>
  );
}

export function ComposeView({ query }: { query: Route["query"] }): JSX.Element {
  const known = useKnown();
  const [{ from }] = useState(query);
  const [given] = useState(() => latestQuery(query) ?? { spec: JSON.stringify({ preset: FIRST_PRESET }) });
  const job = useResource<FullJob>(from ? `jobs/${encodeURIComponent(from)}` : null);
  useTitle("Compose");
  if (from && !job.data) return <Waiting on={job} />;
  try {
    return <Composer first={job.data ? draftOf(shortSpec(known, job.data.spec)) : draftIn(given)} />;
  } catch {
    return <Problem error={new Error("The spec in this link is damaged or cut short.")} />;
  }
}

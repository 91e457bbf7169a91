/** Composing a job or a sweep. */
import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { changed, type Imported, withImport, withKind, withPreset } from "../compose/changes";
import { type Draft, draftOf, type Editor, EditorContext, KEPT_DRAFT, parseDraft } from "../compose/draft";
import { Form } from "../compose/form";
import { Import } from "../compose/import";
import { Launch } from "../compose/launch";
import { Setup } from "../compose/setup";
import { JsonView, type Typed } from "../compose/text";
import { Losses, useDraft } from "../compose/undo";
import { useVerdict } from "../compose/verdict";
import { useKnown } from "../core/context";
import { useResource } from "../core/resource";
import { type Route, useTitle } from "../core/route";
import { filledSpec, shortSpec, withValue } from "../core/spec";
import type { FullJob, JsonObject } from "../core/types";
import { Select } from "../parts/controls";
import { Problem, Waiting } from "../parts/feedback";

function Composer({ first }: { first: Draft }): JSX.Element {
  const known = useKnown();
  const { draft, lost, edit, overhaul } = useDraft(first);
  const [typed, setTyped] = useState<Typed>();
  const [restarts, setRestarts] = useState(0);
  const lastImport = useRef<Imported>();
  const verdict = useVerdict(draft);
  const filled = useMemo(() => filledSpec(known, draft.base), [draft.base]);
  const editor: Editor = {
    draft,
    filled,
    faults: (verdict.error?.faults ?? []).map(({ pointer, detail }) => ({
      pointer: pointer.replace(/^\/base(?=\/)|^\/vary\/([^/]*).*/, "$1"),
      detail,
    })),
    setDraft: (own) => edit(() => own),
    set: (path, value) => edit((old) => changed(known, old, path, value)),
    setKind: (path, kind) => overhaul((old) => withKind(known, old, path, kind)),
    vary: (name, values) =>
      edit((old) => ({ ...old, vary: withValue(old.vary, {}, [name], values) as JsonObject })),
  };
  const type = (own: Typed | undefined): void => {
    setTyped(own);
    if (own) editor.setDraft(own.draft);
  };
  const takeCell = (imported: Imported): void => {
    overhaul((old) => withImport(known, old, imported, lastImport.current));
    lastImport.current = imported;
  };
  const restart = (fresh: Draft): void => {
    overhaul(() => fresh);
    setTyped(undefined);
    setRestarts(restarts + 1);
  };
  const presets: [string, string][] = [
    ["", "None"],
    ...known.presets.map(({ name }): [string, string] => [name, name]),
  ];
  return (
    <EditorContext.Provider value={editor}>
      <div class="heading">
        <h1 class="grow">Compose</h1>
        <Select
          label="Preset"
          value={filled.preset ?? ""}
          options={presets}
          onChange={(name) => restart(withPreset(draft, name))}
        />
        <button
          type="button"
          onClick={() => restart(draftOf(filled.preset ? { preset: filled.preset } : {}))}
        >
          Clear the changes
        </button>
      </div>
      <div class="compose">
        <div class="stack aside">
          <section class="panel" aria-label="Run">
            <Import key={restarts} onCell={takeCell}>
              <Launch verdict={verdict} unread={Boolean(typed?.error)}>
                <Setup />
                <Losses lost={lost} />
              </Launch>
            </Import>
          </section>
          <section class="panel">
            <h2>JSON</h2>
            <JsonView draft={draft} typed={typed} onType={type} />
          </section>
        </div>
        <div class="stack form">
          <Form schema={known.schema} />
        </div>
      </div>
    </EditorContext.Provider>
  );
}

export function ComposeView({ query }: { query: Route["query"] }): JSX.Element {
  const known = useKnown();
  const [{ from, spec = sessionStorage.getItem(KEPT_DRAFT) ?? '{"preset":"crescent"}' }] = useState(query);
  const job = useResource<FullJob>(from ? `jobs/${encodeURIComponent(from)}` : null);
  useTitle("Compose");
  if (from && !job.data) return <Waiting on={job} />;
  try {
    return <Composer first={parseDraft(job.data ? JSON.stringify(shortSpec(known, job.data.spec)) : spec)} />;
  } catch {
    return <Problem error={new Error("The spec in this link is damaged or cut short.")} />;
  }
}

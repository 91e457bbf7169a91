/** Composing a job or a sweep. */
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { changed } from "../compose/changes";
import {
  bodyOf,
  type Draft,
  type Editor,
  EditorContext,
  isSweep,
  parseDraft,
  useVerdict,
  type Verdict,
} from "../compose/draft";
import { Form } from "../compose/form";
import { Import, type Imported } from "../compose/import";
import { Setup } from "../compose/setup";
import { curlOf, JsonView, type Typed } from "../compose/text";
import { call } from "../core/api";
import { useKnown } from "../core/context";
import { bytes, count, duration, sentenceOf } from "../core/format";
import { useAction, useResource } from "../core/resource";
import { amend, go, type Route, useAmend, useTitle } from "../core/route";
import { filledSpec, isObject, shortSpec, withValue } from "../core/spec";
import type { FullJob, JsonObject } from "../core/types";
import { CopyButton, Select } from "../parts/controls";
import { Problem, Waiting } from "../parts/feedback";

/** Where the tab keeps the last draft, for a visit to Compose that names none. */
const KEPT = "draft";

interface LaunchProps {
  draft: Draft;
  verdict: Verdict;
  /** The JSON view holds text that cannot be read, so the draft is not what the user sees. */
  unread: boolean;
  setDraft: (draft: Draft) => void;
}

function Launch({ draft, verdict, unread, setDraft }: LaunchProps): JSX.Element {
  const { accounts } = useKnown().session;
  const action = useAction();
  const { estimate, error, total } = verdict;
  const path = isSweep(draft) ? "sweeps" : "jobs";
  const submit = async (): Promise<void> => {
    const { id } = await call<{ id: string }>("POST", path, bodyOf(draft));
    amend({ spec: JSON.stringify(bodyOf(draft)), from: null });
    go(`${path}/${id}`);
  };
  return (
    <>
      <div class="row">
        <button
          type="button"
          class="primary"
          disabled={action.busy || unread || Boolean(error?.faults.length)}
          onClick={() => action.run(submit)}
        >
          {isSweep(draft) ? `Run ${total ? count(total, "job") : "the sweep"}` : "Run"}
        </button>
        {unread ? (
          <span class="fault">Mend the JSON first.</span>
        ) : (
          <CopyButton label="Copy as curl" text={curlOf(draft, accounts)} />
        )}
        {Object.keys(draft.vary).length > 1 && (
          <Select
            label="Fields"
            value={String(draft.combine)}
            options={[
              ["cross", "crossed"],
              ["pair", "paired"],
            ]}
            onChange={(combine) => setDraft({ ...draft, combine })}
          />
        )}
        <span class="hint" role="status">
          {estimate &&
            `About ${duration(estimate.seconds)} on one core, ${bytes(estimate.memory_bytes)} of memory and ${bytes(estimate.disk_bytes)} of disk`}
        </span>
      </div>
      <Problem error={error ?? action.error} />
      {verdict.warnings?.slice(0, 3).map(({ detail }) => (
        <p key={detail} class="notice">
          {sentenceOf(detail)}
        </p>
      ))}
    </>
  );
}

function Composer({ first }: { first: Draft }): JSX.Element {
  const known = useKnown();
  const [draft, setDraft] = useState(first);
  const [typed, setTyped] = useState<Typed>();
  const importedLength = useRef<unknown>();
  const verdict = useVerdict(draft);
  useLayoutEffect(() => sessionStorage.setItem(KEPT, JSON.stringify(bodyOf(draft))), [draft]);
  const filled = useMemo(() => filledSpec(known, draft.base), [draft.base]);
  useAmend({ spec: JSON.stringify(bodyOf(draft)), from: null });
  const editor: Editor = {
    draft,
    filled,
    faults: (verdict.error?.faults ?? []).map(({ pointer, detail }) => ({
      pointer: pointer.replace(/^\/base(?=\/)|^\/vary\/([^/]*).*/, "$1"),
      detail,
    })),
    set: (path, value) => setDraft((old) => changed(known, old, path, value)),
    vary: (name, values) =>
      setDraft((old) => ({ ...old, vary: withValue(old.vary, {}, [name], values) as JsonObject })),
  };
  const type = (own: Typed | undefined): void => {
    setTyped(own);
    if (own) setDraft(own.draft);
  };
  // A length that came with the last file goes with it.
  const takeCell = ({ cell, units }: Imported): void => {
    const stale = importedLength.current;
    importedLength.current = units?.micrometres;
    setDraft((old) => {
      const { start: _, units: before, ...base } = old.base;
      const { micrometres, ...rest } = isObject(before) ? before : ({} as JsonObject);
      const kept = {
        ...rest,
        ...(micrometres === undefined || micrometres === stale ? {} : { micrometres }),
        ...units,
      };
      return { ...old, base: { ...base, cell, ...(Object.keys(kept).length > 0 ? { units: kept } : {}) } };
    });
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
          onChange={(name) => editor.set(["preset"], name || undefined)}
        />
        <button
          type="button"
          onClick={() =>
            setDraft({ base: filled.preset ? { preset: filled.preset } : {}, vary: {}, combine: "cross" })
          }
        >
          Clear the changes
        </button>
      </div>
      <div class="compose">
        <div class="stack aside">
          <section class="panel" aria-label="Run">
            <Launch draft={draft} verdict={verdict} unread={Boolean(typed?.error)} setDraft={setDraft} />
            <Import onCell={takeCell}>
              <Setup />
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
  const [{ from, spec = sessionStorage.getItem(KEPT) ?? '{"preset":"crescent"}' }] = useState(query);
  const job = useResource<FullJob>(from ? `jobs/${encodeURIComponent(from)}` : null);
  useTitle("Compose");
  if (from && !job.data) return <Waiting on={job} />;
  try {
    return <Composer first={parseDraft(job.data ? JSON.stringify(shortSpec(known, job.data.spec)) : spec)} />;
  } catch {
    return <Problem error={new Error("The spec in this link is damaged or cut short.")} />;
  }
}

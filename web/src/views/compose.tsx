/** Composing a job or a sweep. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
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
import { curlOf, JsonView } from "../compose/text";
import { call } from "../core/api";
import { type Known, useKnown } from "../core/context";
import { bytes, count, duration, rounded, sentenceOf } from "../core/format";
import { useAction, useResource } from "../core/resource";
import { amend, go, type Route, useAmend, useTitle } from "../core/route";
import { filledSpec, isObject, nameOf, type Path, shortSpec, withValue } from "../core/spec";
import type { FullJob, Json, JsonObject } from "../core/types";
import { CopyButton, Select } from "../parts/controls";
import { Problem, Waiting } from "../parts/feedback";
import { shapeOf } from "../stage/geometry";

/** Another shape or pattern starts afresh, since it has other fields. A new polygon starts as the shape before it. */
function changed(known: Known, draft: Draft, path: Path, value: Json | undefined): Draft {
  const filled = filledSpec(known, draft.base);
  const { center, angle } = filled.cell;
  const [points = [], ...holes] = shapeOf(filled.cell).map((own) =>
    own
      .filter((_, k) => k % 4 === 0)
      .map((point) => point.map((x) => rounded(Math.abs(x) < 1e-9 ? 0 : x, 4))),
  );
  const fresh: Record<string, JsonObject> = {
    "cell.shape": { shape: value ?? null, center, angle, ...(value === "polygon" ? { points, holes } : {}) },
    "substrate.stiffness.pattern": { pattern: value ?? null, ratio: filled.substrate.stiffness?.ratio ?? 1 },
  };
  const whole = fresh[nameOf(path)];
  const at = whole ? path.slice(0, -1) : path;
  const removed = value === undefined && typeof path[path.length - 1] === "number";
  const gone = whole || removed || value === null ? nameOf(removed ? path.slice(0, -1) : at) : null;
  const vary = Object.entries(draft.vary).filter(
    ([name]) => gone === null || !(name.startsWith(`${gone}.`) || name.startsWith(`${gone}[`)),
  );
  return {
    ...draft,
    base: withValue(draft.base, filled, at, whole ?? value) as JsonObject,
    vary: Object.fromEntries(vary),
  };
}

function Launch({
  draft,
  verdict,
  setDraft,
}: {
  draft: Draft;
  verdict: Verdict;
  setDraft: (draft: Draft) => void;
}): JSX.Element {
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
          disabled={action.busy || Boolean(error?.faults.length)}
          onClick={() => action.run(submit)}
        >
          {isSweep(draft) ? `Run ${total ? count(total, "job") : "the sweep"}` : "Run"}
        </button>
        <CopyButton label="Copy as curl" text={curlOf(draft, accounts)} />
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
  const verdict = useVerdict(draft);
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
  const takeCell = ({ cell, units }: Imported): void =>
    setDraft((old) => {
      const { start: _, ...base } = old.base;
      return {
        ...old,
        base: {
          ...base,
          cell,
          ...(units ? { units: { ...(isObject(base.units) ? base.units : {}), ...units } } : {}),
        },
      };
    });
  const presets: [string, string][] = [
    ["", "None"],
    ...known.presets.map(({ name }): [string, string] => [name, name]),
  ];
  return (
    <EditorContext.Provider value={editor}>
      <div class="heading">
        <h1>Compose</h1>
        <Select
          label="Preset"
          value={filled.preset ?? ""}
          options={presets}
          onChange={(name) => editor.set(["preset"], name || undefined)}
        />
      </div>
      <div class="compose">
        <div class="stack aside">
          <section class="panel" aria-label="Run">
            <Launch draft={draft} verdict={verdict} setDraft={setDraft} />
            <Import onCell={takeCell}>
              <Setup />
            </Import>
          </section>
          <section class="panel">
            <h2>JSON</h2>
            <JsonView draft={draft} onChange={setDraft} />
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
  const [{ from, spec = '{"preset":"crescent"}' }] = useState(query);
  const job = useResource<FullJob>(from ? `jobs/${encodeURIComponent(from)}` : null);
  useTitle("Compose");
  if (from && !job.data) return <Waiting on={job} />;
  try {
    return <Composer first={parseDraft(job.data ? JSON.stringify(shortSpec(known, job.data.spec)) : spec)} />;
  } catch {
    return <Problem error={new Error("The spec in this link is damaged or cut short.")} />;
  }
}

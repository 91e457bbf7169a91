/** Running the draft, and what the server says of it. */
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { call } from "../core/api";
import { useWording } from "../core/context";
import { bytes, count, duration } from "../core/format";
import { useAction } from "../core/resource";
import { amend, go } from "../core/route";
import type { JsonObject } from "../core/types";
import { wordedError } from "../core/wording";
import { AskForDiagram } from "../diagram/ask";
import { Select } from "../parts/controls";
import { Problem, Warnings } from "../parts/feedback";
import { bodyOf, isBeingRead, isSweep, settingsOf, useEditor } from "./draft";
import { queryOf } from "./undo";
import type { Verdict } from "./verdict";

interface Props {
  verdict: Verdict;
  /** What the user must mend first, since the draft is not what the page shows. */
  obstacle: string | undefined;
  /** Beside the button. */
  children: ComponentChildren;
}

/** A click waits for whatever is still being read or checked, and lapses if that is refused. */
export function Launch({ verdict, obstacle, children }: Props): JSX.Element {
  const { draft, filled } = useEditor();
  const wording = useWording(filled.units);
  const action = useAction();
  const [wanted, setWanted] = useState(false);
  const settled = !verdict.stale && !isBeingRead(draft);
  const refused = Boolean(obstacle || (!verdict.stale && verdict.error?.faults.length));
  const path = isSweep(draft) ? "sweeps" : "jobs";
  const submit = async (): Promise<void> => {
    const { id } = await call<{ id: string }>("POST", path, bodyOf(draft));
    amend(queryOf(draft));
    go(`${path}/${id}`);
  };
  useLayoutEffect(() => {
    if (!wanted || !(settled || refused)) return;
    setWanted(false);
    if (!refused) void action.run(submit);
  }, [wanted, settled, refused]);
  const jobs = settled && verdict.total ? count(verdict.total, "job") : "the sweep";
  return (
    <>
      <div class="row nowrap">
        <button
          type="button"
          class="primary"
          title="Keep what is shown as a job"
          disabled={action.busy || wanted || refused}
          onClick={() => setWanted(true)}
        >
          {isSweep(draft) ? `Run ${jobs}` : "Run"}
        </button>
        {obstacle ? <span class="fault">{obstacle}</span> : children}
      </div>
      <Problem error={action.error && wordedError(wording, action.error)} />
    </>
  );
}

const MOST_WARNINGS = 3;

/** All that comes and goes lies below the drawing, which would otherwise move during a drag. */
export function Judgement({ verdict: { estimate, error, warnings } }: { verdict: Verdict }): JSX.Element {
  const { draft, setDraft, filled } = useEditor();
  const cost =
    estimate &&
    `About ${duration(estimate.seconds)} on one core, ${bytes(estimate.memory_bytes)} of memory and ${bytes(estimate.disk_bytes)} of disk.`;
  return (
    <>
      <Problem error={error} />
      <Warnings warnings={warnings?.slice(0, MOST_WARNINGS) ?? []} />
      {(warnings?.length ?? 0) > MOST_WARNINGS && (
        <p class="hint">The job's page will list all {warnings?.length} warnings.</p>
      )}
      <p class="hint">
        {isSweep(draft) ? "The preview leaves out the sweep." : "This is a preview. Run keeps it as a job."}{" "}
        <span role="status">{cost}</span>
      </p>
      <div>
        <AskForDiagram label="Steady cell" spec={draft.base} filled={filled as JsonObject} />
      </div>
      {Object.keys(draft.vary).length > 1 && (
        <Select
          label="Swept fields"
          value={String(draft.settings.combine ?? "cross")}
          options={[
            ["cross", "crossed"],
            ["pair", "paired"],
          ]}
          onChange={(combine) => setDraft({ ...draft, settings: settingsOf({ ...draft.settings, combine }) })}
        />
      )}
    </>
  );
}

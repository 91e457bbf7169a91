/** Running the draft, and what the server says of it. */
import type { ComponentChildren, JSX } from "preact";
import { call } from "../core/api";
import { useKnown } from "../core/context";
import { bytes, count, duration, sentenceOf } from "../core/format";
import { useAction } from "../core/resource";
import { amend, go } from "../core/route";
import { CopyButton, Select } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { bodyOf, isSweep, useEditor } from "./draft";
import { curlOf } from "./text";
import { queryOf } from "./undo";
import type { Verdict } from "./verdict";

interface Props {
  verdict: Verdict;
  /** The JSON view holds text that cannot be read, so the draft is not what the user sees. */
  unread: boolean;
  /** The drawing. All that comes and goes lies below it, or it would move during a drag. */
  children: ComponentChildren;
}

export function Launch({ verdict, unread, children }: Props): JSX.Element {
  const { accounts } = useKnown().session;
  const { draft, setDraft } = useEditor();
  const action = useAction();
  const { estimate, error, total } = verdict;
  const path = isSweep(draft) ? "sweeps" : "jobs";
  const submit = async (): Promise<void> => {
    const { id } = await call<{ id: string }>("POST", path, bodyOf(draft));
    amend(queryOf(draft));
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
      </div>
      {children}
      <p class="estimate" role="status">
        {estimate &&
          `About ${duration(estimate.seconds)} on one core, ${bytes(estimate.memory_bytes)} of memory and ${bytes(estimate.disk_bytes)} of disk`}
      </p>
      <Problem error={error ?? action.error} />
      {verdict.warnings?.slice(0, 3).map(({ detail }) => (
        <p key={detail} class="notice">
          {sentenceOf(detail)}
        </p>
      ))}
    </>
  );
}

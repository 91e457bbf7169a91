/** The draft as JSON, and as a curl command. */
import type { JSX } from "preact";
import { apiUrl } from "../core/api";
import { Problem } from "../parts/feedback";
import { bodyOf, type Draft, isSweep, parseDraft, textOf } from "./draft";

/** Lists of plain values stay on one line. */
const pretty = (draft: Draft): string =>
  JSON.stringify(bodyOf(draft), null, 2).replace(/\[\n[^[\]{}]*?\n *\]/g, (list) =>
    list.replace(/,\n */g, ", ").replace(/\n */g, ""),
  );

const quoted = (text: string): string => `'${text.replace(/'/g, "'\\''")}'`;

export function curlOf(draft: Draft, needsToken: boolean): string {
  const url = new URL(apiUrl(isSweep(draft) ? "sweeps" : "jobs"), location.href).href;
  return `curl${needsToken ? ' -H "Authorization: Bearer $TOKEN"' : ""} -d ${quoted(textOf(draft))} ${quoted(url)}`;
}

/** What was typed, and the draft that it made or, with an error, left alone. */
export interface Typed {
  text: string;
  draft: Draft;
  error?: Error;
}

export function JsonView({
  draft,
  typed,
  onType,
}: {
  draft: Draft;
  typed: Typed | undefined;
  onType: (typed: Typed | undefined) => void;
}): JSX.Element {
  const own = typed?.error || typed?.draft === draft ? typed : undefined;
  const edit = (text: string): void => {
    try {
      onType({ text, draft: { ...parseDraft(text), source: draft.source } });
    } catch (error) {
      onType({ text, draft, error: error as Error });
    }
  };
  return (
    <>
      <textarea
        aria-label="The spec as JSON"
        spellcheck={false}
        rows={9}
        value={own?.text ?? pretty(draft)}
        onInput={(event) => edit(event.currentTarget.value)}
      />
      {own?.error && (
        <div class="row">
          <Problem error={own.error} />
          <button type="button" onClick={() => onType(undefined)}>
            Go back to the form's spec
          </button>
        </div>
      )}
    </>
  );
}

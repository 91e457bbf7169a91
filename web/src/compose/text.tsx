/** The draft as JSON, and as a curl command. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { apiUrl } from "../core/api";
import { Problem } from "../parts/feedback";
import { bodyOf, type Draft, isSweep, parseDraft } from "./draft";

/** Lists of plain values stay on one line. */
const pretty = (draft: Draft): string =>
  JSON.stringify(bodyOf(draft), null, 2).replace(/\[\n[^[\]{}]*?\n *\]/g, (list) =>
    list.replace(/,\n */g, ", ").replace(/\n */g, ""),
  );

const quoted = (text: string): string => `'${text.replace(/'/g, "'\\''")}'`;

export function curlOf(draft: Draft, needsToken: boolean): string {
  const url = new URL(apiUrl(isSweep(draft) ? "sweeps" : "jobs"), location.href).href;
  return `curl${needsToken ? ' -H "Authorization: Bearer $TOKEN"' : ""} -d ${quoted(JSON.stringify(bodyOf(draft)))} ${quoted(url)}`;
}

export function JsonView({
  draft,
  onChange,
}: {
  draft: Draft;
  onChange: (draft: Draft) => void;
}): JSX.Element {
  // What is typed stays for as long as the draft is the one that it made, or left alone.
  const [typed, setTyped] = useState<{ text: string; draft: Draft; error?: Error }>();
  const own = typed?.draft === draft ? typed : undefined;
  const edit = (text: string): void => {
    try {
      const parsed = parseDraft(text);
      setTyped({ text, draft: parsed });
      onChange(parsed);
    } catch (error) {
      setTyped({ text, draft, error: error as Error });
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
      <Problem error={own?.error} />
    </>
  );
}

/** The name, tags and notes of a job or a sweep, which can be changed at any time. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call } from "../core/api";
import { same } from "../core/spec";
import type { Labels } from "../core/types";
import { Ask, DraftInput } from "./controls";

export const readTags = (text: string): string[] =>
  text
    .split(",")
    .map((word) => word.trim().replace(/^#(?=.)/, ""))
    .filter(Boolean);

/** It sends only what was changed, so it cannot undo what another window changed meanwhile. */
export function EditLabels({ path, labels }: { path: string; labels: Labels }): JSX.Element {
  const [changes, setChanges] = useState<Partial<Labels>>({});
  const { name, tags, notes } = { ...labels, ...changes };
  const change = (own: Partial<Labels>): void => setChanges({ ...changes, ...own });
  const save = async (): Promise<void> => {
    if (!same(changes, {})) await call("PATCH", path, changes);
  };
  return (
    <Ask label="Edit" confirm="Save" title="Name, tags and notes" act={save} reset={() => setChanges({})}>
      <label class="stack tight">
        Name
        <input type="text" value={name} onInput={(event) => change({ name: event.currentTarget.value })} />
      </label>
      <label class="stack tight" for="tags">
        Tags, with commas between
        <DraftInput id="tags" value={tags.join(", ")} onChange={(text) => change({ tags: readTags(text) })} />
      </label>
      <label class="stack tight">
        Notes
        <textarea
          class="prose"
          rows={6}
          value={notes}
          onInput={(event) => change({ notes: event.currentTarget.value })}
        />
      </label>
    </Ask>
  );
}

export function Notes({ notes }: Labels): JSX.Element | null {
  return notes ? (
    <section class="panel notes" aria-label="Notes">
      {notes}
    </section>
  ) : null;
}

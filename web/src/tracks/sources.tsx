/** Starting an analysis: of files, sweeps and jobs, or once more of an earlier one's. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, withQuery } from "../core/api";
import { isOver, titleOf } from "../core/format";
import { useAction, useResource } from "../core/resource";
import { amend, go, type Route } from "../core/route";
import type { Analysis, Job, Sweep } from "../core/types";
import { Ask, Select, Toggle } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { FileChooser, formOf, useDrop } from "../parts/files";
import { Manual } from "../parts/manual";
import { type Options, readOptions } from "../parts/options";
import { sweepTitle } from "../study/standing";
import { refuseInTrackWords, TrackOptions } from "./options";

async function queue(path: string, options: Options, form?: FormData): Promise<void> {
  const made = await call<Analysis>("POST", withQuery(path, readOptions(options)), form).catch(
    refuseInTrackWords,
  );
  go(`tracks/${made.id}`);
}

const idsIn = (list: string | undefined): string[] => list?.split(",").filter(Boolean) ?? [];

interface ChoiceProps {
  noun: "sweep" | "job";
  offered: [id: string, title: string][];
  query: Route["query"];
}

/** The chosen ones stand in the address. */
function RunChoice({ noun, offered, query }: ChoiceProps): JSX.Element {
  const chosen = idsIn(query[`${noun}s`]);
  const choose = (ids: string[]): void => amend({ [`${noun}s`]: ids.join(",") });
  const title = (id: string): string =>
    [`${noun} ${id}`, offered.find(([own]) => own === id)?.[1]].filter(Boolean).join(": ");
  const others = offered
    .filter(([id]) => !chosen.includes(id))
    .map(([id]): [string, string] => [id, title(id)]);
  return (
    <div class="row tight">
      <Select
        label={`Add a ${noun}`}
        value=""
        options={[["", "choose…"], ...others]}
        onChange={(id) => choose([...chosen, id])}
      />
      {chosen.map((id) => (
        <Toggle key={id} on onChange={() => choose(chosen.filter((own) => own !== id))}>
          <span class="clipped">{title(id)}</span> ×
        </Toggle>
      ))}
    </div>
  );
}

export function Sources({ query }: { query: Route["query"] }): JSX.Element {
  const [options, setOptions] = useState<Options>({});
  const [files, setFiles] = useState<File[]>([]);
  const sweeps = useResource<{ sweeps: Sweep[] }>("sweeps").data?.sweeps.filter(isOver) ?? [];
  const jobs =
    useResource<{ jobs: Job[] }>("jobs?state=succeeded&fold=true").data?.jobs.filter(({ sweep }) => !sweep) ??
    [];
  const action = useAction();
  const addFiles = (more: File[]): void => setFiles((old) => [...old, ...more]);
  const over = useDrop(addFiles);
  const runs = { sweeps: query.sweeps ?? "", jobs: query.jobs ?? "" };
  const start = (event: Event): void => {
    event.preventDefault();
    void action.run(() =>
      queue("tracks", { ...options, ...runs }, files.length > 0 ? formOf(files) : undefined),
    );
  };
  return (
    <form class="panel" aria-label="New analysis" onSubmit={start}>
      <div class={over ? "dropzone over" : "dropzone"}>
        <p class="lead">
          Drop tables of tracks, TrackMate files or films here, or{" "}
          <FileChooser of="files" onFiles={addFiles} /> or <FileChooser of="folder" onFiles={addFiles} />
        </p>
        <p class="hint">
          Each file, job and condition of a sweep is a group.{" "}
          <Manual page="populations#tracks">How it works</Manual>
        </p>
      </div>
      {files.length > 0 && (
        <div class="row tight">
          {files.slice(0, 20).map((file, k) => (
            <Toggle key={k} on onChange={() => setFiles(files.filter((own) => own !== file))}>
              <span class="clipped">{file.name}</span> ×
            </Toggle>
          ))}
          {files.length > 20 && <span class="hint">and {files.length - 20} more</span>}
        </div>
      )}
      <RunChoice noun="sweep" offered={sweeps.map((own) => [own.id, sweepTitle(own)])} query={query} />
      <RunChoice noun="job" offered={jobs.map((own) => [own.id, titleOf(own)])} query={query} />
      <TrackOptions options={options} onChange={setOptions} />
      <div>
        <button
          type="submit"
          class="primary"
          disabled={action.busy || !(files.length || runs.sweeps || runs.jobs)}
        >
          {action.busy ? "Reading…" : "Measure the tracks"}
        </button>
      </div>
      <Problem error={action.error} />
    </form>
  );
}

export function Repeat({ analysis }: { analysis: Analysis }): JSX.Element {
  const given = analysis.options as Options;
  const [options, setOptions] = useState(given);
  return (
    <Ask
      label="Repeat"
      confirm="Measure the tracks"
      title="Measure the same tracks with other options"
      reset={() => setOptions(given)}
      act={() => queue(`tracks/${analysis.id}/repeat`, { ...options, name: analysis.name })}
    >
      <TrackOptions options={options} onChange={setOptions} unfolded />
    </Ask>
  );
}

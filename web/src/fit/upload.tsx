/** Starting a fit: of files that are dropped here, or once more of an earlier fit's. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, withQuery } from "../core/api";
import { count } from "../core/format";
import { useAction } from "../core/resource";
import { go } from "../core/route";
import type { Fit, FullFit } from "../core/types";
import { Ask } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { FileChooser, formOf, useDrop } from "../parts/files";
import { Manual } from "../parts/manual";
import { type Options, readOptions } from "../parts/options";
import { FitOptions, refuseInFitWords } from "./options";

const nameOf = (files: File[]): string =>
  (files.length === 1 && files[0]?.name) || count(files.length, "file");

async function queue(path: string, name: string, options: Options, form?: FormData): Promise<void> {
  const query = { ...readOptions(options), name: name.slice(0, 200) };
  go(`fits/${(await call<Fit>("POST", withQuery(path, query), form).catch(refuseInFitWords)).id}`);
}

export function Upload(): JSX.Element {
  const [options, setOptions] = useState<Options>({});
  const [files, setFiles] = useState<File[]>();
  const action = useAction();
  const over = useDrop(setFiles);
  const start = (event: Event): void => {
    event.preventDefault();
    if (files?.length) void action.run(() => queue("fits", nameOf(files), options, formOf(files)));
  };
  return (
    <form class="panel" aria-label="New fit" onSubmit={start}>
      <div class={over ? "dropzone over" : "dropzone"}>
        <p class="lead">
          Drop masks, ROIs or outlines here, or <FileChooser of="files" onFiles={setFiles} /> or{" "}
          <FileChooser of="folder" onFiles={setFiles} />
        </p>
        <p class="hint">
          Kerato finds the steadily crawling model cell that looks most like each of yours.{" "}
          <Manual page="fit">How it works</Manual>
        </p>
      </div>
      <FitOptions options={options} onChange={setOptions} />
      <div class="row nowrap">
        <button type="submit" class="primary" disabled={!files?.length || action.busy}>
          {action.busy ? "Reading…" : "Start the fit"}
        </button>
        <span class="hint clipped" role="status">
          {files?.length === 0 && "That folder holds no files."}
          {files && files.length > 1 && `${nameOf(files)}: `}
          {files
            ?.slice(0, 20)
            .map(({ name }) => name)
            .join(", ")}
        </span>
      </div>
      <Problem error={action.error} />
    </form>
  );
}

export function Repeat({ fit }: { fit: FullFit }): JSX.Element {
  const given = fit.options as Options;
  const [options, setOptions] = useState(given);
  return (
    <Ask
      label="Repeat"
      confirm="Start the fit"
      title="Fit the same files with other options"
      reset={() => setOptions(given)}
      act={() => queue(`fits/${fit.id}/repeat`, fit.name, options)}
    >
      <FitOptions options={options} onChange={setOptions} unfolded />
    </Ask>
  );
}

/** Starting a fit: files that are dropped here are fitted at once. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, withQuery } from "../core/api";
import { count } from "../core/format";
import { useAction } from "../core/resource";
import { go } from "../core/route";
import type { Fit } from "../core/types";
import { Problem } from "../parts/feedback";
import { FileChooser, useDrop } from "../parts/files";
import { Manual } from "../parts/manual";
import { OptionInputs, type Options, READING_OPTIONS, readOptions } from "../parts/options";

const MEASURED_OPTIONS = {
  pixel_size: "Pixel size (µm)",
  speed: "Speed (µm/s)",
  frame_interval: "A film's interval (s)",
  heading: "Heading (°)",
};

const FITTING_OPTIONS = {
  compare: "Compare by",
  vary: "Fields to fit",
  stack: "A stack holds",
  cell: "Only cell number",
};

const nameOf = (files: File[]): string =>
  (files.length === 1 && files[0]?.name) || count(files.length, "file");

async function submit(files: File[], options: Options): Promise<void> {
  const form = new FormData();
  for (const file of files) form.append("file", file);
  const query = { ...readOptions(options), name: nameOf(files).slice(0, 200) };
  go(`fits/${(await call<Fit>("POST", withQuery("fits", query), form)).id}`);
}

export function Upload(): JSX.Element {
  const [options, setOptions] = useState<Options>({});
  const [files, setFiles] = useState<File[]>([]);
  const action = useAction();
  const start = (chosen: File[]): void => {
    setFiles(chosen);
    void action.run(() => submit(chosen, options));
  };
  const drop = useDrop(start);
  const change = (changes: Options): void => setOptions((old) => ({ ...old, ...changes }));
  return (
    <section class="panel" aria-label="New fit" {...drop.handlers}>
      <div class={drop.over ? "dropzone over" : "dropzone"}>
        <p class="lead">
          {action.busy ? `Reading ${nameOf(files)}…` : "Drop masks, ROIs or outlines here, or "}
          {!action.busy && <FileChooser multiple onFiles={start} />}
        </p>
        <p class="hint">
          Kerato finds the steadily crawling model cell that looks most like each of yours.{" "}
          <Manual page="fit">How it works</Manual>
        </p>
      </div>
      {action.error && (
        <div class="row">
          <Problem error={action.error} />
          <button type="button" onClick={() => start(files)}>
            Try {nameOf(files)} again
          </button>
        </div>
      )}
      <OptionInputs titles={MEASURED_OPTIONS} placeholder="optional" eager onChange={change} />
      <details>
        <summary>More options</summary>
        <p class="hint">
          Fields to fit are size, model.sigma0 and model.e, unless you list others. Bounds follow a name, as
          in size,model.K:1:6.
        </p>
        <OptionInputs titles={{ ...FITTING_OPTIONS, ...READING_OPTIONS }} eager onChange={change} />
      </details>
    </section>
  );
}

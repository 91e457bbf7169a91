/** A cell from a file that is dropped on the drawing, or chosen. */
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call, withQuery } from "../core/api";
import { figure, sentenceOf } from "../core/format";
import { useAction } from "../core/resource";
import { Problem } from "../parts/feedback";
import { Silhouette } from "../stage/thumbnail";
import type { Imported } from "./changes";
import { OptionInputs, type Options, readOptions } from "./options";

interface Source {
  file: File;
  options: Options;
  /** How many files were dropped at once. */
  dropped: number;
}

export function Import({
  onCell,
  children,
}: {
  onCell: (imported: Imported) => void;
  children: ComponentChildren;
}): JSX.Element {
  const [source, setSource] = useState<Source>();
  const [result, setResult] = useState<Imported>();
  const [over, setOver] = useState(false);
  const action = useAction();
  useEffect(() => {
    if (!source) return;
    let current = true;
    setResult(undefined);
    void action.run(async () => {
      const imported = await call<Imported>(
        "POST",
        withQuery("shapes", readOptions(source.options)),
        source.file,
      );
      if (!current) return;
      setResult(imported);
      onCell(imported);
    });
    return () => {
      current = false;
    };
  }, [source]);
  const open = (files: FileList | null | undefined): void => {
    if (files?.[0]) setSource({ file: files[0], options: {}, dropped: files.length });
  };
  const hover = (event: DragEvent): void => {
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") open(event.dataTransfer?.files);
  };
  const choose = ({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>): void => {
    open(input.files);
    input.value = ""; // or the same file could not be chosen again
  };
  const reread = (changes: Options): void =>
    setSource((old) => old && { ...old, options: { ...old.options, ...changes } });
  const choices = action.error?.choices ?? [];
  return (
    <section
      class={over ? "stack drop over" : "stack drop"}
      aria-label="Drawing"
      onDragOver={hover}
      onDragLeave={hover}
      onDrop={hover}
    >
      {children}
      <p class="hint">
        Drag the cell, needles and walls. For a real cell, drop a mask, ROI or outline here, or{" "}
        <label class="file">
          choose a file
          <input type="file" onChange={choose} />
        </label>
        .
      </p>
      {source && source.dropped > 1 && (
        <p class="notice">
          A job has one cell, so of the {source.dropped} files only {source.file.name} is read.
        </p>
      )}
      {action.busy && <p class="loading">Reading {source?.file.name}…</p>}
      {choices.length > 0 ? (
        <p>Choose one of the cells in {source?.file.name}:</p>
      ) : (
        <Problem error={action.error} />
      )}
      {choices.length > 0 && (
        <div class="row tight choices">
          {choices.map(({ cell, name, area, contours }) => (
            <button key={cell} type="button" onClick={() => reread({ cell: String(cell) })}>
              {contours && (
                <Silhouette contours={contours.map((points) => points.map(([x, y]) => [x, -y]))} side={44} />
              )}
              {name}, area {figure(area)}
            </button>
          ))}
        </div>
      )}
      {/* Those about the spec are shown with it. */}
      {result?.warnings
        .filter((text) => text.startsWith("the cell "))
        .map((text) => (
          <p key={text} class="notice">
            {sentenceOf(text)}
          </p>
        ))}
      {source && (
        <details key={source.file} open>
          <summary>How {source.file.name} is read</summary>
          <ul class="hint">
            {result?.notes.map((text) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
          <OptionInputs onChange={reread} />
        </details>
      )}
    </section>
  );
}

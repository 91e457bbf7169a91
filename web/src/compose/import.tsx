/** A cell from a file that is dropped on the drawing, or chosen. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { call, withQuery } from "../core/api";
import { figure, sentenceOf } from "../core/format";
import { useAction } from "../core/resource";
import { Problem } from "../parts/feedback";
import { Silhouette } from "../stage/thumbnail";
import type { Imported } from "./changes";

const OPTIONS = {
  area: "The area to scale to",
  pixel_size: "Size of a pixel",
  micrometres: "µm in a model unit",
  smooth: "Smoothing, in pixels",
  threshold: "For grey levels",
  background: "Its value",
  slice: "Of a stack",
  holes: "keep or fill",
  y: "down or up",
  columns: "Such as 2,3",
  decimal: "point or comma",
};

export function Import({
  onCell,
  children,
}: {
  onCell: (imported: Imported) => void;
  children: ComponentChildren;
}): JSX.Element {
  const [source, setSource] = useState<{ file: File; options: Record<string, string> }>();
  const [result, setResult] = useState<Imported>();
  const [over, setOver] = useState(false);
  const action = useAction();
  const read = (file: File | undefined, options: Record<string, string>): void => {
    if (!file) return;
    setSource({ file, options });
    setResult(undefined);
    void action.run(async () => {
      const imported = await call<Imported>("POST", withQuery("shapes", options), file);
      setResult(imported);
      onCell(imported);
    });
  };
  const hover = (event: DragEvent): void => {
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") read(event.dataTransfer?.files[0], {});
  };
  const reread = (changes: Record<string, string>): void =>
    read(source?.file, { ...source?.options, ...changes });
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
          <input type="file" onChange={(event) => read(event.currentTarget.files?.[0], {})} />
        </label>
        .
      </p>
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
        <details key={source.file.name} open>
          <summary>How {source.file.name} is read</summary>
          <ul class="hint">
            {result?.notes.map((text) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
          <div class="options">
            {Object.entries(OPTIONS).map(([name, hint]) => (
              <label key={name}>
                {name}
                <input
                  type="text"
                  placeholder={hint}
                  defaultValue={source.options[name] ?? ""}
                  onChange={(event) =>
                    reread({
                      [name]:
                        name === "columns"
                          ? event.currentTarget.value
                          : event.currentTarget.value.trim().replace(/^0,/, "0."),
                    })
                  }
                />
              </label>
            ))}
          </div>
        </details>
      )}
    </section>
  );
}

/** A cell or an obstacle from a file that is dropped on the page, or chosen. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, asApiError, call, withQuery } from "../core/api";
import { useKnown } from "../core/context";
import { figure, sentenceOf } from "../core/format";
import { link } from "../core/route";
import { same } from "../core/spec";
import type { Choice } from "../core/types";
import { withOptionTitles } from "../core/wording";
import { Select } from "../parts/controls";
import { Problem } from "../parts/feedback";
import { FileChooser, useDrop } from "../parts/files";
import { OptionInputs, type Options, READING_OPTIONS } from "../parts/options";
import { Silhouette } from "../stage/thumbnail";
import { isBeingRead, type Source, USES, type Use, useEditor } from "./draft";
import { CRAWLING_AREA, givenScale, type Imported, isCell, queryFor, withImport } from "./imported";
import { shelve, shelved } from "./shelf";

function Choices({ choices, choose }: { choices: Choice[]; choose: (cell: string) => void }): JSX.Element {
  return (
    <div class="row tight choices">
      {choices.map(({ cell, name, area, contours }) => (
        <button key={cell} type="button" onClick={() => choose(String(cell))}>
          {contours && (
            <Silhouette outlines={[contours.map((points) => points.map(([x, y]) => [x, -y]))]} side={44} />
          )}
          {name}, area {figure(area)}
        </button>
      ))}
    </div>
  );
}

const SCALE_OPTIONS = {
  pixel_size: "Pixel size (µm)",
  area: "Area (model units)",
  micrometres: "µm in a model unit",
};

const inPageWords = (text: string): string =>
  sentenceOf(
    withOptionTitles({ ...SCALE_OPTIONS, ...READING_OPTIONS }, text)
      .replace(/obstacles and lanes need a scale.*/s, "Obstacles and lanes need “Pixel size”")
      .replace(
        /micrometres sets the scale.*/s,
        "“µm in a model unit” needs “Pixel size”, and takes the place of “Area”",
      ),
  );

const TYPING_MILLISECONDS = 300;

/** Reads the draft's file whenever its options have changed. Returns why that is refused. */
export function useReading(): ApiError | undefined {
  const known = useKnown();
  const { draft, overhaul } = useEditor();
  const source = isBeingRead(draft) ? draft.source : undefined;
  const scale = source && givenScale(known, draft, source);
  const task = JSON.stringify([source?.key, source?.options, scale]);
  const [refusal, setRefusal] = useState<{ task: string; error: ApiError }>();
  useEffect(() => {
    if (!source) return;
    let current = true;
    const read = async (): Promise<void> => {
      const file = await shelved(source.key);
      if (!file)
        throw new ApiError(
          404,
          `This browser does not have ${source.name}. Drop it again to read it in another way`,
        );
      const imported = await call<Imported>("POST", withQuery("shapes", queryFor(source, scale)), file);
      if (current)
        overhaul((old) => (same(old.source, source) ? withImport(known, old, source, imported) : old));
    };
    const start = (): void =>
      void read().catch((error) => current && setRefusal({ task, error: asApiError(error) }));
    const timer = setTimeout(start, source.applied ? TYPING_MILLISECONDS : 0);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [task]);
  return refusal?.task === task ? refusal.error : undefined;
}

/** It comes first below the drawing, so that the pixel size is in sight. */
export function Reading({ source, refusal }: { source: Source; refusal: ApiError | undefined }): JSX.Element {
  const { draft, setDraft } = useEditor();
  const { name, use, options, notes, warnings } = source;
  const hasScale = givenScale(useKnown(), draft, source) !== undefined;
  const offered = Object.entries(SCALE_OPTIONS).filter(
    ([key]) => !(key === "area" && !isCell(use)) && !(key === "micrometres" && hasScale),
  );
  const reread = (changes: Options): void =>
    setDraft({ ...draft, source: { ...source, options: { ...options, ...changes } } });
  const choices = refusal?.choices ?? [];
  return (
    <>
      <OptionInputs
        titles={Object.fromEntries(offered)}
        values={options}
        placeholders={{
          pixel_size: "the file's, if any",
          area: hasScale ? "automatic" : `${CRAWLING_AREA}, which crawls`,
        }}
        onChange={reread}
      />
      {isBeingRead(draft) && !refusal && <p class="loading">Reading {name}…</p>}
      {choices.length > 0 && <p>Choose one of the shapes in {name}:</p>}
      {choices.length > 0 && <Choices choices={choices} choose={(cell) => reread({ cell })} />}
      {choices.length === 0 && <Problem error={refusal && new Error(inPageWords(refusal.message))} />}
      {warnings.map((text) => (
        <p key={text} class="notice">
          {inPageWords(text)}
        </p>
      ))}
      <details open={Boolean(refusal) && choices.length === 0}>
        <summary>How {name} is read</summary>
        <ul class="hint read-notes">
          {notes.map((text) => (
            <li key={text}>{inPageWords(text)}</li>
          ))}
        </ul>
        <OptionInputs titles={READING_OPTIONS} values={options} onChange={reread} />
      </details>
      {refusal && (
        <div>
          <button
            type="button"
            onClick={() =>
              setDraft({ ...draft, source: source.applied && { ...source, options: source.applied } })
            }
          >
            {source.applied ? "Go back to the last reading" : `Forget ${name}`}
          </button>
        </div>
      )}
    </>
  );
}

export function Import({ onHover }: { onHover: (over: boolean) => void }): JSX.Element {
  const { draft, overhaul } = useEditor();
  const [use, setUse] = useState<Use>(draft.source?.use ?? "cell");
  const [dropped, setDropped] = useState(1);
  const take = (files: File[]): void => {
    const [file] = files;
    setDropped(files.length);
    if (!file) return;
    const fresh = {
      key: shelve(file),
      name: file.name,
      use,
      options: {},
      marks: [],
      notes: [],
      warnings: [],
    };
    overhaul((old) => ({
      ...old,
      source: { ...fresh, scale: use === "cell" ? old.source?.scale : undefined },
    }));
  };
  const over = useDrop(take);
  useEffect(() => onHover(over), [over]);
  return (
    <>
      <div class="row tight hint">
        <span>
          Drop a mask, ROI or outline here, or <FileChooser of="file" onFiles={take} />,
        </span>
        <Select
          label="to be"
          value={use}
          options={Object.entries(USES)}
          onChange={(own) => setUse(own as Use)}
        />
      </div>
      {dropped === 0 && <p class="notice">That folder holds no files.</p>}
      {dropped > 1 && (
        <p class="notice">
          Of the {dropped} files only {draft.source?.name} is read. <a href={link("fits")}>A fit</a> takes
          many.
        </p>
      )}
    </>
  );
}

/** A picture that the server draws for a paper: its size and lettering are set while one looks at it. */

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { apiUrl, type Query, send, withQuery } from "../core/api";
import { useAction, useResource } from "../core/resource";
import type { Pair, Status } from "../core/types";
import { RANGES } from "../generated/tables";
import { Dialog } from "./controls";
import { Problem } from "./feedback";
import { commonOptions, type FigureOption, inFieldWords, queryOf, resolutionOf } from "./figure-options";

/** No server draws a longer side, in pixels. */
const [, LARGEST_SIDE] = RANGES.width;

export function Download({ path, title }: { path: string; title: string }): JSX.Element {
  return (
    <a class="button" href={apiUrl(path)} download="">
      {title}
    </a>
  );
}

interface Drawn {
  path: string;
  url: string;
  size: Pair;
}

interface Picture {
  /** While another path is being drawn, this is still the last one's. */
  drawn: Drawn | undefined;
  error: Error | undefined;
}

/** Fetched by hand: that way a refusal shows its reason, and a picture whose URL stays the same is renewed. */
function usePicture(path: string | null, version?: unknown): Picture {
  const [drawn, setDrawn] = useState<Drawn>();
  const action = useAction();
  useEffect(() => {
    if (path === null) return;
    let current = true;
    const draw = async (): Promise<void> => {
      const url = URL.createObjectURL(await (await send(path)).blob());
      const image = Object.assign(new Image(), { src: url });
      await image.decode();
      if (current) setDrawn({ path, url, size: [image.naturalWidth, image.naturalHeight] });
      else URL.revokeObjectURL(url);
    };
    const timer = setTimeout(() => action.run(draw), drawn ? 300 : 0); // one picture for a burst of typing
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [path, version]);
  useEffect(() => () => URL.revokeObjectURL(drawn?.url ?? ""), [drawn]);
  return { drawn, error: action.error };
}

function Paper({ drawn, error, alt }: Picture & { alt: string }): JSX.Element {
  if (error) return <Problem error={error} />;
  if (!drawn) return <p class="loading">Drawing…</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a wide picture
    <div class="paper" tabIndex={0}>
      <img alt={alt} src={drawn.url} />
    </div>
  );
}

interface PictureProps {
  path: string;
  alt: string;
  /** It is drawn again when this changes. */
  version?: unknown;
}

export function ServerPicture({ path, alt, version }: PictureProps): JSX.Element {
  return <Paper {...usePicture(path, version)} alt={alt} />;
}

interface SavingProps {
  path: string;
  query: Query;
  /** Of the picture that the server drew with these options. Without one, nothing can be saved. */
  size: Pair | undefined;
  largestSide: number;
}

function Saving({ path, query, size, largestSide }: SavingProps): JSX.Element {
  if (!size)
    return (
      <>
        {["PDF", "SVG", "PNG"].map((title) => (
          <button key={title} type="button" disabled>
            {title}
          </button>
        ))}
      </>
    );
  const [dpi, limited] = resolutionOf(query, size, largestSide);
  return (
    <>
      <Download path={withQuery(`${path}.pdf`, { ...query, dpi: null })} title="PDF" />
      <Download path={withQuery(`${path}.svg`, { ...query, dpi: null })} title="SVG" />
      <Download path={withQuery(`${path}.png`, { ...query, dpi })} title="PNG" />
      <span class="hint">
        The PNG has {dpi} dpi{limited && `, since a side may have only ${largestSide} pixels`}.
      </span>
    </>
  );
}

interface Props {
  label: string;
  title: string;
  /** Without its ending. */
  path: string;
  query: Query;
  options?: FigureOption[];
}

interface EditorProps extends Props {
  typed: Record<string, string>;
  setTyped: (typed: Record<string, string>) => void;
  close: () => void;
}

function FigureEditor({ title, options = [], typed, setTyped, close, ...subject }: EditorProps): JSX.Element {
  const [{ path, query }] = useState(subject); // a player may go on, and the figure stays the one that was opened
  const largestSide = useResource<Status>("status").data?.limits.image_pixels ?? LARGEST_SIDE;
  const all = [...options, ...commonOptions(largestSide)];
  const chosen = queryOf(all, typed);
  const whole = chosen instanceof Error ? null : { ...query, ...chosen };
  const shown = whole && withQuery(`${path}.png`, { ...whole, dpi: null });
  const { drawn, error: refusal } = usePicture(shown);
  const error = chosen instanceof Error ? chosen : refusal && inFieldWords(all, refusal);
  const size = !error && drawn?.path === shown ? drawn?.size : undefined;
  return (
    <div class="stack">
      <h2>{title}</h2>
      <div class="options">
        {all.map(({ name, title: own, placeholder }) => (
          <label key={name}>
            {own}
            <input
              type="text"
              autocomplete="off"
              placeholder={placeholder}
              value={typed[name] ?? ""}
              onInput={(event) => setTyped({ ...typed, [name]: event.currentTarget.value })}
            />
          </label>
        ))}
      </div>
      <Paper drawn={drawn} error={error} alt={title} />
      <div class="row tight">
        <Saving path={path} query={whole ?? {}} size={size} largestSide={largestSide} />
        <button type="button" class="push" onClick={close}>
          Close
        </button>
      </div>
    </div>
  );
}

/** What is typed outlasts the dialog, so that the next frame can be saved at the same size. */
export function Figure(props: Props): JSX.Element {
  const [typed, setTyped] = useState<Record<string, string>>({});
  return (
    <Dialog label={props.label} title={props.title} kind="wide">
      {(close) => <FigureEditor {...props} typed={typed} setTyped={setTyped} close={close} />}
    </Dialog>
  );
}

interface PanelProps {
  title: string;
  /** Without its ending. */
  path: string;
  query?: Query;
  version?: unknown;
}

/** A picture of the server's, which can be saved as a figure. */
export function FigurePanel({ title, path, query = {}, version }: PanelProps): JSX.Element {
  return (
    <section class="panel fitted" aria-label={title}>
      <div class="row">
        <h2 class="grow">{title}</h2>
        <Figure label="Figure" title={title} path={path} query={query} />
      </div>
      <ServerPicture path={withQuery(`${path}.svg`, query)} alt={title} version={version} />
    </section>
  );
}

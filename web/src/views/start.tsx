/** The presets, each with the outlines that the solver made of it. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../core/api";
import { useKnown } from "../core/context";
import { useAction } from "../core/resource";
import { go, link, useTitle } from "../core/route";
import { FIRST_PRESET, filledSpec } from "../core/spec";
import type { FrameData, Job, Preset } from "../core/types";
import { Problem } from "../parts/feedback";
import { Manual } from "../parts/manual";
import { Cells, Trails } from "../stage/cells";
import { boundsOf, byCell, Camera, pairsOf } from "../stage/geometry";
import { OVERLAYS, wrinklesPath } from "../stage/layers";
import { Needles, Substrate, surroundings } from "../stage/setting";

interface Portrait {
  outlines: number[][][];
  /** With several cells: at each time, the cell that owns each contour. */
  cells?: number[][];
  path?: number[];
  paths?: number[][];
  wrinkles?: FrameData["wrinkles"];
}

function Picture({ preset, portrait }: { preset: Preset; portrait: Portrait | undefined }): JSX.Element {
  const spec = filledSpec(useKnown(), { preset: preset.name });
  const times =
    portrait?.outlines.map((contours, k) => byCell(contours.map(pairsOf), portrait.cells?.[k])) ?? [];
  const cells = boundsOf([...times.flat(3), ...(portrait?.wrinkles ?? []).map(({ to }) => to)]);
  const camera = new Camera([320, 170], boundsOf([...cells, ...surroundings(spec, cells, 6)], 1.4));
  return (
    <svg viewBox="0 0 320 170" aria-hidden="true">
      {portrait && (
        <>
          <Substrate camera={camera} spec={spec} />
          <path class="glyph wrinkles" d={wrinklesPath(camera, portrait.wrinkles)} />
          {times.map((outlines, k) => (
            <Cells
              key={k}
              camera={camera}
              outlines={outlines}
              kind={k + 1 < times.length ? "earlier" : "cell"}
            />
          ))}
          <Trails camera={camera} paths={(portrait.paths ?? [portrait.path ?? []]).map(pairsOf)} />
          <Needles camera={camera} needles={spec.needles} />
        </>
      )}
    </svg>
  );
}

function Reading(): JSX.Element {
  return (
    <p class="facts">
      <Manual page="model">The equations</Manual>
      <Manual page="paper">The paper, and how far Kerato agrees with it</Manual>
      <Manual page="dashboard">How to use these pages</Manual>
      <Manual page="reference">The API</Manual>
    </p>
  );
}

const GROUPS: Record<Preset["group"], string> = {
  paper: "The paper's figures",
  further: "Further experiments",
};

export function StartView(): JSX.Element {
  const presets = [...useKnown().presets].sort(
    (a, b) => Number(b.name === FIRST_PRESET) - Number(a.name === FIRST_PRESET),
  );
  const [gallery, setGallery] = useState<Record<string, Portrait>>({});
  const action = useAction();
  useTitle("Start");
  useEffect(() => {
    fetch("assets/gallery.json")
      .then((reply) => reply.json())
      .then(setGallery, () => setGallery({}));
  }, []);
  // A preset that is named for a layer is there to show it.
  const run = (preset: string): Promise<void> =>
    action.run(async () => {
      const { id } = await call<Job>("POST", "jobs", { preset });
      go(`jobs/${id}`, { layers: preset in OVERLAYS ? preset : "" });
    });
  return (
    <>
      <div class="heading">
        <div>
          <h1>A cell that feels its substrate</h1>
          <p class="hint">
            The cell pulls on an elastic sheet, and its edge advances where the sheet is in tension. Click an
            experiment to run it.
          </p>
        </div>
        <a class="button" href={link("new")}>
          Explore with sliders
        </a>
      </div>
      <Problem error={action.error} />
      {Object.entries(GROUPS).map(([group, title]) => (
        <section key={group} class="stack" aria-label={title}>
          <h2>{title}</h2>
          <ul class="gallery">
            {presets
              .filter((preset) => preset.group === group)
              .map((preset) => (
                <li key={preset.name} class="panel">
                  <button type="button" disabled={action.busy} onClick={() => run(preset.name)}>
                    <Picture preset={preset} portrait={gallery[preset.name]} />
                    <span class="row">
                      <span class="push run">Run</span> <strong>{preset.name}</strong>
                    </span>
                  </button>
                  <p class="hint">
                    {preset.description}{" "}
                    <a
                      href={link("new", { spec: JSON.stringify({ preset: preset.name }) })}
                      aria-label={`Explore ${preset.name}`}
                    >
                      Explore
                    </a>
                  </p>
                </li>
              ))}
          </ul>
        </section>
      ))}
      <Reading />
    </>
  );
}

/** The presets, each with the outlines that the solver made of it. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../core/api";
import { useKnown } from "../core/context";
import { useAction } from "../core/resource";
import { go, link, useTitle } from "../core/route";
import { filledSpec } from "../core/spec";
import type { FrameData, Job, Preset } from "../core/types";
import { Problem } from "../parts/feedback";
import { boundsOf, Camera, pairsOf } from "../stage/geometry";
import { OVERLAYS, wrinklesPath } from "../stage/layers";
import { Needles, Substrate, surroundings } from "../stage/setting";

interface Portrait {
  outlines: number[][][];
  path: number[];
  wrinkles?: FrameData["wrinkles"];
}

function Picture({ preset, portrait }: { preset: Preset; portrait: Portrait | undefined }): JSX.Element {
  const spec = filledSpec(useKnown(), { preset: preset.name });
  const outlines = portrait?.outlines.map((contours) => contours.map(pairsOf)) ?? [];
  const cell = boundsOf([...outlines.flat(2), ...(portrait?.wrinkles ?? []).map(({ to }) => to)]);
  const camera = new Camera([320, 170], boundsOf([...cell, ...surroundings(spec, cell, 6)], 1.4));
  return (
    <svg viewBox="0 0 320 170" aria-hidden="true">
      {portrait && (
        <>
          <Substrate camera={camera} spec={spec} />
          <path class="glyph wrinkles" d={wrinklesPath(camera, portrait.wrinkles)} />
          {outlines.map((contours, k) => (
            <path key={k} class={k + 1 < outlines.length ? "earlier" : "cell"} d={camera.outline(contours)} />
          ))}
          <path class="trail" d={camera.line(pairsOf(portrait.path))} />
          <Needles camera={camera} needles={spec.needles} />
        </>
      )}
    </svg>
  );
}

export function StartView(): JSX.Element {
  const { presets } = useKnown();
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
          Compose your own
        </a>
      </div>
      <Problem error={action.error} />
      <ul class="gallery">
        {presets.map((preset) => (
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
                aria-label={`Change ${preset.name}`}
              >
                Change
              </a>
            </p>
          </li>
        ))}
      </ul>
    </>
  );
}

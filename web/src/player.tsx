import type { JSX } from "preact";
import { useCallback, useEffect, useState } from "preact/hooks";
import { apiUrl, isOver, type Job } from "./api";
import { Picture } from "./picture";

const OVERLAYS = {
  flow: "Actin flow",
  traction: "Traction",
  displacement: "Displacement",
  edge_stress: "Edge stress",
  principal: "Principal axes",
  wrinkles: "Wrinkles",
};
const FIELDS = {
  "": "None",
  pressure: "Pressure",
  principal_max: "Larger principal stress",
  principal_min: "Smaller principal stress",
};
const FRAME_MILLISECONDS = 30;

export function Player({ job }: { job: Job }): JSX.Element {
  const last = job.frames - 1;
  const [chosen, setChosen] = useState<number>(); // without one, the player follows the run
  const [playing, setPlaying] = useState(false);
  const [shown, setShown] = useState(-1);
  const [overlays, setOverlays] = useState<string[]>([]);
  const [field, setField] = useState("");
  const [camera, setCamera] = useState("follow");
  const frame = Math.min(chosen ?? last, last);
  const seek = useCallback((to: number): void => setChosen(to >= last ? undefined : to), [last]);
  useEffect(() => {
    if (!playing || shown !== frame) return;
    if (frame === last) return setPlaying(false);
    const timer = setTimeout(() => seek(frame + 1), FRAME_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [playing, shown, frame, last, seek]);

  const query = new URLSearchParams({ camera, layers: [field, ...overlays].filter(Boolean).join(",") });
  const url = (format: string): string => apiUrl(`jobs/${job.id}/frames/${frame}.${format}?${query}`);
  const toggle = (layer: string): void =>
    setOverlays(
      overlays.includes(layer) ? overlays.filter((other) => other !== layer) : [...overlays, layer].sort(),
    );
  const play = (): void => {
    if (!playing && frame === last) setChosen(0);
    setPlaying(!playing);
  };
  return (
    <div class="player">
      <div>
        <Picture
          url={`${url("png")}&width=${devicePixelRatio > 1.2 ? 1200 : 800}`}
          alt={`The cell in frame ${frame}`}
          onShown={() => setShown(frame)}
        />
        <div class="transport">
          <button type="button" onClick={play} disabled={last === 0}>
            {playing ? "Pause" : "Play"}
          </button>
          <input
            type="range"
            aria-label="Frame"
            min={0}
            max={last}
            value={frame}
            onInput={(event) => seek(event.currentTarget.valueAsNumber)}
          />
          <span class="hint">{chosen === undefined && !isOver(job) ? "live" : `${frame} / ${last}`}</span>
        </div>
      </div>
      <div class="options">
        <label>
          Camera
          <select value={camera} onChange={(event) => setCamera(event.currentTarget.value)}>
            <option value="follow">Follow the cell</option>
            <option value="path">Whole path</option>
          </select>
        </label>
        <label>
          Colour the sheet by
          <select value={field} onChange={(event) => setField(event.currentTarget.value)}>
            {Object.entries(FIELDS).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
        <fieldset>
          <legend>Layers</legend>
          {Object.entries(OVERLAYS).map(([layer, label]) => (
            <label key={layer} class="check">
              <input type="checkbox" checked={overlays.includes(layer)} onChange={() => toggle(layer)} />{" "}
              {label}
            </label>
          ))}
        </fieldset>
        <p class="hint">
          Save this frame as{" "}
          <a href={url("png")} download>
            PNG
          </a>{" "}
          or{" "}
          <a href={url("svg")} download>
            SVG
          </a>
          .
        </p>
      </div>
    </div>
  );
}

/** A slider for a coefficient, over the range in which it is worth exploring. Any other value can be typed. */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { rounded } from "../core/format";
import { nameOf, type Path } from "../core/spec";
import type { Schema } from "../core/types";
import { useEditor } from "./draft";
import { shownValue } from "./values";

/** A parameter has no known range, so its slider reaches to a round number beyond twice its value. */
function rangeAround(value: number): Schema["x-slider"] {
  const decade = 10 ** Math.floor(Math.log10(2 * Math.abs(value) || 1));
  const reach = decade * ([1, 2, 5].find((round) => round * decade >= 2 * Math.abs(value)) ?? 10);
  return [rounded(-reach, 6), rounded(reach, 6), rounded(reach / 100, 6)];
}

export function Slider({ schema, path }: { schema: Schema; path: Path }): JSX.Element | null {
  const editor = useEditor();
  const { draft, set } = editor;
  const value = Number(shownValue(editor, schema, path) ?? 0);
  // The range must not change under the pointer, so it follows only values that came in other ways.
  const slid = useRef<number>();
  const given = useRef(value);
  if (value !== slid.current) given.current = Number.isFinite(value) ? value : 0;
  const range = path.includes("parameters") ? rangeAround(given.current) : schema["x-slider"];
  if (!range) return null;
  const [low, high, step] = range;
  const slide = (own: number): void => {
    slid.current = own;
    set(path, own);
  };
  return (
    <input
      type="range"
      class="slider"
      aria-label={`Slide ${nameOf(path)}`}
      disabled={nameOf(path) in draft.vary}
      min={low}
      max={Math.max(high, Math.min(given.current, schema.maximum ?? high))}
      step={step}
      value={value}
      onInput={(event) => slide(rounded(Number(event.currentTarget.value), 6))}
    />
  );
}

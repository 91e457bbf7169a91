/** A slider for a coefficient, over the range in which it is worth exploring. Any other value can be typed. */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { rounded } from "../core/format";
import { nameOf, type Path } from "../core/spec";
import type { Schema } from "../core/types";
import { useEditor } from "./draft";
import { shownValue } from "./values";

export function Slider({ schema, path }: { schema: Schema; path: Path }): JSX.Element | null {
  const editor = useEditor();
  const { draft, set } = editor;
  const value = Number(shownValue(editor, schema, path) ?? 0);
  const range = schema["x-slider"];
  const largest = useRef(value); // the range must not shrink under the pointer
  largest.current = Math.min(Math.max(largest.current, value), schema.maximum ?? value);
  if (!range) return null;
  const [low, high, step] = range;
  return (
    <input
      type="range"
      class="slider"
      aria-label={`Slide ${nameOf(path)}`}
      disabled={nameOf(path) in draft.vary}
      min={low}
      max={Math.max(high, largest.current)}
      step={step}
      value={value}
      onInput={(event) => set(path, rounded(Number(event.currentTarget.value), 6))}
    />
  );
}

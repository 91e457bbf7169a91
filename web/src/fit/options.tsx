/** The options of a fit, in the page's words. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { asApiError } from "../core/api";
import { sentenceOf } from "../core/format";
import { withOptionTitles } from "../core/wording";
import { GROUPING, OptionInputs, type Options, READING_OPTIONS } from "../parts/options";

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
  link: "Follow cells by",
  ...GROUPING,
  protrusion: "Law of the edge",
  traction: "Law of the traction",
  cell: "Only cell number",
  ...READING_OPTIONS,
};

const TITLES = { ...MEASURED_OPTIONS, ...FITTING_OPTIONS };

const OPTIONAL = Object.fromEntries(Object.keys(MEASURED_OPTIONS).map((name) => [name, "optional"]));

export const inFitWords = (text: string): string => sentenceOf(withOptionTitles(TITLES, text));

export function refuseInFitWords(error: unknown): never {
  const refusal = asApiError(error);
  refusal.message = inFitWords(refusal.message);
  throw refusal;
}

interface Props {
  options: Options;
  onChange: (options: Options) => void;
  unfolded?: boolean;
}

export function FitOptions({ options, onChange, unfolded }: Props): JSX.Element {
  const change = (changes: Options): void => onChange({ ...options, ...changes });
  const [others] = useState(() => Object.keys(options).filter((name) => !(name in TITLES))); // as a script gave them
  return (
    <>
      <OptionInputs titles={MEASURED_OPTIONS} values={options} placeholders={OPTIONAL} onChange={change} />
      <details open={unfolded}>
        <summary>More options</summary>
        <p class="hint">
          Fields to fit are size, model.sigma0 and model.e, unless you list others. Bounds follow a name, as
          in size,model.K:1:6.
        </p>
        <OptionInputs
          titles={{ ...FITTING_OPTIONS, ...Object.fromEntries(others.map((name) => [name, name])) }}
          values={options}
          onChange={change}
        />
      </details>
    </>
  );
}

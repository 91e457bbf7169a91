/** The options of track statistics, in the page's words. */
import type { JSX } from "preact";
import { asApiError } from "../core/api";
import { sentenceOf } from "../core/format";
import { withOptionTitles } from "../core/wording";
import { GROUPING, OptionInputs, type Options } from "../parts/options";

/** `time` is the unit in which they are typed. */
export const measuringTitles = (time: string): Record<string, string> => ({
  direction: "Direction of the cue (°)",
  from: `Start (${time})`,
  to: `End (${time})`,
  frame_interval: `Frame interval (${time})`,
});

const USUAL = { pixel_size: "Pixel size (µm)", ...measuringTitles("s") };

const FURTHER = {
  control: "Control group",
  ...GROUPING,
  micrometres: "A run's length (µm)",
  seconds: "A run's time (s)",
  lags: "Longest lag (frames)",
  fit_to: "Fit lags up to (s)",
  y: "y points",
  columns: "Columns, as in 1,2,3,4",
  decimal: "Decimal mark",
  link: "Follow cells by",
  threshold: "Grey threshold",
};

const TITLES = { ...USUAL, ...FURTHER };

export const inTrackWords = (text: string): string =>
  sentenceOf(
    withOptionTitles(TITLES, text)
      .replace(/\bor micrometres for/, "or “A run's length” for")
      .replace(/\bor seconds for/, "or “A run's time” for")
      .replace("from and to, which", "“Start” and “End”, which"),
  );

export function refuseInTrackWords(error: unknown): never {
  const refusal = asApiError(error);
  refusal.message = inTrackWords(refusal.message);
  throw refusal;
}

interface Props {
  options: Options;
  onChange: (options: Options) => void;
  unfolded?: boolean;
}

export function TrackOptions({ options, onChange, unfolded }: Props): JSX.Element {
  const change = (changes: Options): void => onChange({ ...options, ...changes });
  return (
    <>
      <OptionInputs titles={USUAL} values={options} placeholders={{ direction: "0" }} onChange={change} />
      <details open={unfolded}>
        <summary>More options</summary>
        <OptionInputs titles={FURTHER} values={options} onChange={change} />
      </details>
    </>
  );
}

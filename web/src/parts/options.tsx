/** The options for reading a cell's file, and for fitting it. */
import type { JSX } from "preact";
import { ApiError, type Query } from "../core/api";
import { commaFault, numberOrText } from "../core/numbers";

/** As typed, by the API's names. */
export type Options = Record<string, string>;

export const READING_OPTIONS = {
  smooth: "Smoothing (pixels)",
  threshold: "Grey threshold",
  background: "Background value",
  slice: "Slice of a stack",
  channel: "Channel",
  holes: "Holes",
  y: "y points",
  columns: "Columns, as in 2,3",
  decimal: "Decimal mark",
};

export const GROUPING = { group: "Group by: folder, name or words" };

const WORDS: Record<string, string[]> = {
  holes: ["keep", "fill"],
  y: ["down", "up"],
  decimal: ["point", "comma"],
  compare: ["hull", "outline"],
  stack: ["film", "cells"],
  link: ["file", "distance"],
};

/** Their commas are no decimal marks. */
const LISTS = [
  "columns",
  "vary",
  "across",
  "group",
  "protrusion",
  "traction",
  "control",
  "name",
  "jobs",
  "sweeps",
];

/** Throws for an ambiguous number. */
export function readOptions(options: Options): Query {
  const read = (text: string): number | string => {
    const value = numberOrText(text.trim());
    const fault = typeof value === "string" && commaFault(value);
    if (fault) throw new ApiError(422, fault);
    return value;
  };
  return Object.fromEntries(
    Object.entries(options).map(([name, text]) => [name, LISTS.includes(name) ? text : read(text)]),
  );
}

interface Props {
  /** By the options' names. */
  titles: Record<string, string>;
  values: Options;
  placeholders?: Options;
  disabled?: boolean;
  onChange: (changes: Options) => void;
}

export function OptionInputs({ titles, values, placeholders, disabled, onChange }: Props): JSX.Element {
  return (
    <div class="options">
      {Object.entries(titles).map(([name, title]) => {
        const common = {
          id: `option-${name}`,
          value: values[name] ?? "",
          disabled,
          onInput: (event: { currentTarget: { value: string } }) =>
            onChange({ [name]: event.currentTarget.value }),
        };
        return (
          <div key={name}>
            <label for={common.id}>{title}</label>
            {WORDS[name] ? (
              <select {...common}>
                <option value="">automatic</option>
                {WORDS[name].map((word) => (
                  <option key={word}>{word}</option>
                ))}
              </select>
            ) : (
              <input
                {...common}
                type="text"
                autocomplete="off"
                placeholder={placeholders?.[name] ?? "automatic"}
              />
            )}
          </div>
        );
      })}
    </div>
  );
}

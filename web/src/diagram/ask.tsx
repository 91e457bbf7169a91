/** The dialog that queues a diagram. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, withQuery } from "../core/api";
import { useKnown } from "../core/context";
import { go } from "../core/route";
import { fieldTitle, schemaAt } from "../core/titles";
import type { Diagram, JsonObject } from "../core/types";
import { Ask, Select } from "../parts/controls";
import { Manual } from "../parts/manual";
import { OptionInputs, type Options, readOptions } from "../parts/options";

/** A range is FIELD:FROM:TO, as typed. */
const USUAL: Options = { vary: "model.e:0:3" };

interface RangeProps {
  label: string;
  fields: [string, string][];
  range: string | undefined;
  onChange: (range: string) => void;
}

function RangeInput({ label, fields, range, onChange }: RangeProps): JSX.Element {
  const [field = "", ...ends] = (range ?? "").split(":");
  return (
    <fieldset class="row plain" aria-label={label}>
      <Select
        label={label}
        value={field}
        options={[["", "nothing"], ...fields]}
        onChange={(chosen) => onChange(chosen && `${chosen}::`)}
      />
      {field &&
        ["From", "To"].map((title, k) => (
          <label key={title} class="inline">
            <span>{title}</span>
            <input
              type="text"
              inputMode="decimal"
              size={6}
              required
              value={ends[k]}
              onInput={({ currentTarget }) =>
                onChange([field, ...ends.map((own, at) => (at === k ? currentTarget.value : own))].join(":"))
              }
            />
          </label>
        ))}
    </fieldset>
  );
}

function readRange(range: string | undefined): string | undefined {
  const [field, from = "", to = ""] = (range ?? "").split(":");
  return field ? [field, ...Object.values(readOptions({ from, to }))].join(":") : undefined;
}

interface Props {
  label: string;
  /** As it is to be sent, and with its defaults filled in. */
  spec: JsonObject;
  filled: JsonObject;
  options?: Options;
}

export function AskForDiagram({ label, spec, filled, options: given = USUAL }: Props): JSX.Element {
  const { schema } = useKnown();
  const [options, setOptions] = useState(given);
  const change = (changes: Options): void => setOptions({ ...options, ...changes });
  const paths = [
    ...Object.keys(schemaAt(schema, "model")?.properties ?? {})
      .filter((name) => name !== "contact_range")
      .map((name) => `model.${name}`),
    ...Object.keys(filled.parameters ?? {}).map((name) => `parameters.${name}`),
    "substrate.nu",
    "substrate.mu",
  ];
  const fields = paths.map((path): [string, string] => [path, fieldTitle(schema, path)]);
  fields.push(["size", "Size: the first area"]);
  const queue = async (): Promise<void> => {
    const { vary, across, runs = "", dwell = "", slices = "" } = options;
    const query = vary && {
      vary: readRange(vary),
      across: readRange(across),
      ...readOptions({ runs, dwell, slices: across ? slices : "" }),
    };
    go(`diagrams/${(await call<Diagram>("POST", withQuery("diagrams", query || {}), spec)).id}`);
  };
  return (
    <Ask
      label={label}
      confirm="Find it"
      title="Find the steady cell, and where it stops being stable"
      reset={() => setOptions(given)}
      act={queue}
    >
      <RangeInput label="Vary" fields={fields} range={options.vary} onChange={(vary) => change({ vary })} />
      {options.vary && (
        <>
          <RangeInput
            label="Across"
            fields={fields}
            range={options.across}
            onChange={(across) => change({ across })}
          />
          <OptionInputs
            titles={{
              runs: "Values for the runs",
              dwell: "Time of each run",
              ...(options.across && { slices: "Values across" }),
            }}
            values={options}
            onChange={change}
          />
        </>
      )}
      <p class="hint">
        All these are in model units. <Manual page="steady">How it works</Manual>
      </p>
    </Ask>
  );
}

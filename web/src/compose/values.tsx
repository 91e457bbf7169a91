/** The inputs for one value of the spec, and for the values over which it is swept. */
import type { JSX } from "preact";
import { count, rounded, valueText } from "../core/format";
import { numberOrText, readList } from "../core/numbers";
import { allows, isObject, nameOf, type Path, valueAt } from "../core/spec";
import type { Json, Schema } from "../core/types";
import { DraftInput, NumberInput, Select } from "../parts/controls";
import { useEditor } from "./draft";

interface Props {
  schema: Schema;
  path: Path;
  label: string;
  invalid: boolean;
}

export function ValueInput({ schema, path, label, invalid }: Props): JSX.Element {
  const { draft, filled, set, setKind } = useEditor();
  const given = valueAt(draft.base, path);
  const value = typeof given === "string" ? given : valueAt(filled, path);
  const common = {
    id: nameOf(path),
    "aria-label": label,
    "aria-invalid": invalid,
    disabled: nameOf(path) in draft.vary,
  };
  if (schema.enum) {
    const choose = ["cell.shape", "substrate.stiffness.pattern"].includes(nameOf(path)) ? setKind : set;
    return (
      <select {...common} value={String(value)} onChange={(event) => choose(path, event.currentTarget.value)}>
        {schema.enum.map((word) => (
          <option key={word}>{word}</option>
        ))}
      </select>
    );
  }
  if (allows(schema, "string"))
    return <DraftInput {...common} value={String(value ?? "")} onChange={(text) => set(path, text)} />;
  if (allows(schema, "array")) {
    return (
      <DraftInput
        {...common}
        value={[value ?? []].flat().join(", ")}
        onChange={(text) =>
          set(
            path,
            text
              .split(",")
              .map((word) => word.trim())
              .filter(Boolean),
          )
        }
      />
    );
  }
  const blank = allows(schema, "null") ? null : typeof path[path.length - 1] === "number" ? 0 : undefined;
  return (
    <DraftInput
      {...common}
      class="number"
      inputMode="decimal"
      value={String(value ?? "")}
      onChange={(text) => set(path, text.trim() ? numberOrText(text) : blank)}
    />
  );
}

/** A first guess at what to sweep over. */
export function firstValues(schema: Schema, value: Json | undefined): Json {
  if (schema.enum) return schema.enum.filter((word) => word !== "polygon"); // which needs points
  const within = (number: number): number =>
    rounded(Math.min(Math.max(number, schema.minimum ?? 0), schema.maximum ?? number));
  const middle = typeof value === "number" ? value : 1;
  return { from: within(middle / 2), to: within(middle === 0 ? 1 : 1.5 * middle), count: 5 };
}

export function SweptValues({ name }: { name: string }): JSX.Element {
  const { draft, vary } = useEditor();
  const values = draft.vary[name];
  const range = isObject(values) ? values : undefined;
  const list = Array.isArray(values) ? values : [range?.from ?? 0, range?.to ?? 1];
  const switchTo = (mode: string): void => {
    const ends = { from: list[0] ?? 0, to: list[list.length - 1] ?? 1, count: range?.count ?? 5 };
    vary(name, mode === "list" ? list : { ...ends, ...(mode === "log" ? { scale: "log" } : {}) });
  };
  return (
    <fieldset class="row swept" aria-label={`Values of ${name}`}>
      <Select
        label={name}
        value={range ? String(range.scale ?? "linear") : "list"}
        options={[
          ["list", "a list"],
          ["linear", "a range"],
          ["log", "a log range"],
        ]}
        onChange={switchTo}
      />
      {range ? (
        ["from", "to", "step" in range ? "step" : "count"].map((key) => (
          <NumberInput
            key={key}
            label={key}
            value={range[key]}
            onText={(text) => vary(name, { ...range, [key]: text })}
            onChange={(value) => vary(name, { ...range, [key]: value })}
          />
        ))
      ) : (
        <DraftInput
          aria-label={`List for ${name}`}
          value={list.map((value) => (typeof value === "string" ? value : JSON.stringify(value))).join(", ")}
          onChange={(text) => vary(name, readList(text))}
        />
      )}
      <button
        type="button"
        class="quiet"
        aria-label={`Stop sweeping ${name}`}
        onClick={() => vary(name, undefined)}
      >
        ×
      </button>
      {!range && (
        <p class="hint clipped read-as">
          {count(list.length, "value")}: {list.map(valueText).join(" | ")}
        </p>
      )}
    </fieldset>
  );
}

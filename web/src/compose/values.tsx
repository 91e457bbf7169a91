/** The inputs for one value of the spec, and for the values over which it is swept. */
import type { JSX } from "preact";
import { useKnown } from "../core/context";
import { count, rounded, valueText } from "../core/format";
import { numberOrText, readList } from "../core/numbers";
import { allows, isObject, nameOf, type Path, valueAt } from "../core/spec";
import { unitAt } from "../core/titles";
import type { Json, Schema } from "../core/types";
import { MODEL_UNITS, type Unit, unitOfField } from "../core/units";
import { DraftInput, NumberInput, Select } from "../parts/controls";
import { readTags } from "../parts/labels";
import { type Editor, useEditor } from "./draft";
import { listOf } from "./ranges";

interface Props {
  schema: Schema;
  path: Path;
  label: string;
  invalid: boolean;
  /** In which a number is typed and shown. */
  unit: Unit;
}

/** What holds where the spec gives nothing: what the schema implies, or for a cell's own coefficient that of all. */
function impliedValue({ filled }: Editor, schema: Schema, path: Path): Json | undefined {
  const isOwn = path[0] === "cells" && (path[2] === "model" || path[2] === "parameters");
  const shared = isOwn ? valueAt(filled, path.slice(2)) : undefined;
  return shared ?? schema["x-implied"];
}

export const shownValue = (editor: Editor, schema: Schema, path: Path): Json | undefined =>
  valueAt(editor.filled, path) ?? impliedValue(editor, schema, path);

/** A number that is wiped out leaves its field, or its whole tuple, as if it had never been given. */
function wipe({ set }: Editor, schema: Schema, path: Path): void {
  if (schema["x-optional"]) set(path.slice(0, -1), undefined);
  else if (typeof path[path.length - 1] === "number" || path[0] === "parameters") set(path, 0);
  else set(path, allows(schema, "null") ? null : undefined);
}

export function ValueInput({ schema, path, label, invalid, unit }: Props): JSX.Element {
  const editor = useEditor();
  const { draft, filled, set, setKind } = editor;
  const given = valueAt(draft.base, path);
  const value = typeof given === "string" ? given : valueAt(filled, path);
  const common = {
    id: nameOf(path),
    "aria-label": label,
    "aria-invalid": invalid,
    disabled: nameOf(path) in draft.vary,
  };
  if (schema.enum) {
    const choose = /\.(shape|pattern)$/.test(nameOf(path)) ? setKind : set;
    return (
      <select {...common} value={String(value)} onChange={(event) => choose(path, event.currentTarget.value)}>
        {schema.enum.map((word) => (
          <option key={word}>{word}</option>
        ))}
      </select>
    );
  }
  if (allows(schema, "boolean"))
    return <input {...common} type="checkbox" checked={value === true} onChange={() => set(path, !value)} />;
  if (allows(schema, "string"))
    return <DraftInput {...common} value={String(value ?? "")} onChange={(text) => set(path, text)} />;
  if (allows(schema, "array")) {
    return (
      <DraftInput
        {...common}
        value={[value ?? []].flat().join(", ")}
        onChange={(text) => set(path, readTags(text))}
      />
    );
  }
  const shown = (own: Json | undefined): string =>
    String(typeof own === "number" && unit.factor !== 1 ? rounded(own * unit.factor, 6) : (own ?? ""));
  const read = (text: string): Json => {
    const own = numberOrText(text);
    return typeof own === "number" && unit.factor !== 1 ? rounded(own / unit.factor, 12) : own;
  };
  return (
    <DraftInput
      {...common}
      class="number"
      inputMode="decimal"
      value={shown(value)}
      placeholder={shown(impliedValue(editor, schema, path))}
      onChange={(text) => (text.trim() ? set(path, read(text)) : wipe(editor, schema, path))}
    />
  );
}

export function SweptValues({ name }: { name: string }): JSX.Element {
  const { draft, filled, vary } = useEditor();
  const unit = unitOfField(name, unitAt(useKnown().schema, name), filled.units);
  const values = draft.vary[name];
  const range = isObject(values) ? values : undefined;
  const list = Array.isArray(values) ? values : listOf(range ?? {});
  const switchTo = (mode: string): void => {
    const ends = { from: list[0] ?? 0, to: list[list.length - 1] ?? 1, count: Math.max(list.length, 2) };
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
      {unit.symbol && <span class="hint">{MODEL_UNITS}</span>}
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

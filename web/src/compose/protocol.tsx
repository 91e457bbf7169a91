/** What one change of a protocol sets, and what it does to the cycle of the prestress. */
import type { ComponentChildren, JSX } from "preact";
import { useKnown } from "../core/context";
import { PRESTRESS } from "../core/protocol";
import { isObject, nameOf, type Path, pathOf, valueAt } from "../core/spec";
import { fieldTitle, schemaAt, TENSOR } from "../core/titles";
import type { Json, JsonObject } from "../core/types";
import { MODEL_UNITS } from "../core/units";
import { NumberInput, Select } from "../parts/controls";
import { useEditor } from "./draft";
import { Faults, faultsWithin, SweepButton } from "./field";
import { SweptValues } from "./values";

/** The cell that a name such as cells.1.model.K is for, or "" for all; and the field. */
function partsOf(name: string): [cell: string, field: string] {
  const path = pathOf(name);
  return path[0] === "cells" ? [String(path[1]), path.slice(2).join(".")] : ["", name];
}

const nameFrom = (cell: string, field: string): string =>
  cell && field !== PRESTRESS ? `cells.${cell}.${field}` : field;

interface SettingProps {
  name: string;
  /** What a sweep calls it. */
  swept: string;
  value: Json;
  /** Those that it may set. */
  fields: string[];
  onName: (name: string) => void;
  onValue: (value: Json | undefined) => void;
}

function Setting({ name, swept, value, fields, onName, onValue }: SettingProps): JSX.Element {
  const { schema } = useKnown();
  const { draft, filled } = useEditor();
  const range = Array.isArray(value) ? undefined : schemaAt(schema, name);
  const [cell, field] = partsOf(name);
  const present = (filled.cells?.length ?? 0) + (filled.scatter?.count ?? 0);
  const cells = Array.from({ length: Math.min(Math.max(present, cell ? Number(cell) + 1 : 0), 400) });
  const numbers = [value].flat();
  const change = (k: number, own: Json): void =>
    onValue(Array.isArray(value) ? numbers.map((old, place) => (place === k ? own : old)) : own);
  return (
    <div class="row tight setting">
      <Select
        label="Set"
        value={field}
        options={fields.map((own) => [own, fieldTitle(schema, own)])}
        onChange={(own) => onName(nameFrom(cell, own))}
      />
      {(cells.length > 1 || cell) && field !== PRESTRESS && (
        <Select
          label="of"
          value={cell}
          options={[["", "all cells"], ...cells.map((_, k): [string, string] => [String(k), `cell ${k}`])]}
          onChange={(own) => onName(nameFrom(own, field))}
        />
      )}
      {numbers.map((own, k) => (
        <NumberInput
          key={`${name} ${k}`}
          label={(Array.isArray(value) && TENSOR[k]) || "to"}
          value={own}
          onChange={(number) => change(k, number)}
          onText={(text) => change(k, text)}
        />
      ))}
      {filled.units && <span class="hint">{MODEL_UNITS}</span>}
      {range && <SweepButton schema={range} name={swept} value={value} />}
      <button
        type="button"
        class="quiet"
        aria-label={`Do not set ${name}`}
        onClick={() => onValue(undefined)}
      >
        ×
      </button>
      {swept in draft.vary && <SweptValues name={swept} />}
    </div>
  );
}

/** Its names hold dots, so it is always replaced whole. */
export function Settings({ path }: { path: Path }): JSX.Element {
  const { schema } = useKnown();
  const { draft, filled, faults, set, vary } = useEditor();
  const values = valueAt(filled, path) as JsonObject;
  const entries = Object.entries(values);
  const coefficients = Object.keys(schema.properties?.model?.properties ?? {});
  const parameters = Object.keys(filled.parameters ?? {}).map((key) => `parameters.${key}`);
  const fields = [...parameters, ...coefficients.map((key) => `model.${key}`), PRESTRESS];
  const present = (name: string): Json =>
    valueAt(filled, pathOf(partsOf(name)[1])) ?? schemaAt(schema, name)?.["x-implied"] ?? 0;
  const put = (place: number, ...entry: [string, Json][]): void => {
    const swept = `${nameOf(path)}.${entries[place]?.[0]}`;
    if (swept in draft.vary && entry[0]?.[0] !== entries[place]?.[0]) vary(swept, undefined);
    set(path, Object.fromEntries([...entries.slice(0, place), ...entry, ...entries.slice(place + 1)]));
  };
  const unused = fields.find((name) => !(name in values));
  return (
    <>
      {entries.map(([name, value], k) => (
        <Setting
          key={k}
          name={name}
          swept={`${nameOf(path)}.${name}`}
          value={value}
          fields={fields.filter(
            (own) => own === partsOf(name)[1] || !(nameFrom(partsOf(name)[0], own) in values),
          )}
          onName={(own) => put(k, [own, partsOf(own)[1] === partsOf(name)[1] ? value : present(own)])}
          onValue={(own) => (own === undefined ? put(k) : put(k, [name, own]))}
        />
      ))}
      <Faults
        faults={[
          ...faultsWithin(faults, path),
          ...faults.filter(({ pointer }) => pointer.startsWith(nameOf(path))),
        ]}
      />
      {unused && (
        <div>
          <button type="button" onClick={() => put(entries.length, [unused, present(unused)])}>
            Set another value
          </button>
        </div>
      )}
    </>
  );
}

/** Left out, null and given are three things here. `children` are the fields of a cycle that begins. */
export function Cycle({ path, children }: { path: Path; children: ComponentChildren }): JSX.Element {
  const { filled, set } = useEditor();
  const cycle = valueAt(filled, path);
  const states: Record<string, Json | undefined> = { "as before": undefined, begins: {}, ends: null };
  const other = cycle === null ? "ends" : "as before";
  return (
    <>
      <Select
        label="Cyclic stretch"
        value={isObject(cycle) ? "begins" : other}
        options={Object.keys(states)}
        onChange={(state) => set(path, states[state])}
      />
      {isObject(cycle) && children}
    </>
  );
}

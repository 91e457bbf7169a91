/** One field of the form: its inputs, its meaning, its sweep and its faults. */
import type { ComponentChildren, JSX } from "preact";
import { count, figure, sentenceOf } from "../core/format";
import { allows, isTuple, nameOf, type Path, pointerOf, pointsIn, valueAt } from "../core/spec";
import { TENSOR } from "../core/titles";
import type { Fault, Json, Schema } from "../core/types";
import { inRealUnits, isReal, type Unit, unitOfField } from "../core/units";
import { useEditor } from "./draft";
import { Slider } from "./slider";
import { SweptValues, shownValue, ValueInput } from "./values";

export interface Props {
  schema: Schema;
  path: Path;
}

export function Faults({ faults }: { faults: Fault[] }): JSX.Element {
  return (
    <>
      {faults.map(({ detail }) => (
        <p key={detail} class="fault">
          {sentenceOf(detail)}
        </p>
      ))}
    </>
  );
}

export const faultsWithin = (faults: Fault[], path: Path): Fault[] =>
  faults.filter(({ pointer }) => `${pointer}/`.startsWith(`${pointerOf(path)}/`));

function limitsOf(schema: Schema, unit: Unit): string {
  const { minimum, exclusiveMinimum, maximum } = (isTuple(schema) && schema.items) || schema;
  const shown = (limit = 0): string => figure(limit * unit.factor, 6);
  const least = minimum === undefined ? `over ${shown(exclusiveMinimum)}` : shown(minimum);
  const range = maximum === undefined ? "" : `${least} to ${shown(maximum)}`;
  const paper = schema["x-paper"] !== undefined && `paper: ${schema["x-paper"]}`;
  return [isReal(unit) ? unit.symbol : schema["x-unit"], range, paper].filter(Boolean).join(" · ");
}

export function SweepButton({
  schema,
  name,
  value,
}: {
  schema: Schema;
  name: string;
  value?: Json;
}): JSX.Element {
  const { draft, vary, sweep } = useEditor();
  const swept = name in draft.vary;
  return (
    <button
      type="button"
      class="quiet sweep"
      aria-label={`Sweep ${name}`}
      aria-pressed={swept}
      onClick={() => (swept ? vary(name, undefined) : sweep(name, schema, value))}
    >
      Sweep
    </button>
  );
}

/** A point has two inputs and a stress three, each with its schema, path and label. */
function partsOf(schema: Schema, path: Path, title: string): [Schema, Path, string][] {
  if (!isTuple(schema) || !schema.items) return [[schema, path, title]];
  const words = schema.maxItems === 3 ? TENSOR : ["first value", "second value"];
  const item = { ...schema.items, "x-optional": schema.default === undefined && !schema["x-implied"] };
  return words.map((word, k) => [
    { ...item, "x-implied": [schema["x-implied"]].flat()[k] },
    [...path, k],
    `${title}, ${word}`,
  ]);
}

/** `children` follow its inputs. */
export function Field({ schema, path, children }: Props & { children?: ComponentChildren }): JSX.Element {
  const editor = useEditor();
  const { draft, filled, faults } = editor;
  const title = schema.title ?? nameOf(path);
  const parts = partsOf(schema, path, title);
  const names = parts.map(([, own]) => nameOf(own));
  const own = [...faultsWithin(faults, path), ...faults.filter(({ pointer }) => names.includes(pointer))];
  const value = valueAt(filled, path);
  const isInJson = schema.items?.type === "array"; // where it stays in model units
  const unit = unitOfField(nameOf(path), schema["x-unit"], isInJson ? filled.units && {} : filled.units);
  const inputs = parts.map(([part, at, label]) => (
    <span key={label} class="input">
      <Slider schema={part} path={at} />
      <ValueInput schema={part} path={at} label={label} invalid={own.length > 0} unit={unit} />
      {(part.enum || allows(part, "number") || allows(part, "integer")) && (
        <SweepButton schema={part} name={nameOf(at)} value={shownValue(editor, part, at)} />
      )}
    </span>
  ));
  const real = isReal(unit) ? "" : inRealUnits(value, schema["x-unit"], filled.units);
  return (
    <div class="field">
      <label for={names[0]}>{title}</label>
      <div class="inputs">
        {isInJson ? <span class="hint">{count(pointsIn(value), "point")}; change them as JSON</span> : inputs}
        {unit.symbol && <span class="hint">{unit.symbol + real}</span>}
        {children}
      </div>
      {schema.description && (
        <p class="meaning">
          {schema.description.replace(
            / null for \w+.*?\./,
            allows(schema, "number") ? " Empty for never." : "",
          )}{" "}
          <span class="limits">{limitsOf(schema, unit)}</span>
        </p>
      )}
      {names.map((name) => name in draft.vary && <SweptValues key={name} name={name} />)}
      <Faults faults={own} />
    </div>
  );
}

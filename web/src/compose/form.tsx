/** The form, made from the schema. */
import type { JSX } from "preact";
import { count, sentenceOf } from "../core/format";
import { allows, fieldsOf, isObject, nameOf, type Path, pointerOf, pointsIn, valueAt } from "../core/spec";
import type { Fault, Json, Pair, Schema } from "../core/types";
import { newNeedle } from "./changes";
import { useEditor } from "./draft";
import { firstValues, SweptValues, ValueInput } from "./values";

interface Props {
  schema: Schema;
  path: Path;
}

function Faults({ faults }: { faults: Fault[] }): JSX.Element {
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

function limitsOf(schema: Schema): string {
  const { minimum, exclusiveMinimum, maximum } =
    schema.maxItems === 2 && schema.items ? schema.items : schema;
  const range =
    maximum === undefined ? "" : `${minimum ?? `over ${exclusiveMinimum}`} to ${maximum}`.replace(/-/g, "−");
  return [schema["x-unit"], range, schema["x-paper"] !== undefined && `paper: ${schema["x-paper"]}`]
    .filter(Boolean)
    .join(" · ");
}

function Field({ schema, path }: Props): JSX.Element {
  const { draft, filled, faults, vary } = useEditor();
  const title = schema.title ?? nameOf(path);
  const pair = schema.maxItems === 2 && schema.items;
  const parts: [Schema, Path, string][] = pair
    ? [0, 1].map((k) => [pair, [...path, k], `${title}, ${k ? "second" : "first"} value`])
    : [[schema, path, title]];
  const names = parts.map(([, own]) => nameOf(own));
  const own = faults.filter(
    ({ pointer }) => `${pointer}/`.startsWith(`${pointerOf(path)}/`) || names.includes(pointer),
  );
  const points = schema.items?.type === "array" ? pointsIn(valueAt(filled, path)) : null;
  return (
    <div class="field">
      <label for={names[0]}>{title}</label>
      <div class="inputs">
        {points !== null ? (
          <span class="hint">{count(points, "point")}; change them as JSON</span>
        ) : (
          parts.map(([part, at, label]) => (
            <span key={label} class="input">
              <ValueInput schema={part} path={at} label={label} invalid={own.length > 0} />
              {(part.enum || allows(part, "number")) && (
                <button
                  type="button"
                  class="quiet sweep"
                  aria-label={`Sweep ${nameOf(at)}`}
                  aria-pressed={nameOf(at) in draft.vary}
                  onClick={() =>
                    vary(
                      nameOf(at),
                      nameOf(at) in draft.vary ? undefined : firstValues(part, valueAt(filled, at)),
                    )
                  }
                >
                  Sweep
                </button>
              )}
            </span>
          ))
        )}
      </div>
      <p class="meaning">
        {schema.description?.replace(
          / null for \w+.*?\./,
          schema.type.includes("number") ? " Empty for never." : "",
        )}{" "}
        <span class="limits">{limitsOf(schema)}</span>
      </p>
      {names.map((name) => name in draft.vary && <SweptValues key={name} name={name} />)}
      <Faults faults={own} />
    </div>
  );
}

function List({ schema, path }: Props): JSX.Element {
  const { filled, set } = useEditor();
  const items = [valueAt(filled, path) ?? []].flat();
  const item = schema.items as Schema;
  const noun = (item.title ?? "item").toLowerCase();
  const fresh = (): Json =>
    item.properties?.t
      ? { t: items.length + 1 }
      : newNeedle(filled, item.properties?.position?.default as Pair);
  return (
    <>
      {items.map((_, k) => (
        <fieldset key={k} class="group">
          <legend>
            {item.title} {k + 1}
            <button type="button" class="quiet" onClick={() => set([...path, k], undefined)}>
              Remove
            </button>
          </legend>
          <Members schema={item} path={[...path, k]} />
        </fieldset>
      ))}
      <div>
        <button type="button" onClick={() => set([...path, items.length], fresh())}>
          Add a {noun}
        </button>
      </div>
    </>
  );
}

/** A part of the spec that can be switched off. */
function Optional({ schema, path }: Props): JSX.Element {
  const { filled, set } = useEditor();
  const on = isObject(valueAt(filled, path));
  return (
    <fieldset class={on ? "group" : "group off"}>
      <legend>
        <label class="inline">
          <input type="checkbox" checked={on} onChange={() => set(path, on ? null : {})} /> {schema.title}
        </label>
        <span class="hint">{schema.description?.split(". ")[0]?.replace(/\.?$/, ".")}</span>
      </legend>
      {on && <Members schema={schema} path={path} />}
    </fieldset>
  );
}

function Members({ schema, path }: Props): JSX.Element {
  const { filled, faults } = useEditor();
  const value = valueAt(filled, path);
  return (
    <>
      <Faults faults={faults.filter(({ pointer }) => pointer === pointerOf(path))} />
      {fieldsOf(schema, isObject(value) ? value : {}).map(([key, field]) => (
        <Part key={key} schema={field} path={[...path, key]} />
      ))}
    </>
  );
}

function Part({ schema, path }: Props): JSX.Element {
  const Kind = schema.items?.properties
    ? List
    : !schema.properties
      ? Field
      : allows(schema, "null")
        ? Optional
        : Members;
  return <Kind schema={schema} path={path} />;
}

export function Form({ schema }: { schema: Schema }): JSX.Element {
  const { filled } = useEditor();
  const fields = schema.properties ?? {};
  const part = (key: string): JSX.Element => <Part key={key} schema={fields[key] as Schema} path={[key]} />;
  const sections = Object.keys(fields).filter(
    (key) =>
      (fields[key]?.properties ?? fields[key]?.items?.properties) &&
      !["time", "output", "units", "start", filled.start ? "cell" : ""].includes(key),
  );
  return (
    <>
      <section class="panel" aria-label="The job">
        {["name", "tags", "time", "output", "units", filled.start ? "start" : ""].filter(Boolean).map(part)}
      </section>
      {sections.map((key) => (
        <section key={key} class="panel">
          <div class="row">
            <h2>{fields[key]?.title}</h2>
            <span class="hint">{fields[key]?.description?.split(". ")[0]?.replace(/\.?$/, ".")}</span>
          </div>
          {part(key)}
        </section>
      ))}
    </>
  );
}

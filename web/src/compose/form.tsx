/** The form, made from the schema. */
import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { allows, type Filled, fieldsOf, isObject, nameOf, type Path, pointerOf, valueAt } from "../core/spec";
import type { Schema } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { Manual } from "../parts/manual";
import { CellKey } from "../stage/cells";
import { useEditor } from "./draft";
import { Faults, Field, faultsWithin, type Props } from "./field";
import { AnotherSeed, Laws, Parameters } from "./laws";
import { Population } from "./population";
import { Cycle, Settings } from "./protocol";

const firstSentence = (schema: Schema): string | undefined =>
  schema.description?.split(". ")[0]?.replace(/\.?$/, ".");

/** An item of a list. It unfolds when it is added or dragged, and for a fault or a sweep within it. */
function Item({ schema, path, title, first }: Props & { title: string; first: boolean }): JSX.Element {
  const { draft, faults, selected, select, remove, moveUp } = useEditor();
  const name = nameOf(path);
  const [open, setOpen] = useState(first);
  const needed =
    selected === name ||
    faultsWithin(faults, path).length > 0 ||
    Object.keys(draft.vary).some((swept) => swept.startsWith(name));
  useLayoutEffect(() => setOpen((old) => old || needed), [needed]);
  const flip = (): void => {
    setOpen(!open);
    if (selected === name) select("");
  };
  return (
    <fieldset class={open ? "group" : "group off"} aria-label={title}>
      <legend>
        <button type="button" class="quiet fold" aria-expanded={open} onClick={flip}>
          {path[0] === "cells" && <CellKey cell={Number(path[1])} />}
          {title}
        </button>
        <button
          type="button"
          class="quiet"
          aria-label={`Remove ${title.toLowerCase()}`}
          onClick={() => remove(path)}
        >
          Remove
        </button>
        {path[0] === "cells" && path[1] !== 0 && (
          <button
            type="button"
            class="quiet"
            aria-label={`Move up ${title.toLowerCase()}`}
            onClick={() => moveUp(Number(path[1]))}
          >
            Move up
          </button>
        )}
      </legend>
      {open && <Members schema={schema} path={path} />}
    </fieldset>
  );
}

function List({ schema, path }: Props): JSX.Element {
  const MOST_UNFOLDED = 3;
  const { filled, faults, add } = useEditor();
  const items = [valueAt(filled, path) ?? []].flat();
  const item = schema.items as Schema;
  const noun = (item.title ?? "item").toLowerCase();
  return (
    <>
      <Faults faults={faults.filter(({ pointer }) => pointer === pointerOf(path))} />
      {items.map((_, k) => (
        <Item
          key={k}
          schema={item}
          path={[...path, k]}
          title={`${item.title} ${k}`}
          first={path[0] !== "cells" && items.length <= MOST_UNFOLDED}
        />
      ))}
      <div>
        <button type="button" disabled={items.length === schema.maxItems} onClick={() => add(path)}>
          Add {/^[aeiou]/.test(noun) ? "an" : "a"} {noun}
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
        <span class="hint">{firstSentence(schema)}</span>
      </legend>
      {on && <Members schema={schema} path={path} />}
    </fieldset>
  );
}

/** Whether a field would do nothing in this spec. */
function isIdle({ cells, scatter, obstacles }: Filled, path: Path): boolean {
  if (nameOf(path) === "model.contact_range") return !cells && !scatter && !obstacles?.length;
  return Boolean(scatter && !cells) && /^cell\.(center|angle)$/.test(nameOf(path));
}

function Members({ schema, path }: Props): JSX.Element {
  const { filled, faults } = useEditor();
  const value = valueAt(filled, path);
  const fields = fieldsOf(schema, isObject(value) ? value : {}).filter(
    ([key]) => !isIdle(filled, [...path, key]),
  );
  const terse = path[0] === "cells"; // `cell` and `model` have explained these
  return (
    <>
      <Faults faults={faults.filter(({ pointer }) => pointer === pointerOf(path))} />
      {fields.map(([key, field]) => (
        <Part key={key} schema={terse ? { ...field, description: undefined } : field} path={[...path, key]} />
      ))}
    </>
  );
}

function Part({ schema, path }: Props): JSX.Element {
  if (path[0] === "protocol" && path.length === 3 && path[2] === "set") return <Settings path={path} />;
  if (path[0] === "protocol" && path.length === 3 && path[2] === "cycle")
    return (
      <Cycle path={path}>
        <Members schema={schema} path={path} />
      </Cycle>
    );
  if (nameOf(path) === "laws") return <Laws schema={schema} path={path} />;
  if (isObject(schema.additionalProperties)) return <Parameters schema={schema} path={path} />;
  if (nameOf(path) === "noise.seed")
    return (
      <Field schema={schema} path={path}>
        <AnotherSeed path={path} />
      </Field>
    );
  if (schema.items?.properties) return <List schema={schema} path={path} />;
  if (!schema.properties) return <Field schema={schema} path={path} />;
  return allows(schema, "null") ? (
    <Optional schema={schema} path={path} />
  ) : (
    <Members schema={schema} path={path} />
  );
}

/** The panels, each with its page of the manual and its parts of the spec. The first part gives its title. */
const PANELS: [page: string, ...keys: string[]][] = [
  ["model", "model", "time"],
  ["laws", "laws", "parameters", "noise"],
  ["spec#fields", "cell"],
  ["experiments", "cells", "scatter"],
  ["spec#fields", "substrate"],
  ["experiments", "obstacles"],
  ["spec#fields", "needles"],
  ["experiments", "protocol"],
  ["numerics", "numerics", "output"],
];

export function Form({ schema }: { schema: Schema }): JSX.Element {
  const { filled } = useEditor();
  const fields = schema.properties ?? {};
  const part = (key: string): JSX.Element | undefined =>
    fields[key] && <Part key={key} schema={fields[key]} path={[key]} />;
  const panels = PANELS.filter(([, key = ""]) => key in fields && !(filled.start && key.startsWith("cell")));
  return (
    <>
      {panels.map(([page, ...keys]) => {
        const first = fields[keys[0] as string] as Schema;
        const shared = keys[0] === "cell" && (filled.cells || filled.scatter);
        return (
          <section key={keys[0]} class="panel" aria-label={first.title}>
            <div class="row">
              <h2>{first.title}</h2>
              <span class="hint">
                {shared ? "What each of the cells starts from." : firstSentence(first)}{" "}
                <Manual page={page}>Manual</Manual>
              </span>
            </div>
            {keys.map(part)}
          </section>
        );
      })}
      <Population />
      <section class="panel" aria-label="The job">
        <h2>The job</h2>
        {["name", "tags", "units"].map(part)}
        {filled.start && <BranchStart t={filled.start.t} />}
      </section>
    </>
  );
}

function BranchStart({ t }: { t: number }): JSX.Element {
  const { filled, faults, set } = useEditor();
  return (
    <div class="row">
      <span>It goes on from an earlier run, at t = {inUnit(t, unitOf(filled.units, "time"), 6)}.</span>
      <button type="button" onClick={() => set(["start"], undefined)}>
        Start afresh
      </button>
      <Faults faults={faultsWithin(faults, ["start"])} />
    </div>
  );
}

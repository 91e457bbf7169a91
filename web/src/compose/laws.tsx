/** The user's own laws: their formulas, their parameters, and the response that they give. */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useKnown } from "../core/context";
import { filledSpec, isObject, nameOf, type Path, pointerOf, valueAt, withFields } from "../core/spec";
import type { Fault, JsonObject, Schema } from "../core/types";
import { DraftInput, Select } from "../parts/controls";
import { Plot } from "../parts/plot";
import { withoutParameter } from "./changes";
import { type Editor, useEditor } from "./draft";
import { Faults, Field, type Props } from "./field";

const PAPERS: Record<string, string> = { protrusion: "beta * z / (sigma0 + abs(z))", traction: "K" };

/** Each takes the place of one formula, and brings its parameters. */
const READY: [title: string, law: string, formula: string, parameters: Record<string, number>][] = [
  ["The paper's response", "protrusion", PAPERS.protrusion as string, {}],
  ["A response that saturates sooner", "protrusion", "beta * tanh(z / half)", { half: 1.5 }],
  ["A response that is weaker on a stiff sheet", "protrusion", "beta * z / (sigma0 * mu + abs(z))", {}],
  ["No retraction beyond a threshold", "protrusion", `max(${PAPERS.protrusion}, -most)`, { most: 1.5 }],
  ["An electric field along y", "protrusion", `${PAPERS.protrusion} * (1 + E * ry)`, { E: 0.05 }],
  [
    "A source that attracts",
    "protrusion",
    `${PAPERS.protrusion} * (1 + C * (hypot(cx - sx, cy - sy) - hypot(x - sx, y - sy)))`,
    { C: 0.05, sx: 20, sy: 22 },
  ],
  ["Traction that grows with stiffness", "traction", "K * 2 * mu / (mu + 1)", {}],
];

function parametersOf({ filled }: Editor): JsonObject {
  const { parameters } = filled;
  return isObject(parameters) ? parameters : {};
}

function ReadyLaws(): JSX.Element {
  const known = useKnown();
  const editor = useEditor();
  const choose = (chosen: string): void => {
    const [, law, formula = "", parameters = {}] = READY.find(([title]) => title === chosen) ?? [];
    const fresh = Object.entries(parameters).filter(([name]) => !(name in parametersOf(editor)));
    const values = Object.fromEntries(fresh.map(([name, value]) => [`parameters.${name}`, value]));
    editor.overhaul((old) => {
      let draft = { ...old, base: withFields(known, old.base, { [`laws.${law}`]: formula, ...values }) };
      const words = JSON.stringify(filledSpec(known, draft.base).laws).split(/\W/);
      for (const name of Object.keys(parametersOf(editor)))
        if (!words.includes(name)) draft = withoutParameter(known, draft, name);
      return draft;
    });
  };
  return (
    <Select
      label="Start from"
      value=""
      options={[["", "a ready law…"], ...READY.map(([title]) => title)]}
      onChange={choose}
    />
  );
}

/** The formula again, with the word at the fault's column marked. */
function Marked({ formula, column }: { formula: string; column: number }): JSX.Element {
  const letters = [...formula];
  const rest = letters.slice(column - 1).join("");
  const [word = ""] = /^(\w+|.)/su.exec(rest) ?? [];
  return (
    <code class="marked">
      {letters.slice(0, column - 1).join("")}
      <mark>{word}</mark>
      {rest.slice(word.length)}
    </code>
  );
}

const unknownName = (fault: Fault | undefined): string | undefined =>
  /has "([A-Za-z]\w*)" at column \d+, which it cannot use/.exec(fault?.detail ?? "")?.[1];

function Formula({ schema, path }: Props): JSX.Element {
  const { filled, faults, set } = useEditor();
  const formula = String(valueAt(filled, path) ?? "");
  const own = faults.filter(({ pointer }) => pointer === pointerOf(path));
  const unknown = unknownName(own[0]);
  return (
    <div class="field formula">
      <label for={nameOf(path)}>{schema.title}</label>
      <DraftInput
        id={nameOf(path)}
        aria-invalid={own.length > 0}
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
        placeholder={PAPERS[String(path[1])]}
        value={formula}
        onChange={(text) => set(path, text.trim() ? text : null)}
      />
      {own[0]?.column && <Marked formula={formula} column={own[0].column} />}
      <Faults faults={own} />
      {unknown && (
        <div>
          <button type="button" onClick={() => set(["parameters", unknown], 1)}>
            Make {unknown} a parameter
          </button>
        </div>
      )}
    </div>
  );
}

function Response(): JSX.Element | null {
  const { response } = useEditor();
  const curves = useMemo(() => (response ? [{ x: response.z, y: response.protrusion }] : []), [response]);
  if (!response) return null;
  return (
    <div>
      <p class="hint">The protrusion at the front of a resting cell, in model units</p>
      <Plot label="The protrusion against z" curves={curves} least={0.1} xLabel="Tension z" height={130} />
    </div>
  );
}

export function Laws({ schema, path }: Props): JSX.Element {
  const { faults } = useEditor();
  return (
    <>
      <ReadyLaws />
      <Faults faults={faults.filter(({ pointer }) => pointer === pointerOf(path))} />
      {Object.entries(schema.properties ?? {}).map(([key, field]) => (
        <Formula key={key} schema={field} path={[...path, key]} />
      ))}
      <Response />
    </>
  );
}

function NewParameter(): JSX.Element {
  const editor = useEditor();
  const [name, setName] = useState("");
  const isSound = /^[A-Za-z]\w*$/.test(name) && !(name in parametersOf(editor));
  const add = (event: Event): void => {
    event.preventDefault();
    editor.set(["parameters", name], 1);
    setName("");
  };
  return (
    <form class="row tight" onSubmit={add}>
      <input
        aria-label="Name of a new parameter"
        placeholder="A name, such as E"
        value={name}
        onInput={(event) => setName(event.currentTarget.value.trim())}
      />
      <button type="submit" disabled={!isSound}>
        Add a parameter
      </button>
    </form>
  );
}

/** Those of all cells, or at the path of a cell its own values for them. */
export function Parameters({ schema, path }: Props): JSX.Element {
  const known = useKnown();
  const editor = useEditor();
  const isShared = path.length === 1;
  const field = (name: string): Schema => ({
    ...(schema.additionalProperties as Schema),
    type: "number",
    title: name,
  });
  const remove = (name: string): void => editor.overhaul((old) => withoutParameter(known, old, name));
  const at = (name: string): Path => [...path, name];
  return (
    <>
      <Faults faults={editor.faults.filter(({ pointer }) => pointer === pointerOf(path))} />
      {Object.keys(parametersOf(editor)).map((name) => (
        <Field key={name} schema={field(name)} path={at(name)}>
          {isShared && (
            <button type="button" class="quiet" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
              ×
            </button>
          )}
        </Field>
      ))}
      {isShared && <NewParameter />}
    </>
  );
}

export function AnotherSeed({ path }: { path: Path }): JSX.Element {
  const { draft, filled, set } = useEditor();
  const next = Number(valueAt(filled, path)) + 1 || 1;
  return (
    <button type="button" disabled={nameOf(path) in draft.vary} onClick={() => set(path, next)}>
      Another seed
    </button>
  );
}

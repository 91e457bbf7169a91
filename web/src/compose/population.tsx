/** The replicates of a draft, and the fields that are drawn for each. */
import type { JSX } from "preact";
import { useKnown } from "../core/context";
import { rounded } from "../core/format";
import { isObject, pathOf, valueAt } from "../core/spec";
import { fieldTitle, schemaAt } from "../core/titles";
import type { Json, JsonObject } from "../core/types";
import { MODEL_UNITS } from "../core/units";
import { NumberInput, Select } from "../parts/controls";
import { Manual } from "../parts/manual";
import { useEditor } from "./draft";
import { Faults } from "./field";

const DISTRIBUTIONS: Record<string, [string, string]> = {
  uniform: ["from", "to"],
  normal: ["mean", "SD"],
  lognormal: ["mean", "SD"],
};

const ANY_HEADING = { "cell.angle": { uniform: [0, 360] } };

/** A tenth of the present value to either side. */
function ruleAround(name: string, value: Json | undefined, distribution: string): JsonObject {
  const middle = typeof value === "number" ? value : 1;
  const spread = name === "cell.angle" ? 180 : rounded(Math.abs(middle) / 10 || 0.1, 4);
  return {
    [distribution]:
      distribution === "uniform"
        ? [rounded(middle - spread, 6), rounded(middle + spread, 6)]
        : [middle, spread],
  };
}

function Draws({ draw, onChange }: { draw: JsonObject; onChange: (draw: JsonObject) => void }): JSX.Element {
  const { schema } = useKnown();
  const { draft, filled } = useEditor();
  const members = (key: string, owner: unknown): string[] =>
    Object.keys(owner ?? {}).map((own) => `${key}.${own}`);
  const free = [
    "cell.angle",
    ...members("parameters", filled.parameters),
    ...members("model", filled.model),
    "substrate.mu",
  ].filter((name) => !(name in draw || name in draft.vary));
  const around = (name: string, distribution = name === "cell.angle" ? "uniform" : "normal"): JsonObject =>
    ruleAround(name, valueAt(filled, pathOf(name)) ?? schemaAt(schema, name)?.["x-implied"], distribution);
  const row = ([name, rule]: [string, Json]): JSX.Element => {
    const [distribution = "", given = []] = Object.entries(isObject(rule) ? rule : {})[0] ?? [];
    const numbers = [given].flat();
    const put = (k: number, value: Json): void =>
      onChange({
        ...draw,
        [name]: { [distribution]: [0, 1].map((own) => (own === k ? value : (numbers[own] ?? 0))) },
      });
    return (
      <fieldset key={name} class="row tight setting" aria-label={`Draw of ${name}`}>
        <Select
          label={fieldTitle(schema, name)}
          value={distribution}
          options={Object.keys(DISTRIBUTIONS)}
          onChange={(own) => onChange({ ...draw, [name]: around(name, own) })}
        />
        {DISTRIBUTIONS[distribution]?.map((label, k) => (
          <NumberInput
            key={label}
            label={label}
            value={numbers[k]}
            onChange={(value) => put(k, value)}
            onText={(text) => put(k, text)}
          />
        ))}
        {filled.units && name !== "cell.angle" && <span class="hint">{MODEL_UNITS}</span>}
        <button
          type="button"
          class="quiet"
          aria-label={`Do not draw ${name}`}
          onClick={() => onChange(Object.fromEntries(Object.entries(draw).filter(([own]) => own !== name)))}
        >
          ×
        </button>
      </fieldset>
    );
  };
  return (
    <>
      {Object.entries(draw).map(row)}
      <Select
        label="Let cells differ in"
        value=""
        options={[["", "choose…"], ...free.map((name): [string, string] => [name, fieldTitle(schema, name)])]}
        onChange={(name) => onChange({ ...draw, [name]: around(name) })}
      />
    </>
  );
}

export function Population(): JSX.Element {
  const { draft, filled, faults, setDraft } = useEditor();
  const { replicates, seed, draw, ...others } = draft.settings;
  const change = (changes: JsonObject): void =>
    setDraft({ ...draft, settings: { ...draft.settings, ...changes } });
  const flip = (): void =>
    replicates === undefined
      ? change({ replicates: 30, draw: filled.scatter || filled.start ? {} : ANY_HEADING })
      : setDraft({ ...draft, settings: others });
  return (
    <section class="panel" aria-label="Population">
      <div class="row">
        <h2>Population</h2>
        <span class="hint">
          Many cells for each condition, which differ in their noise and in what is drawn.{" "}
          <Manual page="populations">Manual</Manual>
        </span>
      </div>
      <div class="row">
        <label class="inline">
          <input type="checkbox" checked={replicates !== undefined} onChange={flip} /> Run replicates
        </label>
        {replicates !== undefined && (
          <>
            <NumberInput
              label="How many"
              value={replicates}
              onChange={(own) => change({ replicates: own })}
              onText={(own) => change({ replicates: own })}
            />
            <NumberInput
              label="Their seed"
              value={seed ?? filled.noise?.seed ?? 0}
              onChange={(own) => change({ seed: own })}
              onText={(own) => change({ seed: own })}
            />
          </>
        )}
      </div>
      {replicates !== undefined && (
        <Draws draw={isObject(draw) ? draw : {}} onChange={(own) => change({ draw: own })} />
      )}
      <Faults faults={faults.filter(({ pointer }) => /^\/(replicates|seed|draw)\b/.test(pointer))} />
    </section>
  );
}

/** The units of a job or a sweep, which change how it is shown and exported, and never its results. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ApiError, call } from "../core/api";
import { useKnown } from "../core/context";
import { commaFault, numberOrText } from "../core/numbers";
import { pathOf, valueAt, withValue } from "../core/spec";
import type { Json, JsonObject, Schema, Units } from "../core/types";
import { Ask } from "../parts/controls";
import { Manual } from "../parts/manual";

function read(text: string): Json {
  const fault = typeof numberOrText(text) === "string" && commaFault(text);
  if (fault) throw new ApiError(422, fault);
  return numberOrText(text);
}

export function EditUnits({ path, units }: { path: string; units: Units }): JSX.Element {
  const { gel, ...plain } = useKnown().schema.properties?.units?.properties ?? {};
  const ofGel = Object.entries(gel?.properties ?? {}).map(([key, field]): [string, Schema] => [
    `gel.${key}`,
    {
      ...field,
      title: `A gel's ${field.title?.replace("Thick", "thick")}`,
      description: key === "young_kpa" ? gel?.description : "",
    },
  ]);
  const fields = [...Object.entries(plain), ...ofGel];
  const [typed, setTyped] = useState<Record<string, string>>({});
  const textOf = (key: string): string =>
    typed[key] ?? String(valueAt(units as JsonObject, pathOf(key)) ?? "");
  const save = async (): Promise<void> => {
    const given = fields
      .filter(([key]) => textOf(key).trim())
      .reduce((all: Json | undefined, [key]) => withValue(all, {}, pathOf(key), read(textOf(key))), null);
    await call("PATCH", path, { units: given });
  };
  return (
    <Ask
      label="Units"
      confirm="Save"
      title="What the model's units stand for"
      act={save}
      reset={() => setTyped({})}
    >
      <p>
        The page, its pictures and its exports use them. Nothing is run again.{" "}
        <Manual page="export#units">How to choose them</Manual>
      </p>
      {fields.map(([key, field]) => (
        <div key={key} class="unit">
          <label for={`units-${key}`}>
            {field.title} {field["x-unit"] && `(${field["x-unit"]})`}
          </label>
          <input
            id={`units-${key}`}
            type="text"
            inputMode="decimal"
            autocomplete="off"
            value={textOf(key)}
            onInput={(event) => setTyped({ ...typed, [key]: event.currentTarget.value })}
          />
          <p class="meaning">{field.description}</p>
        </div>
      ))}
    </Ask>
  );
}

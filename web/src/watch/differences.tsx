/** How some runs differ, in their specs and their outcomes. */
import type { ComponentChildren, JSX } from "preact";
import { useKnown } from "../core/context";
import {
  count,
  doubtOf,
  figure,
  headingsOf,
  headingText,
  MEASURES,
  measureOf,
  mishapOf,
  outcomeOf,
  valueText,
} from "../core/format";
import { link } from "../core/route";
import { flatten, pointsIn, same } from "../core/spec";
import { fieldTitle, unitAt } from "../core/titles";
import type { Json, JsonObject } from "../core/types";
import { inUnit, type Unit, unitOf, unitOfField } from "../core/units";
import { CurveKey } from "../parts/plot";
import { Regime } from "../parts/regime";
import type { Run } from "./run";

/** Only a user's words are ever cut short. */
function shown(value: Json | undefined, unit: Unit): ComponentChildren {
  const numbers = [value].flat();
  if (unit.symbol && numbers.length > 0 && numbers.every((own) => typeof own === "number"))
    return `${numbers.map((own) => figure(own * unit.factor, 6)).join(", ")} ${unit.symbol}`;
  if (!Array.isArray(value)) return valueText(value ?? undefined);
  if (value.some(Array.isArray)) return count(pointsIn(value), "point");
  if (value.every((item) => typeof item === "number")) return value.map(valueText).join(", ");
  return value.map(String).map((word) => (
    <p key={word} class="clipped" title={word}>
      {word}
    </p>
  ));
}

export function Differences({ runs }: { runs: Run[] }): JSX.Element {
  const { schema } = useKnown();
  const units = runs[0]?.job.spec.units;
  const specs = runs.map(({ job }) => new Map(flatten(job.spec as JsonObject)));
  const names = [...new Set(specs.flatMap((spec) => [...spec.keys()]))].filter(
    (name) =>
      !/^(name$|start\.(?!t$))/.test(name) &&
      specs.some((spec) => !same(spec.get(name), specs[0]?.get(name))) &&
      specs.some((spec) => !same(spec.get(name) ?? [], [])),
  );
  const row = (title: string, cell: (run: Run, index: number) => ComponentChildren): JSX.Element => (
    <tr key={title}>
      <th scope="row">{title}</th>
      {runs.map((run, k) => (
        <td key={run.job.id}>{cell(run, k) || "–"}</td>
      ))}
    </tr>
  );
  const headings = headingsOf(runs.map(({ job }) => job.summary));
  const measured = Object.entries(MEASURES).filter(([name]) =>
    ["speed", "period", ...headings].includes(name),
  );
  return (
    <div class="differences by-job">
      <table>
        <thead>
          {row("Job", ({ job }, k) => (
            <>
              <CurveKey index={k} /> <a href={link(`jobs/${job.id}`)}>{job.id}</a>
            </>
          ))}
        </thead>
        <tbody>
          {names.map((name) =>
            row(fieldTitle(schema, name), (_, k) =>
              shown(specs[k]?.get(name), unitOfField(name, unitAt(schema, name), units)),
            ),
          )}
        </tbody>
        <tbody>
          {row("Outcome", ({ job }) => (
            <>
              <Regime name={outcomeOf(job)} />
              <p>{mishapOf(job)}</p>
              <p>{doubtOf(job)}</p>
            </>
          ))}
          {measured.map(([name, [title, dimension]]) =>
            row(title, ({ job }) => {
              const value = measureOf(job, name);
              if (headings.includes(name)) return headingText(value);
              return value === null ? "" : inUnit(value, unitOf(units, dimension));
            }),
          )}
        </tbody>
      </table>
    </div>
  );
}

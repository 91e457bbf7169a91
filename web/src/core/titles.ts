/** What the page calls a field of the spec. The server's pictures use the same words. */
import { pathOf } from "./spec";
import type { Schema, Units } from "./types";

/** The titles of these objects' members are clear alone. */
const GROUPS = ["model", "numerics", "time", "output", "substrate"];

const memberOf = (schema: Schema | undefined, step: string | number): Schema | undefined =>
  typeof step === "number"
    ? schema?.items
    : (schema?.properties?.[step] ?? (schema?.additionalProperties || undefined));

export const schemaAt = (schema: Schema, name: string): Schema | undefined =>
  pathOf(name).reduce(memberOf, schema);

export const TENSOR = ["Sxx", "Sxy", "Syy"];

/** Items count from 0, as they do in paths, messages and tables. */
function withIndex(title: string, list: Schema, index: number): string {
  if (list.maxItems === 3) return `${title} ${TENSOR[index]}`;
  if (list.maxItems !== 2) return `${title.replace(/s$/, "")} ${index}`;
  if (title.endsWith("range")) return `${title} ${index === 0 ? "start" : "end"}`;
  return `${title} ${index === 0 ? "x" : "y"}`;
}

const joined = (title: string, next: string): string =>
  title ? `${title} ${next.charAt(0).toLowerCase()}${next.slice(1)}` : next;

/** "model.e" is "Polarization e", and "needles[0].force[1]" is "Needle 0 force y". */
export function fieldTitle(root: Schema, name: string): string {
  const [, change, changed] = /^(protocol.*?)\.set\.(.*)/.exec(name) ?? [];
  if (change && changed) return joined(fieldTitle(root, change), fieldTitle(root, changed));

  const steps = pathOf(name);
  let [schema, title] = [root, ""];
  for (const [k, step] of steps.entries()) {
    const member = memberOf(schema, step);
    if (!member) return name;
    const own = member.title ?? String(step);
    if (typeof step === "number") title = withIndex(title, schema, step);
    else if (schema.additionalProperties) title = `${title.replace(/s$/, "")} ${step}`;
    else if (k + 1 === steps.length || !GROUPS.includes(step)) title = joined(title, own);
    schema = member;
  }
  return title || name;
}

/** A tuple's numbers have the tuple's unit, and a protocol's value that of the field which it sets. */
export function unitAt(root: Schema, name: string): string {
  const field = name.replace(/^protocol.*?\.set\./, "");
  return (
    schemaAt(root, field)?.["x-unit"] ??
    schemaAt(root, field.replace(/(\[\d+\]|\.\d+)$/, ""))?.["x-unit"] ??
    ""
  );
}

/** For an axis, whose numbers carry no unit. Beside a sweep's real `units`, they would be taken for those. */
export function axisTitle(root: Schema, name: string, units: Units): string {
  const [title, unit] = [fieldTitle(root, name), unitAt(root, name)];
  if (unit === "degree") return `${title} (°)`;
  return units && /length|time|stress/.test(unit) ? `${title} (model units)` : title;
}

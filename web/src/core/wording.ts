/** The server's messages in the page's own labels and units. The server writes for scripts and the command line. */
import { ApiError } from "./api";
import { nameOf, pathOf } from "./spec";
import { fieldTitle, unitAt } from "./titles";
import type { Fault, Schema, Units } from "./types";
import { inUnit, isReal, unitOfField } from "./units";

/** Such as model.e or needles[0].end. */
const FIELD = /(?<![\w."])[a-z]\w*(?:\[\d+\]|\.\w+)+/g;

/** A number that is no part of a name, and counts nothing. */
const AMOUNT =
  /(?<![\w.]|\w\[)-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?![\w%]|\.\d| (?:frames|nodes|points|values|jobs|of the))/g;

export interface Wording {
  schema: Schema;
  units: Units;
  /** What this page calls some fields, in place of their titles. */
  labels?: Record<string, string>;
}

export const withTitles = ({ schema, labels }: Wording, text: string): string =>
  text.replace(FIELD, (name) => labels?.[name] ?? fieldTitle(schema, name));

/** All amounts in a fault are of the kind of its field. */
export function faultText(wording: Wording, { pointer, detail }: Fault): string {
  const name = nameOf(pathOf(pointer.replace(/^\/base(?=\/)/, "")));
  if (name.startsWith("laws.")) return detail.replace(/^laws\.\w+/, "The formula"); // it quotes the user's text
  const kind = unitAt(wording.schema, name);
  const unit = unitOfField(name, kind, wording.units);
  if (isReal(unit) && !detail.includes('"') && !detail.includes("comma"))
    return withTitles(
      wording,
      detail.replace(AMOUNT, (amount) => inUnit(Number(amount), unit, 6)),
    );
  const isBare = wording.units && (unit.symbol || !kind) && detail.search(AMOUNT) >= 0;
  return withTitles(wording, detail) + (isBare ? " (in model units)" : "");
}

export const wordedFault = (wording: Wording, fault: Fault): Fault => ({
  ...fault,
  detail: faultText(wording, fault),
});

export function wordedError(wording: Wording, error: ApiError): ApiError {
  const faults = error.faults.map((fault) => wordedFault(wording, fault));
  const message = faults.map(({ detail }) => detail).join("; ") || withTitles(wording, error.message);
  return new ApiError(error.status, message, faults);
}

/** For a note on a file. `titles` are the page's labels of the options. */
export function withOptionTitles(titles: Record<string, string>, text: string): string {
  const labelOf = (name: string): string => `“${titles[name]?.replace(/ \(.*|,.*/, "")}”`;
  return text
    .replace(/\s*With curl, .*?@FILE\.|; and as curl .*?@FILE/g, "")
    .replace(/\b([a-z_]+)=([\w:-]+(?:[.,][\w:-]+)*)/g, (whole, name: string, value: string) => {
      if (!(name in titles)) return whole;
      return /^[A-Z]+$/.test(value) ? labelOf(name) : `${labelOf(name)} as ${value}`;
    })
    .replace(/\b[a-z]+_[a-z]+\b(?!\.\w)/g, (name) => (name in titles ? labelOf(name) : name));
}

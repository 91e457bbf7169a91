/** Numbers as people type them. A comma may mark decimals or thousands, or part a list. */
import type { Json } from "./types";

const THOUSANDS = /^\s*[-−]?[1-9]\d{0,2},\d{3}\s*$/;

/** A decimal comma and a typographic minus count. NaN for all that is no number, and for 1,000, which may be either. */
export const readNumber = (text: string): number =>
  !text.trim() || THOUSANDS.test(text) ? Number.NaN : Number(text.replace(",", ".").replace("−", "-"));

/** Text that is no number stays text, for the fault to be named. */
export const numberOrText = (text: string): number | string =>
  Number.isFinite(readNumber(text)) ? readNumber(text) : text;

/** A comma within a value marks decimals only where no comma stands between values. */
export function readList(text: string): Json[] {
  const list = text.replace(/^[,;\s]+|[,;\s]+$/g, "");
  const parted = /,\s|\s,/.test(list);
  return list
    .split(/[;\s]/.test(list) ? /,*[;\s][,;\s]*/ : ",")
    .filter(Boolean)
    .map((word) => (parted && word.includes(",") ? word : numberOrText(word)));
}

/** For text that was not read as a number: what to write instead, if its comma is the reason. */
export function commaFault(text: string): string | undefined {
  const word = text.trim();
  if (!/^[-−]?[\d.]+(,[-−]?[\d.]+)+$/.test(word)) return undefined;
  const remedy = THOUSANDS.test(word)
    ? `${word.replace(",", "")} or ${word.replace(",", ".")}`
    : "decimals with a point, and in a list a space after each comma";
  return `The comma in ${word} is ambiguous. Write ${remedy}`;
}

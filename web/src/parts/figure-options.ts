/** The options of a figure: how each is read from what is typed, and refused in the units of its field. */
import type { Query } from "../core/api";
import { figure } from "../core/format";
import { commaFault, numberOrText, readList } from "../core/numbers";
import type { Json, Pair } from "../core/types";
import { inUnit, labelled, type Unit } from "../core/units";
import { RANGES } from "../generated/tables";

/** An option of the picture's route. `read` throws for what it cannot take. */
export interface FigureOption {
  name: string;
  title: string;
  placeholder: string;
  read: (text: string) => string | number;
}

const [SCREEN_DPI, MOST_DPI] = RANGES.dpi;
const [SMALLEST_SIDE] = RANGES.width;
const PIXELS_PER_MM = SCREEN_DPI / 25.4;

const PRINT_DPI = 300;

function numberIn(value: Json): number {
  if (typeof value === "number") return value;
  throw new Error(commaFault(String(value)) ?? `"${value}" is not a number`);
}

const amount = (text: string): number => numberIn(numberOrText(text));

function amountWithin(text: string, title: string, [least, most]: Pair, symbol: string): number {
  const value = amount(text);
  if (value >= least && value <= most) return value;
  throw new Error(`${title} must be from ${least} to ${most} ${symbol}`);
}

function sizeOption(name: string, title: string, largestSide: number): FigureOption {
  const range: Pair = [Math.ceil(SMALLEST_SIDE / PIXELS_PER_MM), Math.floor(largestSide / PIXELS_PER_MM)];
  return {
    name,
    title: `${title} (mm)`,
    placeholder: "automatic",
    read: (text) => `${amountWithin(text, `The ${name}`, range, "mm")}mm`,
  };
}

export const commonOptions = (largestSide: number): FigureOption[] => [
  sizeOption("width", "Width", largestSide),
  sizeOption("height", "Height", largestSide),
  { name: "font_size", title: "Font size (pt)", placeholder: "automatic", read: amount },
  {
    name: "dpi",
    title: "PNG resolution (dpi)",
    placeholder: `${PRINT_DPI} with a size`,
    read: (text) => amountWithin(text, "The resolution", [SCREEN_DPI, MOST_DPI], "dpi"),
  },
];

export const scaleBarOption = (length: Unit): FigureOption => ({
  name: "scale_bar",
  title: labelled("Scale bar", length),
  placeholder: "0 for none",
  read: (text) => {
    const value = amount(text);
    if (value < 0) throw new Error("The scale bar cannot be negative");
    if (value === 0) return "none";
    return length.symbol === "µm" ? `${value}um` : value;
  },
});

/** As on the server, a time may lie half an `interval` beyond the frames. */
export function timesOption(time: Unit, [first, last]: Pair, interval: number): FigureOption {
  const modelTime = (value: Json): number => {
    const t = numberIn(value) / time.factor;
    if (t >= first - interval / 2 && t <= last + interval / 2) return t;
    const span = `${figure(first * time.factor, 6)} to ${inUnit(last, time, 6)}`;
    throw new Error(`There is no frame at t = ${inUnit(t, time, 6)}. The frames run from ${span}`);
  };
  return {
    name: "times",
    title: labelled("Times", time),
    placeholder: "five, evenly spread",
    read: (text) => readList(text).map(modelTime).join(),
  };
}

export const COLUMNS_OPTION: FigureOption = {
  name: "columns",
  title: "Frames in a row",
  placeholder: "up to six",
  read: amount,
};

export function queryOf(options: FigureOption[], typed: Record<string, string>): Query | Error {
  try {
    const given = options.filter(({ name }) => typed[name]?.trim());
    return Object.fromEntries(given.map(({ name, read }) => [name, read(typed[name]?.trim() ?? "")]));
  } catch (error) {
    return error as Error;
  }
}

/** The server's refusal begins with an option's name, where the reader knows its field's title. */
export function inFieldWords(options: FigureOption[], { message }: Error): Error {
  const own = options.find(({ name }) => message.startsWith(`${name} `));
  return new Error(own ? own.title + message.slice(own.name.length) : message);
}

/** The resolution of a PNG that has `size` on the screen, and whether the server's limit held it down. */
export function resolutionOf(
  { dpi, width, height }: Query,
  size: Pair,
  largestSide: number,
): [number, boolean] {
  const wanted = Number(dpi ?? (width || height ? PRINT_DPI : SCREEN_DPI));
  const most = Math.floor((SCREEN_DPI * largestSide) / Math.max(...size));
  return [Math.min(wanted, most), wanted > most];
}

/** Light or dark: as the system has it, until the user chooses. */
import { useEffect, useState } from "preact/hooks";

const system = matchMedia("(prefers-color-scheme: dark)");

const isDark = (): boolean =>
  (localStorage.getItem("theme") ?? (system.matches ? "dark" : "light")) === "dark";

function apply(): void {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  dispatchEvent(new Event("themed"));
}

system.addEventListener("change", apply);
apply();

export function switchTheme(): void {
  localStorage.setItem("theme", isDark() ? "light" : "dark");
  apply();
}

export function useDark(): boolean {
  const [dark, setDark] = useState(isDark);
  useEffect(() => {
    const follow = (): void => setDark(isDark());
    addEventListener("themed", follow);
    return () => removeEventListener("themed", follow);
  }, []);
  return dark;
}

export const cssColor = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

type Rgb = [number, number, number];

/** Blue for negative, the page's own tone for zero, and red for positive. Both halves have the same lightness. */
const DIVERGING: Record<string, Rgb[]> = {
  light: [
    [24, 79, 153],
    [132, 167, 213],
    [247, 247, 247],
    [218, 143, 131],
    [148, 32, 38],
  ],
  dark: [
    [140, 195, 255],
    [62, 108, 166],
    [27, 31, 38],
    [166, 78, 66],
    [255, 164, 140],
  ],
};

/** `share` runs from -1 to 1. */
export function diverging(share: number, dark: boolean): Rgb {
  const stops = DIVERGING[dark ? "dark" : "light"] as Rgb[];
  const place = 2 + 2 * Math.min(Math.max(share, -1), 0.9999);
  const [low, high] = stops.slice(Math.floor(place)) as [Rgb, Rgb];
  return low.map((value, k) => Math.round(value + (place % 1) * ((high[k] as number) - value))) as Rgb;
}

/** A picture of shares, row by row from the top. null is clear. */
export function rasterUrl(
  columns: number,
  rows: number,
  share: (column: number, row: number) => number | null,
  dark: boolean,
): string {
  const image = new ImageData(columns, rows);
  for (let k = 0; k < columns * rows; k++) {
    const value = share(k % columns, Math.floor(k / columns));
    if (value !== null) image.data.set([...diverging(value, dark), 255], 4 * k);
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

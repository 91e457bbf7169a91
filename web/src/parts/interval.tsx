/** A table's cell with a value and its interval. */
import type { JSX } from "preact";
import { figure } from "../core/format";

interface Props {
  value: number | null | undefined;
  bounds: { low: number | null; high: number | null } | undefined;
  factor: number;
  otherwise?: string;
}

export function Interval({ value, bounds, factor, otherwise = "–" }: Props): JSX.Element {
  if (typeof value !== "number") return <td>{otherwise}</td>;
  const { low = null, high = null } = bounds ?? {};
  return (
    <td>
      {figure(value * factor)}{" "}
      {low !== null && high !== null && (
        <span class="hint">
          {figure(low * factor)} to {figure(high * factor)}
        </span>
      )}
    </td>
  );
}

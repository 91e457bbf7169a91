/** What a run's summary says: in words, in figures, and as things to try. */
import type { JSX } from "preact";
import { useWording } from "../core/context";
import { MEASURES, measureOf } from "../core/format";
import type { Advice, Summary, Units } from "../core/types";
import { inUnit, unitOf } from "../core/units";
import { withTitles } from "../core/wording";

/** For the summaries of earlier releases, which do not explain themselves. */
const REGIMES: Record<string, string> = {
  stationary: "The cell stays where it is.",
  steady: "The cell crawls steadily.",
  turning: "The cell crawls along a curve.",
  oscillating: "The cell swings from side to side as it crawls.",
  irregular: "The cell moves irregularly.",
  stalled: "The cell crawled, and has stalled.",
  fragmented: "The cell has broken into pieces.",
  undetermined: "The run is too short to tell how the cell moves in the end.",
};

export function explanationOf({ explanation, ending, regime }: Summary): string {
  if (explanation) return explanation;
  if (ending === "vanished") return "The cell shrank to nothing.";
  return `${REGIMES[regime] ?? regime}${ending === "wall_contact" ? " It touched a wall." : ""}`;
}

export function FigureList({ figures }: { figures: [title: string, text: string][] }): JSX.Element {
  return (
    <dl class="figures">
      {figures.map(([title, text]) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

const SHOWN = [
  "speed",
  "period",
  "stop_period",
  "lateral_amplitude",
  "aspect_ratio",
  "path_length",
  "pinch_off",
  "contacts",
];

function namesFor({ cells = [], regime }: Summary): string[] {
  if (cells.length > 1) return ["speed", "alignment", "axis_alignment", "contacts"];
  return regime === "turning" ? [...SHOWN, "turning_rate"] : SHOWN;
}

export function figuresOf(summary: Summary, units: Units, names = namesFor(summary)): [string, string][] {
  const several = (summary.cells?.length ?? 1) > 1;
  const figures = Object.entries(MEASURES).flatMap(([name, [title, dimension]]): [string, string][] => {
    const value = names.includes(name) ? measureOf({ summary }, name) : null;
    return value === null
      ? []
      : [[several && name === "speed" ? "Mean speed" : title, inUnit(value, unitOf(units, dimension))]];
  });
  if (summary.contacts && names.includes("contacts"))
    figures.push(["Contacts", String(summary.contacts.length)]);
  if (summary.ending && summary.ending !== "end_time")
    figures.push(["Ended at", inUnit(summary.t, unitOf(units, "time"))]);
  return figures;
}

interface AdviceProps {
  summary: Summary;
  /** A link or a button that follows one piece of advice. */
  offer: (advice: Advice) => JSX.Element;
}

export function ThingsToTry({ summary: { advice = [] }, offer }: AdviceProps): JSX.Element | null {
  const wording = useWording(undefined);
  return advice.length === 0 ? null : (
    <ul class="advice" aria-label="What to try">
      {advice.map((own) => (
        <li key={own.text}>
          {withTitles(wording, own.text)} {Object.keys(own.set).length > 0 && offer(own)}
        </li>
      ))}
    </ul>
  );
}

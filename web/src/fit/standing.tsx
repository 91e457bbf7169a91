/** How a fit is doing, or how well it matched. */
import type { JSX } from "preact";
import { count } from "../core/format";
import type { Fit, FitCaveat, FitVerdict } from "../core/types";
import { StateBadge } from "../parts/feedback";

export const VERDICTS: Record<FitVerdict, string> = {
  good: "good fit",
  no_better_than_ellipse: "no better than an ellipse",
  poor: "poor fit",
};

const CAVEATS: Record<FitCaveat, string> = {
  at_bound: "at a bound",
  nothing_fixed: "no parameter fixed",
  undecided_front: "front undecided",
  loose_match: "loose match",
};

const caveatsOf = ({ caveats }: Fit): FitCaveat[] =>
  (Object.keys(CAVEATS) as FitCaveat[]).filter((name) => caveats?.[name]);

export const overlapText = (overlap: number): string => overlap.toFixed(3);

interface Judgement {
  verdict: FitVerdict;
  caveats?: FitCaveat[] | undefined;
}

/** A good fit with a caveat does not get the colour of success. */
export function VerdictBadge({ verdict, caveats = [] }: Judgement): JSX.Element {
  const kind = { good: caveats.length ? "" : "succeeded", no_better_than_ellipse: "", poor: "failed" }[
    verdict
  ];
  return (
    <>
      <span class={`badge ${kind}`}>{VERDICTS[verdict]}</span>{" "}
      {caveats.length > 0 && (
        <span class="hint caveats">{caveats.map((name) => CAVEATS[name]).join(", ")}</span>
      )}
    </>
  );
}

export function tallyOf(fit: Fit): string {
  const { verdicts, caveats } = fit;
  const { good = 0, no_better_than_ellipse: level = 0, poor = 0 } = verdicts ?? {};
  const parts = [
    count(good, "good fit"),
    level > 0 && `${level} no better than an ellipse`,
    poor > 0 && `${poor} poor`,
  ];
  const doubts = caveatsOf(fit).map((name) => `${CAVEATS[name]}: ${caveats?.[name]}`);
  return parts.filter(Boolean).join(", ") + (doubts.length ? ` (${doubts.join(", ")})` : "");
}

export function FitStanding({ fit }: { fit: Fit }): JSX.Element {
  const { state, cells, cells_done, overlap, verdicts } = fit;
  const only = cells === 1 && Object.entries(verdicts ?? {}).find(([, number]) => number > 0)?.[0];
  const detail = (): string => {
    if (overlap === null) return fit.error?.message ?? `${cells_done} of ${count(cells, "cell")}`;
    return only ? `overlap ${overlapText(overlap)}` : tallyOf(fit);
  };
  return (
    <div class="row standing">
      {only ? (
        <VerdictBadge verdict={only as FitVerdict} caveats={caveatsOf(fit)} />
      ) : (
        <StateBadge state={state} />
      )}
      {state === "running" && <progress aria-label={`Progress of fit ${fit.id}`} value={fit.progress} />}
      <span class="hint brief">{detail()}</span>
    </div>
  );
}

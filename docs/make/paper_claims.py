"""The paper's claims. Each is a rule that turns one scheme's runs into a verdict and its evidence."""
from typing import Callable, Iterable

import numpy as np
from paper_runs import POLARIZATIONS, SHAPE_E, SHAPE_K, Results

from support.features import front_kinks, needle_stages, wrinkle_features
from support.runs import Run

Finding = tuple[str, str]
AGREES, ELSEWHERE, DISAGREES = "agrees", "agrees at other values", "does not agree"
CLAIMS: list[tuple[str, Callable[[Results], Finding]]] = []


def claim(text: str) -> Callable[[Callable[[Results], Finding]], None]:
    return lambda rule: CLAIMS.append((text, rule))


def verdict(holds: bool, holds_elsewhere: bool = False) -> str:
    return AGREES if holds else ELSEWHERE if holds_elsewhere else DISAGREES


def listed(values: Iterable[float], form: str = "g") -> str:
    return ", ".join(format(value, form) for value in values) or "none"


def swings(run: Run) -> bool:
    """Still swinging in the last half of the run, by 0.01 or more."""
    return run.summary["period"] is not None and run.summary["lateral_amplitude"] >= 0.01


@claim("The ring pinches off at its rear, which retracts before the front protrudes (e = 2)")
def _(runs: Results) -> Finding:
    run = runs["transition"]
    t = run.summary["pinch_off"]
    start, later = (
        points.real[abs(points.imag) < 0.1]
        for points in (run.contours(0)[0], run.contours(int(t / 0.05) - 1)[0])
    )
    rear, front = later.min() - start.min(), later.max() - start.max()
    return (
        verdict(rear > 2 * front),
        f"Pinch-off at t = {t}; just before, the rear has moved {rear:.2f} and the front {front:.2f}",
    )


@claim("For e < 2 the crescent crawls at constant speed")
def _(runs: Results) -> Finding:
    low = [e for e in POLARIZATIONS if e < 2]
    steady = [runs[e].summary["regime"] in ("steady", "turning") for e in low]
    return verdict(all(steady), any(steady)), "; ".join(f"e = {e}: {runs[e].summary['regime']}" for e in low)


@claim("At fixed K, the aspect ratio falls as e rises")
def _(runs: Results) -> Finding:
    ratios = [1 / runs[3, e].summary["aspect_ratio"] for e in SHAPE_E]
    return verdict(all(np.diff(ratios) < 0)), f"{listed(ratios, '.2f')} at e = {listed(SHAPE_E)}, K = 3"


@claim("At fixed e, a larger K lengthens the horns and lowers the aspect ratio")
def _(runs: Results) -> Finding:
    def holds(e: float) -> bool:
        weak, strong = runs[SHAPE_K[0], e], runs[SHAPE_K[-1], e]
        longer = strong.track["horn_left"][-1] > weak.track["horn_left"][-1]
        return longer and strong.summary["aspect_ratio"] > 1.02 * weak.summary["aspect_ratio"]

    found = [e for e in SHAPE_E if holds(e)]
    evidence = f"From K = {SHAPE_K[0]} to {SHAPE_K[-1]}, so at e = {listed(found)}, of {listed(SHAPE_E)}"
    return verdict(len(found) == len(SHAPE_E), bool(found)), evidence


@claim("For e from 2 to 4 the cell oscillates, with its horns out of phase")
def _(runs: Results) -> Finding:
    found = [e for e in POLARIZATIONS if swings(runs[e]) and runs[e].summary["horn_phase"] > 120]
    stalled = [e for e in POLARIZATIONS if runs[e].summary["regime"] == "stalled"]
    return (
        verdict({2, 3, 4} <= set(found), bool(found)),
        f"So at e = {listed(found)}; stalled at {listed(stalled)}",
    )


@claim("Frequency and speed fall together as e rises")
def _(runs: Results) -> Finding:
    found = [e for e in POLARIZATIONS if swings(runs[e])]
    speeds, rates = [runs[e].summary["speed"] for e in found], [1 / runs[e].summary["period"] for e in found]
    correlation = np.corrcoef(speeds, rates)[0, 1]
    holds = speeds[-1] < speeds[0] and rates[-1] < rates[0] and correlation > 0.7
    evidence = (
        f"From e = {found[0]} to {found[-1]}: speed {speeds[0]:.2f} to {speeds[-1]:.2f}, "
        f"frequency {rates[0]:.2f} to {rates[-1]:.2f}"
    )
    return verdict(holds and found[0] <= 2, holds), f"{evidence}; correlation {correlation:.2f}"


@claim("The mean path of an oscillating cell curves, and more so at higher e")
def _(runs: Results) -> Finding:
    found = [e for e in POLARIZATIONS if swings(runs[e])]
    rates = [abs(runs[e].summary["turning_rate"]) for e in found]
    holds = max(rates) > 0.5 and np.corrcoef(found, rates)[0, 1] > 0.5
    return verdict(holds), f"Degrees for each unit of time: {listed(rates, '.1f')} at e = {listed(found)}"


@claim("From e = 5 on, kinks form on the front")
def _(runs: Results) -> Finding:
    high = [e for e in POLARIZATIONS if e >= 5]
    shares = [front_kinks(runs[e], range(50, 108)) for e in high]
    evidence = f"The front has a dent in {listed(shares, '.0%')} of the frames at e = {listed(high)}"
    return verdict(min(shares) > 0.1, max(shares) > 0.1), evidence


@claim("From e = 5 on, the motion is irregular")
def _(runs: Results) -> Finding:
    high = [e for e in POLARIZATIONS if e >= 5]
    found = [e for e in high if runs[e].summary["regime"] == "irregular"]
    return verdict(found == high, bool(found)), f"Irregular at e = {listed(found)}, of {listed(high)}"


@claim("Actin flows faster at the horns than at the front")
def _(runs: Results) -> Finding:
    (edge,) = runs["wrinkles"].data("latest", "layers=flow")["contours"]
    x, flow = np.array(edge["points"])[:, 0], np.hypot(*np.array(edge["flow"]).T)
    return (
        verdict(flow[x.argmin()] > flow[x.argmax()]),
        f"{flow[x.argmin()]:.1f} against {flow[x.argmax()]:.1f}",
    )


def wrinkle_claim(text: str, feature: str, holds: Callable[[float], bool], evidence: str) -> None:
    @claim(text)
    def _(runs: Results) -> Finding:
        value = wrinkle_features(runs["wrinkles"])[feature]
        return verdict(holds(value)), evidence.format(value)


wrinkle_claim(
    "Wrinkles fan out in front",
    "front_spread",
    lambda value: value > 25,
    "Their directions spread by {:.0f}°",
)
wrinkle_claim(
    "Wrinkles behind are nearly parallel",
    "rear_spread",
    lambda value: value < 8,
    "Their directions spread by {:.0f}°",
)
wrinkle_claim(
    "Wrinkles behind are longer", "rear_over_front", lambda value: value > 1.5, "{:.1f} times as long"
)
wrinkle_claim(
    "The rearward flanks have nearly none",
    "flank_over_rear",
    lambda value: value < 0.25,
    "{:.0%} of the rear length",
)


def leaves(run: Run) -> Finding:
    summary = run.summary
    evidence = f"It is at x = {summary['x']:.1f} by t = {summary['t']}, with speed {summary['speed']:.2f}"
    return verdict(summary["x"] > 5 and summary["speed"] > 0.3), evidence


claim("A brief push makes a disc leave as a crescent")(lambda runs: leaves(runs["push"]))
claim("A brief pull makes an ellipse follow as a crescent")(lambda runs: leaves(runs["pull"]))


@claim("A pulled disc elongates along the pull, and stops")
def _(runs: Results) -> Finding:
    run = runs["pull-disc"]
    points = np.concatenate(run.contours())
    ratio, regime = np.ptp(points.real) / np.ptp(points.imag), run.summary["regime"]
    return (
        verdict(ratio > 1.3 and regime in ("stationary", "stalled")),
        f"It ends {ratio:.1f} times as long as wide, {regime}",
    )


@claim("With a needle behind it, a cell leaves sideways and then turns toward the needle")
def _(runs: Results) -> Finding:
    sideways, homing = needle_stages(runs["needle-turn"], -11 + 3j)
    return (
        verdict(min(sideways, homing) >= 1),
        f"It crawls sideways for {sideways:g} units of time, then toward the needle for {homing:g}",
    )


@claim("Midway between two rigid walls the path is straight")
def _(runs: Results) -> Finding:
    summary = runs["centred"].summary
    return (
        verdict(abs(summary["y"]) < 0.05 * summary["x"]),
        f"It strays {abs(summary['y']):.2f} in {summary['x']:.1f}",
    )


@claim("The path curves into a rigid wall")
def _(runs: Results) -> Finding:
    summary = runs["durotaxis-rigid"].summary
    return (
        verdict(summary["ending"] == "wall_contact"),
        f"It ends as `{summary['ending']}` at t = {summary['t']:.1f}",
    )


@claim("The path curves away from a free edge")
def _(runs: Results) -> Finding:
    summary = runs["durotaxis-free"].summary
    return verdict(summary["y"] > 2), f"It moves {summary['y']:.1f} away in {summary['x']:.1f}"

"""The markers against the reference cases, against themselves, and against a refined level set."""
import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from bench.costs import Report, run_once, with_numerics
from support.reference import FOLDER, LEVEL_SET_CASES, LEVEL_SET_LIMITS, apart, case_of, errors_of
from support.runs import Run

SPACINGS, FINEST = (0.16, 0.08, 0.04), 0.015
ANGLES = (7, 17, 30, 45, 90, 133.3, 201)
STEP = {"preset": "durotaxis-step", "time": {"end": 20}}


def solve(folder: Path, spec: dict, **numerics: object) -> Run:
    return run_once(folder, with_numerics(spec, **numerics)).run


def percents(shares: Iterable[float]) -> str:
    return ", ".join(f"{100 * share:.2g}%" for share in shares)


def gait_errors(run: Run, expected: dict) -> list[float]:
    return [abs((run.summary[key] or np.inf) / expected[key] - 1) for key in ("speed", "period")]


def measure_references(folder: Path, report: Report) -> None:
    for name in sorted(path.stem for path in FOLDER.glob("*.json")):
        spec, expected = case_of(name)
        if "noise" in spec:  # it holds statistics, which the tests compare
            continue
        run = solve(folder, spec, scheme="markers")
        if "period" in expected:
            errors = gait_errors(run, expected)
            report(f"`{name}`: the speed and the period", percents(errors), "2%", max(errors) <= 0.02)
            continue
        path, area, outline = errors_of(run, expected)
        most = 0.01 if spec.get("substrate", {}).get("box") else 0.003
        measured = f"{percents([path, area])}, {outline:.2g}"
        report(f"`{name}`: the path, the area and the outline", measured, percents([most]), path <= most)


def measure_order(folder: Path, report: Report) -> None:
    for name in ("crescent", "pull", "push"):
        spec = {"preset": name, "time": {"end": 10}}
        finest = solve(folder, spec, spacing=FINEST)
        errors = [apart(finest, solve(folder, spec, spacing=spacing)) for spacing in SPACINGS]
        order = np.polyfit(np.log(SPACINGS), np.log(errors), 1)[0]
        report(
            f"`{name}` to t = 10 at the spacings {SPACINGS}, against {FINEST}",
            f"{percents(errors)}; order {order:.1f}",
            "order 3",
            order >= 3,
        )


def measure_turning(folder: Path, report: Report) -> None:
    straight = solve(folder, {"preset": "crescent"})
    turned = (solve(folder, {"preset": "crescent", "cell": {"angle": angle}}) for angle in ANGLES)
    distances = [
        abs(run.path * np.exp(-1j * np.radians(angle)) - straight.path).max()
        for run, angle in zip(turned, ANGLES)
    ]
    worst = max(distances) / straight.summary["path_length"]
    report(f"`crescent` turned by {len(ANGLES)} angles, the worst", percents([worst]), "0.1%", worst < 1e-3)


def report_approach(report: Report, work: str, errors: Iterable[float]) -> None:
    errors = list(errors)
    report(f"`weno5` at {SPACINGS}: {work}", percents(errors), "falling", errors == sorted(errors)[::-1])


def solve_level_sets(folder: Path, runs: Iterable[tuple[dict, float]]) -> list[Run]:
    """Each spec at its spacing. Nothing is timed here, so all cores work."""
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(lambda run: solve(folder, run[0], scheme="weno5", spacing=run[1]), runs))


def measure_approach(folder: Path, report: Report) -> None:
    gait, _ = case_of("gait")
    runs = solve_level_sets(folder, [(spec, spacing) for spec in (gait, STEP) for spacing in SPACINGS])
    swinging, crossing = solve(folder, gait), solve(folder, STEP)
    speeds, periods = zip(*(gait_errors(run, swinging.summary) for run in runs[: len(SPACINGS)]))
    report_approach(report, "`gait`, from the markers' speed", speeds)
    report_approach(report, "`gait`, from the markers' period", periods)
    paths = (apart(crossing, run) for run in runs[len(SPACINGS) :])
    report_approach(report, "`durotaxis-step` to t = 20, from the markers' path", paths)


def measure_level_set(folder: Path, report: Report) -> None:
    cases = [case_of(name) for name in LEVEL_SET_CASES]
    for spacing, limits in LEVEL_SET_LIMITS.items():
        runs = solve_level_sets(folder, [(spec, spacing) for spec, _ in cases])
        worst = np.max([errors_of(run, expected) for run, (_, expected) in zip(runs, cases)], axis=0)
        report(
            f"`weno5` at {spacing} on {len(cases)} cases: the worst path, area and outline",
            f"{percents(worst[:2])}, {worst[2]:.2g}",
            f"{percents(limits[:2])}, {limits[2]:.2g}",
            (worst <= limits).all(),
        )


def measure(folder: Path, report: Report) -> None:
    for part in (measure_references, measure_order, measure_turning, measure_approach, measure_level_set):
        part(folder, report)

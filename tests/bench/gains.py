"""Swinging cells and colonies, against the build in the folder KERATO_BENCH_BEFORE if that is set."""
import json
import os
import subprocess
from pathlib import Path

from bench.cells import colony
from bench.costs import Cost, Report, run_once
from support.runs import KERATO

BEFORE = os.environ.get("KERATO_BENCH_BEFORE")
SWINGING = {"preset": "standard", "model": {"e": 3}}


def compare(folder: Path, report: Report, work: str, spec: dict, target: float, repeats: int) -> list[Cost]:
    """The two builds take turns, so that both meet the same load."""
    programs = [KERATO, *([Path(BEFORE, "kerato")] if BEFORE else [])]
    rounds = [[run_once(folder, spec, 1, program) for program in programs] for _ in range(repeats)]
    costs = [min(own, key=lambda cost: cost.seconds) for own in zip(*rounds)]
    if BEFORE:
        gain = costs[1].seconds / costs[0].seconds
        measured = f"{costs[0].seconds:.3g} s against {costs[1].seconds:.3g} s; {gain:.2f} times as fast"
        report(work, measured, f"{target:g}", gain >= target)
    else:
        report(work, f"{costs[0].seconds:.3g} s")
    return costs


def measure(folder: Path, report: Report) -> None:
    compare(folder, report, "`standard` at e = 3", SWINGING, 2.5, 3)
    preview = subprocess.run(
        [KERATO, "preview", "-"], input=json.dumps(SWINGING), text=True, capture_output=True
    )
    complete = json.loads(preview.stdout)["complete"]
    report("Its preview", "complete" if complete else "cut short", "complete", complete)
    compare(folder, report, "`standard`", {"preset": "standard"}, 1.5, 5)
    compare(folder, report, "`bipedal`", {"preset": "bipedal"}, 2, 5)
    compare(folder, report, "25 cells to t = 15", colony(25, 15), 5, 1)


def measure_colony(folder: Path, report: Report) -> None:
    now, *before = compare(folder, report, "100 cells to t = 30", colony(100, 30), 8, 1)
    for old in before:
        report(
            "Their memory",
            f"{now.megabytes:.0f} MB",
            f"{old.megabytes:.0f} MB",
            now.megabytes <= old.megabytes,
        )
    if not before:
        report("Their memory", f"{now.megabytes:.0f} MB")

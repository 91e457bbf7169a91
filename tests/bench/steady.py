"""Steady states and their branches."""
import json
import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from bench.costs import Report, cost_of
from bench.populations import timed

STANDARD = {"preset": "standard"}


def time_steady(folder: Path, spec: dict, *options: str) -> tuple[float, float, dict]:
    folder.mkdir(exist_ok=True)
    (folder / "spec.json").write_text(json.dumps(spec))
    seconds, megabytes, _ = timed(
        "steady", folder / "spec.json", "-o", folder / "out", "--threads=1", *options
    )
    report = json.loads((folder / "out/steady.json").read_text())
    shutil.rmtree(folder / "out")
    return seconds, megabytes, report


def measure(folder: Path, report: Report) -> None:
    run = cost_of(folder, STANDARD).seconds
    one = min(time_steady(folder, STANDARD)[0] for _ in range(5))
    report("The state of `standard`", f"{one:.2f} s, or {one / run:.1f} times its run", "3", one <= 3 * run)
    seconds, megabytes, found = time_steady(folder, STANDARD, "vary=model.e:0:2.3")
    report(
        "Its branch from e = 0, round the fold and back, with 17 runs",
        f"{seconds:.1f} s and {megabytes:.0f} MB for {len(found['states'])} states",
        "5 s and 100 MB",
        seconds <= 5 and megabytes <= 100,
    )


def random_spec(seed: int) -> dict:
    chance = random.Random(seed)
    radius = chance.uniform(2, 4.5)
    ranges = {
        "beta": (2, 3),
        "gamma": (0.6, 1),
        "K": (2, 6),
        "e": (0, 2),
        "sigma0": (0.6, 2.5),
        "edge_tension": (0.005, 0.05),
    }
    return {
        "model": {name: chance.uniform(*ends) for name, ends in ranges.items()},
        "substrate": {"nu": chance.uniform(0.22, 0.32)},
        "cell": {"outer_radius": radius, "inner_radius": 0.57 * radius, "notch": {"depth": 0.29 * radius}},
        "time": {"end": 100},
    }


def measure_random_cells(folder: Path, report: Report) -> None:
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda seed: time_steady(folder / str(seed), random_spec(seed))[2], range(170)))
    steady = [own for own in found if own["run"]["regime"] == "steady"]
    errors = [abs(own["states"][0]["speed"] / own["run"]["speed"] - 1) for own in steady if own["states"]]
    report(
        "States of random cells that crawl steadily",
        f"{len(errors)} of {len(steady)}",
        "all",
        len(errors) == len(steady),
    )
    near = sum(error <= 1e-3 for error in errors)
    report(
        "Those within 0.1% of their run's speed",
        f"{near}; the worst is at {100 * max(errors):.3f}%",
        "all",
        near == len(errors),
    )

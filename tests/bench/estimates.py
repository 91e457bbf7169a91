"""The estimate against what runs really cost, over seeded samples of specs."""

import csv
import json
import math
import shutil
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random

import numpy as np

from bench.costs import Report, run_once
from support.daemon import Daemon

CLAIM = 3
PARTS = ("time", "steps", "time of a step", "memory")


def by_logarithm(random: Random, low: float, high: float) -> float:
    return float(f"{math.exp(random.uniform(math.log(low), math.log(high))):.3g}")


def random_model(random: Random) -> dict:
    """Each coefficient keeps its default about half of the time, as in the specs that people write."""
    ranges = {
        "K": (1, 10),
        "sigma0": (0.5, 3),
        "beta": (1.5, 4),
        "gamma": (0.5, 1.2),
        "edge_tension": (0.01, 0.3),
        "polarization_lag": (0.002, 0.2),
    }
    model = {name: by_logarithm(random, *ends) for name, ends in ranges.items() if random.random() < 0.45}
    return {"e": random.choice([0, by_logarithm(random, 0.3, 2), by_logarithm(random, 0.5, 11)]), **model}


def random_cell(random: Random) -> dict:
    size, kind = by_logarithm(random, 0.75, 1.6), random.random()
    if kind < 0.15:
        return {"shape": "disc", "radius": 2.9 * size}
    if kind < 0.3:
        return {"shape": "ellipse", "radii": [2 * size, 4.2 * size]}
    notch = {"depth": 0.8 * size, "skew": random.choice([0, 0.1])}
    return {"outer_radius": 3.5 * size, "inner_radius": 2 * size, "notch": notch}


def random_substrate(random: Random) -> dict:
    period = random.choice([10, by_logarithm(random, 1, 20)])
    patterns = [
        {"pattern": "step", "position": random.uniform(0, 12)},
        {"pattern": "gradient", "position": -8, "length": by_logarithm(random, 10, 60)},
        {"pattern": "stripes", "period": period, "width": period / 2},
        {"pattern": "inclusion", "center": [random.uniform(5, 14), random.uniform(0, 6)]},
    ]
    substrate = {}
    if random.random() < 0.5:
        substrate["stiffness"] = {**random.choice(patterns), "ratio": by_logarithm(random, 0.3, 10)}
    if random.random() < (0.06 if substrate else 0.3):
        side = by_logarithm(random, 9, 40)
        substrate["box"] = {"x": [-10, 80], "y": [-side, side], "bottom": random.choice(["rigid", "free"])}
    return substrate


def random_spec(random: Random) -> dict:
    cell = random_cell(random)
    pushed = "shape" in cell or random.random() < 0.1
    return {
        "model": random_model(random),
        "cell": cell,
        "substrate": random_substrate(random),
        "needles": [{"position": [-6, 0], "force": [by_logarithm(random, 20, 100), 0], "end": 1}] * pushed,
        "output": {"frame_interval": random.choice([0.25, 0.25, 0.05])},
    }


def marker_spec(random: Random) -> dict:
    spacing = random.choice([0.08, 0.08, by_logarithm(random, 0.04, 0.16)])
    end, spec = by_logarithm(random, 5, 40), random_spec(random)
    if len(spec["substrate"]) == 2:  # stiffness in a box is slow
        end /= 10
    return {**spec, "numerics": {"spacing": spacing}, "time": {"end": end}}


def level_set_spec(random: Random) -> dict:
    spacing = random.choice([0.08, by_logarithm(random, 0.06, 0.2)])
    numerics = {"scheme": random.choice(["weno5", "weno5", "weno5", "paper"]), "spacing": spacing}
    return {**random_spec(random), "numerics": numerics, "time": {"end": by_logarithm(random, 2, 10)}}


def experiment_spec(random: Random) -> dict:
    """Crawling cells: several, or one that meets an obstacle or a lane; some with a protocol."""
    spec = {"model": {"e": by_logarithm(random, 0.3, 1.5)}, "time": {"end": by_logarithm(random, 3, 15)}}
    count = round(by_logarithm(random, 0.7, 12))
    if count > 1:
        side = by_logarithm(random, 5, 12) * math.sqrt(count)
        spec["scatter"] = {
            "count": count,
            "seed": random.randrange(1000),
            "x": [-side, side],
            "y": [-side, side],
        }
    if count == 1 or random.random() < 0.25:
        lane = {"shape": "rectangle", "size": [300, by_logarithm(random, 8, 12) * count], "inverse": True}
        spec["obstacles"] = [random.choice([lane, {"center": [7, random.uniform(0, 5)]}])]
    if random.random() < 0.3:
        drug = {"t": 1, "ramp": 1, "set": {"model.K": by_logarithm(random, 1, 6)}}
        spec["protocol"] = [
            random.choice([drug, {"t": 0, "cycle": {"period": by_logarithm(random, 0.1, 5)}}])
        ]
    if random.random() < 0.15:
        spec["substrate"] = {"stiffness": {"position": 3, "ratio": 2, "angle": 30}}
    return spec


SAMPLES = {
    "Markers": (marker_spec, 150),
    "Experiments": (experiment_spec, 30),
    "Level sets": (level_set_spec, 50),
}


def ratios(folder: Path, daemon: Daemon, draw: Callable[[Random], dict], count: int) -> Iterator[tuple]:
    """The seed, and the cost over its estimate for each of PARTS.
    A run that ends early is judged by that time."""
    for seed in range(count):
        spec = draw(Random(seed))
        try:
            cost = run_once(folder, spec)
        except subprocess.CalledProcessError:  # a cell that is too thin for its grid
            continue
        spec["time"]["end"] = cost.summary["t"]
        shutil.rmtree(cost.folder)
        estimate = daemon.request("POST", "validate", json=spec).json()["estimate"]
        time, steps = cost.cpu_seconds / estimate["seconds"], cost.summary["steps"] / estimate["steps"]
        yield seed, time, steps, time / steps, 1e6 * cost.megabytes / estimate["memory_bytes"]


def measure(folder: Path, report: Report) -> None:
    daemon = Daemon(folder / "data").start(workers=0)
    table = [["sample", "spec", *PARTS]]
    try:
        for name, (draw, count) in SAMPLES.items():
            found = np.array(list(ratios(folder, daemon, draw, count)))
            for seed, *parts in found:
                table.append([name, json.dumps(draw(Random(int(seed)))), *parts])
            for what, column in zip(PARTS, found.T[1:]):
                within = (np.maximum(column, 1 / column) <= CLAIM).sum()
                report(
                    f"{name}: the {what} over its estimate",
                    f"{column.min():.2f} to {column.max():.2f}, with a median of {np.median(column):.2f}; "
                    f"{within} of {len(column)} specs are within a factor of {CLAIM}",
                    *(("all", within == len(column)) if what in ("time", "memory") else ()),
                )
    finally:
        daemon.stop()
    with (folder.parent / "estimates.csv").open("w") as out:
        csv.writer(out).writerows(table)

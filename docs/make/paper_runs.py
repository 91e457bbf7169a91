"""The runs behind docs/paper.md."""
import hashlib
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from paper_measures import Observation

from support.runs import Run, run

Spec = dict[str, Any]
Results = dict[Any, Observation]

POLARIZATIONS = (0, 1, 1.5, 2, 2.4, 3, 3.5, 4, 5, 6, 8, 11)
MAP_K, MAP_E = (2, 3, 5, 10), (0, 0.5, 1, 1.5, 2, 2.5, 3, 4)
DISC = {"shape": "disc", "radius": 2.9}
NEEDLE_BEHIND = {"position": [-11, 3], "force": [-73, 16], "start": 4, "ramp": 3}
WALLS = {"x": [-40, 80], "y": [-60, 9]}
FINE_FRAMES = {"frame_interval": 0.05}

# What turns a spec into one for the paper's own model and scheme.
PAPERS_SCHEME = {
    "model": {"edge_tension": 0, "polarization_lag": 0},
    "numerics": {"scheme": "paper", "spacing": 0.12},
}


def standard(**changes: Any) -> Spec:
    return {"preset": "standard", **changes}


def with_needle(cell: Spec, x: float, force: float) -> Spec:
    return standard(cell=cell, needles=[{"position": [x, 0], "force": [force, 0], "end": 1}])


def with_polarization(e: float) -> Spec:
    """The slow gaits get time for several periods, and those that a picture shows get fine frames."""
    spec = standard(model={"e": e})
    if e >= 5:
        spec["time"] = {"end": 60}
    if e in (2, 3, 11):
        spec["output"] = FINE_FRAMES
    return spec


def figure_specs() -> dict[Any, Spec]:
    """Keyed by e at K = 3, by (K, e) at another K, and otherwise by a name."""
    return {
        **{e: with_polarization(e) for e in POLARIZATIONS},
        **{(10, e): standard(model={"K": 10, "e": e}) for e in (0, 2)},
        "push": with_needle(DISC, -4, 30),
        "pull": with_needle({"shape": "ellipse", "radii": [2, 4.2]}, 5, 50),
        "pulled disc": with_needle(DISC, 7, 80),
        "needle behind": standard(needles=[NEEDLE_BEHIND]),
        "midway": standard(cell={"notch": {"skew": 0}}, substrate={"box": {**WALLS, "y": [-12, 12]}}),
        "rigid wall": standard(substrate={"box": WALLS}, time={"end": 50}),
        "free wall": standard(substrate={"box": {**WALLS, "top": "free"}}),
    }


def gaits_specs() -> dict[Any, Spec]:
    return {e: with_polarization(e) | {"preset": "gaits"} for e in POLARIZATIONS}


def map_specs() -> dict[Any, Spec]:
    coarse = {"numerics": {"spacing": 0.12}, "time": {"end": 40}, "output": {"frame_interval": 10}}
    return {(K, e): standard(model={"K": K, "e": e}, **coarse) for K in MAP_K for e in MAP_E}


def ripple_specs() -> dict[Any, Spec]:
    """Keyed by the scheme, the spacing and the lag."""
    cases = [("markers", 0.08, 0.02), ("markers", 0.04, 0.02), ("weno5", 0.08, 0.02)]
    cases += [("markers", 0.08, 0.04), ("markers", 0.08, 0.08)]
    return {
        (scheme, spacing, lag): {
            "preset": "waves",
            "model": {"polarization_lag": lag},
            "numerics": {"scheme": scheme, "spacing": spacing},
            "time": {"end": 16},
        }
        for scheme, spacing, lag in cases
    }


def with_papers_scheme(spec: Spec) -> Spec:
    return spec | {part: spec.get(part, {}) | fields for part, fields in PAPERS_SCHEME.items()}


def observe(spec: Spec, scratch: Path) -> Observation:
    folder = scratch / hashlib.sha256(json.dumps(spec).encode()).hexdigest()[:16]
    return Observation(Run(folder) if (folder / "summary.json").exists() else run(spec, folder))


def observe_all(specs: dict[Any, Spec], scratch: Path) -> Results:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(specs, pool.map(lambda spec: observe(spec, scratch), specs.values())))

"""The runs behind docs/paper.md, for each scheme."""
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from support.runs import Run, run

Spec = dict[str, Any]
Results = dict[Any, Run]

POLARIZATIONS = (0, 1, 1.5, 2, 3, 4, 5, 6, 8, 11)
SHAPE_K, SHAPE_E = (3, 6, 10), (0, 0.5, 1)
PRESETS = (
    "transition",
    "wrinkles",
    "push",
    "pull",
    "pull-disc",
    "needle-turn",
    "durotaxis-rigid",
    "durotaxis-free",
)
OWN_PRESETS = ("crescent", "bipedal", "waves", "durotaxis-step", "durotaxis-gradient")


def specs(scheme: str) -> dict[Any, Spec]:
    """Keyed by e for the sweep, by (K, e) for the shapes, and else by a name."""
    chosen: dict[Any, Spec] = {
        e: {"model": {"e": e}, "cell": {"notch": {"skew": 0.1}}} for e in POLARIZATIONS
    }
    chosen |= {(K, e): {"model": {"K": K, "e": e}, "time": {"end": 14}} for K in SHAPE_K for e in SHAPE_E}
    chosen |= {name: {"preset": name} for name in PRESETS + (OWN_PRESETS if scheme == "weno5" else ())}
    chosen["centred"] = {
        "model": {"e": 1},
        "substrate": {"box": {"x": [-8, 32], "y": [-9, 9]}},
        "time": {"end": 16},
    }
    if scheme == "weno5":
        return chosen
    for kind in ("grid", "contour"):
        box = {"x": [-7, 13], "y": [-8, 8]}
        chosen[kind] = {"substrate": {"box": box}, "numerics": {"elasticity": kind}, "time": {"end": 8}}
    for spec in chosen.values():
        spec.setdefault("model", {}).update(edge_tension=0, polarization_lag=0)
        spec.setdefault("numerics", {}).update(scheme="paper")
    return chosen


def run_all(scheme: str, folder: Path) -> Results:
    chosen = specs(scheme)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        pending = {
            key: pool.submit(run, spec, folder / f"{scheme} {key}") for key, spec in reversed(chosen.items())
        }
    return {key: future.result() for key, future in pending.items()}

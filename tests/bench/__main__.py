"""./run bench: prints each target beside what this machine does."""
import re
import sys
import tempfile
from pathlib import Path

from bench import (
    accuracy,
    cells,
    cuts,
    dashboard,
    estimates,
    fits,
    gains,
    inputs,
    kernels,
    paper,
    populations,
    server,
    solver,
    steady,
)

USUAL = {
    "solver": solver.measure,
    "kernels": kernels.measure,
    "gains": gains.measure,
    "cells": cells.measure,
    "populations": populations.measure,
    "steady": steady.measure,
    "sweep": server.measure_sweep,
    "server": server.measure,
    "dashboard": dashboard.measure,
    "inputs": inputs.measure,
}

# Each of these takes a minute or more.
ON_REQUEST = {
    "paper": paper.measure,
    "colony": gains.measure_colony,
    "accuracy": accuracy.measure,
    "estimate": estimates.measure,
    "states": steady.measure_random_cells,
    "cuts": cuts.measure,
    "fit": fits.measure,
}
PARTS = {**USUAL, **ON_REQUEST}


def report(work: str, measured: str, target: str = "", met: bool | None = None) -> None:
    verdict = "" if met is None else ("missed", "met")[bool(met)]
    print(f"| {work} | {measured} | {target} | {verdict} |", flush=True)


chosen = list(PARTS) if sys.argv[1:] == ["all"] else sys.argv[1:] or list(USUAL)
if not set(chosen) <= set(PARTS):
    sys.exit(f"Give all, or some of these parts: {', '.join(PARTS)}.")
names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
print(f"{len(names)} × {names[0]}" if names else "")
for part in chosen:
    print(f"\n| {part.title()} | Measured | Target | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(dir="build") as scratch:  # on a real disk, where fsync costs
        PARTS[part](Path(scratch).resolve(), report)

"""The sample file of docs/populations.md. It is simulated, with a tracker's errors and losses added."""
import csv
import json
import os
import random
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from references.tables import ROOT

LAW = "beta * z / (sigma0 + abs(z)) * (1 + E * on * ry)"
SWEEP = {
    "base": {
        "model": {"e": 0.5},
        "laws": {"protrusion": LAW},
        "parameters": {"E": 0, "on": 0},
        "noise": {"amplitude": 0.17},
        "protocol": [{"t": 10, "set": {"parameters.on": 1}}, {"t": 35, "set": {"parameters.on": -1}}],
        "time": {"end": 60},
        "units": {"micrometres": 4, "minutes": 0.5},
    },
    "vary": {"parameters.E": [0, 0.045]},
    "replicates": 30,
    "seed": 2020,
    "draw": {"cell.angle": {"uniform": [0, 360]}, "model.K": {"lognormal": [3, 0.3]}},
}


def write() -> None:
    chance = random.Random(1)
    with tempfile.TemporaryDirectory() as work:
        kerato = str(ROOT / "build/kerato")
        subprocess.run(
            [kerato, "sweep", "-", "-o", f"{work}/runs", "-q"], input=json.dumps(SWEEP), text=True, check=True
        )
        subprocess.run(
            [kerato, "tracks", f"{work}/runs", "-o", work, "-q", "frame_interval=60", "from=300"], check=True
        )
        rows = list(csv.DictReader(Path(work, "tracks.csv").open()))
    lines = [
        "# Simulated by Kerato, as a sample. These are no real cells.",
        "group,track,time (min),x (µm),y (µm)",
    ]
    for row in rows:
        x, y = (float(row[name]) + chance.gauss(0, 0.1) for name in ("x_um", "y_um"))
        if chance.random() > 0.01:
            group = "control" if row["group"] == "E = 0" else "field"
            lines.append(f"{group},{row['id']},{float(row['t_s']) / 60:g},{x:.1f},{y:.1f}")
    (ROOT / "docs/pictures/field-tracks.csv").write_text("\n".join(lines) + "\n")


def draw() -> None:
    """The manual's figure, by the manual's own commands."""
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/populations.md").read_text(), re.DOTALL)
    script = "".join(block for block in blocks if "cells.json" in block and "noises" not in block)
    script += f"kerato render compared directedness -o {ROOT}/docs/pictures/directedness.png\n"
    with tempfile.TemporaryDirectory() as work:
        shutil.copy(ROOT / "docs/pictures/field-tracks.csv", work)
        path = f"{ROOT / 'build'}:{os.environ['PATH']}"
        subprocess.run(["bash", "-e", "-c", script], cwd=work, env={**os.environ, "PATH": path}, check=True)

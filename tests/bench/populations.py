"""A study of 60 noisy cells, and the track statistics of large files."""
import json
import subprocess
import time
from pathlib import Path

import numpy as np

from bench.costs import ENVIRONMENT, Report
from support.runs import KERATO

STUDY = {
    "base": {"preset": "galvanotaxis", "noise": {"amplitude": 0.17}, "time": {"end": 60}},
    "vary": {
        "protocol": [
            [],
            [{"t": 10, "set": {"parameters.E": 0.045}}, {"t": 35, "set": {"parameters.E": -0.045}}],
        ]
    },
    "replicates": 30,
    "draw": {"cell.angle": {"uniform": [0, 360]}},
}


def timed(*arguments: object) -> tuple[float, float, int]:
    """The seconds, the megabytes and the status of a command."""
    began = time.perf_counter()
    done = subprocess.run(
        ["time", "-f", "%M", KERATO, *map(str, arguments), "-q"], env=ENVIRONMENT, capture_output=True
    )
    return time.perf_counter() - began, int(done.stderr.split()[-1]) * 1024 / 1e6, done.returncode


def save_walks(path: Path, cells: int, frames: int) -> Path:
    places = np.random.default_rng(1).normal(size=(cells, frames, 2)).cumsum(axis=1).reshape(-1, 2)
    ids, times = np.divmod(np.arange(cells * frames), frames)
    np.savetxt(
        path, np.c_[ids, 30 * times, places], "%d,%d,%.3f,%.3f", header="id,t_s,x_um,y_um", comments=""
    )
    return path


def measure(folder: Path, report: Report) -> None:
    (folder / "study.json").write_text(json.dumps(STUDY))
    seconds, _, status = timed("sweep", folder / "study.json", "-o", folder / "study", "--threads=2")
    report(
        "60 noisy runs and their figures, on two cores",
        f"{seconds:.1f} s",
        "20 s",
        status == 0 and seconds <= 20,
    )
    times = {}
    for cells, frames in ((250, 1000), (1000, 1000), (50000, 20), (1, 1000000)):
        table = save_walks(folder / "walks.csv", cells, frames)
        seconds, megabytes, status = timed("tracks", table, "-o", folder / f"{cells}-{frames}")
        times[cells] = seconds
        met = status == 0 and seconds <= 5 and megabytes <= 300
        report(
            f"{cells:,} tracks of {frames:,} points",
            f"{seconds:.1f} s and {megabytes:.0f} MB",
            "5 s and 300 MB",
            met,
        )
    report(
        "Four times the points",
        f"{times[1000] / times[250]:.1f} times as long",
        "at most 4",
        times[1000] <= 4 * times[250],
    )
    (folder / "large.csv").write_text("id,t,x,y\n" + "1,1,100.5,100.5\n" * 5_000_000)
    seconds, _, status = timed("tracks", folder / "large.csv", "-o", folder / "large")
    report("Refusing five million points", f"{seconds:.1f} s", "2 s", status == 2 and seconds <= 2)

"""The dashboard's size, and how soon it shows a cell."""
import json
import subprocess

from support.runs import ROOT


def measure(_, report):
    found = json.loads(subprocess.check_output(["node", ROOT / "tests/bench/dashboard.mjs"]))
    report("The script, gzipped", f"{found['bytes'] / 1000:.0f} kB", "under 200 kB", found["bytes"] < 200e3)
    report(
        "From a click to the first frame, the worst of five",
        f"{found['seconds']:.2f} s",
        "under 1 s",
        found["seconds"] < 1,
    )

"""The solver's speed and memory. Each time is the best of a few runs."""
import itertools
import json
import os
import subprocess
import time
from dataclasses import dataclass

from support.runs import KERATO, Run

numbers = itertools.count()


@dataclass
class Cost:
    seconds: float
    megabytes: float
    run: Run


def cost_of(folder, spec, threads=1, repeats=3):
    costs = []
    for _ in range(repeats):
        target = folder / f"run-{next(numbers)}"
        target.mkdir()
        (target / "spec.json").write_text(json.dumps(spec))
        began = time.perf_counter()
        with subprocess.Popen(
            [KERATO, "run", target / "spec.json", "-o", target, "-q", f"--threads={threads}"]
        ) as process:
            _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        costs.append(Cost(time.perf_counter() - began, usage.ru_maxrss / 1000, Run(target)))
    return min(costs, key=lambda cost: cost.seconds)


def measure(folder, report):
    crescent = cost_of(folder, {"preset": "crescent"})
    report("`crescent` to t = 30, one thread", f"{crescent.seconds:.2f} s", "under 5 s", crescent.seconds < 5)
    report("Its memory", f"{crescent.megabytes:.0f} MB", "under 50 MB", crescent.megabytes < 50)

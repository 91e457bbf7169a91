"""The time and memory of a run: the best of a few."""
import itertools
import json
import os
import subprocess
import time
from dataclasses import dataclass

from support.runs import KERATO, Run

numbers = itertools.count()

# As the daemon starts its solvers.
ENVIRONMENT = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "GOMP_SPINCOUNT": "30000"}


@dataclass
class Cost:
    seconds: float
    megabytes: float
    run: Run


def cost_of(folder, spec, threads=1, repeats=3, read=True):
    costs = []
    for _ in range(repeats):
        target = folder / f"run-{next(numbers)}"
        target.mkdir()
        (target / "spec.json").write_text(json.dumps(spec))
        began = time.perf_counter()
        # A child of this process would count its memory too, so GNU time comes between.
        solver = [KERATO, "run", target / "spec.json", "-o", target, "-q", f"--threads={threads}"]
        done = subprocess.run(["time", "-f", "%M", *solver], env=ENVIRONMENT, capture_output=True, check=True)
        kilobytes = done.stderr.split()[-1]
        costs.append(Cost(time.perf_counter() - began, int(kilobytes) * 1024 / 1e6, read and Run(target)))
    return min(costs, key=lambda cost: cost.seconds)

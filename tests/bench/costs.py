"""The time and memory of a run: the best of a few."""
import itertools
import json
import os
import resource
import subprocess
import time
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol

from support.runs import KERATO, Run

numbers = itertools.count()

# As the daemon starts its solvers.
ENVIRONMENT = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "GOMP_SPINCOUNT": "30000"}

# On a busy machine, CPU time says more than the clock. It leaves out the waits for the disk.
BY_CPU = "KERATO_BENCH_CPU" in os.environ


class Report(Protocol):
    def __call__(self, work: str, measured: str, target: str = "", met: bool | None = None) -> None:
        """Prints a row of the table."""


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float
    folder: Path

    @cached_property
    def summary(self) -> dict:
        return json.loads((self.folder / "summary.json").read_text())

    @cached_property
    def run(self) -> Run:
        return Run(self.folder)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(folder: Path, spec: dict, threads: int = 1, program: Path = KERATO) -> Cost:
    target = folder / f"run-{next(numbers)}"
    target.mkdir()
    (target / "spec.json").write_text(json.dumps(spec))
    # A child of this process would count its memory too, so GNU time comes between.
    solver = [program, "run", target / "spec.json", "-o", target, "-q", f"--threads={threads}"]
    began, used = time.perf_counter(), children_seconds()
    done = subprocess.run(["time", "-f", "%M", *solver], env=ENVIRONMENT, capture_output=True, check=True)
    wall, cpu = time.perf_counter() - began, children_seconds() - used
    megabytes = int(done.stderr.split()[-1]) * 1024 / 1e6
    return Cost(cpu if BY_CPU and threads == 1 else wall, cpu, megabytes, target)


def cost_of(folder: Path, spec: dict, threads: int = 1, repeats: int = 3) -> Cost:
    return min((run_once(folder, spec, threads) for _ in range(repeats)), key=lambda cost: cost.seconds)


def with_numerics(spec: dict, **numerics: object) -> dict:
    return {**spec, "numerics": {**spec.get("numerics", {}), **numerics}}

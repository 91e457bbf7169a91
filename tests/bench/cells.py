"""Many cells on one sheet: crescents that are scattered at the default density."""
from pathlib import Path

from bench.costs import Report, cost_of
from support.runs import outputs


def colony(count: int, end: float) -> dict:
    return {"preset": "crescent", "scatter": {"count": count}, "time": {"end": end}}


def measure(folder: Path, report: Report) -> None:
    one, two = (cost_of(folder, colony(25, 15), threads, repeats=1) for threads in (1, 2))
    same = outputs(one.folder) == outputs(two.folder)
    gain = one.seconds / two.seconds
    report(
        "Two threads against one, on 25 cells to t = 15",
        f"{two.seconds:.2f} s against {one.seconds:.2f} s; {gain:.2f} times as fast",
        "1.7",
        gain >= 1.7,
    )
    report("Their files", "the same bytes" if same else "other bytes", "the same bytes", same)

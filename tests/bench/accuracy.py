"""What the fast path costs in accuracy on varied stiffness. The full grid takes several minutes."""
import numpy as np

from bench.costs import cost_of

SPEC = {"preset": "durotaxis-step", "substrate": {"box": {"x": [-8, 20], "y": [-8, 25]}}, "time": {"end": 24}}


def measure(folder, report):
    fast, full = (
        cost_of(folder, {**SPEC, "numerics": {"elasticity": method}}, repeats=1).run
        for method in ("contour", "grid")
    )
    length = full.summary["path_length"]
    apart = (
        abs(fast.path[:, None] - full.path).min(axis=1)[: np.argmin(abs(fast.path - full.path[-1])) + 1].max()
        / length
    )
    lag = abs(fast.path - full.position(fast.track["t"])).max() / length
    report(
        "`durotaxis-step` against the full grid: the distance between the paths",
        f"{apart:.1%} of their length",
        "3%",
        apart <= 0.03,
    )
    report("The same, between the centroids at equal times", f"{lag:.1%}", "3%", lag <= 0.03)

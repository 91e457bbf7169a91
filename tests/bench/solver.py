"""Markers against the level set: the whole process with its run folder, on one thread."""

from pathlib import Path

from bench.costs import Report, cost_of, with_numerics


CRESCENT = {"preset": "crescent"}

# How many times as fast as `weno5` each should be.
RACES = [
    ("`crescent`", CRESCENT, 25),
    ("`bipedal`", {"preset": "bipedal"}, 8),
    ("`durotaxis-rigid`", {"preset": "durotaxis-rigid"}, 15),
    ("`durotaxis-step`", {"preset": "durotaxis-step"}, 15),
    ("`durotaxis-gradient`", {"preset": "durotaxis-gradient"}, 4),
    (
        "`crescent` on the default stripes",
        {**CRESCENT, "substrate": {"stiffness": {"pattern": "stripes"}}},
        4,
    ),
]


def measure_races(folder: Path, report: Report) -> None:
    for work, spec, least in RACES:
        markers = cost_of(folder, with_numerics(spec, scheme="markers"), repeats=5)
        level_set = cost_of(
            folder, with_numerics(spec, scheme="weno5"), repeats=1 if markers.seconds > 0.5 else 2
        )
        # One of the two may meet a wall sooner.
        ratio = level_set.seconds / level_set.summary["t"] / (markers.seconds / markers.summary["t"])
        report(
            work,
            f"{markers.seconds:.3f} s and {markers.megabytes:.0f} MB; `weno5` {level_set.seconds:.2f} s and "
            f"{level_set.megabytes:.0f} MB; {ratio:.1f} times as fast",
            f"{least} times",
            ratio >= least,
        )
        if spec is CRESCENT:
            report("Its memory", f"{markers.megabytes:.1f} MB", "under 25 MB", markers.megabytes < 25)


def measure_long_runs(folder: Path, report: Report) -> None:
    """A run remembers the last half of its track, up to 100 units, so its memory grows until t = 200."""
    ends = {30: 5, 300: 3, 3000: 1}
    costs = {end: cost_of(folder, {**CRESCENT, "time": {"end": end}}, repeats=n) for end, n in ends.items()}
    for end in (30, 300):
        short, long = costs[end], costs[10 * end]
        times, memory = long.seconds / short.seconds, long.megabytes / short.megabytes
        work = f"`crescent` to t = {10 * end:,}, against t = {end}"
        report(f"{work}: the time", f"{times:.1f} times", "at most 10", times <= 10)
        measured = f"{long.megabytes:.1f} MB against {short.megabytes:.1f} MB"
        report(f"{work}: the memory", measured, "the same, within a tenth", memory <= 1.1)


def measure_additions(folder: Path, report: Report) -> None:
    quiet = {"model": {"e": 0.5}, "time": {"end": 60}}
    for work, usual, addition, most in (
        ("The paper's law as a formula", CRESCENT, {"laws": {"protrusion": "beta*z/(sigma0+abs(z))"}}, 1.3),
        ("Noise of amplitude 0.1", quiet, {"noise": {"amplitude": 0.1}}, 3),
    ):
        without, added = (cost_of(folder, spec, repeats=7).seconds for spec in (usual, {**usual, **addition}))
        measured = f"{added:.3f} s against {without:.3f} s; {added / without:.2f} times"
        report(work, measured, f"at most {most} times", added <= most * without)


def measure(folder: Path, report: Report) -> None:
    measure_races(folder, report)
    measure_additions(folder, report)
    measure_long_runs(folder, report)

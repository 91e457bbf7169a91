"""The solver's targets, each as a ratio within this run."""
import json
import os
import re
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from bench.costs import cost_of
from support.daemon import Daemon
from support.runs import ROOT, kerato

CRESCENT = {"preset": "crescent"}
BOX = {"substrate": {"box": {"x": [-8, 32], "y": [-12, 12]}}}


def stretch(crescent, length, **changes):
    """A spec that goes on for `length` from the steady crescent at t = 15."""
    changes = {"time": {"end": 15 + length}, **changes}
    return json.loads(kerato("branch", crescent.run.folder, 60, "-", spec=changes).stdout)


def measure_baseline(folder, crescent, report):
    paper = {**BOX, "numerics": {"scheme": "paper", "elasticity": "grid"}}
    short, long = (cost_of(folder, stretch(crescent, length, **paper), repeats=2) for length in (0.1, 1.1))
    whole = short.seconds + (long.seconds - short.seconds) * 29.9
    step = (long.seconds - short.seconds) / (long.run.summary["steps"] - short.run.summary["steps"])
    report(
        "The baseline as it runs, scaled from one unit of time to 30",
        f"{whole:.0f} s, at {1000 * step:.0f} ms a step",
    )
    # It steps at half the Courant limit, which no stable step can pass.
    ratio = whole / 2 / crescent.seconds
    report(
        "`crescent` against the baseline with steps twice as long", f"{ratio:.0f} times", "200", ratio >= 200
    )


def measure_substrates(folder, crescent, report):
    for work, spec, most in (
        ("In a box with walls", {**CRESCENT, **BOX}, 2),
        ("`durotaxis-step`", {"preset": "durotaxis-step"}, 5),
    ):
        cost = cost_of(folder, spec)
        ratio = cost.seconds / cost.run.summary["t"] / (crescent.seconds / 30)
        report(
            f"{work}, against unbounded, for each unit of time",
            f"{ratio:.2f} times",
            f"at most {most}",
            ratio <= most,
        )


def measure_scaling(folder, crescent, report):
    coarse, fine = (
        stretch(crescent, length, numerics={"spacing": h}) for h, length in ((0.04, 6), (0.02, 2))
    )
    one, two, half = cost_of(folder, fine), cost_of(folder, fine, threads=2), cost_of(folder, coarse)
    gain, usual = (
        one.seconds / two.seconds,
        crescent.seconds / cost_of(folder, CRESCENT, threads=2, repeats=5).seconds,
    )
    report("Two threads against one, spacing 0.02", f"{gain:.2f} times", "1.7", gain >= 1.7)
    report("The same at the default spacing", f"{usual:.2f} times", "1, within noise", usual >= 0.97)
    ratio = one.seconds / one.run.summary["steps"] / (half.seconds / half.run.summary["steps"])
    report("A step at 0.02 against one at 0.04", f"{ratio:.2f} times", "at most 2.5", ratio <= 2.5)
    short, long = cost_of(folder, stretch(crescent, 30)), cost_of(folder, stretch(crescent, 300), repeats=1)
    times, memory = long.seconds / short.seconds, long.megabytes / short.megabytes
    report(
        "The steady crescent for 300 units of time, against 30",
        f"{times:.1f} times the time, {memory:.2f} times the memory",
        "10 and 1, within a tenth",
        times <= 11 and memory <= 1.1,
    )


def measure_daemon(folder, report):
    cores, values = len(os.sched_getaffinity(0)), [k / 64 for k in range(64)]
    base = {**CRESCENT, "time": {"end": 10}}
    began = time.perf_counter()
    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(lambda e: cost_of(folder, {**base, "model": {"e": e}}, repeats=1, read=False), values))
    bare = time.perf_counter() - began
    daemon = Daemon(folder / "data").start(workers=cores)
    try:
        began = time.perf_counter()
        sweep = daemon.request(
            "POST", "sweeps?wait=110", 201, json={"base": base, "vary": {"model.e": values}}
        ).json()
        ratio = (time.perf_counter() - began) / bare
        assert sweep["state"] == "succeeded"
        report(
            "A sweep of 64 jobs, against the bare solver", f"{ratio:.2f} times", "at most 1.1", ratio <= 1.1
        )
        replies = [daemon.get(f"jobs/64/frames/{frame}.png?layers=pressure") for frame in range(20, 41)]
        milliseconds = 1000 * statistics.median(reply.elapsed.total_seconds() for reply in replies)
        report(
            "An 800-pixel frame with a stress field, uncached",
            f"{milliseconds:.0f} ms",
            "50 ms",
            milliseconds <= 50,
        )
    finally:
        daemon.stop()


def measure_kernels(report):
    """Counts the arithmetic in each kernel's AVX-512 code. The pair loop is unrolled; a pass divides once."""
    program = ROOT / "build/kernels"
    if "avx512f" not in open("/proc/cpuinfo").read():
        return
    rates = json.loads(subprocess.check_output([program]))
    report("The core's peak without fused multiply-adds", f"{16e-9 * rates['peak']:.0f} GFLOP/s")
    listing = subprocess.check_output(["objdump", "-d", program], text=True)
    for name in ("stress_block", "tile_rates"):
        code = max(re.findall(rf"<{name}[\w.]*avx512f[\w.]*>:\n(.*?)\n\n", listing, re.S), key=len)
        passes = len(re.findall(r"\tvdivps .*zmm", code)) if name == "stress_block" else 1
        operations = len(re.findall(r"\tv(?:add|sub|mul|div|sqrt|min|max)ps .*zmm", code)) // passes
        report(
            f"`{name}`, {operations} vector operations a pass",
            f"{operations * rates[name] / rates['peak']:.0%} of the peak",
        )


def measure(folder, report):
    crescent = cost_of(folder, CRESCENT, repeats=5)
    report("`crescent` to t = 30, one thread", f"{crescent.seconds:.2f} s", "under 5 s", crescent.seconds < 5)
    report("Its memory", f"{crescent.megabytes:.0f} MB", "under 50 MB", crescent.megabytes < 50)
    for part in (measure_baseline, measure_substrates, measure_scaling):
        part(folder, crescent, report)
    measure_daemon(folder, report)
    measure_kernels(report)

"""Records what a release stores and promises, for tests/fault/test_release.py.

    export KERATO_BUILD=SOURCE/build PYTHONPATH=tests
    python3 -m support.release SOURCE tests/fixtures/release-COMMIT

Add a program.c that calls what is new in its headers.
"""
import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support.arithmetic import PLAIN_BLAS, fingerprint
from support.daemon import KERATOD, OVAL, QUICK_FIT, Daemon, eventually
from support.runs import KERATO, ROOT, Run, kerato, run

TABLES = ("track.csv", "outlines.csv", "frames.csv")

SMALL = {"cell": {"shape": "ellipse"}, "numerics": {"spacing": 0.16}, "time": {"end": 0.2}}
BOX = {"x": [-6, 9], "y": [-6, 6]}
NEEDLE = {"position": [-2, -7], "force": [0, 30], "ramp": 0.5, "end": 3}

# Each is stopped at a checkpoint: the last by stopping the daemon, and the others by cancelling.
STOPPED = {
    "markers": {"preset": "crescent", "needles": [NEEDLE], "numerics": {"spacing": 0.05}, "time": {"end": 6}},
    "markers in a box": {
        "preset": "crescent",
        "substrate": {"box": BOX, "stiffness": {"position": 4, "ratio": 2}},
        "time": {"end": 2},
    },
    "weno5": {"needles": [NEEDLE], "numerics": {"scheme": "weno5", "spacing": 0.16}, "time": {"end": 6}},
    "colony": {
        "preset": "crescent",
        "cells": [
            {"center": [-4, 0]},
            {"center": [4, 1], "angle": 180},
            {"center": [0, 9], "model": {"K": 4}},
        ],
        "obstacles": [{"center": [6.5, 9]}],
        "protocol": [{"t": 0, "ramp": 2, "set": {"model.e": 0.5}}],
        "time": {"end": 3},
    },
}

REPLIES = (
    *("jobs/1", "jobs/2", "jobs/1/frames", "jobs/1/outlines.json", "jobs/1/track.json", "jobs?fold=true"),
    *("sweeps", "sweeps/1", "sweeps/1/results.json", "sweeps/2", "sweeps/2/results.json"),
    *("fits", "queue", "users"),
)


def result_of(finished: Run) -> dict:
    """The digests are for a machine that computes alike, and the rest for any."""
    return {
        "sha256": {
            name: hashlib.sha256((finished.folder / name).read_bytes()).hexdigest() for name in TABLES
        },
        "summary": finished.summary,
    }


def words_of_help(program: Path, *command: str) -> list[str]:
    """The commands and flags that --help lists."""
    text = subprocess.check_output([program, *command, "--help"], text=True)
    text = re.split(r"^(?:Try:|Options of|FILE is|Each FILE)", text, flags=re.M)[0]
    flags = re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text)
    return sorted({*flags, *re.findall(r"^  ((?:user )?[a-z]+)\b", text, re.M)} - {program.name})


def command_lines() -> dict[str, list[str]]:
    commands = words_of_help(KERATO)
    return {
        "keratod": words_of_help(KERATOD),
        "kerato": commands,
        **{f"kerato {name}": words_of_help(KERATO, name) for name in commands if name[0] != "-"},
    }


def options_taken() -> dict[str, list[str]]:
    """The options of the form OPTION=VALUE, as each command lists them when it is given an unknown one."""
    lines = (
        "shape -",
        "fit - -o OUT",
        "render RUN 0 -o OUT.png",
        "export RUN movie.gif",
        "export RUN masks.tif",
    )
    with tempfile.TemporaryDirectory() as scratch:
        places = {"RUN": str(run(SMALL, Path(scratch) / "run").folder), "OUT": f"{scratch}/out"}
        taken = {}
        for line in lines:
            words = [re.sub("RUN|OUT", lambda found: places[found[0]], word) for word in line.split()]
            allowed = kerato(*words, "qqqqqqqq=1").stderr.partition("Allowed: ")[2]
            taken[line] = sorted(re.split(", | or ", allowed.strip()))
        return taken


def time_in(checkpoint: Path) -> float:
    try:
        return json.loads(checkpoint.read_text())["state"]["t"]
    except FileNotFoundError:
        return 0


def stop_early(daemon: Daemon, name: str, cancel: bool) -> str:
    """Holds the solver still from an early checkpoint until the daemon has told it to stop."""
    id = daemon.submit({"name": name, **STOPPED[name], "output": {"frame_interval": 1}})["id"]
    checkpoint = daemon.data / "jobs" / id / "checkpoint.json"
    while time_in(checkpoint) < 0.3:
        pass
    (solver,) = daemon.solvers()
    os.kill(solver, signal.SIGSTOP)
    with ThreadPoolExecutor() as pool:
        stopping = pool.submit(
            lambda: daemon.request("POST", f"jobs/{id}/cancel") if cancel else daemon.stop()
        )
        eventually(lambda: re.search(r"ShdPnd:\s*0*4000", Path(f"/proc/{solver}/status").read_text()))
        os.kill(solver, signal.SIGCONT)
        stopping.result()
    return id


def make_finished_work(daemon: Daemon) -> list[dict]:
    """Returns the requests, each with an Idempotency-Key and the id that it got."""
    requests = [
        {"path": "jobs?", "json": {**SMALL, "name": "µ finished", "output": {"frame_interval": 0.1}}},
        {"path": "jobs/1/branch?frame=1&", "json": {"needles": [{"position": [0, -7]}]}},
        {"path": "sweeps?", "json": {"base": SMALL, "vary": {"model.K": [2, 4]}}},
        {"path": "jobs/1/check?"},
        {"path": f"fits?{QUICK_FIT}&pixel_size=0.2&", "data": OVAL},
    ]
    for number, request in enumerate(requests):
        request["headers"] = {"Idempotency-Key": f"key {number}"}
        request["id"] = send(daemon, request, wait=60).json()["id"]
    labels = {"tags": ["kept"], "notes": "Für Ada", "units": {"micrometres": 4, "seconds": 10}}
    daemon.request("PATCH", "jobs/1", 200, json=labels)
    return requests


def send(daemon: Daemon, request: dict, wait: int):
    options = {key: request[key] for key in ("json", "data", "headers") if key in request}
    return daemon.request("POST", f"{request['path']}wait={wait}", 201, **options)


def make_data(daemon: Daemon) -> dict:
    shutil.copy(ROOT / "tests/fixtures/data-4/accounts.json", daemon.data)
    daemon.token = "fixture"
    daemon.configure(jobs={"checkpoint_seconds": 0.01}).start()
    requests = make_finished_work(daemon)
    *cancelled, paused = STOPPED
    ids = {name: stop_early(daemon, name, cancel=True) for name in cancelled}
    ids[paused] = stop_early(daemon, paused, cancel=False)
    ids["never started"] = daemon.start(workers=0).submit(SMALL)["id"]
    ids |= {"finished": "1", "branch": "2", "in a sweep": "4"}
    daemon.fit()
    specs = {name: daemon.job(id)["spec"] for name, id in ids.items()}
    replies = {path: daemon.get(path).json() for path in (*REPLIES, f"fits/{requests[-1]['id']}")}
    daemon.stop()
    with tempfile.TemporaryDirectory() as scratch:
        results = {name: result_of(run(spec, Path(scratch) / name)) for name, spec in specs.items()}
    jobs = {name: {"id": ids[name], "spec": specs[name], **results[name]} for name in ids}
    return {"jobs": jobs, "replies": replies, "requests": requests}


def record(source: Path, target: Path) -> None:
    target.mkdir()
    shutil.copytree(source / "solver/include", target / "include")
    for name in ("openapi.json", "job.schema.json"):
        (target / name).write_text(json.dumps(json.loads((source / "schema" / name).read_text())) + "\n")
    os.environ.update(PLAIN_BLAS)
    daemon = Daemon(target.resolve() / "data")
    daemon.environment = {**daemon.environment, **PLAIN_BLAS}
    presets = [line.split()[0] for line in kerato("presets").stdout.splitlines()]
    recorded = {
        "arithmetic": fingerprint(KERATO),
        "command_lines": command_lines(),
        "options": options_taken(),
        "settings": re.findall(r"^(?!workers)\w+ =.*", daemon.command("config").stdout, re.M),
        "presets": {
            name: json.loads(kerato("validate", "-", spec={"preset": name}).stdout) for name in presets
        },
        **make_data(daemon),
    }
    for name, value in recorded.items():
        (target / f"{name}.json").write_text(json.dumps(value, ensure_ascii=False) + "\n")
    for path in (daemon.log, daemon.data / "reserve", *daemon.data.rglob("*.lock")):
        path.unlink()
    for log in daemon.data.rglob("run.log"):
        log.write_text(log.read_text().replace(f"{daemon.data.resolve()}/", ""))


if __name__ == "__main__":
    record(*map(Path, sys.argv[1:]))

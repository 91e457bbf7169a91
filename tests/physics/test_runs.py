"""What `kerato run` promises about its folder."""
import json
import os
import pty
import re
import signal
import subprocess

import numpy as np
import pytest

from support.daemon import eventually
from support.runs import KERATO, ROOT, THINNING, kerato, outputs

SHORT = {"time": {"end": 1}}
BOX = {"x": [-7, 9], "y": [-7, 7], "top": "free"}
MOVING = {
    "position": [-5, 0],
    "force": [20, 5],
    "start": 0.13,
    "end": 2.37,
    "ramp": 0.3,
    "path": [{"t": 2, "position": [-4, 2]}],
}
KINDS = {
    "markers": {"needles": [MOVING]},
    "laws and noise": {
        "laws": {"protrusion": "beta * z / (sigma0 + abs(z)) + (ry > 1 ? E : 0)", "traction": "K + sin(t)"},
        "parameters": {"E": 0},
        "protocol": [{"t": 0.1, "ramp": 3, "set": {"parameters.E": 0.1}}],
        "noise": {"time": 0.3},
    },
    "markers in a box": {
        "substrate": {"box": BOX},
        "cell": {"shape": "disc"},
        "needles": [{**MOVING, "force": [2, 1]}],
    },
    "weno5": {
        "substrate": {"stiffness": {"position": 4.5, "ratio": 2}},
        "needles": [MOVING],
        "numerics": {"scheme": "weno5", "spacing": 0.16},
    },
    "paper": {
        "substrate": {"box": BOX},
        "cell": {"shape": "disc"},
        "numerics": {"scheme": "paper", "elasticity": "grid", "spacing": 0.2},
    },
}


def test_the_folder_has_the_documented_files(solve):
    run = solve({"time": {"end": 1.11}})
    assert run.track.dtype.names[:6] == ("t", "x", "y", "vx", "vy", "area")
    assert (
        run.track["t"][0] == 0 and run.track["t"][-1] == 1.11 and np.diff(run.track["t"]).max() < 0.02 + 1e-9
    )
    assert np.allclose(np.diff(run.track["x"]) / np.diff(run.track["t"]), run.track["vx"][1:], atol=1e-6)
    frames = np.loadtxt(run.folder / "frames.csv", delimiter=",", skiprows=1)
    assert list(frames[:, 1]) == [0, 0.25, 0.5, 0.75, 1, 1.11]
    assert run.summary["ending"] == "end_time" and run.summary["regime"] == "undetermined"
    manual = (ROOT / "docs/run-folder.md").read_text() + (ROOT / "docs/analysis.md").read_text()
    assert [name for name in (*run.track.dtype.names, *run.summary) if f"`{name}`" not in manual] == []


def test_the_stored_spec_repeats_the_run(solve):
    first = solve(
        {"preset": "durotaxis-step", "substrate": {"stiffness": None}, "model": {"K": 3.3}, **SHORT}
    )
    assert outputs(solve(json.loads((first.folder / "spec.json").read_text())).folder) == outputs(
        first.folder
    )


@pytest.mark.parametrize("numerics", [{"scheme": "weno5", "spacing": 0.03}, {"spacing": 0.015}])
def test_output_is_the_same_for_any_number_of_threads(solve, numerics):
    spec = {"time": {"end": 0.5}, "numerics": numerics, "needles": [MOVING], "substrate": {"box": BOX}}
    one, many = solve(spec, "--threads", 1), solve(spec, "--threads", 3)
    assert outputs(one.folder) == outputs(many.folder)
    assert len(os.sched_getaffinity(0)) == 1 or "on 1 thread" not in (many.folder / "run.log").read_text()


def test_the_speed_does_not_ring_on_a_stiff_stripe(solve):
    substrate = {"box": {"x": [-8, 12], "y": [-6, 6]}, "stiffness": {"pattern": "stripes"}}
    speed = solve({"preset": "push", "substrate": substrate, "time": {"end": 0.8}}).track["speed"]
    assert speed[5] > 0.6 and abs(np.diff(speed[3:])).max() < 0.05


def test_either_winding_and_any_place_give_the_same_cell(solve):
    square, hole = [[-3, -3], [3, -3], [3, 3], [-3, 3]], [[-1, -1], [1, -1], [1, 1.5], [-1, 1]]
    cells = (
        {"points": square, "holes": [hole]},
        {"points": square[::-1] + square[-1:], "holes": [hole[::-1]], "center": [8000, -4000]},
    )
    here, there = (solve({"cell": {"shape": "polygon", **cell}, "time": {"end": 0.3}}) for cell in cells)
    assert here.track["area"][0] == pytest.approx(36 - 4.5, rel=1e-3)
    assert np.allclose(here.track["area"], there.track["area"], rtol=1e-4)
    assert np.allclose(here.path, there.path - (8000 - 4000j), atol=1e-3)


@pytest.mark.parametrize("scheme", ["weno5", "paper"])
def test_either_scheme_runs_alike_on_either_elasticity(solve, scheme):
    cell = {"cell": {"notch": {"depth": 1, "width": 0.6}}, "substrate": {"box": BOX}, "time": {"end": 2.5}}
    grid, contour = (
        solve({**cell, "numerics": {"scheme": scheme, "elasticity": kind, "spacing": 0.125}})
        for kind in ("grid", "contour")
    )
    assert abs(grid.path - contour.path).max() < 0.05 * contour.summary["path_length"]
    assert grid.summary["strain_energy"] == pytest.approx(contour.summary["strain_energy"], rel=0.05)


def test_the_papers_own_model_runs(solve):
    run = solve({"model": {"edge_tension": 0, "polarization_lag": 0, "e": 1}, "time": {"end": 6}})
    assert run.summary["x"] > 3 and run.summary["pieces"] == 1


def test_a_run_that_goes_wrong_fails_with_time_cause_and_remedy(tmp_path):
    done = kerato("run", "-", "-o", tmp_path, spec=THINNING)
    status = json.loads((tmp_path / "status.json").read_text())
    assert done.returncode == 3 and status["state"] == "failed" and not (tmp_path / "summary.json").exists()
    assert status["error"]["message"].startswith("at t = ") and status["error"]["remedy"] in done.stderr


def test_nothing_in_the_folder_is_overwritten(solve, tmp_path):
    run = solve(SHORT)
    before = outputs(run.folder)
    assert "already holds" in kerato("run", "-", "-o", run.folder, spec=SHORT).stderr
    assert "different spec" in kerato("run", "-", "-o", run.folder, "--resume", spec={}).stderr
    assert kerato("run", "-", "-o", run.folder, "--resume", spec=SHORT).returncode == 0
    assert outputs(run.folder) == before
    (tmp_path / "spec.json").write_text("my notes")
    assert kerato("run", "-", "-o", tmp_path, spec=SHORT).returncode == 2
    assert (tmp_path / "spec.json").read_text() == "my notes"


def interrupt(spec, folder, how):
    """Starts or resumes a run without an end in sight, and signals it once it has two more checkpoints."""
    folder.mkdir(exist_ok=True)
    (folder.parent / "given.json").write_text(json.dumps({**spec, "time": {"end": 10000}}))
    (folder / "checkpoint-before.json").unlink(missing_ok=True)
    with subprocess.Popen(
        [KERATO, "run", folder.parent / "given.json", "-o", folder, "--resume", "--checkpoint-seconds=0"],
        stderr=subprocess.DEVNULL,
    ) as process:
        eventually((folder / "checkpoint-before.json").exists)
        process.send_signal(how)
    return process.returncode


def assert_begins_an_unbroken_run(solve, spec, folder):
    """Up to the folder's checkpoint, since a stopped run adds a last row and frame."""
    state = json.loads((folder / "checkpoint.json").read_text())["state"]
    unbroken = solve({**spec, "time": {"end": np.ceil(state["t"]) + 1}}).folder
    for name, size in state["bytes"].items():
        assert (folder / name).read_bytes()[:size] == (unbroken / name).read_bytes()[:size]


@pytest.mark.parametrize("kind", KINDS)
def test_a_resumed_run_is_byte_identical(solve, tmp_path, kind):
    folder = tmp_path / "run"
    assert interrupt(KINDS[kind], folder, signal.SIGTERM) == 4
    assert interrupt(KINDS[kind], folder, signal.SIGKILL) == -signal.SIGKILL
    assert interrupt(KINDS[kind], folder, signal.SIGTERM) == 4
    assert (folder / "run.log").read_text().count("resumes") >= 1
    assert_begins_an_unbroken_run(solve, KINDS[kind], folder)


@pytest.mark.parametrize(
    "damaged, outcome",
    [(["checkpoint.json"], "resumes"), (["checkpoint.json", "checkpoint-before.json"], "starts")],
)
def test_a_damaged_checkpoint_falls_back_on_the_one_before(solve, tmp_path, damaged, outcome):
    folder, spec = tmp_path / "run", KINDS["markers"]
    interrupt(spec, folder, signal.SIGTERM)
    for name in damaged:
        (folder / name).write_text(
            (folder / name).read_text().replace('"reference_area":2', '"reference_area":3')
        )
    with subprocess.Popen([KERATO, "run", folder / "spec.json", "-o", folder, "--resume", "-q"]) as process:
        eventually(lambda: (folder / "run.log").read_text().count(" at t = ") == 3)
        process.terminate()
    assert outcome in (folder / "run.log").read_text().split("it is damaged")[len(damaged)]
    assert_begins_an_unbroken_run(solve, spec, folder)


def test_two_solvers_cannot_share_a_folder(tmp_path):
    (tmp_path / "spec.json").write_text('{"time": {"end": 9000}, "numerics": {"scheme": "weno5"}}')
    with subprocess.Popen([KERATO, "run", tmp_path / "spec.json", "-o", tmp_path, "-q"]) as first:
        eventually((tmp_path / "status.json").exists)
        second = kerato("run", tmp_path / "spec.json", "-o", tmp_path, "--resume")
        first.kill()
    assert second.returncode == 5


def test_the_progress_bar_shows_on_a_terminal_alone(tmp_path):
    reader, terminal = pty.openpty()
    subprocess.run(
        [KERATO, "run", "-", "-o", tmp_path / "a"], input=b'{"time": {"end": 1}}', stderr=terminal, check=True
    )
    assert b"%  t = " in os.read(reader, 4096)
    assert kerato("run", "-", "-o", tmp_path / "b", spec=SHORT).stderr == ""


def test_a_run_loads_no_library_for_pictures_or_matrices(tmp_path):
    traced = subprocess.run(
        [KERATO, "run", "-", "-o", tmp_path],
        input=json.dumps({**SHORT, "substrate": {"box": BOX}}),
        env={**os.environ, "LD_DEBUG": "files"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "jansson" in traced.stderr and not re.search(
        "cairo|png|tiff|netcdf|cholmod|blas|muparser", traced.stderr
    )


def test_the_library_exports_its_public_names_alone():
    symbols = subprocess.check_output(
        ["nm", "-D", "--defined-only", "-j", ROOT / "build/libkerato.so"], text=True
    ).split()
    assert "kerato_run" in symbols and all(name.startswith("kerato_") for name in symbols)

"""kerato preview, sweep and check, which need no server, and a sweep's zip."""
import io
import json
import shutil
import signal
import subprocess
import zipfile

import numpy as np
import pandas
import pytest

from support.daemon import ENDLESS, eventually
from support.runs import KERATO, ROOT, THINNING, Run, kerato, outputs, run

UNITS = {"micrometres": 4, "seconds": 20, "traction_pa": 50, "young_kpa": 3, "thickness_um": 10}
SWEEP = {"base": {"time": {"end": 1}, "units": UNITS}, "vary": {"model.e": [0, 1], "model.K": [2, 4]}}
SMALL = {"shape": "ellipse", "radii": [1.5, 3]}
PAIR = {
    "cell": SMALL,
    "cells": [{"center": [0, 5]}, {"center": [1, -5], "model": {"K": 5}}],
    "time": {"end": 0.5},
}


def study(command, body, folder, status=0):
    done = kerato(command, "-", "-o", folder, spec=body)
    assert done.returncode == status, done.stderr
    return pandas.read_csv(folder / "results.csv")


def preview(spec, *options, status=0):
    done = kerato("preview", "-", *options, spec=spec)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


def spec_of(folder, job):
    return json.loads((folder / f"runs/{job}/spec.json").read_text())


def test_a_preview_is_the_run_in_short(solve):
    seen, whole = preview(PAIR, "--seconds=600", "--rows=5", "--frames=2"), solve(PAIR)
    assert seen["complete"] and seen["stopped"] is None and seen["summary"] == whole.summary
    assert seen["track"]["cell"] == [0, 1] * 6 and seen["track"]["y"][-2:] == pytest.approx(
        whole.track["y"][-2:], abs=1e-4
    )
    assert [(each["t"], each["cell"]) for each in seen["outlines"]][-3:] == [(0.26, 1), (0.5, 0), (0.5, 1)]


def test_a_preview_gives_what_it_has_when_time_is_up_or_the_run_fails():
    seen = preview(ENDLESS, "--seconds=0.1", status=7)
    assert not seen["complete"] and seen["stopped"]["cause"] == "time" and seen["t"] < seen["end"]
    assert seen["summary"] is None
    failed = preview(THINNING, "--seconds=600", status=3)
    assert failed["stopped"]["cause"] == "failure" and failed["summary"] is None and failed["outlines"]


@pytest.mark.sanitized
def test_a_local_sweep_writes_the_servers_table_and_pictures(daemon, tmp_path):
    study("sweep", SWEEP, tmp_path / "local")
    daemon.outcome("sweeps/" + daemon.request("POST", "sweeps", 201, json=SWEEP).json()["id"])
    for name in ("results.csv", "plot.png", "regimes.png", "shapes.png"):
        assert (tmp_path / "local" / name).read_bytes() == daemon.get(f"sweeps/1/{name}").content
    assert kerato("render", tmp_path / "local", "plot", "y=area", "-o", tmp_path / "area.png").returncode == 0
    assert (tmp_path / "area.png").read_bytes() == daemon.get("sweeps/1/plot.png?y=area").content


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_sweep_goes_on(tmp_path, ending):
    body = {"base": {"preset": "crescent"}, "vary": {"time.end": [1, 100]}}
    (tmp_path / "sweep.json").write_text(json.dumps(body))
    folder = tmp_path / "broken"
    with subprocess.Popen([KERATO, "sweep", tmp_path / "sweep.json", "-o", folder, "--threads=1"]) as process:
        eventually((folder / "runs/2/status.json").exists)
        process.send_signal(ending)
    assert process.returncode != 0 and not (folder / "results.csv").exists()
    finished = (folder / "runs/1/track.csv").stat().st_mtime_ns
    assert list(study("sweep", body, folder)["t"]) == [1, 100]
    assert (folder / "runs/1/track.csv").stat().st_mtime_ns == finished
    assert outputs(folder / "runs/2") == outputs(run(spec_of(folder, 2), tmp_path / "whole").folder)
    assert "other work" in kerato("sweep", "-", "-o", folder, spec=SWEEP).stderr


def test_a_faulty_sweep_runs_nothing_and_a_failed_run_is_a_row(tmp_path):
    done = kerato("sweep", "-", "-o", tmp_path / "faulty", spec={"vary": {"model.e": [1, -1]}})
    assert done.returncode == 2 and "model.e is -1" in done.stderr and not (tmp_path / "faulty").exists()
    table = study(
        "sweep", {"base": THINNING, "vary": {"time.end": [0.01, 30]}}, tmp_path / "failing", status=3
    )
    assert list(table["state"]) == ["succeeded", "failed"] and "at t =" in table["error"][1]


@pytest.mark.sanitized
def test_a_sweeps_zip_stacks_the_tracks_and_last_outlines_in_either_units(tmp_path):
    table = study("sweep", SWEEP, tmp_path / "sweep")
    stacks = {}
    for units in ("false", "true"):
        assert (
            kerato(
                "export", tmp_path / "sweep", "sweep.zip", f"units={units}", "-o", tmp_path / "a.zip"
            ).returncode
            == 0
        )
        with zipfile.ZipFile(tmp_path / "a.zip") as whole:
            stacks[units] = [pandas.read_csv(whole.open(name)) for name in ("tracks.csv", "outlines.csv")]
            assert json.loads(whole.read("specs/3.json")) == spec_of(tmp_path / "sweep", 3)
            assert pandas.read_csv(io.BytesIO(whole.read("results.csv"))).equals(table)
    (tracks, outlines), (real_tracks, real_outlines) = stacks.values()
    third = Run(tmp_path / "sweep/runs/3")
    assert np.allclose(tracks.query("job == 3")["x"], third.track["x"], rtol=0, atol=1e-12)
    assert np.allclose(outlines.query("job == 3")["y"], third.contours()[0].imag, rtol=0, atol=1e-12)
    assert np.allclose(real_outlines["x_um"], 4 * outlines["x"]) and set(real_outlines["t_s"]) == {20}
    factors = {"speed_um_per_s": 0.2, "area_um2": 16, "traction_nN": 0.8, "strain_energy_fJ": 0.64 / 12}
    for column, factor in factors.items():
        plain = max((name for name in tracks if column.startswith(name + "_")), key=len)
        assert np.allclose(real_tracks[column], factor * tracks[plain])
        assert np.allclose(table[column], factor * table[plain])


def test_a_runs_tables_come_in_its_units(solve, tmp_path):
    pair = solve({**PAIR, "units": {"micrometres": 3, "minutes": 0.5}})
    assert kerato("export", pair.folder, "track-units.csv", "-o", tmp_path / "t.csv").returncode == 0
    track = pandas.read_csv(tmp_path / "t.csv")
    assert np.allclose(track["vx_um_per_min"], 6 * pair.track["vx"]) and list(track["cell"][:3]) == [0, 1, 0]
    refusal = kerato("export", solve(PAIR).folder, "outlines-units.csv", "-o", tmp_path / "o.csv")
    assert refusal.returncode == 2 and "no units" in refusal.stderr and not list(tmp_path.glob("o.csv*"))


def test_a_sweep_reaches_into_cells_a_protocol_and_a_prestress(tmp_path):
    base = {
        "cell": SMALL,
        "scatter": {"count": 2},
        "protocol": [{"t": 0.1, "set": {"model": {"K": 1, "e": 0}}}],
        "time": {"end": 0.2},
    }
    vary = {"cells[1].model.beta": [2], "protocol[0].set.model.K": [4, 6], "substrate.prestress[2]": [0.3]}
    table = study("sweep", {"base": base, "vary": vary}, tmp_path)
    spec = spec_of(tmp_path, 2)
    assert (
        len(spec["cells"]) == 2
        and spec["cells"][1]["model"] == {"beta": 2}
        and list(table["contacts"]) == [0, 0]
    )
    assert spec["protocol"][0]["set"] == {"model.K": 6, "model.e": 0} and spec["substrate"]["prestress"] == [
        0,
        0,
        0.3,
    ]
    titles = (tmp_path / "regimes.svg").read_text()
    assert all(
        title in titles
        for title in ("Cell 1 protrusion speed β", "Protocol 0 traction coefficient K", "Prestress Syy")
    )
    both = kerato(
        "sweep", "-", "-o", tmp_path / "both", spec={"base": base, "vary": {**vary, "scatter.seed": [1, 2]}}
    )
    assert both.returncode == 2 and "cannot be varied together" in both.stderr


@pytest.mark.parametrize("branched", [False, True])
def test_the_check_turns_cells_obstacles_and_stretches_together(solve, tmp_path, branched):
    change = {
        "t": 0.3,
        "set": {"substrate.prestress": [0, 1, 0]},
        "cycle": {"amplitude": [1, 0, 0], "period": 1},
    }
    obstacle = {"shape": "rectangle", "size": [1, 4], "center": [2.5, 5]}
    spec = {
        **PAIR,
        "obstacles": [obstacle],
        "substrate": {"prestress": [1, 0, -1]},
        "protocol": [change],
        "numerics": {"spacing": 0.16},
    }
    if branched:
        spec = json.loads(kerato("branch", solve(spec).folder, 1).stdout)
    table = study("check", spec, tmp_path)
    assert list(table["turn"]) == [0, 0, 0, 30] and "numerics.scheme" not in table
    plain, turned = (Run(tmp_path / f"runs/{job}") for job in (1, 4))
    assert np.abs(turned.path * np.exp(-1j * np.radians(30)) - plain.path).max() < 1e-3
    assert np.allclose(turned.track["traction"], plain.track["traction"], rtol=3e-4)
    assert abs(plain.track["traction"][-1] / plain.track["traction"][1] - 1) > 10 * 3e-4
    assert json.loads((tmp_path / "check.json").read_text())["verdict"] == "undetermined"


def test_stored_studies_of_format_1_open_and_go_on(tmp_path):
    folder = shutil.copytree(ROOT / "tests/fixtures/studies-1", tmp_path / "stored")
    assert kerato("export", folder / "sweep", "sweep.zip", "-o", tmp_path / "a.zip").returncode == 0
    assert kerato("render", folder / "sweep", "shapes", "-o", tmp_path / "a.png").returncode == 0
    first = json.loads((folder / "fit/journal.jsonl").read_text())
    assert kerato("fit", folder / "masks", "vary=model.e:0.6:0.8", "-o", folder / "fit").returncode == 0
    cells = json.loads((folder / "fit/fit.json").read_text())["cells"]
    assert len(cells) == 2 and cells[0] == first | {"caveats": ["nothing_fixed"]}

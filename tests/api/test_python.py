"""The package kerato, on this computer and on a server."""
import json
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import kerato
import numpy as np
import pandas
import pytest

from support.daemon import OVAL, QUICK_FIT, eventually
from support.runs import KERATO, ROOT

SPEC = {"preset": "crescent", "time": {"end": 2}, "units": {"micrometres": 4, "minutes": 0.5}}
ENDLESS = {"preset": "bipedal", "time": {"end": 10000}, "output": {"frame_interval": 100}}


@pytest.fixture(autouse=True)
def on_the_path(monkeypatch):
    monkeypatch.setenv("PATH", str(KERATO.parent), prepend=":")
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture(params=["local", "server"])
def place(request):
    return kerato if request.param == "local" else kerato.Server(request.getfixturevalue("daemon").url)


def test_a_run_has_its_tables_pictures_and_units(place, tmp_path):
    run, sim = place.run(SPEC), kerato.Simulation(SPEC)
    sim.advance()
    assert run.summary["speed"] == sim.summary["speed"] and sim.ending == "end_time"
    assert np.allclose(run.track, sim.track()[run.track.columns], rtol=1e-12)
    real = run.in_units()
    assert real.summary["speed_um_per_min"] == pytest.approx(8 * run.summary["speed"])
    assert np.allclose(real.track["x_um"], 4 * run.track["x"]) and len(real.outlines) == len(run.outlines)
    assert run._repr_png_().startswith(b"\x89PNG") and "stress_xx" in run.fields(times=[1, 2])
    run.picture("t=1", layers=["flow", "pressure"]).save(tmp_path / "frame.svg")
    assert "layers=flow,pressure" in (tmp_path / "frame.svg").read_text() and "4 µm" in run.methods()


def test_studies_give_tables(place, tmp_path):
    sweep = place.sweep(SPEC | {"noise": {}}, {"model.e": np.array([0, 1])}, replicates=2)
    assert sweep.grid()["speed"].shape == (2, 2) and len(sweep.conditions) == 2
    assert sweep.tracks(units=True).groupby("model.e")["x_um"].ngroups == 2
    table = pandas.DataFrame({"id": 1, "t_s": [0, 10, 20], "x_um": [0, 3, 6], "y_um": [0, 4, 8]})
    tracks = place.tracks(sweep, table, from_=0)
    assert list(tracks.groups["cells"]) == [2, 2, 1] and tracks.cells["speed"][4] == 0.5
    steady = place.steady({"preset": "crescent"})
    assert steady.stable and steady.outline().shape[1] == 2
    assert steady.speed == pytest.approx(steady.spec()["start"]["polarization"][0], rel=1e-4)
    (tmp_path / "oval.csv").write_text(OVAL)
    fit = place.fit(tmp_path / "oval.csv", **dict(pair.split("=") for pair in QUICK_FIT.split("&")))
    assert len(fit.cells) == 1 and "cell" in fit.spec()
    for result in (sweep, sweep.picture("msd"), tracks, steady, fit):
        assert result._repr_png_().startswith(b"\x89PNG")


def test_failures_have_their_kind_cause_and_remedy(place):
    with pytest.raises(kerato.InvalidInput, match="(?s)model.K.*gamma"):
        place.run({"model": {"K": -1, "gama": 1}})
    with pytest.raises(kerato.NumericalFailure, match="at t = "):
        place.run({"laws": {"protrusion": "sqrt(0.1 - t)"}})
    with pytest.raises(kerato.NoSteadyCell, match="stalls"):
        place.steady({"preset": "standard", "model": {"e": 2.4}, "numerics": {"spacing": 0.16}}).speed
    with pytest.warns(UserWarning, match="never acts"), pytest.raises(kerato.InvalidInput, match="no units"):
        place.run({"time": {"end": 0.1}, "protocol": [{"t": 5, "set": {"model.K": 1}}]}).in_units()


def test_simulations_are_read_copied_and_run_side_by_side():
    first = kerato.Simulation({"preset": "crescent"})
    assert len(first.contours()) == 2 and np.isnan(first.outline()).any()
    first.advance(2)
    sims = [first.copy() for _ in range(3)]
    sims[2].set("model.K", 6)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda sim: sim.advance(4), sims))
    assert first.t == 2 and sims[0].measures() == sims[1].measures() != sims[2].measures()
    assert first.stress(np.zeros((4, 5, 2))).shape == (4, 5, 3) and first.edge()["speed"].max() > 0
    with pytest.raises(kerato.InvalidInput, match="cannot go back"):
        first.advance(1)
    with pytest.raises(kerato.InvalidInput, match="last axis"):
        first.traction([1, 2, 3])


def interrupted(code, has_begun):
    script = f"import kerato, signal; signal.signal(signal.SIGINT, signal.default_int_handler); {code}"
    process = subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True)
    eventually(has_begun)
    process.send_signal(signal.SIGINT)
    return "KeyboardInterrupt" in process.communicate()[1]


def test_ctrl_c_stops_the_work(daemon, tmp_path):
    status = tmp_path / "run/status.json"
    assert interrupted(f"kerato.run({ENDLESS}, folder='{status.parent}')", status.exists)
    assert json.loads(status.read_text())["state"] == "stopped"
    flag = tmp_path / "begun"
    assert interrupted(f"sim = kerato.Simulation({ENDLESS}); open('{flag}', 'w'); sim.advance()", flag.exists)
    assert interrupted(
        f"kerato.Server('{daemon.url}').run({ENDLESS})", lambda: daemon.ids() and daemon.job("1")["t"] > 20
    )
    eventually(lambda: daemon.job("1")["state"] == "cancelled")


def test_missing_or_other_programs_are_named(tmp_path, monkeypatch):
    assert kerato.__version__ == subprocess.check_output([KERATO, "--version"], text=True).split()[1]
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(kerato.NotInstalled, match="not on the PATH.*deb"):
        kerato.run(SPEC)
    (tmp_path / "kerato").write_text("#!/bin/sh\necho kerato 0.1.0\n")
    (tmp_path / "kerato").chmod(0o755)
    with pytest.raises(kerato.NotInstalled, match="is kerato 0.1.0"):
        kerato.run(SPEC)


def test_pip_installs_it_from_a_wheel_and_from_a_git_address(daemon, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH")
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "python", "source/python")
    script = """
        git -C source init -q && git -C source add .
        git -C source -c user.name=t -c user.email=t@localhost commit -qm all
        "$0" -m venv --system-site-packages --without-pip new
        pip() { new/bin/python -m pip -q "$@" --no-index --no-build-isolation; }
        pip wheel --no-deps ./source/python
        for from in kerato-*.whl "git+file://$PWD/source#subdirectory=python"; do
            pip install --force-reinstall --no-deps "$from"
            test -f new/lib/*/site-packages/kerato/py.typed
            PATH=/nowhere new/bin/python -c "$1"
        done"""
    use = f"import kerato; print(kerato.Server('{daemon.url}').run({SPEC}).summary['t'])"
    assert subprocess.check_output(["sh", "-ec", script, sys.executable, use], text=True).split() == [
        "2",
        "2",
    ]

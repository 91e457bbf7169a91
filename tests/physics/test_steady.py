"""kerato steady, against runs."""
import json
import random
import subprocess

import numpy as np
import pandas
import pytest
from scipy.optimize import least_squares

from support.runs import KERATO, kerato, run

STANDARD = {"preset": "standard"}
SWINGER = {"preset": "standard", "model": {"sigma0": 2.5, "edge_tension": 0.03}}
PAPERS_LAW = "beta * z / (sigma0 + abs(z))"


def with_model(spec, **values):
    return spec | {"model": spec.get("model", {}) | values}


@pytest.fixture
def steady(tmp_path_factory):
    def find(spec, *options):
        folder = tmp_path_factory.mktemp("steady")
        (folder / "spec.json").write_text(json.dumps(spec))
        kerato("steady", folder / "spec.json", "-o", folder / "out", *options)
        return json.loads((folder / "out/steady.json").read_text()) | {"folder": folder / "out"}

    return find


def start_of(report, end):
    return json.loads((report["folder"] / report["states"][0]["spec"]).read_text()) | {"time": {"end": end}}


def track_of(spec, folder):
    run(spec, folder)
    return pandas.read_csv(folder / "track.csv")


def test_a_run_stays_at_a_stable_state(steady, tmp_path):
    report = steady(STANDARD)
    state, track = report["states"][0], track_of(start_of(report, 20), tmp_path / "run")
    assert state["stable"] and state["speed"] == pytest.approx(0.64318, rel=1e-4)
    for name in ("speed", "area", "length", "width"):
        assert abs(track[name][track.t > 0.5] / state[name] - 1).max() < 1e-3


def fitted_mode(t, values, guess):
    """The rate and the frequency of the best growing wave, beside a straight line."""

    def misfit(mode):
        wave = np.exp((mode[0] + 1j * mode[1]) * (t - t[-1]))
        basis = np.c_[wave.real, wave.imag, np.ones_like(t), t]
        return (basis @ np.linalg.lstsq(basis, values, rcond=None)[0] - values) / values.std()

    return least_squares(misfit, [0, guess]).x


@pytest.mark.parametrize(
    "spec, symmetry, column, span",
    [
        (with_model(STANDARD, e=2.212), "even", "speed", (30, 110)),
        (with_model(SWINGER, e=6.25), "odd", "heading", (0.5, 2.5)),
    ],
)
def test_a_run_leaves_an_unstable_state_at_its_rate_and_period(
    steady, tmp_path, spec, symmetry, column, span
):
    report = steady(spec)
    rate, frequency = report["states"][0][symmetry]
    assert rate > 0 and not report["states"][0]["stable"] and "unstable" in report["verdict"]
    track = track_of(start_of(report, span[1]), tmp_path / "run")
    late = track[track.t > span[0]]
    assert fitted_mode(late.t.values, late[column].values, frequency) == pytest.approx(
        [rate, frequency], rel=0.1
    )


def random_setting(seed):
    chance = random.Random(seed)
    radius = chance.uniform(2.5, 4.5)
    ranges = {
        "beta": (2, 3),
        "gamma": (0.6, 1),
        "K": (3, 6),
        "e": (0, 1.2),
        "sigma0": (0.8, 1.6),
        "edge_tension": (0.005, 0.05),
    }
    return {
        "model": {name: chance.uniform(*ends) for name, ends in ranges.items()},
        "substrate": {"nu": chance.uniform(0.255, 0.27)},
        "cell": {"outer_radius": radius, "inner_radius": 0.57 * radius, "notch": {"depth": 0.29 * radius}},
        "time": {"end": 80},
    }


@pytest.mark.parametrize("seed", [0, 1, 3, 4])  # the cell of seed 2 stalls
def test_a_random_cell_has_its_runs_speed_which_is_smooth(steady, seed):
    spec = random_setting(seed)
    reports = [steady(with_model(spec, K=spec["model"]["K"] + step)) for step in (0, 1e-8, 1e-4)]
    first, near, far = (report["states"][0]["speed"] for report in reports)
    assert reports[0]["run"]["regime"] == "steady" and first == pytest.approx(
        reports[0]["run"]["speed"], rel=1e-3
    )
    assert (near - first) / 1e-8 == pytest.approx((far - first) / 1e-4, abs=1e-3)


def test_the_branch_turns_at_its_fold_and_runs_show_the_hysteresis(steady):
    report = steady(STANDARD, "vary=model.e:1.9:2.5", "runs=3")
    hopf, fold = report["points"]
    assert (hopf["kind"], hopf["symmetry"], hopf["unstable"], fold["kind"]) == (
        "hopf",
        "even",
        "above",
        "fold",
    )
    assert [hopf["value"], fold["value"]] == pytest.approx([2.2002, 2.2229], rel=1e-3)
    assert hopf["period"] == pytest.approx(26.28, rel=0.02)
    states = pandas.read_csv(report["folder"] / "states.csv")
    assert list(states.stable) == [k < hopf["state"] for k in range(len(states))]
    assert states.value.iloc[0] == states.value.iloc[-1] == 1.9 and states.speed.is_monotonic_decreasing
    assert "stalls" in hopf["text"].split("The run at")[1]
    assert [report["runs"][k]["regime"] for k in (0, -1)] == ["steady", "stalled"]
    assert "on the way down stalls" in report["warnings"][-1]


def test_a_parameter_is_followed_from_where_there_is_a_cell_and_across_the_size(steady):
    spec = SWINGER | {
        "laws": {"protrusion": "b * z / (2.5 + abs(z))"},
        "parameters": {"b": 2.5},
        "numerics": {"spacing": 0.16},
    }
    report = steady(spec, "vary=parameters.b:0.5:3", "runs=0", "across=size:20:24", "slices=2")
    assert report["run"]["regime"] != "steady" and report["states"][-1]["value"] == 3
    assert report["states"][0]["value"] > 0.5 or not report["states"][0]["stable"]
    for row in report["slices"]:
        assert row["stable"][-1][1] == 3
    assert all((report["folder"] / name).exists() for name in ("borders.csv", "borders.pdf", "diagram.svg"))


def test_borders_join_the_points_of_neighbouring_slices(steady):
    spec = STANDARD | {"numerics": {"spacing": 0.12}}
    report = steady(spec, "vary=model.e:1.9:2.7", "runs=0", "across=substrate.nu:0.25:0.255", "slices=2")
    lines = {border["kind"]: border["line"] for border in report["borders"]}
    assert len(report["borders"]) == 2 and lines["hopf"][0] == pytest.approx([2.2, 0.25], rel=5e-3)
    assert lines["hopf"][0][0] < lines["hopf"][1][0] < lines["fold"][1][0]


def test_a_formula_gives_the_state_of_the_built_in_law(steady):
    own, built_in = (
        steady(STANDARD | more)["states"][0] for more in ({"laws": {"protrusion": PAPERS_LAW}}, {})
    )
    assert own["speed"] == pytest.approx(built_in["speed"], rel=1e-7)
    assert own["odd"] == pytest.approx(built_in["odd"], abs=1e-3)


def test_without_a_steady_cell_it_says_what_happens(steady):
    report = steady(with_model(STANDARD, e=2.4))
    assert (
        report["states"] == []
        and "the cell stalls" in report["verdict"]
        and "fold near e = 2.2" in report["verdict"]
    )


@pytest.mark.parametrize(
    "spec, options, cause",
    [
        ({"preset": "wander"}, [], "noise"),
        ({"preset": "pair"}, [], "cells"),
        ({"preset": "durotaxis-step"}, [], "favours a place"),
        ({"preset": "drug"}, [], "protocol"),
        ({"numerics": {"scheme": "weno5"}}, [], "level set"),
        ({"substrate": {"prestress": [1, 0, 0]}}, [], "direction"),
        (
            {"laws": {"protrusion": f"{PAPERS_LAW} + E * nx"}, "parameters": {"E": 0}},
            ["vary=parameters.E:0:1"],
            "direction",
        ),
        (STANDARD, ["vary=model.f:0:1"], "Choose from model.beta"),
        (STANDARD, ["vary=substrate.nu:0:2"], "substrate.nu = 1"),
        (STANDARD, ["vary=model.e:1:1"], "must differ"),
        (STANDARD, ["across=model.e:1:2"], "across needs vary"),
    ],
)
def test_a_refusal_names_its_cause(tmp_path, spec, options, cause):
    command = [KERATO, "steady", "-", "-o", tmp_path / "out", *options]
    done = subprocess.run(command, input=json.dumps(spec), text=True, capture_output=True)
    assert done.returncode == 2 and cause in done.stderr and not (tmp_path / "out").exists()

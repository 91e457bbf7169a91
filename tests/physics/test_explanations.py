"""A result says what happened, its advice works, and a warning of a stall comes true."""
import copy
import json

import numpy as np
import pytest

from support.runs import kerato

COARSE = {"numerics": {"spacing": 0.12}}
LARGE_RING = {"outer_radius": 5, "inner_radius": 2.85, "notch": {"depth": 1.4}}


def following(spec, advice):
    changed = copy.deepcopy(spec)
    for path, value in advice["set"].items():
        *parents, last = path.split(".")
        node = changed
        for key in parents:
            node = node[int(key)] if key.isdigit() else node.setdefault(key, {})
        node[last] = value
    return changed


def ring(area):
    """The default ring, scaled."""
    size = (area / 24.09) ** 0.5
    return {"outer_radius": 3.5 * size, "inner_radius": 2 * size, "notch": {"depth": 0.8 * size}}


def warns_of_stall(spec):
    done = kerato("validate", "-", spec=spec)
    assert done.returncode == 0 and json.loads(done.stdout)
    return "stalls" in done.stderr


@pytest.mark.parametrize("spec", [{}, {"model": {"e": 3.5}}, {"preset": "standard", "model": {"e": 2.3}}])
def test_a_stall_is_explained_and_each_piece_of_advice_cures_it(solve, spec):
    summary = solve(spec).summary
    assert summary["regime"] == "stalled" and "flattened into a bar" in summary["explanation"]
    assert len(summary["advice"]) == 2
    for advice in summary["advice"]:
        cured = solve(following(spec, advice)).summary
        assert cured["regime"] == "steady" and cured["advice"] == []


def test_a_large_cell_stops_and_goes(solve):
    spec = {"model": {"e": 2.5}, "cell": LARGE_RING, "time": {"end": 40}, **COARSE}
    run = solve(spec)
    assert run.summary["regime"] == "stop_and_go" and "stops and goes" in run.summary["explanation"]
    slowest = run.track["t"][-500:][run.track["speed"][-500:].argmin()]
    assert run.at(slowest - run.summary["stop_period"], "speed") < 0.25
    assert run.at(slowest - run.summary["stop_period"] / 2, "speed") > 0.7
    assert solve(following(spec, run.summary["advice"][0])).summary["regime"] == "steady"


@pytest.mark.parametrize(
    "spec, words, remedy",
    [
        ({"cell": {"notch": None}}, "never broke open", "cell.notch"),
        ({"cell": {"shape": "disc"}}, "no front or rear", "needle"),
        ({"preset": "transition"}, "broke its ring open and set off", "longer"),
        ({"preset": "durotaxis-step"}, "varying stiffness", "longer"),
    ],
)
def test_a_cell_without_a_gait_says_why(solve, spec, words, remedy):
    summary = solve(spec).summary
    assert words in summary["explanation"] and remedy in summary["advice"][0]["text"]


def test_a_cell_with_strong_traction_is_told_of_an_e_that_is_low_enough(solve):
    spec = {"preset": "standard", "model": {"K": 10, "e": 2}, "numerics": {"spacing": 0.16}}
    summary = solve(spec).summary
    assert summary["regime"] == "stop_and_go"
    assert solve(following(spec, summary["advice"][0])).summary["regime"] == "steady"


def test_a_slow_gait_in_a_short_run_is_not_simply_called_irregular(solve):
    summary = solve({"preset": "waves", "time": {"end": 24}, **COARSE}).summary
    assert summary["regime"] == "irregular" and summary["advice"][0]["set"] == {"time.end": 48}


def test_a_run_that_ends_at_a_wall_is_not_told_to_run_longer(solve):
    summary = solve({"preset": "durotaxis-rigid", **COARSE}).summary
    assert summary["explanation"].endswith("touched a wall.") and summary["advice"] == []


def test_a_cell_that_an_obstacle_holds_is_not_told_to_change_its_coefficients(solve):
    cage = {"shape": "disc", "radius": 3.9, "inverse": True}
    summary = solve({"preset": "crescent", "obstacles": [cage], "time": {"end": 16}, **COARSE}).summary
    assert "obstacle" in summary["explanation"]
    assert not [path for advice in summary["advice"] for path in advice["set"] if "model" in path]


def test_each_of_several_cells_has_its_own_explanation_and_advice(solve):
    spec = {"cells": [{"center": [0, 200], "model": {"e": 1}}, {"model": {"e": 2}}], **COARSE}
    summary = solve(spec).summary
    assert summary["explanation"].startswith("Of the 2 cells, 1 is steady, 1 is stalled. Cell 1 crawled")
    assert solve(following(spec, summary["cells"][1]["advice"][0])).summary["regimes"] == {"steady": 2}


@pytest.mark.parametrize(
    "spec",
    [
        *({"cell": ring(area), "model": {"e": e}} for area in (20.1, 24.3) for e in (1.5, 4.5)),
        *({"cell": ring(26.9), "model": {"e": e}} for e in (1.7, 4)),
        *({"preset": "standard", "model": {"e": e}} for e in (2.2, 2.6)),
    ],
)
def test_a_cell_stalls_at_the_corners_of_each_range_that_is_warned_of(solve, spec):
    assert warns_of_stall(spec)
    assert (
        solve({**spec, "time": {"end": 70}, "output": {"frame_interval": 10}}).summary["regime"] == "stalled"
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_stall_is_warned_of_and_comes_when_the_coefficients_are_slightly_off(solve, seed):
    corner = [{"cell": ring(20.1), "model": {"e": 1.5}}, {"preset": "standard", "model": {"e": 2.6}}][
        seed % 2
    ]
    spec, random = json.loads(kerato("validate", "-", spec=corner).stdout), np.random.default_rng(seed)
    for name in sorted(spec["model"].keys() - {"e"}):
        spec["model"][name] *= 1 + 0.0009 * random.choice([-1, 1])
    assert warns_of_stall(spec)
    assert (
        solve({**spec, "time": {"end": 70}, "output": {"frame_interval": 10}}).summary["regime"] == "stalled"
    )


def test_the_empty_spec_is_warned_of_and_cells_that_do_not_stall_are_not():
    assert warns_of_stall({})
    for spec in (
        {"preset": "standard"},
        {"preset": "standard", "model": {"e": 3}},
        {"model": {"e": 1.2}},
        {"model": {"e": 6}},
        {"model": {"sigma0": 2}},
        {"cell": LARGE_RING},
        {"cell": {"shape": "disc"}},
        {"time": {"end": 5}},
    ):
        assert not warns_of_stall(spec), spec


def test_a_cell_that_has_left_an_obstacle_is_not_said_to_lie_against_it(solve):
    spec = {"preset": "crescent", "obstacles": [{"radius": 0.05, "center": [8, 0.3]}], "time": {"end": 20}}
    summary = solve(spec).summary
    assert summary["window"][0] < summary["contacts"][0]["last"] < 19
    assert "lies against" not in summary["explanation"] and "Contact" in summary["explanation"]


def test_a_vanished_cell_is_named_and_left_out_of_the_means(solve):
    doomed = {"shape": "disc", "radius": 1, "center": [0, 9], "model": {"Lambda": 0, "K": 0}}
    summary = solve({"preset": "crescent", "cells": [doomed, {}], "time": {"end": 8}, **COARSE}).summary
    living = summary["cells"][1]
    assert summary["regimes"] == {living["regime"]: 1, "vanished": 1}
    assert "1 has vanished" in summary["explanation"]
    for name in ("regime", "area", "aspect_ratio", "traction", "y", "mean_heading", "pieces"):
        assert summary[name] == pytest.approx(living[name], abs=1e-5)


def test_the_mean_heading_is_that_of_the_path_and_not_of_the_last_swing(solve):
    swinging = solve({"preset": "bipedal", "cell": {"angle": 40}, "time": {"end": 20}, **COARSE})
    late = swinging.track["t"] > 10
    assert np.ptp(swinging.track["heading"][late]) > 60 and abs(swinging.summary["mean_heading"] - 40) < 12
    assert solve({"cell": {"shape": "disc"}, "time": {"end": 1}}).summary["mean_heading"] is None


@pytest.mark.parametrize("angle, period, mean", [(45, 2, 0), (30, 3, 0), (45, 2, 0.5)])
def test_swaying_with_a_cyclic_stretch_is_no_gait(solve, angle, period, mean):
    cycle = {"amplitude": [0.5, 0, 0], "period": period}
    protocol = [{"t": 5, "set": {"substrate.prestress": [mean, 0, 0]}, "cycle": cycle}]
    summary = solve({"model": {"e": 0.5}, "cell": {"angle": angle}, "protocol": protocol, **COARSE}).summary
    assert summary["regime"] in ("steady", "turning") and summary["period"] is None
    assert "in time with the stretch" in summary["explanation"]
    assert summary["mean_heading"] < 35 if mean else abs(summary["mean_heading"] - angle) < 10


def test_a_gait_is_still_told_under_a_gentle_cyclic_stretch(solve):
    protocol = [{"t": 5, "cycle": {"amplitude": [0.02, 0, 0], "period": 3}}]
    summary = solve({"preset": "bipedal", "protocol": protocol, "time": {"end": 24}, **COARSE}).summary
    assert summary["regime"] == "oscillating" and "in time with" not in summary["explanation"]


def test_a_branch_of_a_stalled_bar_is_given_no_coefficients_that_would_not_restart_it(solve):
    parent = solve({"preset": "standard", "model": {"e": 2.3}, "time": {"end": 40}})
    branch = kerato("branch", parent.folder, "latest", "-", spec={"model": {"e": 0.5}, "time": {"end": 60}})
    summary = solve(json.loads(branch.stdout)).summary
    assert summary["regime"] == "stalled" and "stays stalled at any e" in summary["explanation"]
    assert "past a certain e" not in summary["explanation"]
    assert [advice["set"] for advice in summary["advice"]] == [{}]


def test_cells_outside_a_gradient_are_told(solve):
    scattered = {"preset": "durotaxis-gradient", "scatter": {"count": 30, "seed": 1}}
    assert "14 of the 30 cells start outside" in kerato("validate", "-", spec=scattered).stderr
    assert "outside" not in kerato("validate", "-", spec={"preset": "durotaxis-gradient"}).stderr
    short = {"substrate": {"stiffness": {"axis": "x", "position": -4, "length": 6, "ratio": 1.2}}}
    for end, has_left in ((1, False), (8, True)):
        summary = solve({"preset": "durotaxis-gradient", **short, "time": {"end": end}, **COARSE}).summary
        assert ("ends outside the gradient" in summary["explanation"]) == has_left

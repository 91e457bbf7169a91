"""Each preset of our own experiments shows its phenomenon, and does not once the cause is taken away."""
import json

import numpy as np
import pytest

from support.groups import cells_of, depth_in, least_gap
from support.runs import kerato


def filled(preset):
    return json.loads(kerato("validate", "-", spec={"preset": preset}).stdout)


def alone(spec, number):
    return {**spec, "cells": None, "cell": spec["cells"][number]}


def test_pair(solve):
    run = solve({"preset": "pair"})
    upper, lower = cells_of(run)
    (contact,) = run.summary["contacts"]
    assert 14 < contact["first"] < 16.5
    assert upper.at(12, "axis") < -20 and lower.at(12, "axis") > 20

    spec = filled("pair")
    spec["cells"][1]["model"] = {"K": 0}  # a neighbour that does not pull
    unfelt, _ = cells_of(solve({**spec, "time": {"end": 12}}))
    assert abs(unfelt.track["axis"][-1]) < 0.5


def test_collision(solve):
    run = solve({"preset": "collision"})
    first, second = cells_of(run)
    assert first.path[-1].real > 9 and second.path[-1].real < -9
    assert first.summary["heading"] == pytest.approx(20, abs=2)
    assert 0.1 < least_gap(run, every=4) < 0.4

    spec = {**filled("collision"), "time": {"end": 11}}
    ghost, other = solve(alone(spec, 0)), solve(alone(spec, 1))
    assert abs(ghost.summary["heading"]) < 0.5
    assert depth_in(ghost.contours()[0], other.contours()) > 0.5  # without yielding they would overlap


def test_colony(solve):
    spec = {**filled("colony"), "time": {"end": 16}}
    run = solve(spec)
    turns = [
        abs(cell.track["axis"][-1] - given["angle"]) for cell, given in zip(cells_of(run), spec["cells"])
    ]
    assert len(turns) == 6 and min(turns) > 1 and sorted(turns)[-2] > 45
    assert len(run.summary["contacts"]) >= 2 and least_gap(run, every=6) > 0.1

    number = int(np.argmax(turns))
    assert solve(alone(spec, number)).track["axis"][-1] == pytest.approx(
        spec["cells"][number]["angle"], abs=0.5
    )


def test_lane(solve):
    run = solve({"preset": "lane"})
    rows = np.loadtxt(run.folder / "outlines.csv", delimiter=",", skiprows=1)
    assert abs(rows[:, 4]).max() < 4.4
    assert run.summary["regime"] == "steady" and abs(run.summary["heading"]) < 1
    assert solve({"preset": "lane", "obstacles": []}).summary["heading"] == pytest.approx(30, abs=0.5)


def test_stretch(solve):
    run = solve({"preset": "stretch"})
    assert run.at(8, "axis") == pytest.approx(50, abs=0.5) and 0 < run.summary["heading"] < 15
    assert solve({"preset": "stretch", "protocol": []}).summary["heading"] == pytest.approx(50, abs=0.5)
    squeezed = [{"t": 8, "set": {"substrate.prestress": [-0.5, 0, 0]}}]
    assert solve({"preset": "stretch", "protocol": squeezed}).summary["heading"] > 70


def test_drug(solve):
    run, control = solve({"preset": "drug"}), solve({"preset": "drug", "protocol": []})
    assert run.at(20, "speed") < 0.6 * control.at(20, "speed")
    assert run.at(20, "aspect_ratio") < 0.9 * control.at(20, "aspect_ratio")
    for column in ("speed", "aspect_ratio"):
        assert run.track[column][-1] == pytest.approx(control.track[column][-1], rel=0.01)
    assert run.summary["regime"] == "steady"


def test_galvanotaxis(solve):
    run = solve({"preset": "galvanotaxis"})
    assert abs(run.at(6, "axis")) < 0.5 and 55 < run.at(20, "axis") < 90 and run.summary["heading"] < -70
    assert abs(solve({"preset": "galvanotaxis", "protocol": []}).path.imag).max() < 0.05


def test_chemotaxis(solve):
    source = 20 + 22j
    assert abs(solve({"preset": "chemotaxis"}).path - source).min() < 3
    assert abs(solve({"preset": "chemotaxis", "parameters": {"C": 0}}).path - source).min() > 25


def test_wander(solve):
    run, quiet = solve({"preset": "wander"}), solve({"preset": "wander", "noise": None})
    later = run.track["t"] > 5
    assert np.ptp(run.track["axis"][later]) > 45 and np.ptp(quiet.track["axis"][later]) < 0.5
    assert run.summary["regime"] == "steady"


def test_rigidity(solve):
    def soft_over_stiff(**changes):
        soft, stiff = (solve({"preset": "rigidity", **changes, **s}) for s in ({}, {"substrate": {"mu": 4}}))
        return [soft.summary[name] / stiff.summary[name] for name in ("speed", "aspect_ratio")]

    speed, aspect_ratio = soft_over_stiff()
    assert speed < 0.5 and aspect_ratio < 0.7
    assert soft_over_stiff(laws=None) == [1, 1]

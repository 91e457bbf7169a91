"""A cell's accuracy depends neither on how many others there are, nor on how far away."""
import numpy as np
import pytest

IDLE = {"shape": "disc", "radius": 1.5, "model": {"K": 0, "beta": 0}}
WIDE = {"x": [-400, 400], "y": [-4.5, 400], "bottom": "free"}
STEP = {"pattern": "step", "ratio": 2, "position": 4}
SUBSTRATES = {
    "uniform": {},
    "step": {"stiffness": STEP},
    "turned step": {"stiffness": {**STEP, "angle": 35, "ratio": 0.4}},
    "gradient": {
        "stiffness": {"pattern": "gradient", "axis": "y", "position": -8, "length": 40, "ratio": 10}
    },
    "stripes": {"stiffness": {"pattern": "stripes", "ratio": 10, "position": 4}},
    "inclusion": {"stiffness": {"pattern": "inclusion", "ratio": 3, "center": [104, 0], "radius": 100}},
    "walls": {"box": WIDE},
    "step within walls": {"box": WIDE, "stiffness": STEP},
    "inclusion on a wall": {
        "box": WIDE,
        "stiffness": {"pattern": "inclusion", "ratio": 3, "center": [10, 0], "radius": 6},
    },
}


def idle_cells(seed):
    """Up to four, from 15 to 350 away, and above the wall."""
    random = np.random.default_rng(seed)
    reaches = 15 * 2.2 ** (random.permutation(4) + random.uniform(0, 0.7, 4))[: random.integers(2, 5)]
    places = reaches * np.exp(1j * random.uniform(0, np.pi, len(reaches)))
    return [{**IDLE, "center": [place.real, place.imag]} for place in [*places, -350 + 300j]]


def path_of(run, cell=0):
    return run.path[run.track["cell"] == cell]


@pytest.mark.parametrize("seed, name", list(enumerate(SUBSTRATES)))
def test_cells_that_exert_no_force_change_neither_a_path_nor_the_stress(solve, seed, name):
    spec = {
        "preset": "crescent",
        "cell": {"angle": 20},
        "substrate": SUBSTRATES[name],
        "numerics": {"spacing": 0.12},
        "time": {"end": 1.5},
    }
    alone, among = solve({**spec, "cells": [{}]}), solve({**spec, "cells": [{}, *idle_cells(seed)]})
    length = np.abs(np.diff(path_of(alone))).sum()
    assert length > 0.5 and np.abs(path_of(among) - path_of(alone)).max() < 0.005 * length
    drawn = [edge_stress(run) for run in (alone, among)]
    assert np.abs(drawn[1] - drawn[0]).max() < 0.03 * np.ptp(drawn[0])


def edge_stress(run):
    """Of cell 0 in the first frame."""
    return np.array(run.data("0", "layers=edge_stress")["contours"][0]["edge_stress"])


def test_a_ring_opens_around_another_cell(solve):
    spec = {"preset": "crescent", "cells": [{}, {"shape": "disc", "radius": 1.2}], "time": {"end": 2}}
    summary = solve(spec).summary
    assert summary["cells"][0]["holes"] == 0 and summary["contacts"][0]["least_gap"] > 0

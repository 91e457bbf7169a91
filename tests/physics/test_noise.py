"""Seeded noise in the edge's speed."""
import json

import numpy as np
import pytest

from support.groups import cells_of
from support.reference import FOLDER, apart
from support.runs import Run, kerato, outputs


def noisy(seed=1, end=20, amplitude=0.1, **more):
    noise = {"amplitude": amplitude, "seed": seed}
    return {"model": {"e": 0.5}, "noise": noise, "time": {"end": end}, **more}


def runs_of(base, seeds, folder):
    done = kerato("sweep", "-", "-o", folder, spec={"base": base, "vary": {"noise.seed": list(seeds)}})
    assert done.returncode == 0, done.stderr
    return [Run(folder / f"runs/{job + 1}") for job in range(len(seeds))]


def test_one_seed_is_one_path(solve):
    run = solve(noisy())
    assert outputs(solve(noisy()).folder) == outputs(run.folder)
    assert np.array_equal(solve(noisy(output={"frame_interval": 0.7})).path, run.path)
    assert apart(run, solve(noisy(seed=2))) > 0.02


def test_a_noisy_colony_is_the_same_for_any_threads(solve):
    spec = noisy(end=2, scatter={"count": 6})
    assert outputs(solve(spec, "--threads", 1).folder) == outputs(solve(spec, "--threads", 3).folder)


def test_one_seed_converges_as_the_spacing_shrinks(solve):
    coarse, usual, fine = (solve(noisy(numerics={"spacing": h})) for h in (0.16, 0.08, 0.04))
    assert apart(fine, usual) < 2e-3 and apart(fine, usual) < apart(fine, coarse) / 3


def test_no_amplitude_is_no_noise(solve):
    assert np.array_equal(solve(noisy(amplitude=0)).path, solve(noisy(noise=None)).path)


def test_each_cell_has_noise_of_its_own(solve):
    first, second = cells_of(solve(noisy(cells=[{}, {"center": [0, 2000]}])))
    assert apart(solve(noisy()), first) < 2e-3
    assert abs(second.path - 2000j - first.path).max() > 0.02 * first.summary["path_length"]


def test_a_branch_keeps_its_seed_or_takes_another(solve):
    parent = solve(noisy())

    def end_of(changes):
        return solve(json.loads(kerato("branch", parent.folder, "t=10", "-", spec=changes).stdout)).path[-1]

    assert abs(end_of({}) - parent.path[-1]) < 0.03
    assert abs(end_of({"noise": {"seed": 2}}) - parent.path[-1]) > 0.3


def test_a_population_wanders_as_the_reference_does_and_has_no_gait(tmp_path):
    case = json.loads((FOLDER / "wander.json").read_text())
    runs = runs_of(case["spec"], range(40), tmp_path)
    steps = np.diff([run.position(np.arange(10, 61, 5)) for run in runs])
    turns = np.degrees(np.angle(steps[:, 1:] / steps[:, :-1]))
    squares = np.mean([turns[:, k : k + 4].sum(axis=1) ** 2 for k in range(6)], axis=0)
    speeds = abs(steps).mean(axis=1) / 5
    for found, wanted in ((squares, case["expected"]["turn"] ** 2), (speeds, case["expected"]["speed"])):
        assert found.mean() == pytest.approx(wanted, abs=3 * found.std() / np.sqrt(len(runs)))
    assert {run.summary["regime"] for run in runs} == {"steady"}
    assert "noise" in runs[0].summary["explanation"]


def test_a_true_gait_stands_out_from_weak_noise(solve):
    run = solve({"preset": "bipedal", "noise": {"amplitude": 0.002}})
    assert run.summary["regime"] in ("oscillating", "irregular")
    assert run.summary["lateral_amplitude"] == pytest.approx(
        solve({"preset": "bipedal"}).summary["lateral_amplitude"], rel=0.2
    )

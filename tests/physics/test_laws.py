"""Formulas in place of the paper's laws, and the parameters that they name."""
import json
import re

import numpy as np
import pytest

from support.fits import mask_of, save_masks
from support.groups import cells_of
from support.reference import apart, case_of, errors_of
from support.runs import kerato, outputs

PAPERS = "beta * z / (sigma0 + abs(z))"
CRAWLING = {"model": {"e": 0.5}, "time": {"end": 12}}
IN_FIELD = {**CRAWLING, "laws": {"protrusion": f"{PAPERS} * (1 + E * ry)"}, "parameters": {"E": 0.05}}


def with_law(formula, kind="protrusion", **parameters):
    return {**CRAWLING, "laws": {kind: formula}, "parameters": parameters}


def refusal(spec):
    done = kerato("validate", "-", spec=spec)
    assert done.returncode == 2
    return done.stderr


@pytest.mark.parametrize("name", ["field-reversed", "tanh"])
def test_a_law_matches_the_reference(solve, name):
    spec, expected = case_of(f"laws/{name}")
    path, area, outline = errors_of(solve(spec), expected)
    assert path < 1e-3 and area < 3e-4 and outline < 0.01


@pytest.mark.parametrize("preset", ["crescent", "standard", "push", "durotaxis-step"])
def test_the_papers_laws_as_formulas_give_the_same_path(solve, preset):
    written = solve({"preset": preset, "laws": {"protrusion": PAPERS, "traction": "K"}})
    assert apart(solve({"preset": preset}), written) < 5e-4


def test_each_variable_means_what_it_says(solve):
    """Each of these is the paper's law by another road. The sheet's ν is 1/4."""
    spec = {**CRAWLING, "cell": {"center": [3, -2], "angle": 40}, "substrate": {"mu": 2}}
    usual = solve(spec)
    for stress in (
        "(2 * mu * strain + z_along / 4) * 4 / 3",
        "z * (nx^2 + ny^2) + (x - cx - rx) + (y - cy - ry)",
        "z * (t < 100) * (area > 1) * (hypot(px, py) < 9)",
    ):
        formula = PAPERS.replace("z", f"({stress})")
        assert apart(usual, solve({**spec, "laws": {"protrusion": formula}})) < 3e-3, stress


def test_a_threshold_is_the_same_however_it_is_written(solve):
    by_max = solve(with_law("beta * max(z, -1) / (sigma0 + abs(max(z, -1)))"))
    by_choice = solve(with_law(f"z > -1 ? {PAPERS} : -beta / (sigma0 + 1)"))
    assert by_max.summary["path_length"] > 3 and apart(by_max, by_choice) < 3e-3


def test_a_law_that_jumps_is_the_limit_of_steep_ones(solve):
    jumping = solve(with_law(f"{PAPERS} + (y > 1 ? 0.3 : 0)"))
    steep = solve(with_law(f"{PAPERS} + 0.15 * (1 + tanh((y - 1) / 0.05))"))
    assert apart(steep, jumping) < 0.02 < 0.1 < apart(steep, solve(CRAWLING))


@pytest.mark.parametrize(
    "formula, column, words",
    [
        ("beta * z / (sigma + abs(z))", 13, "did you mean sigma0?"),
        ("beta * tnah(z)", 8, "did you mean tanh?"),
        ("beta * (z + 1", 8, "never closed"),
        ("2z", 1, "put * after the number"),
        ("z ** 2", 3, "write a power with ^"),
        ("V = z", 1, "cannot assign"),
        ("z += 1", 4, "cannot assign"),
        ("rnd()", 1, "no function"),
        ("0,5 * z", 2, "decimals with a point"),
        ("β * z", 1, "plain letters"),
        ("z > 0 ? 1", 9, "CONDITION ? VALUE : OTHER"),
    ],
)
def test_a_slip_gets_its_column_and_a_suggestion(formula, column, words):
    message = refusal(with_law(formula))
    assert f"column {column}" in message and words.lower() in message.lower()


def test_what_a_spec_cannot_ask_of_its_laws():
    assert '"z" at column 5' in refusal(with_law("K * z", "traction"))
    assert "1000" in refusal(with_law("z" + " + 0" * 300))
    assert "name of a coefficient" in refusal(with_law("z", beta=1))
    assert "means something else" in refusal(with_law("z", exp=1))
    assert "parameters.F" in refusal({**IN_FIELD, "protocol": [{"t": 1, "set": {"parameters.F": 1}}]})
    for part in ({"laws": {"protrusion": PAPERS}}, {"noise": {}}):
        assert "markers" in refusal({**part, "numerics": {"scheme": "weno5"}})
    assert "no law uses it" in kerato("validate", "-", spec=with_law(PAPERS, E=1)).stderr


@pytest.mark.parametrize(
    "spec, earliest, cause",
    [
        (with_law("sqrt(z)"), 0, "laws.protrusion is not finite"),
        (with_law(f"{PAPERS} + 0 * log(2 - t)"), 1.7, "laws.protrusion is not finite"),
        (with_law("K * sqrt(2 - t) / sqrt(2 - t)", "traction"), 1.7, "laws.traction is not finite"),
        (with_law("300 * sin(1000 * z)"), 0, "too abrupt"),
    ],
)
def test_a_law_that_fails_ends_the_run_with_time_place_and_cause(tmp_path, spec, earliest, cause):
    done = kerato("run", "-", "-o", tmp_path, spec=spec)
    assert done.returncode == 3 and cause in done.stderr and re.search(r"at \(-?\d", done.stderr)
    assert earliest <= float(re.search(r"at t = ([\d.e-]*\d)", done.stderr)[1]) <= 2


def test_the_modulus_moves_a_cell_only_through_a_law(solve):
    for preset in ("crescent", "durotaxis-step"):
        spec = {"preset": preset, "time": {"end": 5}}
        usual, stiff = solve(spec), solve({**spec, "substrate": {"mu": 4}})
        assert np.array_equal(usual.path, stiff.path)
        assert usual.summary["strain_energy"] == pytest.approx(4 * stiff.summary["strain_energy"], rel=1e-5)
    by_law = solve({**with_law("K * mu", "traction"), "substrate": {"mu": 1.5}})
    by_hand = solve({**CRAWLING, "model": {"e": 0.5, "K": 4.5}})
    assert apart(by_hand, by_law) < 1e-4
    assert by_law.summary["traction"] == pytest.approx(by_hand.summary["traction"], rel=1e-4)


def test_a_protocol_ramps_a_parameter_as_it_does_a_coefficient(solve):
    def ramp(path):
        return {"protocol": [{"t": 3, "ramp": 4, "set": {path: 1.5}}]}

    by_parameter = solve({**with_law("pull", "traction", pull=3), **ramp("parameters.pull")})
    assert apart(solve({**CRAWLING, **ramp("model.K")}), by_parameter) < 1e-4


def test_a_cell_may_have_parameters_of_its_own(solve):
    cells = [{"center": [0, 300]}, {"center": [0, -300], "parameters": {"E": -0.05}}]
    upper, lower = cells_of(solve({**IN_FIELD, "cells": cells}))
    assert upper.summary["heading"] > 30
    assert lower.summary["heading"] == pytest.approx(-upper.summary["heading"], abs=0.2)


def test_a_sweep_and_a_branch_take_a_parameter(solve, tmp_path):
    done = kerato("sweep", "-", "-o", tmp_path, spec={"base": IN_FIELD, "vary": {"parameters.E": [0, 0.05]}})
    assert done.returncode == 0, done.stderr
    assert outputs(tmp_path / "runs/2") == outputs(solve(IN_FIELD).folder)

    def heading_after(changes):
        branch = kerato("branch", tmp_path / "runs/1", "latest", "-", spec=changes)
        return solve(json.loads(branch.stdout)).summary["heading"]

    assert abs(heading_after({})) < 0.5 and heading_after({"parameters": {"E": -0.05}}) < -30


def test_a_fit_finds_a_parameter(solve, tmp_path):
    law = "beta * z / (half + abs(z))"
    ring = {"outer_radius": 3.926, "inner_radius": 2.231, "notch": {"depth": 1.115}}  # of the size 30
    truth = solve({**with_law(law, half=1.6), "cell": ring, "time": {"end": 40}})
    edge = truth.contours()[0] - truth.path[-1]
    mask = save_masks(tmp_path / "cell.png", mask_of(np.c_[edge.real, edge.imag], 25))
    options = (f"protrusion={law}", "vary=parameters.half:0.6:2.6", "size=30", "compare=outline")
    done = kerato("fit", mask, "-o", tmp_path / "fit", *options)
    assert done.returncode == 0, done.stderr
    (cell,) = json.loads((tmp_path / "fit/fit.json").read_text())["cells"]
    assert cell["parameters"]["parameters.half"]["value"] == pytest.approx(1.6, rel=0.1)
    assert cell["spec"]["laws"]["protrusion"] == law and cell["overlap"] > 0.97

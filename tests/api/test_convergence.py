"""The convergence check."""
import numpy as np
import pytest

from support.daemon import QUICK


def start_check(daemon, id, status=201):
    return daemon.request("POST", f"jobs/{id}/check", status).json()


def test_the_check_passes_the_steady_crescent(idle):
    id = idle.start(workers=2).submit({"preset": "crescent", "time": {"end": 14}})["id"]
    made = idle.outcome(f"sweeps/{start_check(idle, id)['id']}")
    check = made["check"]
    assert made["checks"] == id and made["values"] == [
        [0.08, 0.0566, 0.04, 0.08, 0.08],
        [0, 0, 0, 30, 0],
        4 * ["markers"] + ["weno5"],
    ]
    assert idle.get("sweeps").json()["sweeps"][0]["check"] == check
    assert check["second_opinion"]["agrees"] and check["explanation"].endswith("A level set agrees.")
    assert check["second_opinion"]["speed"] == idle.job(made["jobs"][4])["summary"]["speed"]
    assert check["verdict"] == "holds" and check["regime"]["values"] == 4 * ["steady"]
    assert (
        0 < check["speed"]["error"] < 0.001
        and check["speed"]["values"][0] == idle.job(id)["summary"]["speed"]
    )
    assert idle.job(made["jobs"][3])["summary"]["heading"] == pytest.approx(30, abs=0.1)
    assert check["path"]["holds"] and 0 < check["path"]["error"] < 0.005 * check["path"]["length"]


def test_the_check_flags_a_path_that_depends_on_the_spacing(idle):
    box = {"x": [-600, 600], "y": [-1000, 3.7], "top": "free"}
    id = idle.start(workers=2).submit({"preset": "standard", "substrate": {"box": box}, "time": {"end": 3}})[
        "id"
    ]
    check = idle.outcome(f"sweeps/{start_check(idle, id)['id']}")["check"]
    assert not check["path"]["holds"] and "The path is" in check["explanation"]
    assert check["verdict"] == "depends_on_grid"


def test_the_check_flags_a_result_of_the_grid(idle):
    spec = {
        "model": {"e": 2, "edge_tension": 0, "polarization_lag": 0},
        "numerics": {"scheme": "paper", "spacing": 0.16},
        "time": {"end": 12},
    }
    id = idle.start(workers=2).submit(spec)["id"]
    check = idle.outcome(f"sweeps/{start_check(idle, id)['id']}")["check"]
    assert check["verdict"] == "depends_on_grid" and "depends on the resolution" in check["explanation"]


@pytest.mark.sanitized
def test_the_check_turns_all_of_a_set_up_or_none(idle):
    idle.start(workers=0)
    spec = {"needles": [{"position": [6, 0], "force": [0, 10]}], "cell": {"center": [1, 0]}}
    made = start_check(idle, idle.submit(spec)["id"])
    turned = idle.job(made["jobs"][3])["spec"]
    by = np.exp(1j * np.radians(30))
    found = [
        complex(*pair)
        for pair in (
            turned["needles"][0]["position"],
            turned["needles"][0]["force"],
            turned["cell"]["center"],
        )
    ]
    assert made["check"]["verdict"] == "pending" and found == pytest.approx([6 * by, 10j * by, by])
    assert start_check(idle, idle.submit({"preset": "durotaxis-step"})["id"])["total"] == 4
    level_set = idle.submit({"preset": "durotaxis-step", "numerics": {"scheme": "weno5"}})["id"]
    assert start_check(idle, level_set)["total"] == 3
    finest = idle.submit({**QUICK, "numerics": {"spacing": 0.006}})["id"]
    assert "not possible" in start_check(idle, finest, status=422)["detail"]


def test_a_check_of_coarse_markers_refines_from_the_spacing_that_they_really_have(daemon):
    spec = {
        **QUICK,
        "cell": {"shape": "ellipse", "radii": [2, 4]},
        "numerics": {"scheme": "markers", "spacing": 0.4},
    }
    id = daemon.outcome(f"jobs/{daemon.submit(spec)['id']}")["id"]
    assert start_check(daemon, id)["values"][0][:3] == [0.4, 0.113, 0.08]

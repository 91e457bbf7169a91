"""The estimate against what can be counted. `./run bench estimate` holds it against time and memory."""
import pytest

CRESCENT = {"preset": "crescent", "time": {"end": 3}}
LEVEL_SET = {"preset": "crescent", "numerics": {"scheme": "weno5", "spacing": 0.16}, "time": {"end": 1}}


def estimate(daemon, spec):
    return daemon.request("POST", "validate", json=spec).json()["estimate"]


def test_the_steps_and_the_files_are_within_the_claim(idle, solve):
    daemon = idle.start(workers=0)
    for spec in (
        CRESCENT,
        {**CRESCENT, "model": {"e": 11}},
        {**CRESCENT, "scatter": {"count": 4}},
        {**CRESCENT, "protocol": [{"t": 1, "cycle": {"period": 0.05}}]},
        {**CRESCENT, "noise": {"amplitude": 0.3, "time": 0.3}, "time": {"end": 20}},
        {**CRESCENT, "laws": {"protrusion": "beta * z / (sigma0 + abs(z)) + (ry > 1 ? 0.1 : 0)"}},
        LEVEL_SET,
        {**LEVEL_SET, "model": {"polarization_lag": 0.002}},
    ):
        run, expected = solve(spec), estimate(daemon, spec)
        disk = sum(path.stat().st_size for path in run.folder.iterdir())
        assert 1 / 3 < run.summary["steps"] / expected["steps"] < 3, spec
        assert disk == pytest.approx(expected["disk_bytes"], rel=0.4), spec


def test_a_level_sets_mesh_is_counted(idle):
    daemon = idle.start(workers=0)
    patterns = (None, {"pattern": "stripes"}, {"pattern": "stripes", "period": 1, "width": 0.5})
    plain, stripes, fine = (estimate(daemon, {**LEVEL_SET, "substrate": {"stiffness": p}}) for p in patterns)
    assert stripes["seconds"] > 5 * plain["seconds"]
    assert fine["memory_bytes"] > stripes["memory_bytes"] > 10 * plain["memory_bytes"]

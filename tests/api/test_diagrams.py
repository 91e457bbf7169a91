"""Diagrams as queued work."""
import json

import pytest

from support.daemon import PATIENCE, eventually
from support.runs import kerato

SPEC = {"preset": "crescent", "numerics": {"spacing": 0.16}}


@pytest.mark.sanitized
def test_a_diagram_has_the_local_result_and_its_states_can_be_run(daemon, tmp_path):
    options = ["vary=model.e:0:0.1", "runs=2", "dwell=5"]
    made = daemon.request("POST", f"diagrams?{'&'.join(options)}&wait={PATIENCE}", 201, json=SPEC).json()
    assert (made["state"], made["name"], made["parts_done"]) == ("succeeded", "crescent over model.e", 4)
    assert "stable" in daemon.get("diagrams").json()["diagrams"][0]["verdict"]
    (tmp_path / "spec.json").write_text(json.dumps(SPEC))
    kerato("steady", tmp_path / "spec.json", "-o", tmp_path / "local", *options)
    report = daemon.get("diagrams/1/steady.json").json()
    assert report == json.loads((tmp_path / "local/steady.json").read_text())
    assert "Polarization e" in daemon.get("diagrams/1/diagram.svg?width=120mm").text
    daemon.request("GET", "diagrams/1/borders.png", 404)
    daemon.request("GET", "diagrams/1/states/999.json", 404)
    spec = daemon.get(f"diagrams/1/{report['states'][-1]['spec']}").json() | {"time": {"end": 3}}
    job = daemon.request("POST", f"jobs?wait={PATIENCE}", 201, json=spec).json()
    assert job["summary"]["speed"] == pytest.approx(report["states"][-1]["speed"], rel=2e-3)
    assert "noise" in daemon.request("POST", "diagrams", 422, json={"preset": "wander"}).json()["detail"]


def test_a_diagram_shows_progress_and_survives_a_restart_and_a_cancel(daemon):
    daemon.request("POST", "diagrams?vary=model.e:0:0.5&runs=101&dwell=1000", 201, json=SPEC)
    eventually(lambda: daemon.get("diagrams/1").json()["progress"] > 0)
    daemon.stop()
    daemon.start()
    eventually(lambda: daemon.get("diagrams/1").json()["state"] == "running")
    daemon.request("POST", "diagrams/1/cancel")
    assert daemon.get(f"diagrams/1?wait={PATIENCE}").json()["state"] == "cancelled"

"""POST /preview."""
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from support.daemon import ENDLESS, PATIENCE, QUICK, eventually
from support.runs import THINNING

pytestmark = pytest.mark.sanitized


def preview(daemon, spec, query="", status=200, **options):
    return daemon.request("POST", f"preview?{query}", status, json=spec, **options).json()


@contextmanager
def endless_preview(daemon, token=""):
    """The client hangs up at the end of the block."""
    body = json.dumps(ENDLESS)
    with socket.create_connection(("127.0.0.1", int(daemon.url.rpartition(":")[2]))) as link:
        head = (
            f"POST /api/v1/preview HTTP/1.0\r\nAuthorization: Bearer {token}\r\nContent-Length: {len(body)}"
        )
        link.sendall(f"{head}\r\n\r\n{body}".encode())
        yield


@pytest.fixture
def patient(idle):
    return idle.configure(limits={"preview_seconds": 600})


def test_a_preview_shows_what_the_job_would_and_stores_nothing(patient):
    spec = {"preset": "crescent", "time": {"end": 8}}
    shown = preview(patient.start(), spec, "frames=4&rows=20")
    assert patient.ids() == [] and not list((patient.data / "jobs").iterdir())
    assert shown["complete"] and [outline["t"] for outline in shown["outlines"]] == [0, 2, 4, 6, 8]
    job = patient.submit(spec, PATIENCE)
    assert shown["spec"] == job["spec"] and shown["summary"]["regime"] == job["summary"]["regime"]
    assert shown["track"]["x"][-1] == pytest.approx(job["summary"]["x"], abs=1e-3)
    assert preview(patient, {"model": {"K": -1}}, status=422)["errors"][0]["pointer"] == "/model/K"


def test_a_preview_returns_what_it_has_when_its_time_is_up(daemon):
    shown = preview(daemon, ENDLESS, "seconds=0.3")
    assert not shown["complete"] and shown["stopped"]["cause"] == "time" and shown["t"] < shown["end"]
    assert shown["summary"] is None
    assert preview(daemon, THINNING)["stopped"]
    assert "from 0.01 to 2" in preview(daemon, ENDLESS, "seconds=3", 400)["detail"]


def test_a_stale_preview_is_dropped(patient):
    patient.start()
    with ThreadPoolExecutor() as pool:
        stale = pool.submit(preview, patient, ENDLESS, "channel=tab", 409)
        eventually(patient.solvers)
        assert preview(patient, QUICK, "channel=other")["complete"] and not stale.done()
        assert preview(patient, QUICK, "channel=tab")["complete"] and "newer" in stale.result()["detail"]
    with endless_preview(patient):
        eventually(patient.solvers)
    eventually(lambda: not patient.solvers())


def test_one_members_previews_starve_neither_the_queue_nor_another_member(patient):
    greedy, patient.token = patient.add_user("greedy"), patient.add_user("other")
    patient.start()
    with endless_preview(patient, greedy), endless_preview(patient, greedy), endless_preview(patient, greedy):
        eventually(lambda: (patient.metric("previews_running"), patient.metric("previews_waiting")) == (1, 2))
        assert preview(patient, QUICK)["complete"]
        assert patient.submit(wait=PATIENCE)["state"] == "succeeded"
        patient.stop()

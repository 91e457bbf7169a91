"""Sweeps and their results."""
import io
import os
import signal

import pandas
import pytest
from PIL import Image

from support.pictures import looks
from support.daemon import ENDLESS, QUICK, events_of, eventually
from support.runs import THINNING, outputs

pytestmark = pytest.mark.sanitized


def sweep(daemon, vary, base=QUICK, wait=0, status=201, **more):
    return daemon.request(
        "POST", f"sweeps?wait={wait}", status, json={"base": base, "vary": vary, **more}
    ).json()


def results(daemon, id):
    return pandas.read_csv(io.BytesIO(daemon.get(f"sweeps/{id}/results.csv").content))


def test_a_crossed_sweep_runs_each_combination(daemon, solve):
    base = {**QUICK, "name": "grid", "units": {"micrometres": 4, "seconds": 10}}
    made = sweep(daemon, {"model.e": [0, 1, 3], "model.K": [2, 4]}, base, wait=100)
    assert (made["state"], made["progress"], made["counts"]["succeeded"]) == ("succeeded", 1, 6)
    table = results(daemon, made["id"])
    assert list(zip(table["model.e"], table["model.K"])) == [(e, K) for e in (0, 1, 3) for K in (2, 4)]
    job = daemon.job(table["job"][3])
    assert (job["name"], job["sweep"]) == ("grid: model.e = 1, model.K = 4", made["id"])
    assert table["speed"][3] == job["summary"]["speed"]
    assert table["speed_um_per_s"][3] == pytest.approx(0.4 * job["summary"]["speed"], rel=1e-6)
    alone = solve({**QUICK, "model": {"e": 1, "K": 4}})
    assert outputs(daemon.data / "jobs" / job["id"]) == outputs(alone.folder)
    assert daemon.ids(f"sweep={made['id']}") == made["jobs"][::-1]
    for name in (
        "plot.png?y=speed,area&",
        "plot.png?x=model.K&",
        "regimes.png?",
        "shapes.png?",
        "shapes.png?model.K=4&",
    ):
        picture = Image.open(io.BytesIO(daemon.get(f"sweeps/{made['id']}/{name}width=500").content))
        assert picture.width == 500 and len(picture.getcolors(1 << 20)) > 50
    assert daemon.get(f"sweeps/{made['id']}/regimes.svg").text.startswith("<?xml")
    for query, words in (
        ("y=sped", "speed"),
        ("x=model.x", "model.e"),
        ("model.K=5", "2, 4"),
        ("z=1", "model.K"),
    ):
        assert words in daemon.get(f"sweeps/{made['id']}/plot.png?{query}", 400).json()["detail"]


@pytest.mark.parametrize(
    "given, values",
    [
        ({"from": 0, "to": 3, "count": 4}, [0, 1, 2, 3]),
        ({"from": 0.3, "to": 0, "step": 0.1}, [0.3, 0.2, 0.1, 0]),
        ({"from": 0.1, "to": 10, "count": 3, "scale": "log"}, [0.1, 1, 10]),
    ],
)
def test_ranges(idle, given, values):
    assert sweep(idle.start(workers=0), {"model.e": given})["values"] == [values]


def test_any_field_can_be_varied_and_paired(idle):
    vary = {
        "needles[0].force[1]": [5, 7],
        "cell.center.0": [1, 2],
        "substrate.box.top": ["free", "rigid"],
        "name": ["=1+1", 'a,"b"'],
    }
    made = sweep(idle.start(workers=0), vary, {"preset": "push"}, combine="pair")
    spec = idle.job(made["jobs"][1])["spec"]
    assert made["total"] == 2 and spec["name"] == 'a,"b"' and spec["substrate"]["box"]["top"] == "rigid"
    assert spec["needles"][0]["force"][1] == 7 and spec["cell"]["center"] == [2, 0]
    assert list(results(idle, made["id"])["name"]) == ["'=1+1", 'a,"b"']
    presets = sweep(idle, {"preset": ["push", "crescent"]}, {})
    assert [len(idle.job(id)["spec"]["needles"]) for id in presets["jobs"]] == [1, 0]


def test_each_preset_of_a_sweep_keeps_its_own_lists(idle):
    made = sweep(
        idle.start(workers=0), {"needles[0].radius": [0.6], "preset": ["push", "pull"]}, {"preset": "push"}
    )
    assert [idle.job(id)["spec"]["needles"][0]["force"] for id in made["jobs"]] == [[30, 0], [50, 0]]


def test_a_map_sorts_its_numbers(idle):
    idle.start(workers=0)
    first, second = (sweep(idle, {"model.e": values})["id"] for values in ([4, 1, 8], [1, 4, 8]))
    assert looks(idle.get(f"sweeps/{first}/regimes.png").content) == looks(
        idle.get(f"sweeps/{second}/regimes.png").content
    )


@pytest.mark.serial
@pytest.mark.parametrize(
    "request_, pointer, words",
    [
        ({"vary": {"model.e": [1, -1]}}, "/vary/model.e", "model.e is -1"),
        ({"vary": {"model.k": [1]}}, "/vary/model.k", "did you mean K"),
        ({"vary": {"modle.e": [1]}}, "/vary/modle.e", "did you mean model"),
        ({"vary": {"needles[0].radius": [1]}}, "/vary/needles[0].radius", "an index that it has"),
        ({"vary": {"model.e": 1}}, "/vary/model.e", "a list of values"),
        ({"vary": {"model.e": []}}, "/vary/model.e", "a list of values"),
        ({"vary": {"model.e": {"from": 0, "to": 1}}}, "/vary/model.e", "count or step"),
        ({"vary": {"model.e": {"from": 0, "to": 1, "count": 3, "scale": "log"}}}, "/vary/model.e", "not 0"),
        ({"vary": {"model": [{}], "model.e": [1]}}, "/vary/model.e", "overlaps"),
        ({"vary": {"model.e": [1], "model.K": [1, 2]}, "combine": "pair"}, "/vary", "as many"),
        (
            {"vary": dict.fromkeys(["model.e", "model.K"], {"from": 0, "to": 1, "count": 101})},
            "/vary",
            "10201",
        ),
        ({"vary": {"model.e": [1, 2]}, "base": {"time": {"end": 0}}}, "/base/time/end", "time.end is 0"),
        ({"vary": {"cell.outer_radius": [3.5, 2]}}, "/base/cell/inner_radius", "with cell.outer_radius = 2"),
        ({"base": {}}, "/vary", "or none with replicates"),
    ],
)
def test_a_faulty_sweep_queues_nothing(idle, request_, pointer, words):
    (fault,) = idle.start(workers=0).request("POST", "sweeps", 422, json=request_).json()["errors"]
    assert fault["pointer"] == pointer and words in fault["detail"]
    assert idle.ids() == [] == idle.get("sweeps").json()["sweeps"]


def test_a_sweep_past_the_quota_queues_nothing(idle):
    idle.configure(limits={"queued_jobs": 2}).start(workers=0)
    assert "this adds 3" in sweep(idle, {"model.e": [0, 1, 2]}, status=429)["detail"] and idle.ids() == []


@pytest.mark.serial
def test_ten_thousand_jobs_are_one_request_and_survive_a_kill(idle):
    vary = dict.fromkeys(["model.e", "model.K"], {"from": 1, "to": 3, "count": 100})
    made = sweep(idle.start(workers=0), vary)
    idle.kill()
    assert len(results(idle.start(workers=0), made["id"])) == made["total"] == 10000
    assert idle.get("queue").json()["next"] == made["jobs"][:500]
    assert idle.request("POST", f"sweeps/{made['id']}/cancel", 200).json()["counts"]["cancelled"] == 10000
    idle.request("DELETE", f"sweeps/{made['id']}", 204)
    assert idle.ids() == [] == idle.get("sweeps").json()["sweeps"]


def test_a_repeated_key_returns_the_first_sweep(idle):
    def send(values, status):
        return idle.request(
            "POST", "sweeps", status, json={"vary": {"model.e": values}}, headers={"Idempotency-Key": "k"}
        )

    idle.start(workers=0)
    assert send([1, 2], 201).json() == send([1, 2], 201).json() and len(idle.ids()) == 2
    assert "sweep 1" in send([1, 3], 422).json()["detail"]


def test_cancel_retry_and_delete(daemon):
    with daemon.get("events", stream=True) as stream:
        made = sweep(daemon, {"model.e": [1, 1.2]}, ENDLESS)
        assert next(events_of(stream))[:2] == ("sweep", {"id": made["id"]})
    path = f"sweeps/{made['id']}"
    eventually(lambda: daemon.get(path).json()["progress"] > 0)
    assert daemon.request("POST", f"{path}/cancel", 200).json()["counts"]["cancelled"] == 2
    assert daemon.request("POST", f"{path}/retry", 200).json()["state"] == "cancelled"
    daemon.request("POST", f"{path}/retry?cancelled=true", 200)
    eventually(lambda: "resumes" in daemon.get(f"jobs/{made['jobs'][0]}/log").text)
    daemon.request("DELETE", path, 204)
    assert daemon.solvers() == [] and daemon.ids() == []
    eventually(lambda: not list((daemon.data / "jobs").iterdir()))


def test_only_the_failed_jobs_are_retried(idle):
    idle.configure(jobs={"checkpoint_seconds": 1000}).start()
    made = sweep(idle, {"time.end": [0.5, 3000]}, ENDLESS)
    quick, slow = made["jobs"]
    for tries in range(1, 4):
        eventually(lambda: idle.get(f"jobs/{slow}/log").text.count("starts") == tries)
        os.kill(idle.solvers()[0], signal.SIGKILL)
    assert idle.get(f"sweeps/{made['id']}?wait=60").json()["state"] == "failed"
    assert "signal 9" in results(idle, made["id"])["error"][1]
    before = idle.job(quick)
    assert idle.request("POST", f"sweeps/{made['id']}/retry", 200).json()["state"] == "running"
    eventually(lambda: idle.get(f"jobs/{slow}/log").text.count("starts") == 4)
    assert idle.job(quick) == before and idle.job(slow)["error"] is None
    idle.request("POST", f"jobs/{quick}/retry", 409)


def test_pictures_of_a_sweep_without_results(daemon):
    made = sweep(daemon, {"model.K": [100]}, THINNING, wait=60)
    assert made["state"] == "failed"
    for name in ("plot", "regimes", "shapes"):
        assert daemon.get(f"sweeps/{made['id']}/{name}.png").content.startswith(b"\x89PNG")


def test_the_queue_forecast_takes_members_in_turn(idle):
    ada, ben = idle.add_user("ada"), idle.add_user("ben")
    idle.start(workers=0).token = ada
    first, second, third = sweep(idle, {"model.e": [0, 1, 2]})["jobs"]
    other = idle.submit(token=ben)["id"]
    assert idle.get("queue").json()["next"] == [first, other, second, third]


def test_a_field_that_would_change_nothing_is_refused(idle):
    filled = idle.start(workers=0).submit()["spec"]
    presets = {"preset": ["push", "pull"]}
    assert "would change nothing" in sweep(idle, presets, filled, status=422)["detail"]
    branch = {"start": {"contours": [[[0, 0], [5, 0], [5, 5], [0, 5]]]}}
    assert "would change nothing" in sweep(idle, {"cell.outer_radius": [3, 4]}, branch, status=422)["detail"]
    assert sweep(idle, presets, branch)["warnings"] == []
    own = {"cells": [{"center": [0, 7], "model": {"K": 2}}, {"center": [0, -7], "model": {"K": 4}}]}
    drugged = {"protocol": [{"t": 0, "set": {"model.K": 2}}]}
    for field, base in (("model.K", own), ("model.K", drugged), ("model.contact_range", {})):
        assert "would change nothing" in sweep(idle, {field: [0.5, 1]}, base, status=422)["detail"]
    sweep(idle, {"model.e": [0.5, 1], "model.contact_range": [0.5, 1]}, own)
    sweep(idle, {"model.K": [0.5, 1], "protocol[0].t": [0, 1]}, drugged)


def test_a_sweep_keeps_its_warnings_and_is_found_by_its_field(idle):
    made = sweep(idle.start(workers=0), {"model.K": [1, 2]}, {**QUICK, "needles": [{"start": 5}]})
    assert "never acts" in made["warnings"][0]["detail"]
    assert [len(idle.get(f"sweeps?name={name}").json()["sweeps"]) for name in ("l.k", "model.e")] == [1, 0]

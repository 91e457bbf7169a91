"""Names, tags, notes and units after submission; and the list's search, order and folded sweeps."""
import io
import itertools
import json
import zipfile

import pandas
import pytest

from support.daemon import PATIENCE, QUICK, events_of, eventually
from support.runs import outputs

pytestmark = pytest.mark.sanitized

UNITS = {"micrometres": 4, "seconds": 10}


def patch(daemon, path, status=200, **changes):
    return daemon.request("PATCH", path, status, json=changes).json()


def sweep(daemon, values, **more):
    body = {"base": QUICK, "vary": {"model.e": values}, **more}
    return daemon.request("POST", "sweeps", 201, json=body).json()


def test_a_job_is_renamed_retagged_and_annotated(idle):
    spec, key = {**QUICK, "name": "old", "tags": ["a", "b"]}, {"Idempotency-Key": "k"}
    id = idle.start(workers=0).submit(spec, headers=key)["id"]
    notes = 'Übergang bei e = 2?\n<b>"100%"</b>'
    patch(idle, f"jobs/{id}", name="new", tags=["b", "c"])
    job = patch(idle, f"jobs/{id}", notes=notes)
    assert (job["name"], job["tags"], job["notes"]) == ("new", ["b", "c"], notes)
    assert (job["spec"]["name"], job["spec"]["tags"]) == ("new", ["b", "c"])
    found = {query: idle.ids(query) for query in ("tag=c", "name=NEW", "name=übergang", "name=100%25")}
    assert found == dict.fromkeys(found, [id])
    assert idle.ids("tag=a") == idle.ids("name=old") == idle.ids("name=ö") == []
    assert idle.submit(spec, headers=key)["id"] == id
    idle.stop()
    assert idle.start().outcome(f"jobs/{id}")["notes"] == notes


@pytest.mark.parametrize(
    "changes, pointer",
    [
        ({"name": 3}, "/name"),
        ({"tags": [""]}, "/tags/0"),
        ({"notes": 10001 * "x"}, "/notes"),
        ({"units": {"seconds": 0}}, "/units/seconds"),
        ({"units": {"metres": 1}}, "/units/metres"),
        ({"units": {"seconds": 1, "minutes": 1}}, "/units/minutes"),
        ({"model": {"e": 1}}, "/model"),
    ],
)
def test_a_faulty_change_changes_nothing(idle, changes, pointer):
    job = idle.start(workers=0).submit()
    refusal = patch(idle, f"jobs/{job['id']}", 422, pinned=True, **changes)
    assert [fault["pointer"] for fault in refusal["errors"]] == [pointer] and idle.job(job["id"]) == job


def test_units_set_afterwards_give_the_pictures_and_exports_of_units_set_before(daemon):
    late, early, plain = (
        daemon.submit(spec, PATIENCE)["id"] for spec in (QUICK, {**QUICK, "units": UNITS}, QUICK)
    )

    def drawn(id):
        names = ("frames/latest.png", "overview.png", "kymograph.png", "masks.tif")
        return [daemon.get(f"jobs/{id}/{name}").content for name in names]

    stored = outputs(daemon.data / "jobs" / late), daemon.get(f"jobs/{late}/spec.json").content
    assert drawn(late) == drawn(plain) and not set(drawn(late)) & set(drawn(early))
    job = patch(daemon, f"jobs/{late}", units=UNITS)
    assert job["units"] == job["spec"]["units"] == daemon.job(early)["units"] == UNITS
    (daemon.data / "jobs" / late / "labels.json").unlink()  # as after a crash between the two writes
    assert drawn(late) == drawn(early)
    assert stored == (outputs(daemon.data / "jobs" / late), daemon.get(f"jobs/{late}/spec.json").content)
    archive = zipfile.ZipFile(io.BytesIO(daemon.get(f"jobs/{late}/archive.zip").content))
    assert json.loads(archive.read("labels.json"))["units"] == UNITS
    assert daemon.request("POST", f"jobs/{late}/branch", 201).json()["units"] == UNITS
    assert patch(daemon, f"jobs/{early}", units={"seconds": 3})["spec"]["units"] == {"seconds": 3}
    assert patch(daemon, f"jobs/{early}", units=None)["units"] is None and drawn(early) == drawn(plain)


def test_a_sweep_passes_its_tags_and_units_on(daemon):
    made = sweep(daemon, [0, 1], base={**QUICK, "tags": ["draft"]})
    path, (first, second) = f"sweeps/{made['id']}", made["jobs"]
    before = daemon.outcome(path) and daemon.get(f"{path}/plot.png").content
    patch(daemon, f"jobs/{first}", tags=["draft", "odd"])
    changed = patch(daemon, path, name="Figure 2", tags=["final"], notes="for Ada", units=UNITS)
    assert made["tags"] == ["draft"] and (changed["name"], changed["tags"]) == ("Figure 2", ["final"])
    assert [daemon.job(id)["tags"] for id in (first, second)] == [["final", "odd"], ["final"]]
    assert daemon.ids("tag=final") == daemon.ids("name=for ada") == [second, first]
    for query, count in (("tag=final", 1), ("name=ADA", 1), ("name=fin", 1), ("tag=draft", 0)):
        assert len(daemon.get(f"sweeps?{query}").json()["sweeps"]) == count
    table = pandas.read_csv(io.StringIO(daemon.get(f"{path}/results.csv").text))
    assert list(table["area_um2"]) == pytest.approx(list(16 * table["area"]), rel=1e-6)
    assert daemon.job(second)["units"] == UNITS and daemon.get(f"{path}/plot.png").content != before
    varied = sweep(daemon, [], vary={"units.seconds": [1, 2]})
    assert "varies its units" in patch(daemon, f"sweeps/{varied['id']}", 409, units=UNITS)["detail"]


def test_a_job_carries_the_outcome_of_its_check(daemon):
    job = daemon.submit(wait=PATIENCE)
    with daemon.get("events", stream=True) as stream:
        id = daemon.request("POST", f"jobs/{job['id']}/check", 201).json()["id"]
        told = (
            data["check"] for kind, data, _ in events_of(stream) if (kind, data["id"]) == ("job", job["id"])
        )
        outcome = next(check for check in told if check["verdict"] != "pending")
    check = daemon.get(f"sweeps/{id}").json()["check"]
    assert outcome == {"sweep": id, "verdict": check["verdict"], "explanation": check["explanation"]}
    assert job["check"] is None and daemon.get("jobs").json()["jobs"][-1]["check"] == outcome
    daemon.request("DELETE", f"sweeps/{id}", 204)
    assert outcome["verdict"] == "undetermined" and daemon.job(job["id"])["check"] is None


def test_a_verdict_stays_with_its_job_whoever_starts_cancels_or_deletes_what(daemon):
    spec = {**QUICK, "numerics": {"scheme": "paper", "spacing": 0.2}, "model": {"e": 2, "edge_tension": 0}}
    sweep = daemon.request("POST", "sweeps", 201, json={"base": spec, "vary": {"time.end": [3]}}).json()
    (job,) = daemon.outcome(f"sweeps/{sweep['id']}")["jobs"]
    first = daemon.outcome("sweeps/" + daemon.request("POST", f"jobs/{job}/check", 201).json()["id"])
    failed = daemon.job(job)["check"]
    assert failed["verdict"] == "depends_on_grid"
    assert daemon.get(f"sweeps/{sweep['id']}/results.json").json()["jobs"][0]["check"] == "depends_on_grid"
    blocker = daemon.running()
    second = daemon.request("POST", f"jobs/{job}/check", 201).json()["id"]
    assert daemon.job(job)["check"] == failed
    daemon.request("POST", f"sweeps/{second}/cancel", 200)
    assert daemon.job(job)["check"] == failed
    for path in (f"jobs/{first['jobs'][1]}", f"sweeps/{first['id']}", f"sweeps/{second}", f"jobs/{blocker}"):
        daemon.request("DELETE", path, 204)
        assert daemon.job(job)["check"] == {**failed, "runs_deleted": True}

    daemon.request("PATCH", f"jobs/{job}", 200, json={"pinned": True})
    daemon.outcome("sweeps/" + daemon.request("POST", f"jobs/{job}/check", 201).json()["id"])
    daemon.stop()
    daemon.sql("UPDATE jobs SET finished = 1, kept_check = NULL")
    daemon.configure(jobs={"retention_days": 1}).start()
    eventually(lambda: daemon.ids() == [job])
    assert daemon.job(job)["check"]["verdict"] == "depends_on_grid"


def test_a_search_unfolds_a_run_that_has_labels_of_its_own(idle):
    idle.start(workers=0)
    request = {"name": "gaits", "base": {**QUICK, "tags": ["all"]}, "vary": {"model.e": [0, 1, 2]}}
    first, second, _ = idle.request("POST", "sweeps", 201, json=request).json()["jobs"]
    idle.request("PATCH", f"jobs/{first}", 200, json={"name": "the odd one"})
    idle.request("PATCH", f"jobs/{second}", 200, json={"tags": ["all", "fig1"]})

    def found(**filters):
        jobs = idle.get("jobs", params={"fold": "true", **filters}).json()["jobs"]
        return ["sweep" if "folded" in job else job["id"] for job in jobs]

    assert found(name="odd") == found(name="odd", sort="name") == [first]
    assert found(name="#fig1") == found(tag="fig1") == [second]
    assert found() == found(name="gaits") == found(tag="all") == ["sweep"]


def pages(daemon, query):
    items, cursor = [], ""
    while cursor is not None:
        page = daemon.get(f"jobs?limit=2&{query}{cursor and '&cursor=' + cursor}").json()
        items, cursor = items + page["jobs"], page["next"]
    return items


def sort_value(item, key):
    if "folded" in item and key != "created":
        return item["folded"].get(key)
    if key == "speed" and item["summary"]:
        return item["summary"]["speed"] + 1000 * bool(item["units"])  # real units sort above the model's
    if key == "regime":
        return item["summary"] and item["summary"]["regime"]
    return int(item["id"]) if key == "created" else item.get(key)


def in_order(items, key, descending):
    def rank(item):
        value = sort_value(item, key)
        return (
            (value is None) != descending,
            value.lower() if isinstance(value, str) else value or 0,
            int(item["id"]),
        )

    return sorted(items, key=rank, reverse=descending)


def test_the_list_is_sorted_and_folded_across_pages(idle):
    ada, ben = idle.add_user("ada"), idle.add_user("ben")
    idle.token = ada
    finished = idle.start().submit(wait=PATIENCE)["summary"]
    idle.stop()
    idle.start(workers=0)
    for name, token in (("beta", ben), ("Alpha", ada), ("beta", ada)):
        idle.submit(
            {**QUICK, "name": name, "tags": ["t"], "units": UNITS if token == ben else None}, token=token
        )
        sweep(idle, [0, 1, 2], name=name[::-1], base={**QUICK, "tags": ["t"] * (token == ada)})
    for id, speed, regime in (
        (2, 0.9, "steady"),
        (3, 0.5, "turning"),
        (6, 0.5, "stalled"),
        (7, 0.1 + 0.2, "steady"),
    ):
        summary = json.dumps({**finished, "speed": speed, "regime": regime}).replace("'", "''")
        idle.sql(f"UPDATE jobs SET state = 'succeeded', summary = '{summary}' WHERE id = {id}")
    assert [item["id"] for item in pages(idle, "fold=true")] == ["13", "10", "9", "6", "5", "2", "1"]
    assert [(item["id"], "folded" in item) for item in pages(idle, "fold=true&state=succeeded&tag=t")] == [
        ("7", True),
        ("6", False),
        ("2", False),
    ]
    for query, key, sign in itertools.product(
        ("", "fold=true", "tag=t"), ("created", "name", "speed", "regime", "owner"), ("", "-")
    ):
        everything = idle.get(f"jobs?{query}").json()["jobs"]
        assert pages(idle, f"{query}&sort={sign}{key}") == in_order(everything, key, bool(sign)), (
            query,
            sign + key,
        )
    assert "speed" in idle.get("jobs?sort=colour", 400).json()["detail"]
    for query in ("cursor=x", "sort=name&cursor=3", "sort=name&cursor=3.a", "name=%ff"):
        idle.get(f"jobs?{query}", 400)


def test_a_sweep_that_gets_its_units_later_has_its_energy_in_them(daemon):
    units = {"micrometres": 4, "seconds": 20, "traction_pa": 50, "young_kpa": 3, "thickness_um": 10}
    for base in (QUICK, {**QUICK, "units": units}):
        made = daemon.request("POST", "sweeps", 201, json={"base": base, "vary": {"model.K": [2]}}).json()
        daemon.outcome(f"sweeps/{made['id']}")
    daemon.request("PATCH", "sweeps/1", 200, json={"units": units})
    later, at_once = (
        pandas.read_csv(io.StringIO(daemon.get(f"sweeps/{k}/results.csv").text)) for k in (1, 2)
    )
    assert later["strain_energy_fJ"][0] == at_once["strain_energy_fJ"][0] > 0

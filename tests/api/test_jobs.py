import json
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.daemon import ENDLESS, OPENAPI, QUICK, check_schema, events_of, eventually, is_alive
from support.runs import ROOT, THINNING

pytestmark = pytest.mark.sanitized


def test_a_spec_by_plain_curl_gives_a_cell(daemon, tmp_path):
    def curl(*arguments):
        return subprocess.check_output(["curl", "-sSf", "--noproxy", "*", *arguments])

    (tmp_path / "job.json").write_text(json.dumps({"preset": "crescent", **QUICK}, indent=2))
    job = json.loads(curl("-d", f"@{tmp_path}/job.json", f"{daemon.url}/api/v1/jobs?wait=60"))
    assert job["state"] == "succeeded" and job["progress"] == 1 and job["spec"]["model"]["K"] == 3
    assert curl(daemon.url + job["links"]["latest"]).startswith(b"\x89PNG")


def test_a_job_gives_what_the_command_gives(daemon, solve):
    reply = daemon.request("POST", "jobs", 201, json=QUICK)
    job = daemon.get(reply.headers["Location"] + "?wait=60").json()
    alone = solve(QUICK)
    assert job["summary"] == alone.summary and job["error"] is None and job["owner"] is None
    assert job["times"]["created"] <= job["times"]["started"] <= job["times"]["finished"]
    for name in ("track.csv", "outlines.csv"):
        assert daemon.get(f"jobs/{job['id']}/{name}").content == (alone.folder / name).read_bytes()
    assert [frame["t"] for frame in daemon.get(job["links"]["frames"]).json()["frames"]] == [0, 0.25, 0.5]
    assert "ends with end_time" in daemon.get(job["links"]["log"]).text


def test_a_running_job_can_be_read_and_cancelled(daemon):
    id = daemon.running()
    job = daemon.job(id, wait=0.05)
    assert job["state"] == "running" and 0 < job["progress"] < 1 and job["summary"] is None
    assert daemon.get(f"jobs/{id}/track.csv").text.endswith("\n")
    assert daemon.get(f"jobs/{id}/frames/latest.json").json()["t"] >= 0.5
    job = daemon.request("POST", f"jobs/{id}/cancel", 200).json()
    assert job["state"] == "cancelled" and daemon.solvers() == []
    assert daemon.get(f"jobs/{id}/frames/latest.json").json()["t"] == job["t"]
    assert daemon.request("POST", f"jobs/{id}/cancel", 200).json() == job


def test_a_queued_job_has_no_results_and_can_be_cancelled(idle):
    id = idle.start(workers=0).submit()["id"]
    assert idle.get(f"jobs/{id}/frames").json() == {"frames": []} and idle.get(f"jobs/{id}/log").text == ""
    assert "has not run" in idle.get(f"jobs/{id}/frames/latest.png", 404).json()["detail"]
    assert idle.request("POST", f"jobs/{id}/cancel", 200).json()["state"] == "cancelled"


def test_a_finished_job_cannot_be_cancelled(daemon):
    daemon.request("POST", daemon.submit(wait=60)["links"]["cancel"], 409)


def test_deleting_ends_the_solver_and_frees_the_disk_but_not_the_id(daemon):
    id = daemon.running()
    (solver,) = daemon.solvers()
    daemon.request("DELETE", f"jobs/{id}", 204)
    assert not is_alive(solver) and not (daemon.data / "jobs" / id).exists()
    daemon.get(f"jobs/{id}", 404)
    assert daemon.get("status").json()["all"]["disk_bytes"] == 0
    assert daemon.submit(wait=60)["id"] != id


def test_a_numerical_failure_reaches_the_user(daemon):
    job = daemon.submit(THINNING, wait=60)
    assert job["state"] == "failed" and "at t = " in job["error"]["message"] and job["error"]["remedy"]


def test_lists_are_filtered_and_paged(idle):
    idle.start(workers=0)
    specs = [
        {"name": "Alpha 100%", "tags": ["a", "b", "a"]},
        {"name": "beta", "tags": ["b"], "preset": "push"},
        {"name": "alpha'--"},
        {},
        {},
    ]
    ids = [idle.submit(spec)["id"] for spec in specs]
    idle.request("POST", f"jobs/{ids[1]}/cancel", 200)
    assert idle.request("PATCH", f"jobs/{ids[3]}", 200, json={"pinned": True}).json()["pinned"]
    wanted = {
        "": [4, 3, 2, 1, 0],
        "tag=b": [1, 0],
        "tag=b&state=queued": [0],
        "state=cancelled,failed": [1],
        "name=ALPHA": [2, 0],
        "name=%25": [0],
        "name='--": [2],
        "preset=push": [1],
        "pinned=true": [3],
        "owner=nobody": [],
    }
    for query, places in wanted.items():
        assert idle.ids(query) == [ids[place] for place in places], query
    seen, page = [], idle.get("jobs?limit=2").json()
    while seen.extend(job["id"] for job in page["jobs"]) or page["next"]:
        page = idle.get(f"jobs?limit=2&cursor={page['next']}").json()
    assert seen == ids[::-1]


def test_an_idempotency_key_queues_one_job(idle):
    idle.start(workers=0)
    key = {"Idempotency-Key": "figure 1"}
    with ThreadPoolExecutor(8) as pool:
        ids = set(pool.map(lambda _: idle.submit(headers=key)["id"], range(16)))
    assert len(ids) == 1 and idle.ids() == list(ids)
    assert "another spec" in idle.request("POST", "jobs", 422, json={}, headers=key).json()["detail"]


def test_members_take_turns_and_priority_orders_their_own(idle):
    ada, ben = idle.add_user("ada"), idle.add_user("ben")
    idle.token = ada
    blocker = idle.start().running()
    many = [idle.submit()["id"] for _ in range(6)]
    urgent = idle.submit(query="&priority=5")["id"]
    idle.request("PATCH", f"jobs/{many[0]}", 200, json={"priority": -1})
    single = idle.submit(query="&priority=-100", token=ben)["id"]
    idle.request("POST", f"jobs/{blocker}/cancel", 200)
    idle.job(many[0], wait=60)
    order = sorted(idle.get("jobs?state=succeeded").json()["jobs"], key=lambda job: job["times"]["started"])
    assert [job["id"] for job in order] == [single, urgent, *many[1:], many[0]]


def test_solver_threads_never_exceed_the_cores(idle):
    status = idle.start(workers=4000).get("status").json()
    assert 1 <= status["workers"] * status["threads_each"] <= int(subprocess.check_output("nproc"))


def test_events_tell_a_jobs_life_and_can_be_resumed(daemon):
    with daemon.get("events", stream=True) as stream:
        id = daemon.submit(wait=60)["id"]
        daemon.request("DELETE", f"jobs/{id}", 204)
        told = []
        for event in events_of(stream):
            told.append(event)
            if event[0] == "deleted":
                break
    for _, job, _ in told[:-1]:
        check_schema(job, {"$ref": "#/components/schemas/Job"})
    assert told[-2][1]["state"] == "succeeded" and told[-1][1] == {"id": id}
    assert "running" in [job["state"] for _, job, _ in told[:-1]]
    with daemon.get("events", stream=True, headers={"Last-Event-ID": told[-2][2]}) as stream:
        assert next(events_of(stream)) == told[-1]
    with daemon.get("events", stream=True, headers={"Last-Event-ID": "5"}) as stream:
        assert next(events_of(stream))[0] == "reset"


def test_stopping_answers_those_who_wait(idle):
    id = idle.start(workers=0).submit(ENDLESS)["id"]
    with ThreadPoolExecutor() as pool, idle.get("events", stream=True):
        waiting = pool.submit(idle.job, id, 100)
        eventually(lambda: idle.metric("http_connections") >= 3)
        idle.stop()
        assert waiting.result()["state"] == "queued"


def test_many_clients_at_once(idle):
    idle.start(workers=2)

    def client(number):
        id = idle.submit({**QUICK, "tags": ["crowd"]}, wait=100)["id"]
        idle.get(f"jobs/{id}/frames/1.{'svg' if number % 2 else 'png'}?layers=pressure,flow&width=200")
        for name in ("0.png", "1.svg", "2.png"):  # plain frames are drawn in the daemon itself
            idle.get(f"jobs/{id}/frames/{name}?width=200")
        idle.ids("tag=crowd")
        idle.request("DELETE", f"jobs/{id}", 204)

    with ThreadPoolExecutor(8) as pool, idle.get("events", stream=True):
        list(pool.map(client, range(16)))
    assert idle.ids() == [] and list((idle.data / "jobs").iterdir()) == []


def test_openapi_lists_exactly_the_routes(daemon):
    source = re.sub("#include.*", "", (ROOT / "server/routes/routes.c").read_text())
    table = re.sub('" +"', "", subprocess.check_output(["cpp", "-P"], input=source, text=True))
    routes = {(method.lower(), path) for method, path in re.findall(r'\{"(\w+)", "([^"]+)"', table)}
    described = {
        (method, re.sub(r"\{\w+\}", "*", path)) for path, item in OPENAPI["paths"].items() for method in item
    }
    pages = {route for route in routes if re.fullmatch(r"/|/assets/\*|/manual.*", route[1])}
    assert routes - pages == described
    served = daemon.get("openapi.json").json()
    assert served["paths"] == OPENAPI["paths"]
    assert served["components"]["schemas"]["Spec"]["properties"] == daemon.get("schema").json()["properties"]


def test_health_metrics_and_the_log(daemon):
    daemon.submit(wait=60)
    daemon.get("/no%0Asuch%1B[31m", 404)
    assert daemon.get("/healthz").json()["status"] == "ok"
    assert (
        daemon.metric('jobs{state="succeeded"}') == 1
        and daemon.metric('http_requests_total{status="4xx"}') == 1
    )
    assert all(
        re.fullmatch(r'# (HELP|TYPE) \w+ .+|\w+(\{\w+="[^"]+"\})? [-+.\de]+', line)
        for line in daemon.get("/metrics").text.splitlines()
    )
    lines = daemon.log.read_text().splitlines()
    assert all(re.match(r"\d{4}-\d\d-\d\dT", line) and line.isprintable() for line in lines)
    assert sum("POST /api/v1/jobs 201" in line for line in lines) == 1


def test_search_finds_what_the_list_shows(idle):
    idle.start(workers=0)
    push, tagged, named = (
        idle.submit(spec)["id"] for spec in ({"preset": "push"}, {"tags": ["Fig", "b"]}, {"name": "pushy"})
    )
    found = [idle.ids(f"name={words}") for words in ("PUSH", "fig", "fig&tag=b", named, '","')]
    assert found == [[named, push], [tagged], [tagged], [named], []]


def test_results_can_be_read_while_a_job_resumes(daemon):
    """A cancelled run ends on a frame of its own, which it takes back when it goes on."""
    id = daemon.running({**ENDLESS, "output": {"frame_interval": 0.37}}, t=5)
    paths = ["kymograph.json", "overview.svg", "frames/latest.json", "outlines.json", "rois.zip?spacing=1"]
    with ThreadPoolExecutor(len(paths)) as pool:
        for _ in range(5):
            daemon.request("POST", f"jobs/{id}/cancel", 200)
            replies = pool.map(lambda path: daemon.get(f"jobs/{id}/{path}", None), paths)
            daemon.request("POST", f"jobs/{id}/retry", 200)
            assert [reply.text for reply in replies if reply.status_code != 200] == []

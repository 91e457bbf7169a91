"""What each release stored, computed and promised still holds.

support/release.py recorded each fixture with that release's own programs. Never remake one.
"""
import json
import shutil
import subprocess

import pytest

from support.arithmetic import PLAIN_BLAS, fingerprint
from support.contract import broken_promises, changed_values
from support.daemon import OPENAPI
from support.release import command_lines, options_taken, result_of, send
from support.runs import BUILD, KERATO, ROOT, Run, kerato, run

FIRST, SECOND = RELEASES = ("9ec42fb", "8e48107")

each_release = pytest.mark.parametrize("release", RELEASES)


def folder_of(release: str):
    return ROOT / f"tests/fixtures/release-{release}"


def recorded(release: str, name: str):
    return json.loads((folder_of(release) / f"{name}.json").read_text())


JOBS = {release: recorded(release, "jobs") for release in RELEASES}


def was_stopped(release: str, job: dict) -> bool:
    return (folder_of(release) / "data/jobs" / job["id"] / "checkpoint.json").exists()


def is_level_set(job: dict) -> bool:
    return job["spec"]["numerics"]["scheme"] != "markers"


def assert_same_cells(found: Run, job: dict) -> None:
    """On any machine. Another libm or BLAS changes the last bit of a float here and there, and a later
    release may move markers otherwise, within their accuracy."""
    tolerance = 1e-4 if is_level_set(job) else 3e-3
    for key in ("ending", "t", "frames"):
        assert found.summary[key] == job["summary"][key], key
    cells, wanted_cells = (summary.get("cells", [summary]) for summary in (found.summary, job["summary"]))
    for cell, wanted in zip(cells, wanted_cells, strict=True):
        assert (cell["pieces"], cell["holes"]) == (wanted["pieces"], wanted["holes"])
        for key in ("x", "y", "area", "perimeter", "length", "width", "path_length", "traction"):
            assert cell[key] == pytest.approx(wanted[key], rel=tolerance, abs=tolerance), key


def other_arithmetic(release: str) -> set[str]:
    """What differs from the machine that made the fixture."""
    here = fingerprint(KERATO)
    return {part for part, value in recorded(release, "arithmetic").items() if here[part] != value}


@pytest.mark.parametrize(
    "release, name, start",
    [
        (release, name, start)
        for release in RELEASES
        for name, job in JOBS[release].items()
        for start in ("spec", "checkpoint")
        if start == "spec" or was_stopped(release, job)
    ],
)
def test_a_stored_run_gives_the_released_result(release, name, start, tmp_path, monkeypatch):
    job = JOBS[release][name]
    for variable, value in PLAIN_BLAS.items():
        monkeypatch.setenv(variable, value)
    if start == "checkpoint":
        shutil.copytree(folder_of(release) / "data/jobs" / job["id"], tmp_path, dirs_exist_ok=True)
    found = run(job["spec"], tmp_path, "--resume")
    log = (tmp_path / "run.log").read_text()
    assert ("resumes" in log) == (start == "checkpoint") and "passed over" not in log
    assert_same_cells(found, job)
    if not is_level_set(job):
        return
    if others := other_arithmetic(release) - (set() if job["spec"]["substrate"]["box"] else {"sparse"}):
        pytest.skip(f"the numbers agree; the bytes need not, with another {' and '.join(sorted(others))}")
    assert result_of(found)["sha256"] == job["sha256"]
    assert changed_values({**job["summary"], "versions": {}}, found.summary) == []


def open_data(idle, release: str):
    shutil.copytree(folder_of(release) / "data", idle.data, dirs_exist_ok=True)
    idle.token = "fixture"
    return idle.start(workers=0)


@pytest.mark.sanitized
@each_release
def test_the_released_data_folder_opens_whole_and_its_jobs_go_on(idle, release):
    open_data(idle, release)
    for path, reply in recorded(release, "replies").items():
        assert changed_values(reply, idle.get(path).json()) == [], path
    tracks = list(folder_of(release).glob("data/jobs/*/track.csv"))
    assert len(tracks) >= 9
    for folder in (track.parent for track in tracks):
        for table in ("track.csv", "outlines.csv"):
            assert idle.get(f"jobs/{folder.name}/{table}").content == (folder / table).read_bytes()
        idle.get(f"jobs/{folder.name}/frames/latest.png?layers=pressure&width=100")
    idle.stop()

    idle.start(workers=2)
    for id in idle.ids("state=cancelled"):
        idle.request("POST", f"jobs/{id}/retry", 200)
    for job in JOBS[release].values():
        ended = idle.outcome(f"jobs/{job['id']}")
        assert ended["state"] == "succeeded" and changed_values(job["spec"], ended["spec"]) == []
        assert ("resumes" in idle.get(f"jobs/{job['id']}/log").text) == was_stopped(release, job)
        assert_same_cells(Run(idle.data / "jobs" / job["id"]), job)
    branch = idle.request("POST", "jobs/4/branch", 201).json()
    assert branch["spec"]["numerics"] == idle.job("4")["spec"]["numerics"]
    assert idle.outcome(f"jobs/{branch['id']}")["state"] == "succeeded"


def test_released_fits_checks_and_keys_are_kept(idle):
    open_data(idle, SECOND)
    job, _, *studies = recorded(SECOND, "requests")  # the branch's parent has had new units since
    for request in (job, *studies):
        reply = send(idle, request, wait=0)
        assert reply.json()["id"] == request["id"] and reply.headers["Idempotent-Replayed"] == "true"
    assert idle.job("1")["check"]["sweep"] == "2"
    queued, finished = (fit["id"] for fit in idle.get("fits").json()["fits"])
    for name in ("fit.json", "results.csv", "spec.json", "overlay.svg", "cells/1.png"):
        stored = folder_of(SECOND) / "data/jobs" / finished / name
        assert idle.get(f"fits/{finished}/{name}").content == stored.read_bytes()
    assert idle.command("backup", idle.data.with_name("copy")).returncode == 0
    assert (idle.data.with_name("copy") / "jobs" / queued / "options.json").exists()
    idle.stop()
    again = idle.start().outcome(f"fits/{queued}")
    assert again["overlap"] == pytest.approx(idle.get(f"fits/{finished}").json()["overlap"], abs=1e-3)


@each_release
def test_a_program_for_the_released_headers_runs_with_todays_library(release, tmp_path):
    def output_with(headers, name):
        libraries = [f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-l:libkerato.so.0"]
        source = folder_of(release) / "program.c"
        command = ["cc", "-Wall", "-Werror", f"-I{headers}", source, "-o", name, *libraries]
        subprocess.run(command, cwd=tmp_path, check=True)
        return subprocess.check_output([f"./{name}", f"{name}-run"], cwd=tmp_path, text=True)

    layout = output_with(folder_of(release) / "include", "released")
    assert "sizeof(kerato_run_options)" in layout
    assert layout == output_with(ROOT / "solver/include", "rebuilt")


def released_api(release: str = FIRST) -> dict:
    api = recorded(release, "openapi")
    spec = json.dumps(recorded(release, "job.schema")).replace('"#/', '"#/components/schemas/Spec/')
    api["components"]["schemas"]["Spec"] = json.loads(spec)
    return api


@each_release
def test_every_released_route_parameter_and_field_is_there(release):
    changes = broken_promises(released_api(release), OPENAPI)
    assert [line for line in changes if not line.endswith("/scheme/default was 'weno5', and is 'auto'")] == []


@pytest.mark.parametrize(
    "path, value",
    [
        ("paths|/healthz", None),
        ("paths|/api/v1/jobs|get|parameters|0", None),
        ("paths|/api/v1/jobs|get|x-audience", "admins"),
        ("components|parameters|wait|required", True),
        ("components|schemas|Job|properties|summary", None),
        ("components|schemas|Job|required|0", None),
        ("components|schemas|Spec|properties|model|properties|K|default", 4),
        ("components|schemas|Spec|properties|model|properties|K|maximum", 10),
        ("components|schemas|Spec|properties|numerics|properties|scheme|enum|1", None),
    ],
)
def test_a_broken_promise_is_noticed(path, value):
    node = api = released_api()
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("|"))
    for step in steps:
        node = node[step]
    if value is None:
        del node[last]
    else:
        node[last] = value
    assert broken_promises(released_api(), api)


@each_release
def test_released_presets_ask_for_the_same_cell(release):
    for name, spec in recorded(release, "presets").items():
        if release == FIRST and spec["numerics"]["scheme"] == "weno5":  # by a default that has changed
            del spec["numerics"]["scheme"]
        assert changed_values(spec, json.loads(kerato("validate", "-", spec={"preset": name}).stdout)) == []


@each_release
def test_released_commands_flags_and_settings_are_there(idle, release):
    today = command_lines()
    for command, words in recorded(release, "command_lines").items():
        assert set(words) <= set(today[command]), command
    settings = idle.command("config").stdout.splitlines()
    assert [line for line in recorded(release, "settings") if line not in settings] == []


def test_released_options_are_there():
    today = options_taken()
    for line, names in recorded(SECOND, "options").items():
        assert set(names) <= set(today[line]), line

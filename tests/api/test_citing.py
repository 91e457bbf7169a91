"""A result says where it came from."""
import io
import json
import re
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest
from kerato import Server
from PIL import Image

from support.daemon import PATIENCE, QUICK
from support.runs import BUILD, KERATO, ROOT, kerato

pytestmark = pytest.mark.sanitized

LAW = "beta * z / (sigma0 + abs(z)) * (t < 100 && t > -1 ? 1 : 0)"


def test_programs_server_and_runs_name_one_release_and_commit(daemon):
    lines = {
        subprocess.check_output([BUILD / name, "--version"], text=True).split(" ", 1)[1]
        for name in ("kerato", "keratod")
    }
    ((version, commit),) = (re.fullmatch(r"(\S+) \(commit (\S+)\)\n", line).groups() for line in lines)
    health = daemon.get("/healthz").json()
    versions = daemon.request("POST", f"jobs?wait={PATIENCE}", json=QUICK).json()["summary"]["versions"]
    assert (
        (health["version"], health["commit"]) == (versions["kerato"], versions["commit"]) == (version, commit)
    )
    assert (
        commit in daemon.get("jobs/1/log").text
        and f"version: {version}" in (ROOT / "CITATION.cff").read_text()
    )


def test_a_figure_can_be_made_again_from_its_metadata(daemon, tmp_path):
    daemon.request(
        "POST", f"jobs?wait={PATIENCE}", json=QUICK | {"name": "private", "laws": {"protrusion": LAW}}
    )
    png, svg, pdf = (
        daemon.get(f"jobs/1/frames/1.{kind}?layers=flow&width=90mm").content for kind in ("png", "svg", "pdf")
    )
    found = json.loads(Image.open(io.BytesIO(png)).text["Description"])
    assert (
        found == json.loads(ElementTree.fromstring(svg).find("{*}metadata").text)
        and found["spec"]["laws"]["protrusion"] == LAW
        and b"private" not in svg
    )
    assert (
        json.loads(bytes.fromhex(re.search(rb"/Subject <(\w+)>", pdf)[1].decode()).decode("utf-16")) == found
    )
    (tmp_path / "spec.json").write_text(json.dumps(found["spec"]))
    kerato("run", tmp_path / "spec.json", "-o", tmp_path / "run")
    kerato("render", tmp_path / "run", str(found["frame"]), "-o", tmp_path / "again.png", *found["options"])
    assert Image.open(tmp_path / "again.png").tobytes() == Image.open(io.BytesIO(png)).tobytes()


def test_a_sweeps_zip_holds_a_request_that_gives_the_same_table(daemon, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    request = {
        "base": QUICK,
        "vary": {"model.e": {"from": 0, "to": 1, "count": 2}},
        "replicates": 2,
        "draw": {"model.K": {"normal": [3, 0.1]}},
    }
    daemon.request("POST", f"sweeps?wait={PATIENCE}", json=request)
    kept = json.loads(
        zipfile.ZipFile(io.BytesIO(Server(daemon.url).request("GET", "sweeps/1/archive.zip"))).read(
            "request.json"
        )
    )
    daemon.request("POST", f"sweeps?wait={PATIENCE}", json=kept)
    first, second = (
        [job["summary"] for job in daemon.get(f"sweeps/{id}/results.json").json()["jobs"]] for id in (1, 2)
    )
    assert first == second and len(first) == 4
    text = daemon.get("sweeps/1/methods").content.decode()
    assert (
        "e as below" in text
        and "model.e over 0 and 1" in text
        and "mean 3 and standard deviation 0.1" in text
    )


def test_the_methods_have_the_values_the_law_and_the_check(daemon, tmp_path):
    spec = QUICK | {"model": {"K": 4.5}, "laws": {"protrusion": "beta * tanh(z / s)"}, "parameters": {"s": 2}}
    daemon.request("POST", f"jobs?wait={PATIENCE}", json=spec)
    before = daemon.get("jobs/1/methods").content.decode()
    for part in (
        "K = 4.5",
        "G = beta * tanh(z / s)",
        "s = 2",
        "not in the paper",
        "No convergence check",
        "rsif.2020.0175",
    ):
        assert part in before
    check = daemon.request("POST", f"jobs/1/check?wait={PATIENCE}").json()["check"]
    after = daemon.get("jobs/1/methods").content.decode()
    assert check["explanation"] in after
    for name, own in (("run", spec), ("check", spec), ("other", QUICK)):
        command = [KERATO, name.replace("other", "run"), "-", "-o", tmp_path / name, "-q"]
        subprocess.run(command, input=json.dumps(own), text=True, check=True)
    told = [
        subprocess.run(
            [KERATO, "methods", tmp_path / name, "--check", tmp_path / "check"],
            capture_output=True,
            text=True,
        )
        for name in ("run", "other")
    ]
    assert told[0].stdout == after and "another spec" in told[1].stderr

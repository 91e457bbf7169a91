"""What a new user tries either works, or is answered with what to do."""
import io
import json
import re

import pandas
import pytest
from PIL import Image

from support.runs import ROOT, kerato

PAIR = {
    "cell": {"shape": "ellipse", "radii": [1.5, 3]},
    "cells": [{"center": [0, 5]}, {"center": [1, -5]}],
    "protocol": [{"t": 0.1, "set": {"cells.1.model.K": 1.5}}],
    "time": {"end": 1},
}


def refusal(*arguments, spec=None):
    done = kerato(*arguments, spec=spec)
    assert done.returncode == 2
    return done.stderr


@pytest.fixture
def pair(tmp_path):
    assert kerato("run", "-", "-o", tmp_path / "pair", spec=PAIR).returncode == 0
    return tmp_path / "pair"


def test_a_sweep_shows_one_cell_of_a_group(daemon):
    body = {"base": PAIR, "vary": {"protocol[0].set.cells.1.model.K": [1, 6]}}
    daemon.request("POST", "sweeps?wait=60", 201, json=body)
    jobs = daemon.get("sweeps/1/results.json").json()["jobs"]
    for cell in (0, 1):
        table = pandas.read_csv(io.StringIO(daemon.get(f"sweeps/1/results.csv?cell={cell}").text))
        for name in ("area", "traction", "y"):
            assert list(table[name]) == pytest.approx([job["summary"]["cells"][cell][name] for job in jobs])
    own = daemon.get("sweeps/1/results.json?cell=1").json()["jobs"]
    assert [job["summary"]["area"] for job in own] == [job["summary"]["cells"][1]["area"] for job in jobs]
    assert "Protocol 0 cell 1 traction" in daemon.get("sweeps/1/plot.svg").text
    for chart in ("plot.svg?y=traction&", "regimes.svg?", "shapes.svg?"):
        first, second = (daemon.get(f"sweeps/1/{chart}cell={cell}").text for cell in (0, 1))
        assert "Cell 0" in first and "Cell 1" in second
    for path in ("plot.png", "results.csv"):
        assert "finished jobs is 1" in daemon.get(f"sweeps/1/{path}?cell=2", 400).text


def test_a_job_without_the_cell_has_an_empty_row(daemon):
    body = {"base": {"cell": PAIR["cell"], "time": {"end": 0.2}}, "vary": {"scatter.count": [1, 2]}}
    daemon.request("POST", "sweeps?wait=60", 201, json=body)
    table = pandas.read_csv(io.StringIO(daemon.get("sweeps/1/results.csv?cell=1").text))
    assert list(table["area"].isna()) == [True, False]
    assert "queued" not in daemon.get("sweeps/1/shapes.svg?cell=1").text
    assert daemon.get("sweeps/1/results.json?cell=1").json()["jobs"][0]["lacks_cell"]


def test_the_final_shapes_of_a_sweep_show_the_obstacles_beside_them(daemon):
    base = {"cell": PAIR["cell"], "obstacles": [{"shape": "disc", "radius": 1}], "time": {"end": 0.05}}
    greys = []
    for x in (3.2, 30):
        body = {"base": base, "vary": {"obstacles[0].center": [[x, 0]]}}
        id = daemon.request("POST", "sweeps?wait=60", 201, json=body).json()["id"]
        pixels = Image.open(io.BytesIO(daemon.get(f"sweeps/{id}/shapes.png").content)).convert("L")
        greys.append(sum(pixels.histogram()[:230]))
    assert greys[0] > greys[1] + 400


def test_a_branch_is_chosen_by_time(daemon, pair):
    assert json.loads(kerato("branch", pair, "t=0.55").stdout) == json.loads(
        kerato("branch", pair, "2").stdout
    )
    assert "the frames span" in refusal("branch", pair, "t=6")
    daemon.submit(PAIR, wait=60)
    assert daemon.request("POST", "jobs/1/branch?t=0.55", 201).json()["parent"]["frame"] == 2
    for query, status in (("t=6", 404), ("t=soon", 400), ("t=0.5&frame=2", 400)):
        daemon.request("POST", f"jobs/1/branch?{query}", status)


def test_a_check_gives_its_error_a_unit(tmp_path):
    spec = {"preset": "crescent", "time": {"end": 12}, "units": {"micrometres": 4, "minutes": 0.5}}
    said = kerato("check", "-", "-o", tmp_path, spec=spec).stdout
    assert re.search(r"(good to|uncertain by) \S+ µm/min\.", said), said


def test_a_study_keeps_out_of_a_run_folder(pair):
    before = sorted(pair.iterdir())
    assert "holds a run" in refusal("check", pair, "-o", pair)
    assert "holds a run" in refusal("sweep", "-", "-o", pair, spec={"vary": {"model.K": [2]}})
    assert "holds a run" in refusal("fit", ROOT / "docs/pictures/mask.png", "-o", pair)
    assert sorted(pair.iterdir()) == before


def test_a_run_keeps_out_of_the_folder_of_a_study(tmp_path):
    assert kerato("sweep", "-", "-o", tmp_path, spec={"vary": {"time.end": [0.1]}}).returncode == 0
    assert "holds a sweep" in refusal("run", "-", "-o", tmp_path, spec=PAIR)


def test_a_search_takes_its_words_in_any_order(daemon):
    id = daemon.submit({"name": "Überlauf", "tags": ["blebb", "day2"]})["id"]
    daemon.request("PATCH", f"jobs/{id}", 200, json={"notes": "Fig. 3b: Myosin block"})
    for words in ("myosin+fig", "3b:+myosin", "+block++ÜBER+day2+blebb"):
        assert daemon.ids(f"name={words}") == [id]
    assert daemon.ids("name=myosin+actin") == daemon.ids("name=myosin+,") == []
    made = daemon.request("POST", "sweeps", 201, json={"name": "dose", "vary": {"model.K": [2]}}).json()
    daemon.request("PATCH", "sweeps/1", 200, json={"notes": "second try", "tags": ["day3"]})
    for more in ("", "&fold=true", "&tag=day3&sort=name"):
        assert daemon.ids(f"name=try+day3+dose{more}") == made["jobs"]
    assert len(daemon.get("sweeps?name=try+day3+dose").json()["sweeps"]) == 1


def test_an_unknown_route_names_the_nearest(daemon):
    for path, nearest in {
        "/api/v1/jobs/3/masks.tiff": "jobs/3/masks.tif",
        "/api/v1/jobs/3/track-units.csv": "jobs/3/track.csv?units=true",
        "/api/v1/jobs/3/frames/4": "jobs/3/frames/4.png",
        "/api/v1/job/3/movie": "jobs/3/movie.gif",
        "/jobs": "jobs",
        "/api/sweeps/2/": "sweeps/2",
    }.items():
        reply = daemon.get(path, None)
        assert reply.status_code == 404 and f"did you mean /api/v1/{nearest}? " in reply.json()["detail"]
    for path in ("/api/v1/zebra", "/api/v1", "/api/v1/jobs//x", "/%ff"):
        reply = daemon.get(path, None)
        assert reply.status_code in (400, 404) and "did you mean" not in reply.text


def test_a_file_sent_by_its_name_alone_asks_for_the_at_sign(daemon):
    for route in ("shapes", "fits"):
        for body in ({"files": {"file": (None, "m.png")}}, {"data": "m.png"}):
            assert "file=@m.png" in daemon.request("POST", route, 422, **body).text


def test_a_mistaken_command_says_what_to_do(pair, tmp_path):
    out = tmp_path / "out.png"
    assert "with -o" in refusal("render", pair, "strip")
    assert "as in width=170mm" in refusal("render", pair, "strip", "--output", out, "--width", "170mm")
    assert "as in pixel_size=0.2" in refusal("fit", "m.png", "--pixel-size=0.2", "-o", out)
    assert """echo '{"preset": "standard"}' | kerato run""" in refusal("run", "standard", "-o", out)
    assert {"font_size", "times", "pressure"} <= set(
        kerato("render", "--help").stdout.replace("=", " ").split()
    )
    for name in ("fit.json", "overlay.png"):
        (tmp_path / name).touch()
    assert "there already, such as overlay.png" in refusal("render", tmp_path, "overlay")


def test_a_png_comes_at_print_resolution(daemon, pair, tmp_path):
    out = tmp_path / "out.png"
    assert kerato("render", pair, "strip", "-o", out, "width=5in", "font_size=8pt", "dpi=300").returncode == 0
    daemon.submit(PAIR, wait=60)
    for source in (out, io.BytesIO(daemon.get("jobs/1/frames/0.png?width=5in&dpi=300").content)):
        with Image.open(source) as image:
            assert image.width == 1500 and image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert "at most 491" in daemon.get("jobs/1/frames/0.png?dpi=600", 400).text
    assert "no effect" in daemon.get("jobs/1/strip.pdf?dpi=300", 400).text
    assert "in model units" in daemon.get("jobs/1/strip.png?times=2min", 400).text
    assert "model units" in refusal("render", pair, "0", "-o", out, "scale_bar=900")

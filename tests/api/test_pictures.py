import io
import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from support.pictures import looks
from support.daemon import Daemon
from support.runs import kerato

pytestmark = pytest.mark.sanitized

LAYERS = [
    "flow",
    "traction",
    "displacement",
    "edge_stress",
    "principal",
    "wrinkles",
    "pressure",
    "principal_max",
    "principal_min",
]
DISC = {"cell": {"shape": "disc"}, "time": {"end": 0.1}, "numerics": {"scheme": "weno5"}}
SCENE = {
    "name": "<script>&",
    "cell": {"shape": "disc"},
    "needles": [{"position": [-4, 0]}],
    "time": {"end": 1},
    "units": {"micrometres": 4, "seconds": 10},
    "substrate": {"box": {"y": [-5, 5]}, "stiffness": {"position": 5}},
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    daemon = Daemon(tmp_path_factory.mktemp("pictures") / "data").configure(limits={"cache_mb": 0.5}).start()
    assert daemon.submit(SCENE, wait=60)["id"] == "1"
    assert daemon.submit(DISC, wait=60)["id"] == "2"
    yield daemon
    daemon.stop()


def pixels(server, path):
    return np.asarray(Image.open(io.BytesIO(server.get(path).content)).convert("RGB")).astype(int)


def test_each_layer_and_option_changes_the_picture(server):
    hidden = [
        f"hide={name}"
        for name in ("outline", "initial", "path", "needles", "stiffness", "time", "axes", "legend")
    ]
    queries = [
        "",
        "camera=path",
        "span=30",
        "camera=path&span=30",
        "font_size=6",
        "scale_bar=auto",
        "scale_bar=1.5",
        "hide=axes&scale_bar=none",
        "layers=pressure&range=2",
        *hidden,
        *(f"layers={name}" for name in LAYERS),
    ]
    assert len({server.get(f"jobs/1/frames/3.png?width=400&{query}").content for query in queries}) == len(
        queries
    )


@pytest.mark.parametrize(
    "query, shape",
    [("", (600, 800)), ("width=400", (300, 400)), ("size=300x500", (500, 300)), ("height=75", (75, 100))],
)
def test_the_size_can_be_chosen(server, query, shape):
    assert pixels(server, f"jobs/2/frames/0.png?{query}").shape[:2] == shape


def test_the_cell_is_drawn_to_scale_and_smooth(server):
    picture = pixels(server, "jobs/2/frames/0.png?size=500x500&span=10&hide=axes,time,legend,path")
    assert (picture.min(axis=2) < 250).sum() / 50**2 == pytest.approx(np.pi * 2.9**2, rel=0.03)
    assert len(np.unique(picture[..., 0])) > 30


def test_a_colour_scale_holds_still(server):
    first, last = (pixels(server, f"jobs/1/frames/{frame}.png?layers=pressure") for frame in (0, 4))
    assert np.array_equal(first[:, 728:], last[:, 728:]) and not np.array_equal(first, last)


@pytest.mark.parametrize("name", ["frames/latest", "strip", "overview", "kymograph"])
def test_an_svg_is_well_formed_and_holds_no_script(server, name):
    reply = server.get(f"jobs/1/{name}.svg" + ("?layers=pressure,flow" if "frames" in name else ""))
    tags = {node.tag.split("}")[1] for node in ElementTree.fromstring(reply.content).iter()}
    assert {"path", "text"} <= tags and "script" not in tags and b"glyph" not in reply.content
    assert pixels(server, f"jobs/1/{name}.png").std() > 10


def test_a_frames_data_hold_the_exact_field_of_a_disc(server):
    (edge,) = server.get(
        "jobs/2/frames/0.json?layers=flow,traction,displacement,edge_stress,principal,pressure"
    ).json()["contours"]
    points = np.array(edge["points"])
    assert np.allclose(edge["edge_stress"], 3 * 2.9**2 / 12, rtol=2e-3)
    assert np.allclose(edge["flow"], -0.8 * points, atol=1e-4) and np.allclose(
        edge["traction"], -3 * points, atol=1e-4
    )
    assert np.allclose(edge["displacement"], -points * 2.9**2 / 8, atol=5e-3)
    assert np.allclose(edge["pressure"], 0, atol=5e-3)


def test_the_kymograph_of_a_disc_is_its_radial_speed(server):
    speeds = np.array(server.get("jobs/2/kymograph.json").json()["speeds"], float)
    first, last = (
        np.sqrt(server.get(f"jobs/2/frames/{frame}.json").json()["area"] / np.pi) for frame in (0, 1)
    )
    assert np.allclose(speeds[~np.isnan(speeds)], (last - first) / 0.1, atol=0.01)


@pytest.mark.parametrize(
    "path, status, words",
    [
        ("frames/9.png", 404, "0 to 4"),
        ("frames/-1.png", 404, "0 to 4"),
        ("frames/0.png?layers=presure", 400, "did you mean pressure"),
        ("frames/0.png?width=5000", 400, "64 to 4096"),
        ("frames/0.png?layers=pressure,principal_max", 400, "only one"),
        ("frames/0.png?layer=flow", 400, "did you mean layers"),
        ("overview.png?from=7", 400, "within the run"),
        ("frames/0.png?from=0.5", 400, "from has no effect on a frame's picture"),
        ("frames/0.png?grid=20", 400, "grid has no effect"),
        ("frames/0.png?range=2", 400, "without a coloured layer"),
        ("frames/0.png?wrinkle_length=2", 400, "without layers=wrinkles"),
        ("frames/0.png?size=300&width=400", 400, "keep one"),
        ("frames/0.png?t=0.5", 400, "both by its index and by t"),
        ("frames/latest.png?t=10", 404, "model units, of 10 s each"),
        ("frames/0.png?font_size=90", 400, "must be from 4 to"),
        ("frames/0.png?scale_bar=900", 400, "room for at most"),
        ("frames/0.png?colour=red", 400, "known option. Allowed"),
        ("frames/0.json?width=300", 400, "width has no effect on a frame's data"),
        ("frames/0.json?span=9&layers=flow", 400, "without grid"),
        ("overview.png?layers=pressure", 400, "pressure has no effect on an overview"),
        ("overview.png?camera=follow", 400, "whole path"),
        ("kymograph.png?hide=path", 400, "Allowed: protocol, axes or legend"),
        ("kymograph.json?size=300", 400, "no effect"),
        ("strip.png?times=0,1&from=0.5", 400, "together with times"),
        ("strip.png?size=400x300&font_size=6&columns=1&times=" + ",".join("0" * 20), 400, "no room"),
        ("movie.gif?range=2", 400, "without a coloured layer"),
        ("masks.tif?frames=0&times=1", 400, "keep one"),
    ],
)
def test_a_bad_picture_request_says_why(server, path, status, words):
    assert words in server.get(f"jobs/1/{path}", status).json()["detail"]


@pytest.mark.parametrize("name", ["track.csv", "outlines.csv", "log", "frames/0.png"])
def test_files_have_etags_and_ranges(server, name):
    path = f"jobs/1/{name}"
    whole = server.get(path)
    server.get(path, 304, headers={"If-None-Match": whole.headers["ETag"]})
    part = server.get(path, 206, headers={"Range": "bytes=10-29", "If-Range": whole.headers["ETag"]})
    assert (
        part.content == whole.content[10:30]
        and part.headers["Content-Range"] == f"bytes 10-29/{len(whole.content)}"
    )
    assert server.get(path, headers={"Range": "bytes=10-29", "If-Range": '"old"'}).content == whole.content
    server.get(path, 416, headers={"Range": f"bytes={len(whole.content)}-"})
    assert server.request("HEAD", path, 200).headers["Content-Length"] == str(len(whole.content))


def test_the_cache_is_used_and_bounded(server):
    for width in range(500, 512):
        server.get(f"jobs/2/frames/0.png?layers=principal_min&width={width}")
    drawn = server.metric("pictures_drawn_total")
    server.get("jobs/2/frames/0.png?layers=principal_min&width=511")
    assert (
        server.metric("pictures_drawn_total") == drawn and 0 < server.metric("picture_cache_bytes") <= 0.5e6
    )


def test_the_api_answers_while_pictures_queue(server):
    with ThreadPoolExecutor(12) as pool:
        pending = [
            pool.submit(server.get, f"jobs/2/frames/0.png?layers=pressure&width={1500 + k}")
            for k in range(12)
        ]
        pending[0].result()
        assert server.job("2")["state"] == "succeeded"
        assert not all(picture.done() for picture in pending)
    assert all(picture.result().ok for picture in pending)


def test_a_vanished_cell_can_still_be_drawn(server):
    job = server.submit(
        {"model": {"beta": 0, "Lambda": 0}, "cell": {"shape": "disc", "radius": 1}, "substrate": {"box": {}}},
        wait=60,
    )
    assert job["summary"]["ending"] == "vanished"
    for path in (
        f"frames/latest.png?layers={','.join(LAYERS[:7])}",
        "strip.png",
        "overview.png",
        "kymograph.png",
    ):
        server.get(f"jobs/{job['id']}/{path}")
    assert server.get(f"jobs/{job['id']}/frames/latest.json").json()["contours"] == []


@pytest.mark.parametrize(
    "name, queries",
    [
        (
            "overview",
            [f"hide={name}" for name in "outline initial path needles stiffness time axes legend".split()]
            + ["span=40", "scale_bar=2", "from=0.5", "to=0.5"],
        ),
        ("kymograph", ["hide=axes", "hide=legend", "range=9", "from=0.5", "to=0.5"]),
        (
            "strip",
            [
                "hide=time",
                "layers=path",
                "layers=initial",
                "camera=path",
                "span=30",
                "columns=2",
                "from=0.5",
                "scale_bar=none",
                "layers=flow",
                "layers=pressure",
            ],
        ),
    ],
)
def test_the_other_pictures_obey_their_options(server: Daemon, name: str, queries: list[str]) -> None:
    queries = ["", "font_size=6", *queries]
    assert len({server.get(f"jobs/1/{name}.png?width=500&{query}").content for query in queries}) == len(
        queries
    )


def texts(svg: bytes) -> dict[str, float]:
    """Each text, and its size in pixels."""
    nodes = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return {node.text: float(node.get("font-size")) for node in nodes}


def test_a_frame_can_be_asked_for_by_time(server: Daemon) -> None:
    reply = server.get("jobs/1/frames/latest.png?t=0.6")
    assert looks(reply.content) == looks(server.get("jobs/1/frames/2.png").content)
    assert "frame-t0.6.png" in reply.headers["Content-Disposition"]
    assert server.get("jobs/1/frames/latest.json?t=0.7").json()["t"] == 0.75
    assert server.get("jobs/1/rois.zip?times=0.2,1").content[:2] == b"PK"
    assert (
        server.get("jobs/1/masks.tif?times=0.2,1").content
        == server.get("jobs/1/masks.tif?frames=1,4").content
    )


def test_a_strip_shows_its_frames_on_the_scale_of_its_bar(server: Daemon) -> None:
    picture = pixels(server, "jobs/2/strip.png?times=0,0.1&scale_bar=2&width=1400")
    bar = (picture[-60:].max(axis=2) < 60).sum(axis=1).max()
    tinted = picture[..., 1] - picture[..., 0] > 15
    for frame, half in enumerate(np.hsplit(tinted, 2)):
        radius = np.sqrt(half.sum() / np.pi) + 2.6  # and half of the outline's stroke
        area = server.get(f"jobs/2/frames/{frame}.json").json()["area"]
        assert radius / (bar / 2) == pytest.approx(np.sqrt(area / np.pi), rel=0.012)
    assert list(texts(server.get("jobs/1/strip.svg?times=1,0.3&scale_bar=10um").content))[:3] == [
        "t = 10 s",
        "t = 2.5 s",
        "10 µm",
    ]
    assert "no units.micrometres" in server.get("jobs/2/strip.png?scale_bar=10um", 400).json()["detail"]


@pytest.mark.parametrize("name", ["frames/latest", "strip", "overview", "kymograph"])
def test_a_pdf_has_the_size_that_was_asked_for_and_real_text(server: Daemon, name: str) -> None:
    reply = server.get(f"jobs/1/{name}.pdf?size=6inx3in&font_size=8")
    assert reply.headers["Content-Type"] == "application/pdf" and reply.content.startswith(b"%PDF-")
    streams = re.findall(rb"stream\n(x.*?)endstream", reply.content, re.DOTALL)
    whole = reply.content + b"".join(zlib.decompressobj().decompress(stream) for stream in streams)
    assert b"/MediaBox [ 0 0 432 216 ]" in whole and b"/ToUnicode" in whole


def test_the_font_size_is_that_of_the_labels(server: Daemon) -> None:
    for width in ("85mm", "170mm"):
        sizes = texts(server.get(f"jobs/1/frames/0.svg?width={width}&font_size=9").content)
        assert sizes["x (µm)"] == pytest.approx(12)


def test_the_kymograph_has_one_range_and_names_its_sides(server: Daemon) -> None:
    data = server.get("jobs/1/kymograph.json").json()
    assert np.nanpercentile(np.abs(np.array(data["speeds"], float)), 98.9) <= data["range"]
    assert looks(server.get("jobs/1/kymograph.png").content) == looks(
        server.get(f"jobs/1/kymograph.png?range={data['range']}").content
    )
    words = re.findall(rb">(rear|left|front|right)<", server.get("jobs/1/kymograph.svg").content)
    assert words == b"rear left front right rear".split()


@pytest.mark.parametrize(
    "spec, times",
    [
        ({"preset": "crescent", "time": {"end": 10}}, (0, 0.5, 2, 2.25, 10)),
        ({"preset": "bipedal", "time": {"end": 16}}, (0.4, 2, 14.5, 15, 15.5)),
        ({"preset": "push", "substrate": {"stiffness": {"position": 2}}, "time": {"end": 3}}, (1.5, 2.25, 3)),
    ],
)
def test_the_default_scales_hold_every_frame(solve: Callable, spec: dict, times: tuple) -> None:
    run = solve(spec)
    for layer in ("pressure", "principal_max", "principal_min", "edge_stress"):
        frames = [run.data(f"t={t}", f"layers={layer}", "grid=40") for t in times]
        values = [value for data in frames for contour in data["contours"] for value in contour[layer]]
        values += [value for data in frames for grid in data["grids"].values() for value in grid["values"]]
        (scale,) = {data["scales"][layer] for data in frames}
        assert 0.55 < np.abs(values).max() / scale <= 1


def test_the_path_shows_on_blue_pressure(solve: Callable, tmp_path: Path) -> None:
    run = solve({"preset": "crescent", "time": {"end": 10}})
    options = ("size=800x600", "span=2", "layers=pressure", "hide=axes,time,legend,outline")
    kerato("render", run.folder, "latest", "-o", tmp_path / "path.png", *options).check_returncode()
    column = np.asarray(Image.open(tmp_path / "path.png").convert("RGB"))[290:310, 360, 0].astype(int)
    assert column[0] < 130 and column.max() > 200


def test_charts_call_fields_by_their_titles(server: Daemon) -> None:
    base = {"time": {"end": 0.05}, "needles": [{}], "numerics": {"spacing": 0.2}}
    vary = {"model.e": [0, 1], "needles[0].force[1]": [0, 1], "cell.notch.depth": [0.3]}
    sweep = server.request("POST", "sweeps?wait=60", 201, json={"base": base, "vary": vary}).json()["id"]
    for name in ("plot", "regimes", "shapes"):
        shown = texts(server.get(f"sweeps/{sweep}/{name}.svg?font_size=9").content)
        assert {"Polarization e", "Needle 0 force y", "at Cell notch depth = 0.3"} <= set(shown)
        assert server.get(f"sweeps/{sweep}/{name}.pdf").content.startswith(b"%PDF-")
    assert (
        "lies along x" in server.get(f"sweeps/{sweep}/regimes.png?x=model.e&y=model.e", 400).json()["detail"]
    )


def test_the_command_refuses_what_it_would_ignore(solve: Callable, tmp_path: Path) -> None:
    folder = solve(DISC).folder
    for subject, option, words in (
        ("0", "from=1", "no effect"),
        ("0", "t=0", "both"),
        ("overview", "t=0", "no effect"),
    ):
        done = kerato("render", folder, subject, "-o", tmp_path / "out.pdf", option)
        assert done.returncode == 2 and words in done.stderr


def test_the_fields_claim_no_convention(server: Daemon) -> None:
    assert b"CF-1" not in server.get("jobs/2/fields.nc").content

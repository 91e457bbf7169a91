import io
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from support.daemon import Daemon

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
SCENE = {
    "name": "<script>&",
    "cell": {"shape": "disc"},
    "needles": [{"position": [-4, 0]}],
    "time": {"end": 1},
    "substrate": {"box": {"y": [-5, 5]}, "stiffness": {"position": 5}},
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    daemon = Daemon(tmp_path_factory.mktemp("pictures") / "data").configure(limits={"cache_mb": 0.5}).start()
    assert daemon.submit(SCENE, wait=60)["id"] == "1"
    assert daemon.submit({"cell": {"shape": "disc"}, "time": {"end": 0.1}}, wait=60)["id"] == "2"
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


@pytest.mark.parametrize("name", ["frames/latest", "overview", "kymograph"])
def test_an_svg_is_well_formed_and_holds_no_script(server, name):
    reply = server.get(f"jobs/1/{name}.svg" + ("?layers=pressure,flow" if "frames" in name else ""))
    tags = {node.tag.split("}")[1] for node in ElementTree.fromstring(reply.content).iter()}
    assert "path" in tags and "script" not in tags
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
    for path in (f"frames/latest.png?layers={','.join(LAYERS[:7])}", "overview.png", "kymograph.png"):
        server.get(f"jobs/{job['id']}/{path}")
    assert server.get(f"jobs/{job['id']}/frames/latest.json").json()["contours"] == []

"""Importing a cell: ROIs, refusals, scaling, and what the reply holds."""
import io
import json
import zipfile
from typing import Callable

import numpy as np
import pytest
from PIL import Image, ImageFilter

from support.importing import BEAN, BYTES, IN_PLACE, NAPARI, NUMBERED, PLAIN, assert_is_bean, lines, tiff
from support.runs import kerato
from support.shapes import ANGLES, area, cell_area, distance, points_of, roi, saved

pytestmark = [pytest.mark.sanitized, pytest.mark.serial]

EIGHT = 90 * np.sin(ANGLES) + 45j * np.sin(2 * ANGLES) * (1 + 0.3 * np.sin(ANGLES))


@pytest.mark.parametrize(
    "data, words, cure",
    [
        (lines("{x:.3f},{y:.3f}").replace(".", ","), "4 columns", None),
        (lines("{x:.3f} {y:.3f} {y:.1f}"), "3 columns", "columns=1,2"),
        (lines("{x:,.0f}\t{y:,.0f}", BEAN * 10), "thousands", "decimal=point"),
        (PLAIN.replace(",", ";").replace(".", ",", 1), "not clear", None),
        (PLAIN + "12,oops\n" + PLAIN, 'line 121 has x "12" and y "oops"', None),
        ("X,Y\n#N/A,5\n" + PLAIN, 'line 2 has x "#N/A"', None),
        (PLAIN.replace("\n", ""), "--data-binary", None),
        ("0,0\n9,9\n9,0\n0,9\n", "crosses itself", None),
        (lines("{x:.3f},{y:.3f}", EIGHT), "crosses itself", None),
        (lines("{x:.0f},{y:.0f}", EIGHT), "crosses itself", None),
        (lines("{x:.3f},{y:.3f}", [*BEAN, *(BEAN - BEAN[0]) / 2 + BEAN[0]]), "crosses itself", None),
        (
            " ,X,Y\n" + NUMBERED + "Mean,100,80\n" + NUMBERED[:999].rpartition("\n")[0],
            'line 122 is labelled "Mean"',
            None,
        ),
        (lines("0,path,{k},{y:.3f},{x:.3f}", head=NAPARI), "is a path", None),
        ("x,y\n1,5\n2,5\n4,5\n", "no area", None),
        (lines("{x:.3f},{y:.3f},{y:.1f},{x:.1f}", head="X,Y,X,Y\n"), "several columns", "columns=3,4"),
        (
            lines("{x:.3f},{y:.3f},1", head="X,Y,t\n") + lines("{x:.3f},{y:.3f},2", BEAN / 2 + 50 + 40j),
            "2 cells",
            "cell=2",
        ),
        ("1,2\n" * 1100000, "more than 2000000 cells", None),
        (lines("{k},{x:.3f},{y:.3f}", BEAN[:80], "t,x,y\n"), "open track", None),
        (lines("{x:.3f},{y:.3f}", np.arange(15) * 6 + 20j * np.sin(np.arange(15) / 5)), "open track", None),
        (
            "0 0\n20 0\n20 10\n24 10\n24 0\n44 0\n44 20\n24 20\n24 10\n20 10\n20 20\n0 20\n",
            "Widen a neck",
            None,
        ),
        ('{"type": "Point", "coordinates": [1, 2]}', "is a Point", None),
        ("[[0, 0], [9, 0], [5, null]]", "point 3", None),
        ('{"type": "Polygon", "coordinates": [[[0, 0], ', "not valid at line 1", None),
        ('<svg xmlns="http://www.w3.org/2000/svg"/>', "kind <svg>", None),
        ('<TrackMate><Spot ID="1"/></TrackMate>', "without an outline", None),
        (b"\x93NUMPY\1\0", "NumPy", None),
        (lines("{y:.1f},{y:.3f}", head="angle,y\n"), "no column named x", None),
        (b"", "empty", None),
        (b"\x00\x01\x02\x00\x00\x00\xfe", "not a table", None),
        (saved(BYTES * 255, "JPEG"), "JPEG", None),
        (saved(BYTES)[:200], "cut short", None),
        (saved(BYTES, "TIFF")[:9000], "cut short", None),
        (saved(BYTES * 0), "no cell", None),
        (
            saved(Image.fromarray(BYTES * 255).filter(ImageFilter.GaussianBlur(1))),
            "grey levels",
            "threshold=128",
        ),
        (saved(BYTES[50:110, 90:150]), "background", "background=0"),
        (roi(0, points=BEAN)[:100], "cut short", None),
        (roi(3), "a straight line", None),
        (roi(10, points=BEAN), "a point selection", None),
        (roi(5, points=BEAN), "a segmented line", None),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_an_unclear_file_is_refused_with_the_reason(read, data, words, cure):
    assert words in read(data, status=422)["detail"]
    assert not cure or cell_area(read(data, cure)["cell"]) == pytest.approx(25, rel=1e-4)


SQUARE = [0, 0, 0, 1, 80, 0, 1, 80, 80, 1, 0, 80, 4]
SQUARE_WITH_HOLE = [*SQUARE, 0, 20, 40, 3, 20, 10, 60, 10, 60, 40, 2, 40, 70, 20, 40, 4]


@pytest.mark.parametrize(
    "data, expected",
    [
        (roi(0, (30, 20, 170, 140), BEAN, exact=True), area(BEAN)),
        (roi(7, (30, 20, 170, 140), np.round(BEAN)), area(np.round(BEAN))),
        (roi(8, (-3, 0, 40, 30), [-3, 40, 40 + 30j, -3 + 30j]), 43 * 30),
        (roi(1, (10, 20, 70, 60)), 2400),
        (roi(1, (10, 20, 70, 60), corner=20), 2400 - (4 - np.pi) * 100),
        (roi(2, (-10, 20, 50, 60)), np.pi * 600),
        (roi(1, path=SQUARE_WITH_HOLE), 6400 - 720 - 400),
    ],
    ids=["polygon", "freehand", "traced", "rectangle", "rounded", "oval", "composite"],
)
def test_a_roi_keeps_its_area(read, data, expected):
    assert cell_area(read(data, "pixel_size=0.1")["cell"]) == pytest.approx(expected / 100, rel=0.002)


def test_a_roi_set_lists_its_cells_and_names_the_rest(read):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in (
            ("a.roi", roi(2, (0, 0, 9, 9))),
            ("ruler.roi", roi(3)),
            ("__MACOSX/._a.roi", b"x"),
            ("b.roi", roi(0, points=BEAN, exact=True)),
        ):
            archive.writestr(name, data)
    assert [cell["name"] for cell in read(file.getvalue(), status=422)["cells"]] == ["a.roi", "b.roi"]
    reply = read(file.getvalue(), f"cell=2&{IN_PLACE}")
    assert_is_bean(reply, 0.1)
    assert "ruler.roi is a straight line" in reply["notes"][0]


def test_scaling_and_centring(read):
    usual = read(PLAIN)
    points = points_of(usual["cell"]["points"])
    weights = (np.conj(points) * np.roll(points, -1)).imag
    assert abs(np.sum((points + np.roll(points, -1)) * weights) / (3 * weights.sum())) < 1e-4
    assert cell_area(usual["cell"]) == pytest.approx(25, rel=1e-4) and usual["warnings"] == []
    assert all(words in " ".join(usual["notes"]) for words in ("area of 25", "point down"))
    assert distance(np.conj(points_of(read(PLAIN, "y=up")["cell"]["points"])), points).max() < 1e-4
    assert read(PLAIN, "pixel_size=0.2&micrometres=4")["source"]["scale"] == 0.05
    derived = read(PLAIN, "pixel_size=0.2&area=25")["units"]
    assert derived["micrometres"] == pytest.approx(0.2 * np.sqrt(area(BEAN) / 25), rel=1e-3)
    calibrated = tiff(BYTES, imagej=True, resolution=(5, 5), metadata={"unit": "um"})
    assert read(calibrated)["units"] == pytest.approx(derived, rel=0.005)
    assert "cells crawl at an area near 25" in read(PLAIN, "pixel_size=0.5")["warnings"][0]
    assert "border" in read(saved(BYTES[:, 50:]))["warnings"][0]
    assert "did you mean area" in read(PLAIN, "aera=3", 400)["detail"]


def test_a_form_and_the_command_give_the_same_cell_and_it_runs(read, tmp_path):
    (tmp_path / "mask.png").write_bytes(saved(BYTES))
    spec = json.loads(kerato("shape", tmp_path / "mask.png", "area=26").stdout)
    assert spec["cell"] == read(None, "area=26", files={"file": saved(BYTES)})["cell"]
    assert read.daemon.submit({**spec, "time": {"end": 0.2}}, wait=60)["summary"]["area"] == pytest.approx(
        26, rel=0.15
    )


@pytest.mark.parametrize(
    "kind",
    [
        "Multipart/Form-Data; boundary=x",
        "multipart/form-data; boundary=x; charset=UTF-8",
        'multipart/form-data;charset="a;boundary=y";BOUNDARY="x"',
    ],
)
def test_a_form_is_read_however_its_header_is_written(read, kind):
    head = b'preamble\r\n--x\r\ncontent-disposition: form-data; FILENAME=a.png; name="file"\r\n\r\n'
    body, headers = head + saved(BYTES) + b"\r\n--x--", {"Content-Type": kind}
    assert read(body, headers=headers)["cell"] == read(saved(BYTES))["cell"]
    assert "a form must hold" in read(body[:-7], status=400, headers=headers)["detail"]


@pytest.mark.parametrize("heading", [0, 30])
def test_length_and_width_are_those_of_the_track(read: Callable, solve: Callable, heading: int) -> None:
    reply = read(PLAIN, f"heading={heading}")
    points = points_of(reply["cell"]["points"]) * np.exp(-1j * np.radians(heading))
    cell = {"shape": "polygon", "points": [[p.real, p.imag] for p in points], "angle": heading}
    first = solve({"cell": cell, "time": {"end": 0.02}, "numerics": {"scheme": "weno5"}}).track[0]
    for name in ("length", "width", "aspect_ratio", "area"):
        assert reply["measures"][name] == pytest.approx(first[name], rel=3e-3)


def test_a_reply_has_a_spec_that_was_tried(read: Callable) -> None:
    reply = read(PLAIN, trial="true")
    job = read.daemon.submit(reply["spec"], wait=600)
    assert reply["spec"]["cell"] == reply["cell"]
    assert reply["trial"]["explanation"] == job["summary"]["explanation"]
    assert reply["trial"]["regime"] == job["summary"]["regime"] == "steady" and reply["trial"]["crawls"]
    assert read(PLAIN)["trial"] is None and "may rest or stall" in " ".join(read(PLAIN)["notes"])


def test_a_mask_gives_obstacles_in_their_places(read, solve):
    y, x = np.mgrid[:200, :400]
    pillars = (np.hypot(x - 49.5, y - 49.5) < 20) | (np.hypot(x - 349.5, y - 149.5) < 20)
    reply = read(saved(pillars.astype("u1")), "as=obstacles&pixel_size=0.4&micrometres=4")
    centres = [points_of(each["points"]).mean() for each in reply["obstacles"]]
    assert centres == pytest.approx([-15 + 5j, 15 - 5j], abs=0.1) and reply["units"] == {"micrometres": 4}
    assert [cell_area(each) for each in reply["obstacles"]] == pytest.approx([4 * np.pi] * 2, rel=0.02)
    assert (
        reply["warnings"] == [] and solve({**reply["spec"], "time": {"end": 0.1}}).summary["contacts"] == []
    )
    assert "need a scale" in read(saved(pillars.astype("u1")), "as=obstacles", 422)["detail"]


def test_a_lane_across_a_whole_image_holds_the_cell(tmp_path, solve):
    lane = np.zeros((300, 600), "u1")
    lane[112:188] = 1
    (tmp_path / "lane.png").write_bytes(saved(lane))
    spec = json.loads(kerato("shape", tmp_path / "lane.png", "as=lanes", "pixel_size=0.1").stdout)
    held = solve({**spec, "preset": "crescent", "time": {"end": 6}})
    assert spec["obstacles"][0]["inverse"] and held.summary["contacts"]
    assert 3.3 < np.abs(held.contours()[0].imag).max() < 3.8

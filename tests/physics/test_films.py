"""What a file says of identities, times, series, hidden objects and units reaches the result."""
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import tifffile

from support.runs import kerato

AWKWARD = Path(__file__).parent / "awkward"
SCALE = ("pixel_size=0.25", "frame_interval=10")


@pytest.fixture
def fit(tmp_path):
    def fit(*arguments):
        folder = tmp_path / "fit"
        shutil.rmtree(folder, ignore_errors=True)
        done = kerato("fit", *arguments, "-o", folder, "vary=model.e:0.4:0.6")
        assert done.returncode == 0, done.stderr
        return json.loads((folder / "fit.json").read_text())

    return fit


def assert_moves(report, *expected, within=0.02):
    assert len(report["cells"]) == len(expected), report["notes"]
    for cell, (speed, heading) in zip(report["cells"], expected):
        assert cell["speed"] == pytest.approx(speed, rel=within)
        assert abs((cell["heading"] - heading + 180) % 360 - 180) < 100 * within


def warnings_of(report):
    return " ".join(text for cell in report["cells"] for text in cell["warnings"])


@pytest.mark.parametrize(
    "name, options, expected",
    [
        ("linked_tracks.xml", (), [(0.45, 0)] * 2),
        ("tracked_labels.tif", (), [(0.45, 0)] * 2),
        ("tracked_table.csv", SCALE, [(0.45, 0)] * 2),
        ("filtered_spots.xml", (), [(0.1, 30)]),
        ("two_positions.ome.tif", (), [(0.1, 30), (0.4, -160)]),
        ("plane_times.ome.tif", (), [(0.1, 0)]),
        ("plane_times_only.ome.tif", (), [(0.1, 30)]),
        ("in_micrometres.xml", ("pixel_size=0.25",), [(0.1, 30)]),
        ("napari_film.csv", SCALE, [(0.1, 30)]),
        ("qupath_film.geojson", SCALE, [(0.1, 30)]),
        ("roi_film.zip", SCALE, [(0.1, 30)]),
        ("timed_table.csv", (), [(0.1, 30)]),
    ],
)
def test_a_film_gives_its_true_speeds_and_headings(fit, name, options, expected):
    assert_moves(fit(AWKWARD / name, *options), *expected)


def test_a_result_says_what_was_read_and_from_where(fit):
    report = fit(AWKWARD / "two_positions.ome.tif")
    told = [
        (r["series"], r["cells"], r["frames"], r["pixel_size"], r["frame_interval"]) for r in report["read"]
    ]
    assert told == [("Image0", 1, 8, 0.25, 10), ("Image1", 1, 8, 0.5, 5)]
    assert {r["pixel_size_from"] for r in report["read"]} == {"OME's PhysicalSizeX"}
    assert [cell["pixel_size"] for cell in report["cells"]] == [0.25, 0.5]
    assert any("5 s apart on average, from OME's TimeIncrement" in note for note in report["notes"])


def test_an_option_that_overrides_the_file_says_so(fit):
    report = fit(AWKWARD / "plane_times_only.ome.tif", "pixel_size=0.5", "frame_interval=5")
    assert_moves(report, (0.4, 30))
    assert "overrides the 0.25 µm" in warnings_of(report) and "overrides the 10 s" in warnings_of(report)
    assert report["read"][0]["frame_interval_from"] == "the option frame_interval"
    assert "lengths already" in warnings_of(fit(AWKWARD / "in_micrometres.xml", "pixel_size=2"))
    assert "overrides" not in warnings_of(fit(AWKWARD / "plane_times_only.ome.tif", *SCALE))


def test_trackmates_placeholder_of_one_second_gets_a_warning(fit):
    assert "taken to be 1 s apart" in warnings_of(fit(AWKWARD / "no_interval.xml"))
    assert "1 s" not in warnings_of(fit(AWKWARD / "no_interval.xml", "frame_interval=12"))


def test_linking_by_distance_warns_of_near_neighbours(fit):
    report = fit(AWKWARD / "tracked_labels.tif", "link=distance")
    assert report["read"][0]["linked_by"] == "distance" and "a neighbour was within reach" in warnings_of(
        report
    )


def test_a_track_that_divides_gives_a_mother_and_two_daughters(fit):
    seed = Path(__file__).parents[1] / "fuzz/seeds/shape/tracks.xml"
    assert [cell["frames"] for cell in fit(seed)["cells"]] == [2, 1, 1]


def test_the_region_around_qupaths_cells_is_no_cell_unless_it_is_chosen(fit):
    report = fit(AWKWARD / "annotation_and_cells.geojson")
    assert [cell["cell"] for cell in report["cells"]] == [2, 3]
    assert len(fit(AWKWARD / "annotation_and_cells.geojson", "cell=1")["cells"]) == 1


@pytest.mark.parametrize(
    "name, cause", [("depths.ome.tif", "hyperstack"), ("returning_tracks.csv", "holds tracks")]
)
def test_what_is_no_film_of_outlines_is_named(tmp_path, name, cause):
    done = kerato("fit", AWKWARD / name, "-o", tmp_path / "fit")
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.parametrize(
    "name, options, area",
    [
        ("two_class_probabilities.tif", ["threshold=0.5"], 835),
        ("two_class_probabilities.tif", ["threshold=0.5", "channel=2"], 835),
        ("labelme_shapes.json", [], 1257),
        ("napari_4d.csv", [], 827),
        ("y_unit.tif", [], 836),
        ("nan_measurement.geojson", ["cell=1"], 3911),
        ("half_float.tif", [], (tifffile.imread(AWKWARD / "half_float.tif") != 0).sum()),
        ("nodes.snQP", ["cell=1"], 827),
        ("coco.json", [], 827),
    ],
)
def test_a_shape_has_its_true_area(name, options, area):
    scale = ("pixel_size=0.125", "trial=false")
    done = kerato("shape", AWKWARD / name, *options, *scale)
    assert done.returncode == 0, done.stderr
    cell = json.loads(done.stdout)["cell"]
    x, y = np.array(cell["points"]).T / 0.125
    assert not cell["holes"] and (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 == pytest.approx(
        area, rel=0.005
    )
    assert " in 1 frame." in done.stderr or "3 outlines in 3 frames" in done.stderr


def test_a_file_may_have_a_name_that_is_no_text(fit, tmp_path):
    shutil.copy(AWKWARD / "coco.json", tmp_path / "a\uffff\ufdd0.json")
    assert len(fit(tmp_path / "a\uffff\ufdd0.json")["cells"]) == 1


def export(folder, name, *options):
    done = kerato("export", folder, name, "-o", folder.parent / name, *options)
    assert done.returncode == 0, done.stderr
    return folder.parent / name


@pytest.mark.parametrize("cells", [None, [{"angle": 40}, {"center": [0, 60], "angle": 120}]])
def test_what_kerato_exports_it_reads_back(fit, tmp_path, cells):
    """The last frame comes early, and the frames that are chosen are uneven."""
    spec = json.loads((AWKWARD / "turned_run.json").read_text()) | {"time": {"end": 14.3}}
    folder = tmp_path / "run"
    (tmp_path / "spec.json").write_text(json.dumps(spec | ({"cells": cells} if cells else {})))
    assert kerato("run", tmp_path / "spec.json", "-o", folder).returncode == 0
    headings = [40, 120] if cells else [40]
    whole = fit(export(folder, "outlines-units.csv"))
    assert_moves(whole, *[(cell["speed"], heading) for cell, heading in zip(whole["cells"], headings)])
    assert whole["cells"][0]["speed"] == pytest.approx(0.8 * 4 / 30, rel=0.15)  # it takes a while to start
    for name in "masks.tif", "rois.zip":
        again = fit(export(folder, name, "spacing=0.1"))
        by_heading = sorted(again["cells"], key=lambda cell: cell["heading"])
        assert_moves({**again, "cells": by_heading}, *[(c["speed"], c["heading"]) for c in whole["cells"]])
        late = fit(export(folder, name, "spacing=0.1", "frames=10,11,14,15"))
        assert [cell["speed"] for cell in late["cells"]] == pytest.approx(
            [0.8 * 4 / 30] * len(headings), rel=0.03
        )


def random_film(random, count, frames):
    """Ellipses in lanes, each with its own speed along its lane. Returns the labels, and the speeds."""
    speeds = random.uniform(3, 9, count) * random.choice([-1, 1], count)
    y, x = np.mgrid[: 45 * count + 10, :260]
    film = np.zeros((frames, *x.shape), np.uint16)
    for frame in range(frames):
        for cell, speed in enumerate(speeds):
            film[frame][np.hypot((x - 130 - speed * frame) / 9, (y - 28 - 45 * cell) / 13) < 1] = cell + 1
    return film, speeds


@pytest.mark.parametrize("seed", range(6))
def test_labels_that_are_dealt_anew_in_some_frames_change_nothing(fit, tmp_path, seed):
    random = np.random.default_rng(seed)
    count, frames = random.integers(2, 5), random.integers(3, 9)
    film, speeds = random_film(random, count, frames)
    for frame in range(random.integers(1, frames + 1), frames):
        film[frame] = np.r_[0, random.permutation(count + seed % 2) + 1][film[frame]]
    tifffile.imwrite(tmp_path / "film.tif", film, photometric="minisblack")
    report = fit(tmp_path / "film.tif", "pixel_size=1", "frame_interval=1")
    assert_moves(report, *[(abs(speed), 0 if speed > 0 else 180) for speed in speeds], within=0.05)

"""kerato fit, on masks of model cells whose parameters are known."""
import json
import signal
import subprocess

import numpy as np
import pandas
import pytest
import tifffile
from PIL import Image

from support.daemon import eventually
from support.fits import mask_of, population, save_masks, steady_shape
from support.runs import KERATO, kerato, run

# A search along one field takes half a second.
ALONG_E = ("vary=model.e:0:1.5", "size=30")
ANGLES = np.linspace(0, 2 * np.pi, 200, endpoint=False)
CIRCLE = np.c_[np.cos(ANGLES), np.sin(ANGLES)]


def fit(folder, *arguments):
    done = kerato("fit", *arguments, "-o", folder)
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "fit.json").read_text())


def holds(parameter, truth):
    return parameter["low"] <= truth <= parameter["high"]


def degrees_apart(one, other):
    return abs((one - other + 180) % 360 - 180)


@pytest.fixture(scope="module")
def known():
    return steady_shape(30, sigma0=1, e=0.7)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """The default search, on four model cells and then a star, a rod and an ellipse."""
    folder = tmp_path_factory.mktemp("mixed")
    truths = population(folder / "masks", 4, seed=3)
    star = CIRCLE[::20] * np.resize([1, 0.5], 10)[:, None]
    rod = np.array([[-1, -0.1], [1, -0.1], [1, 0.1], [-1, 0.1]])
    for number, shape in enumerate([star, rod, CIRCLE * [1, 0.6]], 10):
        save_masks(folder / f"masks/cell{number}.png", mask_of(shape, 70, heading=25))
    return truths, fit(folder / "fit", folder / "masks"), folder / "fit"


def test_noisy_masks_at_any_angle_and_scale_are_matched_with_the_truth_in_the_ranges(mixed):
    truths, report, _ = mixed
    for truth, cell in zip(truths, report["cells"]):
        assert cell["overlap"] >= 0.98 and cell["verdict"] == "good" and cell["ellipse_overlap"] < 0.96
        assert degrees_apart(cell["heading"], truth["heading"]) < 2
        assert all(holds(parameter, truth[field]) for field, parameter in cell["parameters"].items())
        assert any(
            p["high"] - p["low"] < 0.7 * (f["to"] - f["from"])
            for p, f in zip(cell["parameters"].values(), report["fields"])
        )


def test_a_star_and_a_rod_fit_poorly_and_an_ellipse_is_told(mixed):
    star, rod, ellipse = mixed[1]["cells"][4:]
    assert star["verdict"] == rod["verdict"] == "poor" and "poor" in star["explanation"]
    assert ellipse["verdict"] == "no_better_than_ellipse" and ellipse["ellipse_overlap"] > 0.99
    assert "no better than an ellipse" in ellipse["explanation"]


def test_many_files_give_a_table_a_sheet_and_a_spec_for_each(mixed):
    _, report, folder = mixed
    table = pandas.read_csv(folder / "results.csv")
    assert list(table["file"]) == [f"cell{number}.png" for number in (1, 2, 3, 4, 10, 11, 12)]
    assert list(table["model.e_high"]) == [cell["parameters"]["model.e"]["high"] for cell in report["cells"]]
    assert report["overlap"] == table["overlap"].median() and report["typical"] <= 4
    assert json.loads((folder / "cells/7.json").read_text()) == report["cells"][6]["spec"]
    assert Image.open(folder / "cells.png").width > 800 and "poor fit" in (folder / "cells.svg").read_text()


def test_the_spec_runs_a_cell_of_the_measured_size_and_speed(known, tmp_path):
    points, truth = known
    mask = save_masks(tmp_path / "cell.png", mask_of(points, 20, heading=-140, noise=0.1))
    report = fit(tmp_path / "fit", mask, *ALONG_E, "pixel_size=0.2", "speed=0.15", "compare=outline")
    cell, units = report["cells"][0], report["spec"]["units"]
    assert cell["overlap"] >= 0.98 and cell["parameters"]["model.e"]["fixed"]
    assert cell["parameters"]["model.e"]["value"] == pytest.approx(0.7, abs=0.04)
    assert cell["measures"]["aspect_ratio"] == pytest.approx(truth["aspect_ratio"], rel=0.03)
    summary = run(report["spec"], tmp_path / "run").summary
    assert summary["regime"] == "steady" and units["micrometres"] == pytest.approx(20 * 0.2, rel=0.01)
    assert summary["speed"] * units["micrometres"] / units["seconds"] == pytest.approx(0.15, rel=0.002)
    assert summary["area"] * units["micrometres"] ** 2 == pytest.approx(
        cell["measures"]["area"] * 0.04, rel=0.01
    )


def test_the_overlap_is_that_of_the_drawn_shapes(known, tmp_path):
    mask = save_masks(tmp_path / "cell.png", mask_of(known[0] * [1.2, 1], 20, heading=70))
    cell = fit(tmp_path / "fit", mask, "vary=model.e:0.6:0.9", "compare=outline")["cells"][0]
    given, model, ellipse = (
        mask_of(np.reshape(cell[name], (-1, 2)), 40, side=500) for name in ("outline", "model", "ellipse")
    )
    assert cell["overlap"] == pytest.approx((given & model).sum() / (given | model).sum(), abs=0.005)
    assert cell["ellipse_overlap"] == pytest.approx(
        (given & ellipse).sum() / (given | ellipse).sum(), abs=0.005
    )
    assert cell["overlap"] < 0.95 and cell["parameters"]["model.e"]["at_bound"]


def test_two_fields_that_act_only_by_their_ratio_are_not_fixed(known, tmp_path):
    mask = save_masks(tmp_path / "cell.png", mask_of(known[0], 15))
    report = fit(
        tmp_path / "fit", mask, "vary=model.K:2:5,model.sigma0:0.7:1.6", "model.e=0.7", "compare=outline"
    )
    K, sigma0 = report["cells"][0]["parameters"].values()
    assert (
        K["value"] / sigma0["value"] == pytest.approx(3, rel=0.1) and not K["fixed"] and not sigma0["fixed"]
    )
    assert "does not fix K or σ0" in report["cells"][0]["explanation"]


def test_a_given_heading_is_kept_even_if_it_is_wrong(known, tmp_path):
    mask = save_masks(tmp_path / "cell.png", mask_of(known[0], 15, heading=30))
    right, wrong = (
        fit(tmp_path / str(angle), mask, *ALONG_E, f"heading={angle}")["cells"][0] for angle in (30, 120)
    )
    assert (right["heading"], right["verdict"], wrong["heading"], wrong["verdict"]) == (
        30,
        "good",
        120,
        "poor",
    )


def film(points, start, heading, turn):
    """Twelve frames, in which the cell moves by 6 pixels and turns by `turn` degrees."""
    headings = heading + turn * np.arange(12)
    places = start + 6 * np.cumsum(np.exp(1j * np.radians(headings - turn / 2)))
    return [
        mask_of(points, 9, h, 0.12, k, 300, (z.real, z.imag))
        for k, (h, z) in enumerate(zip(headings, places))
    ]


def test_a_film_gives_each_cells_heading_speed_and_mean_shape(known, tmp_path):
    turning, straight = film(known[0], -70 - 50j, 40, turn=4), film(known[0], 90 + 60j, 180, turn=0)
    stack = save_masks(tmp_path / "film.tif", *(one | other for one, other in zip(turning, straight)))
    cells = fit(tmp_path / "fit", stack, *ALONG_E, "frame_interval=10", "pixel_size=0.3", "compare=outline")[
        "cells"
    ]
    assert [cell["frames"] for cell in cells] == [12, 12]
    for cell, heading in zip(cells, (180, 62)):
        assert degrees_apart(cell["heading"], heading) < 2 and cell["speed"] == pytest.approx(0.18, rel=0.02)
        assert cell["overlap"] > 0.97 and holds(cell["parameters"]["model.e"], 0.7)
        assert cell["units"]["seconds"] == pytest.approx(10 * 9 * known[1]["speed"] / 6, rel=0.04)


def test_files_can_be_frames_and_a_resting_cell_gives_no_speed(known, tmp_path):
    frames = [save_masks(tmp_path / f"{k}.png", mask_of(known[0], 9, 50, 0.1, k)) for k in range(3)]
    (cell,) = fit(tmp_path / "fit", *frames, *ALONG_E, "stack=film", "frame_interval=5")["cells"]
    assert cell["frames"] == 3 and cell["units"] is None and "hardly moves" in cell["warnings"][0]
    assert degrees_apart(cell["heading"], 50) < 3


def test_frames_are_taken_in_the_order_of_their_numbers_however_they_are_listed(known, tmp_path):
    masks = film(known[0], 90 + 60j, 180, turn=0)
    frames = sorted(save_masks(tmp_path / f"t{k + 1}.png", mask) for k, mask in enumerate(masks))
    options = ("stack=film", "frame_interval=10", "pixel_size=0.3")
    whole = fit(tmp_path / "fit", *frames, *ALONG_E, *options)
    (cell,) = whole["cells"]
    assert "evenly" not in str(whole["notes"])
    assert cell["frames"] == 12 and cell["speed"] == pytest.approx(0.18, rel=0.02)

    frames.remove(tmp_path / "t6.png")
    assert "t5.png and t7.png are not" in str(fit(tmp_path / "gap", *frames, *ALONG_E, *options)["notes"])


@pytest.mark.parametrize(
    "column, frames, label",
    [
        ("frame", [1, 10, 2, 3, 4, 7, 8, 9], lambda k: k),
        ("frame", [0, 5, 10, 15], lambda k: k),
        ("time (s)", [0, 1, 2, 3, 6, 7, 8], lambda k: 10 * k + 0.3 * (k % 2)),
    ],
)
def test_a_tables_frames_may_be_skipped_or_out_of_order(known, tmp_path, column, frames, label):
    rows = [
        f"{label(k)},{cell},{9 * x + 4 * k:.3f},{9 * y + 200 * cell:.3f}\n"
        for k in frames
        for cell in (0, 1)
        for x, y in known[0]
    ]
    (tmp_path / "film.csv").write_text(f"{column},cell,x,y\n" + "".join(rows))
    cells = fit(tmp_path / "fit", tmp_path / "film.csv", *ALONG_E, "frame_interval=10", "pixel_size=0.5")[
        "cells"
    ]
    assert [(cell["frames"], cell["speed"]) for cell in cells] == 2 * [
        (len(frames), pytest.approx(0.2, rel=1e-3))
    ]


@pytest.mark.parametrize(
    "saving",
    [
        {"imagej": True, "metadata": {"axes": "TZYX"}},
        {"imagej": True, "metadata": {"axes": "TCYX"}},
        {"ome": True, "metadata": {"axes": "TZYX"}},
        {},
    ],
)
def test_a_hyperstacks_planes_are_not_taken_for_frames(known, tmp_path, saving):
    frames = np.uint8(film(known[0], 90 + 60j, 180, turn=0)[:5])
    tifffile.imwrite(tmp_path / "twice.tif", np.stack([frames, frames], axis=1), **saving)
    done = kerato("fit", tmp_path / "twice.tif", *ALONG_E, "frame_interval=10", "-o", tmp_path / "fit")
    assert done.returncode == 2 and "hyperstack" in done.stderr
    tifffile.imwrite(tmp_path / "once.tif", frames[:, None], **saving)
    assert (
        fit(tmp_path / "fit", tmp_path / "once.tif", *ALONG_E, "frame_interval=10")["cells"][0]["frames"] == 5
    )


def test_a_speck_is_a_poor_fit_and_a_square_no_close_one(known, tmp_path):
    square = np.pad(np.ones((80, 80), bool), 9)
    masks = save_masks(tmp_path / "a.png", mask_of(known[0], 1.5)), save_masks(tmp_path / "b.png", square)
    speck, block = fit(tmp_path / "fit", *masks, "vary=model.e:0:1.5", "size=20")["cells"]
    assert speck["verdict"] == "poor" and "too small" in speck["explanation"]
    assert block["verdict"] == "poor" or "loose match" in block["explanation"]


@pytest.mark.sanitized
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_fit_goes_on_to_the_same_bytes_on_any_threads(known, tmp_path, ending):
    masks = [
        save_masks(tmp_path / f"={k}.png", mask_of(known[0] * [1 + k / 50, 1], 8, 40 * k)) for k in range(6)
    ]
    folder, journal = tmp_path / "broken", tmp_path / "broken/journal.jsonl"
    with subprocess.Popen([KERATO, "fit", *masks, *ALONG_E, "-o", folder, "--threads=1", "-q"]) as process:
        eventually(lambda: journal.exists() and journal.stat().st_size)
        process.send_signal(ending)
    assert (
        process.returncode == (4 if ending == signal.SIGTERM else -9) and not (folder / "fit.json").exists()
    )
    with journal.open("a") as file:
        file.write('{"row":6,"overl')
    fit(folder, *masks, *ALONG_E)
    fit(tmp_path / "whole", *masks, *ALONG_E, "--threads=2")
    for name in ("fit.json", "results.csv", "cells.png"):
        assert (folder / name).read_bytes() == (tmp_path / "whole" / name).read_bytes()
    assert "\n1,'=0.png," in (folder / "results.csv").read_text()
    other = kerato("fit", masks[0], *ALONG_E, "-o", folder)
    assert other.returncode == 2 and "other work" in other.stderr


@pytest.mark.parametrize(
    "options, status, cause",
    [
        ("vary=model.E", 2, "model.e"),
        ("vary=model.e:2:1", 2, "must be the lower"),
        ("vary=size:30", 2, "FIELD:FROM:TO"),
        ("vary=size size=30", 2, "both held"),
        ("speed=0.2", 2, "pixel_size"),
        ("frame_interval=5", 2, "only one frame"),
        ("preset=none", 2, "preset"),
        ("vary=model.edge_tension:0:1", 2, "above 0"),
        ("vary=model.e model.beta=0", 3, "crawls steadily"),
    ],
)
def test_a_fit_that_cannot_be_made_says_why_and_leaves_the_folder_free(
    known, tmp_path, options, status, cause
):
    mask = save_masks(tmp_path / "cell.png", mask_of(known[0], 6))
    done = kerato("fit", mask, *options.split(), "-o", tmp_path / "fit")
    assert done.returncode == status and cause in done.stderr
    assert (
        fit(tmp_path / "fit", mask, "vary=model.e:0.6:0.8")["overlap"] > 0.95
        if status == 3
        else not (tmp_path / "fit").exists()
    )


def test_a_stray_file_is_left_out_with_a_note_and_a_run_is_never_written_over(known, tmp_path):
    save_masks(tmp_path / "cell.png", mask_of(known[0], 8))
    (tmp_path / "readme.txt").write_text("Masks of Tuesday\n")
    report = fit(tmp_path / "fit", tmp_path, "vary=model.e:0.6:0.8")
    assert len(report["cells"]) == 1 and any("readme.txt is left out" in note for note in report["notes"])
    folder = run({"time": {"end": 0.1}}, tmp_path / "run").folder
    refusal = kerato("fit", tmp_path / "cell.png", "-o", folder)
    assert refusal.returncode == 2 and "holds a run" in refusal.stderr


def test_groups_of_files_are_labelled_and_compared(known, tmp_path):
    for group, pixels in (("control", 20), ("drug", 14)):
        (tmp_path / "masks" / group).mkdir(parents=True)
        for k in range(2):
            save_masks(tmp_path / f"masks/{group}/cell{k}.png", mask_of(known[0], pixels + k))
    report = fit(tmp_path / "fit", tmp_path / "masks", *ALONG_E, "group=folder", "pixel_size=0.2")
    table = pandas.read_csv(tmp_path / "fit/results.csv")
    assert (
        [cell["group"] for cell in report["cells"]] == list(table["group"]) == ["control"] * 2 + ["drug"] * 2
    )
    figure = (tmp_path / "fit/groups.svg").read_text()
    assert all(words in figure for words in ("drug (n = 2)", "Area (µm²)", "Fitted: ", "does not fix"))
    assert (
        kerato("render", tmp_path / "fit", "groups", "-o", tmp_path / "g.pdf", "width=170mm").returncode == 0
    )

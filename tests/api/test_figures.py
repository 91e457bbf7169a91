"""Figures at the size of print: nothing is dropped, shrunk or mislabelled."""
import csv
import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from support.pictures import looks
from support.runs import kerato, run

pytestmark = [pytest.mark.sanitized, pytest.mark.serial]

UNITS = {"micrometres": 4, "minutes": 0.5, "traction_pa": 20, "young_kpa": 10, "thickness_um": 5}
COLUMN, PAGE = ("width=85mm", "font_size=8"), ("width=170mm", "font_size=8")
PAIR = {
    "cells": [{"center": [-20, 0], "model": {"K": 1}}, {"center": [20, 0]}],
    "protocol": [
        {"t": 0.2, "set": {"model.e": 1, "model.gamma": 0.75}},
        {"t": 0.22, "ramp": 0.5, "set": {"cells.1.model.K": 4, "substrate.prestress": [0.1, 0, -0.5]}},
        {"t": 0.24, "cycle": {"amplitude": [0, 0, 0.1], "period": 1}},
    ],
    "time": {"end": 1},
    "units": UNITS,
}


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    return run(PAIR, tmp_path_factory.mktemp("pair")).folder


@pytest.fixture(scope="module")
def lone(tmp_path_factory):
    spec = {"preset": "crescent", "time": {"end": 2}, "units": UNITS}
    return run(spec, tmp_path_factory.mktemp("lone")).folder


def swept(folder, base, vary):
    request = {"base": {"time": {"end": 0.3}, **base}, "vary": vary}
    done = kerato("sweep", "-", "-o", folder, "--threads", 1, spec=request)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    base = {"protocol": [{"t": 0.1, "set": {"model.K": 2}}], "units": UNITS}
    vary = {"protocol[0].t": [0.1, 0.2], "substrate.nu": [0.1, 0.4], "cell.center[0]": [1], "cell.angle": [5]}
    return swept(tmp_path_factory.mktemp("sweep"), base, vary)


def drawn(folder, subject, ending, *options):
    target = folder / f"out.{ending}"
    done = kerato("render", folder, subject, "-o", target, *options)
    assert done.returncode == 0, done.stderr
    return target.read_bytes()


def texts(folder, subject, *options):
    """Each text of the SVG, with its size in points and whether it runs upward."""
    nodes = ElementTree.fromstring(drawn(folder, subject, "svg", *options)).iterfind(".//{*}text")
    return [(n.text, 0.75 * float(n.get("font-size")), "rotate" in n.get("transform")) for n in nodes]


def prose(folder, subject, *options):
    return " ".join(" ".join(text for text, _, _ in texts(folder, subject, *options)).split())


def pixels(folder, subject, *options):
    return np.asarray(Image.open(io.BytesIO(drawn(folder, subject, "png", *options))).convert("RGB")).astype(
        int
    )


@pytest.mark.parametrize("layer", ["flow", "traction"])
@pytest.mark.parametrize("size", [(), PAGE, ("width=400",)])
def test_every_cell_of_every_panel_has_arrows(pair, layer, size):
    options = ("hide=legend,protocol", *size)
    arrows = (pixels(pair, "strip", *options) != pixels(pair, "strip", f"layers={layer}", *options)).any(
        axis=2
    )
    assert all(half_panel.sum() > 8 for half_panel in np.array_split(arrows, 10, axis=1))


@pytest.mark.parametrize("limit", [0.9, 1.2, 3, 4, 8, 45])
def test_every_axis_and_bar_has_two_numbers(lone, limit):
    for subject, options in (("strip", (*PAGE, "layers=pressure")), ("kymograph", COLUMN)):
        shown = texts(lone, subject, *options, f"range={limit}")
        kinds = "".join("n" if re.fullmatch(r"[−\d.]+", text) else "-" for text, _, _ in shown)
        numbers = [len(group) for group in re.findall("n+", kinds)]
        assert len(numbers) == (1 if subject == "strip" else 3) and min(numbers) >= 2


def test_the_wrinkles_of_all_cells_have_one_scale(pair):
    wrinkles = json.loads(drawn(pair, 0, "json", "layers=wrinkles"))["wrinkles"]
    strong = [w for w in wrinkles if w["compression"] > 0.1]
    assert {w["from"][0] > 0 for w in strong} == {False, True}
    ratios = [np.linalg.norm(np.subtract(w["to"], w["from"])) / w["compression"] for w in strong]
    assert max(ratios) == pytest.approx(min(ratios), rel=0.01)


def test_a_strip_of_a_given_size_breaks_into_rows_that_hold_its_titles(pair):
    assert prose(pair, "strip", "size=520x420", "font_size=10").count("prestress") == 5


@pytest.mark.parametrize("size", [COLUMN, PAGE])
def test_no_text_falls_short_of_the_font_size(lone, pair, sweep, size):
    fields = "layers=pressure,edge_stress,flow"
    runs = (
        ("strip",),
        ("strip", fields),
        ("strip", "camera=path"),
        ("latest", fields),
        ("overview",),
        ("kymograph",),
    )
    charts = (
        ("plot", "y=speed,dipole,horn_phase"),
        ("regimes",),
        ("shapes",),
        ("shapes", "substrate.nu=0.1"),
    )
    for folder, pictures in ((lone, runs), (pair, runs), (sweep, charts)):
        for picture in pictures:
            assert min(points for _, points, _ in texts(folder, *picture, *size)) > 7, picture
    assert "normal stress on the edge, n·Sn (mN/m)" in prose(lone, "strip", fields, *size)


@pytest.mark.parametrize(
    "options, remedy",
    [
        (("width=85mm", "height=20mm"), "a larger height"),
        (("width=30mm",), "a larger width"),
        (("width=85mm", "columns=5", "layers=pressure"), "smaller font_size"),
    ],
)
def test_a_picture_without_room_for_its_text_names_the_remedy(lone, options, remedy):
    done = kerato("render", lone, "strip", "-o", lone / "no.pdf", "font_size=8", *options)
    assert done.returncode == 2 and remedy in done.stderr


@pytest.mark.parametrize("subject", ["overview", "kymograph"])
@pytest.mark.parametrize("size", [(), COLUMN])
def test_changes_that_lie_close_are_numbered_and_all_named(pair, subject, size):
    shown = prose(pair, subject, *size)
    assert (
        "(1) t = 0.1 min: e → 1, γ → 0.75" in shown and "(3) t = 0.12 min: cycle of period 0.5 min" in shown
    )
    ramp = re.search(r"\(2\) t = 0.11 to 0.36 min: (.*) \(3\)", shown)[1]
    assert set(ramp.split(", ")) == {"K of cell 1 → 4", "prestress → −0.04 mN/m"}
    assert "K of cell 1 → 4" in prose(pair, subject, *size, "from=0.5")


def test_a_key_says_how_many_changes_it_leaves_out(solve):
    protocol = [{"t": k / 100, "set": {"model.K": 2 + k % 2}} for k in range(1, 61)]
    shown = prose(solve({"protocol": protocol, "time": {"end": 1}}).folder, "overview", *COLUMN)
    assert shown.count("K →") + int(re.search(r"No room to name (\d+) later changes", shown)[1]) == 60


@pytest.mark.parametrize("subject", ["strip", "latest", "overview"])
def test_a_needles_arrow_stays_in_the_picture(solve, subject):
    spec = {"needles": [{"position": [-14, 0], "force": [-5, 0]}], "time": {"end": 0.25}}
    options = ("camera=path", "size=400x500", "hide=axes,time,legend") + ("times=0.25",) * (
        subject == "strip"
    )
    picture = pixels(solve(spec).folder, subject, *options)
    heights = (picture[..., 0] - picture[..., 2] > 100).sum(axis=0)
    tip = heights[heights > 0]
    assert tip[0] <= 2 and tip[:12].max() >= 5


def test_an_option_may_repeat_or_ask_for_what_is_so(lone):
    for subject, options, same in (
        ("latest", ("hide=pressure",), ()),
        ("latest", ("layers=flow", "hide=flow"), ()),
        ("latest", ("width=300", "width=500"), ("width=500",)),
        ("latest", ("layers=flow", "layers=traction"), ("layers=flow,traction",)),
        ("strip", ("hide=axes,path",), ()),
        ("overview", ("camera=path",), ()),
    ):
        assert looks(drawn(lone, subject, "png", *options)) == looks(drawn(lone, subject, "png", *same))


def test_a_sweep_with_units_says_which_fields_are_in_model_units(sweep):
    for chart in ("plot", "regimes", "shapes"):
        shown = prose(sweep, chart)
        assert "Protocol 0 time (model units)" in shown and "x (model units) = 1" in shown
        assert shown.count("(model units)") == 2
    captions = prose(sweep, "shapes", "substrate.nu=0.1", "cell.center[0]=1", "cell.angle=5")
    assert "Protocol 0 time (model units) = 0.2" in captions


def test_each_run_has_its_energy_by_its_own_poisson_ratio(sweep):
    rows = list(csv.DictReader((sweep / "results.csv").read_text().splitlines()))
    for row in rows:
        modulus = 10e3 / (2 * (1 + float(row["substrate.nu"]))) * 5
        factor = 20**2 * 4**4 / (1000 * modulus)
        assert float(row["strain_energy_fJ"]) == pytest.approx(factor * float(row["strain_energy"]), rel=1e-5)
    assert len(rows) == 4 and "Strain energy (fJ)" in prose(sweep, "plot", "y=strain_energy")


def test_a_narrow_chart_names_every_preset(tmp_path):
    presets = ["crescent", "standard", "bipedal", "needle-turn"]
    folder = swept(tmp_path / "presets", {"units": UNITS}, {"preset": presets})
    for chart in ("plot", "regimes"):
        assert set(presets) <= set(prose(folder, chart, *COLUMN).split())
    assert "Strain energy (model units)" in prose(folder, "plot", "y=strain_energy")

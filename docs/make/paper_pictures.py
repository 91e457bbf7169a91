"""The pictures of docs/paper.md."""
import io
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from paper_claims import swings
from paper_runs import POLARIZATIONS, SHAPE_E, SHAPE_K, Results
from PIL import Image

from support.runs import ROOT, Run, kerato

COLORS = {"weno5": "#0066b3", "paper": "#d55e00"}


def save(image: Image.Image, name: str) -> None:
    """With a palette where no smooth field would show its steps, to keep the repository small."""
    image = image.convert("RGB")
    if name not in ("fields", "stiffness"):
        image = image.quantize(256, Image.Quantize.MAXCOVERAGE, 1, dither=Image.Dither.NONE)
    image.save(ROOT / f"docs/pictures/{name}.png", optimize=True)


def save_figure(figure: Figure, name: str) -> None:
    buffer = io.BytesIO()
    figure.savefig(buffer, dpi=100)
    save(Image.open(buffer), name)


def drawn(run: Run, subject: Any, *options: str) -> Image.Image:
    target = run.folder / "picture.png"
    kerato("render", run.folder, subject, "-o", target, *options).check_returncode()
    return Image.open(target).copy()


def sheet(images: list[Image.Image], columns: int, name: str) -> None:
    width, height = images[0].size
    whole = Image.new("RGB", (columns * width, -(-len(images) // columns) * height), "white")
    for place, image in enumerate(images):
        whole.paste(image, (place % columns * width, place // columns * height))
    save(whole, name)


def shapes(results: dict[str, Results]) -> None:
    figure = Figure((8, 8), layout="constrained")
    axes = figure.subplots(len(SHAPE_K), len(SHAPE_E), sharex=True, sharey=True)
    for (row, column), panel in np.ndenumerate(axes):
        K, e = SHAPE_K[row], SHAPE_E[column]
        for scheme, runs in results.items():
            for points in runs[K, e].contours():
                points = points - runs[K, e].path[-1]
                panel.fill(points.real, points.imag, fill=False, edgecolor=COLORS[scheme], label=scheme)
        panel.set(title=f"K = {K}, e = {e}", aspect="equal", xlim=(-6, 6), ylim=(-6, 6))
    axes[0, 0].legend(frameon=False, loc="lower left", ncols=2)
    save_figure(figure, "shapes")


def speed_and_frequency(results: dict[str, Results]) -> None:
    figure = Figure((11, 3.4), layout="constrained")
    speed, frequency, both = figure.subplots(1, 3)
    for scheme, runs in results.items():
        style = {"color": COLORS[scheme], "marker": "o" if scheme == "weno5" else "s", "label": scheme}
        swinging = [e for e in POLARIZATIONS if swings(runs[e])]
        rates = [1 / runs[e].summary["period"] for e in swinging]
        speed.plot(POLARIZATIONS, [runs[e].summary["speed"] for e in POLARIZATIONS], **style)
        frequency.plot(swinging, rates, **style)
        both.plot([runs[e].summary["speed"] for e in swinging], rates, linestyle="", **style)
    speed.set(xlabel="e", ylabel="speed")
    frequency.set(xlabel="e", ylabel="frequency", xlim=speed.get_xlim())
    both.set(xlabel="speed", ylabel="frequency")
    speed.legend(frameon=False)
    save_figure(figure, "speed-and-frequency")


def draw_all(results: dict[str, Results]) -> None:
    ours, theirs = results["weno5"], results["paper"]
    small = ("size=250x270", "hide=axes,initial,legend", "span=11")
    shapes(results)
    speed_and_frequency(results)
    sheet([drawn(ours["transition"], frame, *small) for frame in (0, 8, 20, 100)], 4, "transition")
    sheet(
        [drawn(ours["bipedal"], frame, *small[:2], "span=13") for frame in (400, 408, 416, 424)], 4, "bipedal"
    )
    save(drawn(ours["waves"], "kymograph", "from=20", "to=36", "width=900"), "waves")
    layers = ("wrinkles", "flow,edge_stress", "displacement", "pressure,principal")
    sheet(
        [
            drawn(ours["wrinkles"], "latest", f"layers={names}", "hide=initial,path", "width=600")
            for names in layers
        ],
        2,
        "fields",
    )
    for name, presets in (
        ("needles", ("push", "pull", "pull-disc", "needle-turn")),
        ("walls", ("durotaxis-rigid", "durotaxis-free")),
    ):
        sheet(
            [
                drawn(runs[preset], "overview", "size=600x440")
                for preset in presets
                for runs in (ours, theirs)
            ],
            2,
            name,
        )
    sheet(
        [drawn(ours[f"durotaxis-{kind}"], "overview", "size=600x520") for kind in ("step", "gradient")],
        2,
        "stiffness",
    )

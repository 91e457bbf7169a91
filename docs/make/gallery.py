"""web/gallery.json: a few outlines and the path of each preset, for the dashboard's first page."""
import json
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from support.runs import ROOT, kerato, run

OUTLINES, POINTS = 4, 70


def flat(points: np.ndarray, most: int) -> list[float]:
    kept = points[:: max(len(points) // most, 1)]
    return [round(float(value), 2) for point in kept for value in (point.real, point.imag)]


def portrait(preset: str, scratch: Path) -> dict[str, Any]:
    result = run({"preset": preset}, scratch / preset)
    frames = np.linspace(0, result.summary["frames"] - 1, OUTLINES).round().astype(int)
    picture: dict[str, Any] = {
        "outlines": [[flat(contour, POINTS) for contour in result.contours(frame)] for frame in frames],
        "path": flat(result.path, 250),
    }
    if preset == "wrinkles":
        wrinkles = result.data("latest", "layers=wrinkles")["wrinkles"]
        lines = [{end: np.round(wrinkle[end], 2).tolist() for end in ("from", "to")} for wrinkle in wrinkles]
        picture = {"outlines": picture["outlines"][-1:], "path": [], "wrinkles": lines}
    return picture


def write() -> None:
    presets = [line.split()[0] for line in kerato("presets").stdout.splitlines()]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        pictures = pool.map(lambda preset: portrait(preset, Path(scratch)), presets)
        lines = [
            f'"{preset}":{json.dumps(picture, separators=(",", ":"))}'
            for preset, picture in zip(presets, pictures)
        ]
    (ROOT / "web/gallery.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")

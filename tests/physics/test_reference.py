"""Against solutions by another method: an adaptive marker curve, whose walls are half planes."""
import json
from pathlib import Path

import numpy as np
import pytest

CASES = sorted((Path(__file__).parent / "reference").glob("*.json"))


def distance_from(points, polygon):
    starts, chords = polygon, np.roll(polygon, -1) - polygon
    starts, chords = starts[chords != 0], chords[chords != 0]
    offsets = points[:, None] - starts
    return abs(offsets - np.clip((offsets / chords).real, 0, 1) * chords).min(axis=1).max()


@pytest.mark.parametrize("spacing, limits", [(0.08, (0.03, 0.01, 0.25)), (0.04, (0.01, 0.004, 0.10))])
@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_matches_the_marker_curve(solve, path, spacing, limits):
    case = json.loads(path.read_text())
    run = solve({**case["spec"], "numerics": {"spacing": spacing}})
    t, x, y, area = np.array(case["expected"]["track_t_x_y_area"]).T
    wanted = np.array(case["expected"]["final_outline_about_centroid"]) @ [1, 1j]
    (found,) = [contour - run.path[-1] for contour in run.contours()]
    assert run.track["t"][-1] == t[-1]
    assert abs(run.position(t) - (x + 1j * y)).max() / case["expected"]["path_length"] <= limits[0]
    assert abs(run.at(t, "area") / area - 1).max() <= limits[1]
    assert max(distance_from(found, wanted), distance_from(wanted, found)) <= limits[2]

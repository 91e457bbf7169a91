"""Measures of the phenomena in the paper, for the preset tests and for docs/paper.md."""
import numpy as np


def wrinkle_features(run):
    """The paper's four features, in the last frame."""
    frame = run.data("latest", "layers=wrinkles")
    ahead = np.exp(1j * np.angle(complex(*frame["polarization"])))
    start = np.array([complex(*w["from"]) - complex(*frame["centroid"]) for w in frame["wrinkles"]]) / ahead
    line = np.array([complex(*w["to"]) - complex(*w["from"]) for w in frame["wrinkles"]]) / ahead
    normal = np.degrees(np.angle(-1j * (np.roll(start, -1) - np.roll(start, 1))))
    front, behind = abs(normal) < 75, abs(normal) > 90
    convex = abs(start.imag) > abs(start.imag[np.argmin(start.real)])
    rear, flank = behind & (normal * start.imag <= 1e-6) | (abs(normal) > 170), behind & convex & (
        abs(normal) > 105
    )
    return {
        "front_spread": np.degrees(np.angle(line[front])).std(),
        "rear_spread": np.degrees(np.angle(-line[rear])).std(),
        "rear_over_front": abs(line[rear]).mean() / abs(line[front]).mean(),
        "flank_over_rear": abs(line[flank]).mean() / abs(line[rear]).mean(),
    }


def front_kinks(run, frames):
    """The share of the given frames in which the leading edge has a dent."""
    rows = np.loadtxt(run.folder / "outlines.csv", delimiter=",", skiprows=1)
    dented = []
    for frame in frames:
        own = rows[(rows[:, 0] == frame) & (rows[:, 2] == 0)]
        t, points = own[0, 1], own[:, 3] + 1j * own[:, 4]
        points = np.append(points, points[0])
        along = np.append(0, np.cumsum(abs(np.diff(points))))
        chords = np.diff(np.interp(np.arange(0, along[-1], 0.3), along, points))
        ahead = run.position(t + 3) - run.position(t - 3)
        facing = abs(np.angle(-1j * chords[1:] / ahead)) < np.radians(60)
        dented.append(np.any(facing & (np.angle(chords[1:] / chords[:-1]) < -np.radians(3))))
    return np.mean(dented)


def needle_stages(run, needle):
    """How long the cell crawls sideways, and how long it crawls toward the needle after that."""
    times = np.arange(4, run.track["t"][-1], 0.25)
    positions = run.position(times)
    velocity, toward = np.diff(positions) / 0.25, needle - positions[:-1]
    moving = abs(velocity) > 0.3
    sideways = moving & (abs(velocity.real) < 0.6 * abs(velocity))
    homing = moving & (abs(np.angle(velocity / toward)) < np.radians(45)) & (np.cumsum(sideways) > 0)
    return 0.25 * sideways.sum(), 0.25 * homing.sum()

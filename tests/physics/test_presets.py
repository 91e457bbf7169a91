"""Each preset shows its phenomenon, and does not once the cause is taken away."""
import json
import re
from pathlib import Path

import numpy as np
import pytest

from support.features import front_kinks, needle_stages, wrinkle_features
from support.runs import kerato

NO_POLARIZATION = {"model": {"e": 0}}


def test_every_preset_has_a_test():
    names = [line.split()[0] for line in kerato("presets").stdout.splitlines()]
    assert len(names) >= 13
    sources = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*presets.py"))
    assert {name.replace("-", "_") for name in names} <= set(re.findall(r"^def test_(\w+)", sources, re.M))


def opens(run):
    return run.track["holes"][0] == 1 and run.track["holes"][-1] == 0 and run.summary["pinch_off"] is not None


def test_standard(solve):
    run = solve({"preset": "standard"})
    assert opens(run) and run.summary["regime"] == "steady" and run.summary["x"] > 15


def test_standard_has_the_papers_parameters():
    spec = json.loads(kerato("validate", "-", spec={"preset": "standard"}).stdout)
    assert [spec["model"][name] for name in ("beta", "gamma", "K", "e", "Lambda")] == [2.5, 0.8, 3, 2, 20]
    assert spec["substrate"]["nu"] == 0.25


@pytest.mark.parametrize("spacing", [0.16, 0.08])
def test_standard_swings_regularly_at_e_3(solve, spacing):
    summary = solve({"preset": "standard", "model": {"e": 3}, "numerics": {"spacing": spacing}}).summary
    assert summary["regime"] == "oscillating" and "horns retract in turn" in summary["explanation"]
    assert summary["period"] == pytest.approx(0.43, rel=0.05)


def test_gaits(solve):
    """It swings where standard stalls, and ever more slowly."""
    steady, near, far = (solve({"preset": "gaits", "model": {"e": e}}).summary for e in (1.5, 2.4, 4))
    assert [own["regime"] for own in (steady, near, far)] == ["steady", "oscillating", "oscillating"]
    assert steady["speed"] > near["speed"] > far["speed"] and 2 * near["period"] < far["period"]
    assert (
        solve({"preset": "gaits", "model": {"e": 2.4}, "substrate": {"nu": 0.25}}).summary["speed"]
        < 0.9 * near["speed"]
    )


def test_crescent(solve):
    run = solve({"preset": "crescent"})
    assert opens(run) and run.summary["regime"] == "steady" and run.summary["pieces"] == 1
    assert np.ptp(run.track["speed"][run.track["t"] > 15]) < 0.03 and run.summary["aspect_ratio"] > 2
    assert run.summary["x"] > 20 and abs(run.summary["y"]) < 0.2
    whole = solve({"preset": "crescent", "cell": {"notch": None}, "time": {"end": 8}})
    assert not opens(whole) and whole.summary["regime"] == "stationary"


@pytest.mark.parametrize("angle", [30, 45])
def test_crescent_is_as_fast_in_any_direction(solve, angle):
    run = solve({"preset": "crescent", "cell": {"angle": angle}})
    assert run.summary["regime"] == "steady"
    assert run.summary["speed"] == pytest.approx(0.807, rel=0.01)
    assert run.summary["heading"] == pytest.approx(angle, abs=5)


def test_transition(solve):
    run = solve({"preset": "transition"})
    assert opens(run) and run.summary["x"] > 3
    first, broken = run.contours(0)[0], run.contours(round(run.summary["pinch_off"] / 0.05) - 1)[0]
    on_axis = [points.real[abs(points.imag) < 0.1] for points in (first, broken)]
    retraction, protrusion = on_axis[1].min() - on_axis[0].min(), on_axis[1].max() - on_axis[0].max()
    assert retraction > 3 * abs(protrusion)
    assert not opens(solve({"preset": "transition", "cell": {"notch": {"depth": 0.2}}, "time": {"end": 3}}))


@pytest.mark.parametrize("numerics", [{}, {"spacing": 0.05}, {"scheme": "weno5"}])
def test_bipedal(solve, numerics):
    run = solve({"preset": "bipedal", "numerics": numerics})
    assert run.summary["regime"] == "oscillating" and run.summary["horn_phase"] > 150
    t, gap = run.track["t"], run.track["horn_left"] - run.track["horn_right"]
    assert gap[t > 25].std() > 0.8 * gap[(t > 10) & (t < 15)].std() > 0.05


def test_bipedal_needs_polarization_and_starts_from_its_skew(solve):
    assert solve({"preset": "bipedal", **NO_POLARIZATION, "time": {"end": 16}}).summary["regime"] == "steady"
    left, right = (
        solve({"preset": "bipedal", "cell": {"notch": {"skew": skew}}, "time": {"end": 3}})
        for skew in (0.1, -0.1)
    )
    assert abs(left.track["y"]).max() > 0.05
    assert abs(left.track["y"] + right.track["y"]).max() < 0.1 * abs(left.track["y"]).max()


def test_waves(solve):
    run = solve({"preset": "waves"})
    assert front_kinks(run, range(200, 700, 5)) > 0.3
    assert run.summary["period"] > 3 and run.summary["speed"] < 0.45
    kymograph = run.data("kymograph", "from=10")
    speeds, positions = np.array(kymograph["speeds"], float), np.array(kymograph["positions"])
    left, right = (speeds[:, abs(positions - side) < 1].mean(axis=1) for side in (3.5, -3.5))
    assert np.corrcoef(left, right)[0, 1] < -0.3
    assert (
        front_kinks(solve({"preset": "waves", **NO_POLARIZATION, "time": {"end": 18}}), range(200, 300, 5))
        == 0
    )


def test_wrinkles(solve):
    run = solve({"preset": "wrinkles"})
    features = wrinkle_features(run)
    assert features["front_spread"] > 25 and features["rear_spread"] < 8
    assert features["rear_over_front"] > 1.5 and features["flank_over_rear"] < 0.25
    rear = run.data("latest", "layers=wrinkles", "wrinkle_length=0.5")["wrinkles"][0]
    assert abs(complex(*rear["to"]) - complex(*rear["from"])) == pytest.approx(
        0.5 * run.track["width"][-1], rel=0.01
    )
    resting = solve({"preset": "wrinkles", "cell": {"shape": "disc"}, "time": {"end": 1}})
    lengths = [
        abs(complex(*w["to"]) - complex(*w["from"]))
        for w in resting.data("latest", "layers=wrinkles")["wrinkles"]
    ]
    assert max(lengths) < 1.02 * min(lengths)


def leaves_only_with_its_needle(solve, preset):
    run, alone = solve({"preset": preset}), solve({"preset": preset, "needles": []})
    return (
        run.summary["regime"] == "steady" and run.summary["x"] > 9 and alone.summary["regime"] == "stationary"
    )


def test_push(solve):
    assert leaves_only_with_its_needle(solve, "push")


def test_pull(solve):
    assert leaves_only_with_its_needle(solve, "pull")


def test_pull_disc(solve):
    def elongation(run):
        (points,) = run.contours()
        return np.ptp(points.real) / np.ptp(points.imag)

    run = solve({"preset": "pull-disc"})
    assert run.summary["regime"] == "stationary" and elongation(run) > 1.5
    assert elongation(solve({"preset": "pull-disc", "needles": []})) == pytest.approx(1, abs=0.05)


def test_needle_turn(solve):
    assert min(needle_stages(solve({"preset": "needle-turn"}), -11 + 3j)) >= 1.5
    assert needle_stages(solve({"preset": "needle-turn", "needles": [], "time": {"end": 20}}), -11 + 3j) == (
        0,
        0,
    )


def test_durotaxis_rigid(solve):
    run = solve({"preset": "durotaxis-rigid"})
    assert run.summary["ending"] == "wall_contact" and run.summary["heading"] < -45
    assert run.contours()[0].imag.min() == pytest.approx(-9, abs=0.03)
    assert (
        abs(
            solve({"preset": "durotaxis-rigid", "substrate": {"box": None}, "time": {"end": 24}}).summary["y"]
        )
        < 0.2
    )


def test_durotaxis_free(solve):
    run = solve({"preset": "durotaxis-free"})
    assert run.summary["y"] > 4 and run.summary["heading"] > 15
    centred = solve(
        {"preset": "durotaxis-free", "substrate": {"box": {"y": [-9, 9], "top": "free"}}, "time": {"end": 16}}
    )
    assert abs(centred.summary["y"]) < 0.1


def test_durotaxis_step(solve):
    run = solve({"preset": "durotaxis-step"})
    even = solve({"preset": "durotaxis-step", "substrate": {"stiffness": {"ratio": 1}}})
    assert run.contours()[0].imag.min() > 8 and run.summary["pieces"] == 1 and run.track["speed"][-1] > 0.5
    assert run.at(12, "heading") > even.at(12, "heading") + 3
    assert run.summary["y"] - even.summary["y"] == pytest.approx(2, abs=0.1)


def test_a_step_of_three_to_one_is_not_crossed(solve):
    run = solve({"preset": "durotaxis-step", "substrate": {"stiffness": {"ratio": 3}}})
    assert run.summary["y"] < 8


def test_durotaxis_gradient(solve):
    run = solve({"preset": "durotaxis-gradient"})
    assert run.summary["regime"] == "turning" and run.summary["heading"] > 45
    assert (
        abs(solve({"preset": "durotaxis-gradient", "substrate": {"stiffness": {"ratio": 1}}}).summary["y"])
        < 0.2
    )

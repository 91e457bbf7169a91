"""A colony's clusters take steps of their own."""
import json
import subprocess

import numpy as np
import pandas
import pytest
from scipy.spatial import cKDTree

from support.daemon import eventually
from support.runs import KERATO, outputs, run


def colony(seed, count=6, end=4, **more):
    scatter = {"count": count, "seed": seed, "x": [-14, 14], "y": [-14, 14]}
    return {"preset": "crescent", "scatter": scatter, "time": {"end": end}, **more}


def tracks(folder):
    return pandas.read_csv(folder / "track.csv").set_index(["t", "cell"])


@pytest.mark.parametrize("seed", [1, 2])
def test_strides_give_the_paths_of_common_steps_and_keep_the_cells_apart(tmp_path, seed):
    """A box makes all cells step together, and one this large does nothing else."""
    far = {"box": {"x": [-2000, 2000], "y": [-2000, 2000]}}
    own, common = run(colony(seed), tmp_path / "own"), run(colony(seed, substrate=far), tmp_path / "common")
    assert own.summary["steps"] < 0.6 * common.summary["steps"]
    a, b = tracks(tmp_path / "own"), tracks(tmp_path / "common")
    paths = 0.02 * b["speed"].groupby("cell").sum()
    assert (np.hypot(a.x - b.x, a.y - b.y).groupby("cell").max() / paths).max() < 0.005
    for _, frame in pandas.read_csv(tmp_path / "own/outlines.csv").groupby("t"):
        near = cKDTree(frame[["x", "y"]]).query_pairs(0.1, output_type="ndarray")
        assert (frame["cell"].values[near[:, 0]] == frame["cell"].values[near[:, 1]]).all()


def test_a_colony_gives_the_same_bytes_after_a_kill_and_on_two_threads(tmp_path):
    spec = colony(3, noise={}, protocol=[{"t": 1.3, "set": {"model.K": 4}}])
    run(spec, tmp_path / "whole")
    (tmp_path / "spec.json").write_text(json.dumps(spec))
    command = [
        KERATO,
        "run",
        tmp_path / "spec.json",
        "-o",
        tmp_path / "broken",
        "-q",
        "--resume",
        "--threads=2",
    ]
    process = subprocess.Popen([*command, "--checkpoint-seconds=0.01"])
    eventually((tmp_path / "broken/checkpoint-before.json").exists)
    process.kill()
    process.wait()
    subprocess.run(command, check=True)
    assert outputs(tmp_path / "broken") == outputs(tmp_path / "whole")

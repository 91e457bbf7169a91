"""Sweeps with replicates, and track statistics on the server."""
import io
import json

import numpy as np
import pandas
import pytest
from PIL import Image
from scipy import stats

from support.daemon import PATIENCE
from support.runs import kerato

BASE = {
    "noise": {},
    "cell": {"shape": "ellipse"},
    "time": {"end": 1},
    "numerics": {"spacing": 0.16},
    "units": {"micrometres": 4, "seconds": 20},
}
DRAW = {"cell.angle": {"uniform": [0, 360]}, "model.K": {"normal": [3, 0.3]}}
SWEEP = {"base": BASE, "vary": {"model.gamma": [0.6, 0.9]}, "replicates": 4, "seed": 5, "draw": DRAW}
TABLE = b"id,t_s,x_um,y_um\n1,0,0,0\n1,5,3,4\n1,10,6,8\n2,0,0,0\n2,5,0,1\n2,10,0,3\n"


def local(request, folder):
    done = kerato("sweep", "-", "-o", folder, spec=request)
    assert done.returncode == 0, done.stderr
    return pandas.read_csv(folder / "results.csv")


def spec_of(folder, job):
    return json.loads((folder / f"runs/{job}/spec.json").read_text())


def test_a_replicate_is_the_same_in_every_condition_and_conditions_sum_them_up(tmp_path):
    runs = local(SWEEP, tmp_path)
    assert list(runs["replicate"]) == [0, 1, 2, 3] * 2
    chosen = [
        (spec["noise"]["seed"], spec["cell"]["angle"], spec["model"]["K"])
        for spec in (spec_of(tmp_path, job) for job in runs["job"])
    ]
    assert chosen[:4] == chosen[4:] and len({own[0] for own in chosen}) == 4
    assert [own[2] for own in chosen] == list(runs["model.K"])

    conditions = pandas.read_csv(tmp_path / "conditions.csv").set_index("model.gamma")
    for gamma, own in runs.groupby("model.gamma"):
        row, areas = conditions.loc[gamma], own["area_um2"]
        wanted = [areas.mean(), areas.std(), *stats.t.interval(0.95, 3, areas.mean(), stats.sem(areas)), 4]
        assert list(row["area_um2_mean":"area_um2_n"]) == pytest.approx(wanted, rel=1e-3)
        assert row["share_undetermined"] == 1 and row["share_steady"] == 0

    speeds = pandas.read_csv(tmp_path / "tracks/cells.csv").pivot(
        index="track", columns="group", values="speed"
    )
    pairs, row = (
        speeds["gamma = 0.9"] - speeds["gamma = 0.6"],
        pandas.read_csv(tmp_path / "tracks/differences.csv").iloc[0],
    )
    assert row["paired"] and (row["low"], row["high"]) == pytest.approx(
        stats.t.interval(0.95, 3, pairs.mean(), stats.sem(pairs)), rel=1e-3
    )


def test_a_sweep_may_vary_nothing_and_then_draws_no_curves(tmp_path):
    runs = local({"base": BASE, "replicates": 2}, tmp_path)
    assert (
        len(runs) == 2 and runs["x"].nunique() == 2 and len(pandas.read_csv(tmp_path / "conditions.csv")) == 1
    )
    assert (
        not (tmp_path / "plot.png").exists()
        and (tmp_path / "shapes.png").exists()
        and (tmp_path / "tracks/rose.png").exists()
    )
    assert "varies no field" in kerato("render", tmp_path, "plot", "-o", tmp_path / "p.png").stderr


def test_many_seeds_make_no_strip(tmp_path):
    local(
        {"base": {**BASE, "time": {"end": 0.02}}, "vary": {"noise.seed": list(range(30)), "model.K": [2, 3]}},
        tmp_path,
    )
    width, height = Image.open(tmp_path / "shapes.png").size
    assert width < 2 * height


def test_draws_have_their_distributions_and_keep_to_their_seed(idle):
    daemon = idle.start(workers=0)

    def drawn(draw, seed=1, count=600):
        made = daemon.request(
            "POST", "sweeps", 201, json={"replicates": count, "seed": seed, "draw": draw}
        ).json()
        results = daemon.get(f"sweeps/{made['id']}/results.json").json()
        daemon.request("DELETE", f"sweeps/{made['id']}", 204)
        return results["drawn"]

    found = drawn({**DRAW, "model.e": {"lognormal": [1, 0.8]}})
    spread = np.sqrt(np.log(1.64))
    laws = [
        stats.uniform(0, 360),
        stats.norm(3, 0.3),
        stats.lognorm(spread, scale=np.exp(-(spread**2) / 2)),
    ]
    assert all(stats.kstest(values, law.cdf).pvalue > 0.01 for values, law in zip(found.values(), laws))
    assert abs(np.corrcoef(list(found.values())) - np.eye(3)).max() < 0.12
    alone = {"model.K": DRAW["model.K"]}
    assert (
        drawn(alone, count=5)["model.K"] == found["model.K"][:5] != drawn(alone, seed=2, count=5)["model.K"]
    )


@pytest.mark.parametrize(
    "changes, pointer, words",
    [
        ({"draw": {"model.K": {"normal": [1, 5]}}, "replicates": 30}, "/draw/model.K", "No draw is clipped"),
        ({"draw": {"model.K": {"gamma": [1, 5]}}}, "/draw/model.K", "lognormal"),
        ({"draw": {"model.gamma": {"normal": [1, 0.1]}}}, "/draw/model.gamma", "varied too"),
        ({"draw": {"model.k": {"normal": [1, 0.1]}}}, "/draw/model.k", "not a known field"),
        ({"draw": {}, "base": {}}, "/replicates", "all be the same"),
        ({"vary": {"noise.seed": [1, 2]}}, "/vary/noise.seed", "for each replicate"),
        ({"replicates": 6000}, "/replicates", "at most 10000"),
    ],
)
def test_a_faulty_population_is_refused_once_at_its_cause(idle, changes, pointer, words):
    (fault,) = (
        idle.start(workers=0)
        .request("POST", "validate/sweep", 422, json={**SWEEP, **changes})
        .json()["errors"]
    )
    assert fault["pointer"] == pointer and words in fault["detail"]


@pytest.mark.sanitized
def test_the_server_gives_the_local_population_and_sets_it_beside_a_file(daemon, tmp_path):
    local(SWEEP, tmp_path / "local")
    sweep = daemon.request("POST", f"sweeps?wait={PATIENCE}", 201, json=SWEEP).json()
    assert (sweep["replicates"], sweep["draw"], sweep["state"]) == (4, DRAW, "succeeded")
    assert daemon.get("sweeps/1/conditions.csv").text == (tmp_path / "local/conditions.csv").read_text()
    assert daemon.get("sweeps/1/tracks.json").json() == json.loads(
        (tmp_path / "local/tracks/tracks.json").read_text()
    )
    assert "95% intervals" in daemon.get("sweeps/1/plot.svg").text
    assert "90°" in daemon.get("sweeps/1/tracks/rose.svg?direction=90&width=170mm").content.decode()
    daemon.get("sweeps/1/tracks/groups.svg", 404)

    files = [("file", ("lab/<real>.csv", TABLE))]
    made = daemon.request("POST", f"tracks?sweeps=1&jobs=2&wait={PATIENCE}", 201, files=files).json()
    path, groups = f"tracks/{made['id']}", made["result"]["groups"]
    assert [(own["cells"], own["simulated"]) for own in groups] == [
        (4, True),
        (4, True),
        (1, True),
        (2, False),
    ]
    assert list(pandas.read_csv(io.StringIO(daemon.get(f"{path}/cells.csv").text))["speed"][-2:]) == [1, 0.3]
    assert "&#60;real&#62;.csv" in daemon.get(f"{path}/origin.svg").text
    assert daemon.get("tracks").json()["tracks"][0]["group_count"] == 4
    for wrong in ("run.csv", "..%2Fx.csv", "nothing.png"):
        daemon.get(f"{path}/{wrong}", 404)

    again = daemon.request("POST", f"{path}/repeat?group=folder&wait={PATIENCE}", 201).json()
    assert [own["name"] for own in again["result"]["groups"]] == ["lab"]
    assert daemon.request("POST", f"tracks?jobs=1&wait={PATIENCE}", 201).json()["cells"] == 1
    daemon.request("POST", f"tracks?jobs={made['id']}", 404)
    assert (
        "line 3" in daemon.request("POST", "tracks", 422, data=TABLE.replace(b"3,4", b"x,4")).json()["detail"]
    )
    daemon.request("POST", "tracks?directon=3", 400, data=TABLE)

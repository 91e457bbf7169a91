"""kerato tracks: its measures against plain NumPy, and its readers against each other."""
import json
import os
from pathlib import Path

import numpy as np
import pandas
import pytest
import tifffile
from PIL import Image
from scipy import stats

from support.fits import mask_of, save_masks
from support.runs import kerato

SAMPLES = Path(os.environ.get("KERATO_TRACK_SAMPLES", "none"))  # public files, which are not ours to keep
INTERVAL = 30


def walks(seed, cells=12, frames=40, persistence=4.0, gaps=0.0):
    """Persistent random walks in µm and seconds, with a diffusion of `persistence` / 2 µm² in a frame."""
    random, rows, fine = np.random.default_rng(seed), [], 10
    decay = np.exp(-1 / (fine * persistence))
    for cell in range(cells):
        kicks = random.normal(size=(frames * fine, 2)) @ [1, 1j] / np.sqrt(2)
        velocities = [kicks[0]]
        for kick in kicks[1:]:
            velocities.append(decay * velocities[-1] + np.sqrt(1 - decay**2) * kick)
        places = 200 + 200j + np.cumsum(velocities)[::fine] / fine
        first = 0 if cell == 0 else random.integers(5)
        kept = [k for k in range(frames) if k < 2 or random.uniform() >= gaps]
        rows += [(cell + 1, first + k, places[k].real, places[k].imag) for k in kept]
    table = pandas.DataFrame(rows, columns=["id", "frame", "x", "y"]).round(4)
    return table.assign(t=INTERVAL * table["frame"])


def plain(table):
    return table[["id", "t", "x", "y"]].to_csv(index=False, header=["id", "t_s", "x_um", "y_um"])


class Analysis:
    def __init__(self, folder):
        self.folder, self.report = folder, json.loads((folder / "tracks.json").read_text())
        self.said = " ".join(self.report["notes"] + self.report["warnings"])

    def __getitem__(self, name):
        return pandas.read_csv(self.folder / f"{name}.csv")


@pytest.fixture
def measure(tmp_path_factory):
    """A source that has a line end is the text of a file. A refusal gives its message."""

    def run(*sources, status=0):
        folder, named = tmp_path_factory.mktemp("tracks"), []
        for k, source in enumerate(sources):
            if "\n" in str(source):
                (folder / f"file{k}.csv").write_text(source)
            named.append(folder / f"file{k}.csv" if "\n" in str(source) else source)
        done = kerato("tracks", *named, "-o", folder / "out")
        assert done.returncode == status, done.stderr
        return done.stderr if status else Analysis(folder / "out")

    return run


def curves_of(track, lags):
    """The squared displacements and the cosines of each lag."""
    places = pandas.Series((track["x"] + 1j * track["y"]).values, track["frame"]).reindex(range(200)).values
    steps = np.diff(places) / abs(np.diff(places))
    squares = {lag: abs(places[lag:] - places[:-lag]) ** 2 for lag in lags}
    return squares, {lag: (steps[lag:] * steps[:-lag].conj()).real for lag in lags}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("seed", range(4))
def test_each_measure_is_as_it_is_defined(measure, seed):
    whole = walks(seed, gaps=0.1 * (seed % 2))
    angle, first, last = 70 * seed, 90, 1000
    found = measure(
        plain(whole.sample(frac=1, random_state=seed)), f"direction={angle}", f"from={first}", f"to={last}"
    )
    tracks = dict(list(whole[whole["t"].between(first, last)].groupby("id")))
    cells, nets, cue = found["cells"].set_index("track"), [], np.exp(1j * np.radians(angle))
    for id, track in tracks.items():
        steps = np.diff(track["x"] + 1j * track["y"]) / cue
        net, length = steps.sum(), abs(steps).sum()
        wanted = [
            length / np.ptp(track["t"]),
            abs(net) / length,
            net.real / length,
            net.imag / length,
            np.cos(np.angle(steps)).mean(),
        ]
        assert list(cells.loc[id, "speed":"directedness"]) == pytest.approx(wanted, rel=1e-5, abs=1e-7)
        nets.append(net / abs(net))

    lags = (1, 2, 7, 20)
    squares, cosines = zip(*(curves_of(track, lags) for track in tracks.values()))
    msd, autocorrelation = found["msd"].set_index("lag"), found["autocorrelation"].set_index("lag")
    for lag in lags:
        means, row = [np.nanmean(own[lag]) for own in squares], msd.loc[lag * INTERVAL]
        assert row["pooled"] == pytest.approx(np.nanmean([own[lag] for own in squares]), rel=1e-5)
        assert (row["low"], row["high"]) == pytest.approx(
            stats.t.interval(0.95, 11, np.mean(means), stats.sem(means)), rel=1e-5
        )
        assert autocorrelation.loc[lag * INTERVAL, "mean"] == pytest.approx(
            np.mean([np.nanmean(own[lag]) for own in cosines]), abs=1e-6
        )

    pairs = [track[track["frame"].isin([10, 11])] for track in tracks.values()]
    cosines = [
        np.cos(np.angle(np.diff(pair["x"] + 1j * pair["y"]) / cue)) for pair in pairs if len(pair) == 2
    ]
    assert found["directedness"].set_index("t").loc[10.5 * INTERVAL, "mean"] == pytest.approx(
        np.mean(cosines), abs=1e-6
    )
    n, length = len(nets), abs(sum(nets))
    assert found["groups"]["rayleigh_p"][0] == pytest.approx(
        np.exp(np.sqrt(1 + 4 * n + 4 * (n**2 - length**2)) - 1 - 2 * n), rel=1e-3
    )


@pytest.mark.parametrize("cells", [2, 3, 9, 70])
def test_two_files_are_compared_by_welchs_rule(measure, cells):
    found = measure(plain(walks(1, cells=5)), plain(walks(2, cells=cells, persistence=1)))
    control, other = (own["speed"] for _, own in found["cells"].groupby("group"))
    row = found["differences"].set_index("measure").loc["speed"]
    errors = stats.sem(control) ** 2, stats.sem(other) ** 2
    freedom = sum(errors) ** 2 / (errors[0] ** 2 / 4 + errors[1] ** 2 / (cells - 1))
    wanted = stats.t.interval(0.95, freedom, other.mean() - control.mean(), np.sqrt(sum(errors)))
    assert not row["paired"] and (row["low"], row["high"]) == pytest.approx(wanted, abs=1e-4 * np.ptp(wanted))


def test_persistence_and_diffusion_are_found_or_said_not_to_be_fixed(measure):
    group = measure(plain(walks(5, cells=150, frames=100)))["groups"].iloc[0]
    assert 2 < group["persistence_low"] / INTERVAL < 4 < group["persistence_high"] / INTERVAL < 12
    assert group["diffusion_low"] < 2 / INTERVAL < group["diffusion_high"]
    short = measure(plain(walks(5, frames=20, persistence=100)))
    assert short["groups"][["persistence", "diffusion"]].isna().all(axis=None) and "too short" in short.said


def trackmate_xml(table):
    spots = "".join(
        f'<Spot ID="{r.Index}" FRAME="{r.frame}" POSITION_T="{r.t}" '
        f'POSITION_X="{r.x}" POSITION_Y="{-r.y}" VISIBILITY="1"/>\n'
        for r in table.itertuples()
    )
    tracks = "".join(
        f'<Track TRACK_ID="{id}">'
        + "".join(
            f'<Edge SPOT_SOURCE_ID="{a}" SPOT_TARGET_ID="{b}"/>' for a, b in zip(own.index, own.index[1:])
        )
        + "</Track>"
        for id, own in table.groupby("id")
    )
    model = f"<AllSpots>{spots}</AllSpots><AllTracks>{tracks}</AllTracks>"
    return f'<TrackMate><Model spatialunits="µm" timeunits="sec">{model}</Model></TrackMate>'


def exported_xml(table):
    particles = "".join(
        "<particle>"
        + "".join(f'<detection t="{r.frame}" x="{r.x}" y="{-r.y}" z="0.0"/>\n' for r in own.itertuples())
        + "</particle>"
        for _, own in table.groupby("id")
    )
    units = 'spaceUnits="micron" frameInterval="0.5" timeUnits="min"'
    return f'<?xml version="1.0"?>\n<Tracks {units}>{particles}</Tracks>'


def in_columns(table, above="", below="", separator=",", index=False, **columns):
    """Each column is an expression of the table's."""
    made = pandas.DataFrame({name: table.eval(value) for name, value in columns.items()})
    header, rows = made.to_csv(index=index, sep=separator).split("\n", 1)
    return f"{above}{header}\n{below}{rows}"


IN_PIXELS = ("pixel_size=0.5", f"frame_interval={INTERVAL}")
PIXELS = {"X": "2 * x", "Y": "-2 * y"}
FORMATS = {
    "TrackMate's table": lambda table: [
        in_columns(
            table,
            below="Spot ID,Track ID,X,Y,Z,T,Frame\n" * 2 + ",,(micron),(micron),(micron),(sec),\n",
            ID="index",
            TRACK_ID="id",
            POSITION_X="x",
            POSITION_Y="-y",
            POSITION_Z="0 * x",
            POSITION_T="t",
            FRAME="frame",
        )
    ],
    "TrackMate's XML": lambda table: [trackmate_xml(table)],
    "TrackMate's XML, exported": lambda table: [exported_xml(table)],
    "Manual Tracking's table": lambda table: [
        in_columns(
            table,
            separator="\t",
            index=True,
            **{"Track n°": "id", "Slice n°": "frame + 1", **PIXELS, "Distance": "0 * x - 1"},
        ),
        *IN_PIXELS,
    ],
    "MTrackJ's table": lambda table: [
        in_columns(
            table,
            **{
                "Nr": "index",
                "TID": "id",
                "PID": "frame + 1",
                "x [nm]": "1000 * x",
                "y [nm]": "-1000 * y",
                "t [min]": "t / 60",
            },
        )
    ],
    "trackpy's table": lambda table: [
        in_columns(
            table.sort_values("frame"),
            index=True,
            y="-2 * y",
            x="2 * x",
            mass="t",
            frame="frame",
            particle="id * 1.0",
        ),
        *IN_PIXELS,
    ],
    "CellProfiler's table": lambda table: [
        in_columns(
            table.sort_values("frame"),
            above="Image,Cells,Cells,Cells,Cells,Cells\n",
            ImageNumber="frame + 1",
            ObjectNumber="index",
            TrackObjects_TrajectoryX_50="y",
            Location_Center_X="2 * x",
            Location_Center_Y="-2 * y",
            TrackObjects_Label_50="id",
        ),
        *IN_PIXELS,
    ],
    "a table of tracks, from a spreadsheet": lambda table: [
        "My cells;;;\r\n\r\n" + plain(table).replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    ],
    "a table of tracks, from R": lambda table: [
        in_columns(table, index=True, **{"cell": "id", "Time (s)": "t", "X (µm)": "x", "Y (µm)": "y"})[1:]
    ],
    "a table of tracks, bare": lambda table: [
        table[["id", "frame", "x", "y"]].to_csv(index=False, header=False, sep=" "),
        "pixel_size=1",
        IN_PIXELS[1],
    ],
    "a table of tracks, by its columns": lambda table: [
        in_columns(table, b="y", a="x", when="frame", who="id"),
        "columns=who,when,2,1",
        "pixel_size=1",
        IN_PIXELS[1],
    ],
}


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_the_same_cells(measure, name):
    table = walks(3, cells=5, gaps=0.1)
    wanted, found = measure(plain(table)), measure(*FORMATS[name](table))
    assert found.report["read"][0]["format"] == name.split(",")[0] and found.report["warnings"] == []
    assert found.report["units"] == {"length": "µm", "time": "s"}
    one, other = (
        own["cells"].sort_values("speed").loc[:, "points":"direction"].values for own in (wanted, found)
    )
    assert np.allclose(one, other, rtol=1e-5, atol=1e-6)


def test_what_it_exports_it_reads_back(measure):
    first = measure(plain(walks(1)), plain(walks(2, gaps=0.1)))
    assert list(first["tracks"]) == ["id", "t_s", "x_um", "y_um", "group"]
    assert measure(first.folder / "tracks.csv")["groups"].equals(first["groups"])


def test_a_track_that_divides_has_three_cells_and_says_so(measure):
    rows = [(7, k, k, 0) for k in range(5)] + [
        (7, k, k, side * (k - 4)) for k in range(5, 9) for side in (1, -2)
    ]
    found = measure(pandas.DataFrame(rows, columns=["track", "frame", "x", "y"]).to_csv(index=False))
    assert (
        sorted(found["cells"]["speed"]) == pytest.approx([1, 2**0.5, 5**0.5]) and "divide" in found.said
    )
    assert found.report["units"] == {"length": "the file's units", "time": "frames"}


def test_what_is_left_out_is_told(measure):
    rows = "id,t_s,x,y,z\n1,0,0,0,0\n1,5,3,4,9\n1,5,3,4,9\n1,10,NaN,NaN,0\n1,15,6,8,0\n,0,1,1,0\n2,0,1,1,0\n"
    found = measure(rows)
    assert list(found["cells"]["speed"]) == pytest.approx([10 / 15])
    for words in (
        "third dimension",
        "repeat another",
        "without a place",
        "in no track",
        "fewer than two",
        "gaps",
    ):
        assert words in found.said


def test_faults_are_refused_with_their_cause(measure, solve):
    table = plain(walks(1))
    assert 'line 3 has "oops"' in measure("id,t,x,y\n1,0,0,0\n1,1,oops,0\n1,2,3,3\n", status=2)
    assert "columns=" in measure("a,b,c,d\n1,0,0,0\n1,1,1,0\n", status=2)
    assert "pixel_size" in measure(table, table.replace("_um", ""), status=2)
    assert "micrometres" in measure(table, solve({"time": {"end": 1}}).folder, status=2)
    assert "Widen from and to" in measure(table, "from=9000", status=2)
    assert "no group" in measure(table, "control=other", status=2)
    assert "2000000 points" in measure("id,t,x,y\n" + "1,1,1,1\n" * 2_010_000, status=2)


def test_a_film_and_a_folder_of_its_frames_are_tracks(measure, tmp_path):
    disc = np.c_[np.cos(np.linspace(0, 6.28, 60)), np.sin(np.linspace(0, 6.28, 60))]
    masks = [mask_of(disc, 12, side=120, shift=(3 * k - 20, 4 * k - 20)) for k in range(8)]
    stack = np.uint8(255 * np.array(masks))
    tifffile.imwrite(
        tmp_path / "film.tif",
        stack,
        imagej=True,
        resolution=(2, 2),
        metadata={"unit": "um", "finterval": 10, "axes": "TYX"},
    )
    (tmp_path / "frames").mkdir()
    for k, mask in enumerate(masks):
        save_masks(tmp_path / f"frames/t{k + 5}.png", mask)
    for source in ([tmp_path / "film.tif"], [tmp_path / "frames", "pixel_size=0.5", "frame_interval=10"]):
        (cell,) = measure(*source)["cells"].itertuples()
        assert (cell.speed, cell.direction) == pytest.approx((0.25, 53.13), rel=0.01)
    assert "only one frame" in measure(tmp_path / "frames/t5.png", status=2)


def test_files_are_pooled_by_their_folders_or_names(measure, tmp_path):
    for k, path in enumerate(["wild/day1_01.csv", "wild/day2_01.csv", "=mutant/day1_02.csv"]):
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_text(plain(walks(k, cells=3)))
    for rule, wanted in (
        ("folder", {"'=mutant": 3, "wild": 6}),
        ("name", {"day1": 6, "day2": 3}),
        ("WILD,mut", {"mut": 3, "WILD": 6}),
    ):
        assert measure(tmp_path, f"group={rule}")["groups"].set_index("group")["cells"].to_dict() == wanted


def test_runs_are_sampled_as_the_file_is_and_in_its_units(measure, solve):
    units = {"micrometres": 4, "seconds": 40}
    lone, colony = solve({"preset": "wander", "time": {"end": 12}, "units": units}), solve(
        {"preset": "pair", "time": {"end": 3}, "units": units}
    )
    found = measure(lone.folder, plain(walks(1)), colony.folder)
    assert list(found["groups"]["cells"]) == [1, 12, 2] and set(found["groups"]["frame_interval"]) == {
        INTERVAL
    }
    places = 4 * lone.position(np.arange(0, 12.1, INTERVAL / 40))
    assert found["cells"]["speed"][0] == pytest.approx(abs(np.diff(places)).mean() / INTERVAL, rel=1e-5)


@pytest.mark.parametrize("name", ["origin", "rose", "msd", "autocorrelation", "directedness", "measures"])
def test_a_figure_fits_a_papers_column(measure, tmp_path, name):
    found = measure(plain(walks(1)), plain(walks(2, cells=1, frames=2)), plain(walks(3)))
    assert (found.folder / f"{name}.pdf").read_bytes().startswith(b"%PDF") and "file2.csv" in (
        found.folder / f"{name}.svg"
    ).read_text()
    done = kerato(
        "render", found.folder, name, "-o", tmp_path / "figure.png", "width=85mm", "font_size=8", "dpi=288"
    )
    assert done.returncode == 0 and Image.open(tmp_path / "figure.png").width == 963, done.stderr


@pytest.mark.skipif(not SAMPLES.exists(), reason="the public files are not here")
def test_public_files_give_the_published_values(measure):
    cells = measure(SAMPLES / "t-cells.csv", "fit_to=290")
    group, msd = cells["groups"].iloc[0], cells["msd"].set_index("lag").loc[[24, 120, 240]]
    assert [
        group["speed_mean"],
        group["straightness_mean"],
        60 * group["diffusion"],
        group["persistence"] / 60,
    ] == pytest.approx([0.140232, 0.468743, 19.917, 0.30698], rel=1e-4)
    assert [*msd["pooled"], *msd["by_cell"]] == pytest.approx(
        [17.4024, 134.771, 296.453, 21.2677, 188.087, 386.413], rel=1e-5
    )
    spots = measure(SAMPLES / "trackmate-spots.csv")
    assert (
        spots.report["cells"] == 25
        and "only count the frames" in spots.said
        and "third dimension" in spots.said
    )

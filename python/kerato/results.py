"""Finished work, whether it lies in a folder or on a server."""
from __future__ import annotations

import io
import json
import zipfile
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

import numpy
import pandas
from numpy.typing import NDArray

from .asking import Json, PathLike, as_options
from .errors import InvalidInput, NoSteadyCell


class Files(Protocol):
    """Where a result lies. Names are those of a local folder and of the commands."""

    def read(self, name: str) -> bytes:
        ...

    def render(self, what: str, ending: str, options: dict[str, str]) -> bytes:
        ...

    def export(self, name: str, options: dict[str, str]) -> bytes:
        ...

    def methods(self) -> str:
        ...


class Picture:
    """It shows in a notebook, and saves as PNG, SVG or PDF."""

    def __init__(self, files: Files, what: str, options: dict[str, str]) -> None:
        self._files, self._what, self._options = files, what, options

    def save(self, path: PathLike) -> None:
        Path(path).write_bytes(self._files.render(self._what, Path(path).suffix.lower(), self._options))

    def _repr_png_(self) -> bytes:
        return self._files.render(self._what, ".png", self._options)


def _table(data: bytes) -> pandas.DataFrame:
    return pandas.read_csv(io.BytesIO(data))


class Result:
    def __init__(self, files: Files) -> None:
        self.files = files

    def _usual_picture(self) -> str | None:
        raise NotImplementedError

    def _json(self, name: str) -> Json:
        found: Json = json.loads(self.files.read(name))
        return found

    def picture(self, what: str | None = None, **options: Any) -> Picture:
        """`what` and the options are those of kerato render, as in picture("strip", times=[0, 5])."""
        chosen = what or self._usual_picture()
        if not chosen:
            raise InvalidInput("this result has no picture")
        return Picture(self.files, chosen, as_options(options))

    def _repr_png_(self) -> bytes | None:
        return self.picture()._repr_png_() if self._usual_picture() else None


class Citable(Result):
    def methods(self) -> str:
        """A paragraph for a paper, and the citation."""
        return self.files.methods()


class Run(Citable):
    """One simulation. All is in model units; `in_units()` gives it in those of the spec."""

    # The powers of length and time in the measures of a summary that are converted.
    DIMENSIONS = {
        **dict.fromkeys(
            ["x", "y", "length", "width", "perimeter", "path_length", "lateral_amplitude"], (1, 0)
        ),
        **dict.fromkeys(["t", "period", "stop_period", "pinch_off"], (0, 1)),
        "area": (2, 0),
        "speed": (1, -1),
        "turning_rate": (0, -1),
    }

    def __init__(self, files: Files, real: bool = False) -> None:
        super().__init__(files)
        self._real = real

    def _usual_picture(self) -> str:
        return "overview"

    def __repr__(self) -> str:
        return f"<Run: {self.summary['explanation']}>"

    def in_units(self) -> Run:
        """The same run, whose converted measures have their unit in their name, as in `speed_um_per_s`."""
        units = self.spec.get("units") or {}
        if not units.get("micrometres") or not (units.get("seconds") or units.get("minutes")):
            raise InvalidInput(
                "the spec has no units", "Give it units.micrometres, and units.seconds or units.minutes."
            )
        return Run(self.files, real=True)

    @cached_property
    def spec(self) -> Json:
        return self._json("spec.json")

    @cached_property
    def summary(self) -> Json:
        summary = self._json("summary.json")
        if not self._real:
            return summary
        units = self.spec["units"]
        time, symbol = (units["minutes"], "min") if units.get("minutes") else (units["seconds"], "s")
        for name, (lengths, times) in self.DIMENSIONS.items():
            ending = ["", "_um", "_um2"][lengths] + ["", f"_{symbol}", f"_per_{symbol}"][times]
            if summary.get(name) is not None:
                summary[name + ending] = summary[name] * units["micrometres"] ** lengths * time**times
        return summary

    def _own_table(self, name: str) -> pandas.DataFrame:
        return _table(
            self.files.export(f"{name}-units.csv", {}) if self._real else self.files.read(f"{name}.csv")
        )

    @cached_property
    def track(self) -> pandas.DataFrame:
        return self._own_table("track")

    @cached_property
    def outlines(self) -> pandas.DataFrame:
        return self._own_table("outlines")

    def fields(self, **options: Any) -> Any:
        """Stress, displacement and traction as an xarray.Dataset, as in fields(times=[5, 15]).
        It is in the spec's units if that has any."""
        import xarray  # it takes longer to load than a run takes

        return xarray.load_dataset(
            io.BytesIO(self.files.export("fields.nc", as_options(options))), decode_timedelta=False
        )

    def export(self, name: str, path: PathLike | None = None, **options: Any) -> None:
        """Writes what kerato export does, such as "movie.gif"."""
        Path(path or name).write_bytes(self.files.export(name, as_options(options)))


class Sweep(Citable):
    """Many runs. With units, `results` has each measure a second time, converted."""

    def _usual_picture(self) -> str:
        return "plot" if self.report["fields"] else "shapes"

    @cached_property
    def report(self) -> Json:
        return self._json("results.json")

    @cached_property
    def results(self) -> pandas.DataFrame:
        """A row for each run. If one failed, its column `error` says why."""
        return _table(self.files.read("results.csv"))

    @cached_property
    def conditions(self) -> pandas.DataFrame:
        """A row for each condition of a sweep with replicates."""
        return _table(self.files.read("conditions.csv"))

    def grid(self) -> Any:
        """The results as an xarray.Dataset, with an axis for each varied field."""
        axes = self.report["fields"] + ["replicate"] * ("replicates" in self.report)
        return self.results.set_index(axes).to_xarray()

    def tracks(self, units: bool = False) -> pandas.DataFrame:
        """The tracks of all runs, with their varied values."""
        with zipfile.ZipFile(
            io.BytesIO(self.files.export("sweep.zip", as_options({"units": units})))
        ) as archive:
            return _table(archive.read("tracks.csv")).merge(self.results[["job", *self.report["fields"]]])


class Steady(Citable):
    """A steady state, or with `vary` a branch of them. All is in model units."""

    def _usual_picture(self) -> str | None:
        return "diagram" if "vary" in self.report else "state" if self.report["states"] else None

    def __repr__(self) -> str:
        return f"<Steady: {self.verdict}>"

    @cached_property
    def report(self) -> Json:
        return self._json("steady.json")

    @property
    def verdict(self) -> str:
        return str(self.report["verdict"])

    def state(self, row: int = 0) -> Json:
        if not self.report["states"]:
            raise NoSteadyCell(self.verdict)
        found: Json = self.report["states"][row]
        return found

    @property
    def speed(self) -> float:
        return float(self.state()["speed"])

    @property
    def stable(self) -> bool:
        return bool(self.state()["stable"])

    def outline(self, row: int = 0) -> NDArray[numpy.float64]:
        return numpy.array(self.state(row)["outline"], dtype=float).reshape(-1, 2)

    def spec(self, row: int = 0) -> Json:
        """A spec that starts from the state."""
        return self._json(self.state(row)["spec"])

    @cached_property
    def states(self) -> pandas.DataFrame:
        return _table(self.files.read("states.csv"))

    @cached_property
    def points(self) -> pandas.DataFrame:
        """The folds, Hopf points and pitchforks of a branch."""
        return pandas.DataFrame(self.report["points"])


class Fit(Result):
    """The model cells that look most like yours."""

    def _usual_picture(self) -> str:
        return "overlay" if len(self.report["cells"]) == 1 else "cells"

    @cached_property
    def report(self) -> Json:
        return self._json("fit.json")

    @cached_property
    def cells(self) -> pandas.DataFrame:
        return _table(self.files.read("results.csv"))

    def spec(self, row: int = 0) -> Json:
        """A spec that runs a fitted cell."""
        found: Json = self.report["cells"][row]["spec"]
        return found


class Tracks(Result):
    """Track statistics, in µm and seconds where the sources have units."""

    def _usual_picture(self) -> str:
        return "origin"

    @cached_property
    def report(self) -> Json:
        return self._json("tracks.json")

    def table(self, name: str) -> pandas.DataFrame:
        """One of its tables, such as "msd" or "differences"."""
        return _table(self.files.read(f"{name}.csv"))

    @cached_property
    def cells(self) -> pandas.DataFrame:
        return self.table("cells")

    @cached_property
    def groups(self) -> pandas.DataFrame:
        return self.table("groups")

"""A simulation in memory, which is stepped and read. All values are in model units."""
from __future__ import annotations

import ctypes
import itertools
import json
import math
import threading
import warnings
import weakref
from typing import Any

import numpy
import pandas
from numpy.typing import ArrayLike, NDArray

from .asking import Json, Progress, Spec, as_json
from .errors import InvalidInput
from .library import library

Array = NDArray[numpy.float64]

# Python sees Ctrl-C after each piece of time. The pieces change no result.
PIECE = 0.1


def _copy_of(numbers: Any, rows: int, columns: int) -> Array:
    return numpy.array(numbers[: rows * columns], dtype=float).reshape(rows, columns)


def _faults(spec: int, kind: str) -> list[str]:
    found = itertools.takewhile(bool, (library().call(kind, spec, k) for k in itertools.count()))
    return [fault.contents.detail.decode() for fault in found]


def _measure_names() -> list[str]:
    return [name.decode() for name in itertools.takewhile(bool, library().call("measure_names"))]


class Simulation:
    """It takes the same steps as a run of its spec. Threads can advance several side by side.
    Cells count from 0."""

    def __init__(self, spec: Spec, threads: int = 1) -> None:
        text = as_json(spec)
        parsed = library().call("spec_parse", text, len(text))
        try:
            if errors := _faults(parsed, "spec_error"):
                raise InvalidInput("\n".join(errors))
            for warning in _faults(parsed, "spec_warning"):
                warnings.warn(warning, stacklevel=2)
            self._own(library().call("sim_new", parsed))
        finally:
            library().call("spec_free", parsed)
        self._call("keep_track")
        self._call("set_threads", threads)

    def _own(self, handle: int) -> None:
        self._handle, self._lock = handle, threading.Lock()
        weakref.finalize(self, library().call, "sim_free", handle).atexit = False

    def _call(self, name: str, *arguments: object) -> Any:
        with self._lock:
            return library().call(f"sim_{name}", self._handle, *arguments)

    def copy(self) -> Simulation:
        """One that goes on exactly as this would, and shares nothing with it."""
        other = Simulation.__new__(Simulation)
        other._own(self._call("copy"))
        return other

    __copy__ = copy

    @property
    def t(self) -> float:
        return float(self._call("time"))

    @property
    def ending(self) -> str | None:
        """None while it can go on; then "end_time", "wall_contact" or "vanished"."""
        ending = self._call("ending")
        return str(ending.decode()) if ending else None

    def advance(self, t: float = math.inf) -> None:
        """Goes on to the time `t`, or to the ending if that comes first. After Ctrl-C it can go on."""
        began, goal = self.t, min(t, self.get("time.end"))
        with Progress("kerato") as progress:
            while self.t + PIECE < goal and not self.ending:
                self._call("advance", self.t + PIECE)
                progress.show((self.t - began) / (goal - began))
            self._call("advance", t)

    def get(self, path: str) -> float:
        value = ctypes.c_double()
        self._call("get", path.encode(), ctypes.byref(value))
        return value.value

    def set(self, path: str, value: float) -> None:
        """Changes "model.K", "parameters.E", "cells.2.model.K" or "time.end" from now on."""
        self._call("set", path.encode(), value)

    def contours(self, cell: int = 0) -> list[Array]:
        """Rows of x and y for each piece, counter-clockwise, and for each hole, clockwise."""
        found = self._call("outline", cell)
        shape = found.contents
        points, starts = _copy_of(shape.xy, shape.point_count, 2), shape.starts[: shape.contour_count + 1]
        library().free(found)
        return [points[first:end] for first, end in zip(starts, starts[1:])]

    def outline(self, cell: int = 0) -> Array:
        """Rows of x and y, ready to plot: each contour is closed, and a row of NaN lies between two."""
        parts = [numpy.vstack([own, own[:1], [[math.nan, math.nan]]]) for own in self.contours(cell)]
        return numpy.vstack(parts)[:-1] if parts else numpy.empty((0, 2))

    def edge(self, cell: int = 0) -> pandas.DataFrame:
        """Points of the edge, with their outward normals and speeds."""
        found = self._call("edge", cell)
        edge, count = found.contents, found.contents.outline.point_count
        columns = [
            _copy_of(edge.outline.xy, count, 2),
            _copy_of(edge.normals, count, 2),
            _copy_of(edge.speeds, count, 1),
        ]
        library().free(found)
        return pandas.DataFrame(numpy.hstack(columns), columns=["x", "y", "nx", "ny", "speed"])

    def measures(self, cell: int = 0) -> dict[str, float]:
        """The columns of the track, now."""
        names = _measure_names()
        values = numpy.zeros(len(names))
        self._call("measures", cell, len(names), values.ctypes.data)
        return dict(zip(names, values.tolist()))

    def track(self, cell: int = 0) -> pandas.DataFrame:
        found = self._call("track", cell)
        values = _copy_of(found.contents.values, found.contents.row_count, found.contents.column_count)
        library().free(found)
        return pandas.DataFrame(values, columns=_measure_names())

    @property
    def summary(self) -> Json:
        found = self._call("summary_json")
        summary: Json = json.loads(ctypes.string_at(found))
        library().free(found)
        return summary

    def _field(self, name: str, points: ArrayLike, components: int) -> Array:
        places = numpy.ascontiguousarray(points, dtype=float)
        if places.shape[-1] != 2:
            raise InvalidInput(
                f"the points have the shape {places.shape}", "Give x and y along the last axis."
            )
        values = numpy.zeros((*places.shape[:-1], components))
        self._call(name, places.size // 2, places.ctypes.data, values.ctypes.data)
        return values

    def stress(self, points: ArrayLike) -> Array:
        """Sxx, Sxy and Syy at each point."""
        return self._field("stress", points, 3)

    def displacement(self, points: ArrayLike) -> Array:
        return self._field("displacement", points, 2)

    def traction(self, points: ArrayLike) -> Array:
        return self._field("traction", points, 2)

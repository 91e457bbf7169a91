"""libkerato, as its headers declare it."""
from __future__ import annotations

import ctypes
import functools
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

from .errors import InvalidInput, KeratoError, NotInstalled, NumericalFailure
from .programs import HOW_TO_GET, library_path
from .release import is_same_release


class Error(ctypes.Structure):
    _fields_ = [("code", c_int), ("message", ctypes.c_char * 512), ("remedy", ctypes.c_char * 256)]


class Fault(ctypes.Structure):
    _fields_ = [("pointer", c_char_p), ("detail", c_char_p), ("line", c_int), ("column", c_int)]


class Outline(ctypes.Structure):
    _fields_ = [
        ("point_count", c_size_t),
        ("contour_count", c_size_t),
        ("xy", POINTER(c_double)),
        ("starts", POINTER(c_size_t)),
    ]


class Edge(ctypes.Structure):
    _fields_ = [("outline", Outline), ("normals", POINTER(c_double)), ("speeds", POINTER(c_double))]


class Track(ctypes.Structure):
    _fields_ = [("row_count", c_size_t), ("column_count", c_size_t), ("values", POINTER(c_double))]


ERROR = POINTER(Error)
FIELD = (c_bool, c_void_p, c_size_t, c_void_p, c_void_p, ERROR)

# The result, and then the arguments.
FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "measure_names": (POINTER(c_char_p),),
    "spec_parse": (c_void_p, c_char_p, c_size_t),
    "spec_free": (None, c_void_p),
    "spec_error": (POINTER(Fault), c_void_p, c_size_t),
    "spec_warning": (POINTER(Fault), c_void_p, c_size_t),
    "sim_new": (c_void_p, c_void_p, ERROR),
    "sim_copy": (c_void_p, c_void_p, ERROR),
    "sim_free": (None, c_void_p),
    "sim_keep_track": (None, c_void_p),
    "sim_advance": (c_bool, c_void_p, c_double, ERROR),
    "sim_set_threads": (c_bool, c_void_p, c_int, ERROR),
    "sim_time": (c_double, c_void_p),
    "sim_ending": (c_char_p, c_void_p),
    "sim_set": (c_bool, c_void_p, c_char_p, c_double, ERROR),
    "sim_get": (c_bool, c_void_p, c_char_p, POINTER(c_double), ERROR),
    "sim_outline": (POINTER(Outline), c_void_p, c_int, ERROR),
    "sim_edge": (POINTER(Edge), c_void_p, c_int, ERROR),
    "sim_measures": (c_bool, c_void_p, c_int, c_size_t, c_void_p, ERROR),
    "sim_track": (POINTER(Track), c_void_p, c_int, ERROR),
    "sim_stress": FIELD,
    "sim_displacement": FIELD,
    "sim_traction": FIELD,
    "sim_summary_json": (c_void_p, c_void_p, ERROR),
}

# By a kerato_code.
ERRORS: dict[int, type[KeratoError]] = {1: InvalidInput, 2: InvalidInput, 4: NumericalFailure}


class Library:
    """A call lets other threads run."""

    def __init__(self, path: Path) -> None:
        self._library = ctypes.CDLL(str(path))
        self._library.kerato_version.restype = c_char_p
        version = self._library.kerato_version().decode()
        if not is_same_release(version):
            raise NotInstalled(f"{path} is of Kerato {version}", HOW_TO_GET)
        for name, (result, *arguments) in FUNCTIONS.items():
            function = getattr(self._library, f"kerato_{name}")
            function.restype, function.argtypes = result, arguments
        self.free = self._library.free
        self.free.restype, self.free.argtypes = None, [c_void_p]

    def call(self, name: str, *arguments: object) -> Any:
        """A function that can fail gets its kerato_error here, and raises."""
        function = getattr(self._library, f"kerato_{name}")
        if FUNCTIONS[name][-1] is not ERROR:
            return function(*arguments)
        error = Error()
        result = function(*arguments, ctypes.byref(error))
        if not result:
            raise ERRORS.get(error.code, KeratoError)(
                error.message.decode(errors="replace"), error.remedy.decode(errors="replace")
            )
        return result


@functools.cache
def library() -> Library:
    return Library(library_path())

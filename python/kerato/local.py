"""Work on this computer. Each call takes `folder`, to keep its files and to go on after an interruption.
Without one, they last as long as the result."""
from __future__ import annotations

import json
import math
import shutil
import tempfile
import weakref
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas

from .asking import PathLike, Range, Spec, as_json, as_options, sweep_request
from .errors import InvalidInput
from .programs import call
from .results import Fit, Run, Steady, Sweep, Tracks


def _pairs(options: dict[str, str]) -> list[str]:
    return [f"{name}={value}" for name, value in options.items()]


class Folder:
    """The files of local work."""

    def __init__(self, path: PathLike | None, name: str) -> None:
        if path is None:
            scratch = tempfile.mkdtemp(prefix="kerato-")
            weakref.finalize(self, shutil.rmtree, scratch, ignore_errors=True)
            path = Path(scratch, name)
        self.path = Path(path).absolute()

    def read(self, name: str) -> bytes:
        if not (self.path / name).exists():
            raise InvalidInput(f"this result has no {name}")
        return (self.path / name).read_bytes()

    def _output_of(self, command: str, what: str, ending: str, options: dict[str, str]) -> bytes:
        with tempfile.TemporaryDirectory() as scratch:
            output = Path(scratch, "output" + ending)
            call([command, self.path, what, "-o", output, *_pairs(options)])
            return output.read_bytes()

    def render(self, what: str, ending: str, options: dict[str, str]) -> bytes:
        if what in ("overlay", "cells") and not options:  # a fit has drawn these already
            return self.read(what + ending)
        return self._output_of("render", what, ending, options)

    def export(self, name: str, options: dict[str, str]) -> bytes:
        return self._output_of("export", name, Path(name).suffix, options)

    def methods(self) -> str:
        return call(["methods", self.path])

    def share_done(self) -> float:
        try:
            status = json.loads((self.path / "status.json").read_text())
        except FileNotFoundError:
            return 0
        return float(status["progress"] if "progress" in status else status["t"] / status["end"])


def _work(
    command: str,
    words: Sequence[object],
    given: bytes,
    files: Folder,
    threads: int | None,
    share: Callable[[], float] | None = None,
) -> Folder:
    flags = [f"--threads={threads}"] if threads else []
    flags += [] if command == "run" else ["--quiet"]  # a quiet run would not say why it failed
    call([command, "-o", files.path, "--resume", *flags, *words], given, share or files.share_done)
    return files


def run(spec: Spec, *, folder: PathLike | None = None, threads: int | None = None) -> Run:
    """Runs a spec to its end."""
    return Run(_work("run", ["-"], as_json(spec), Folder(folder, "run"), threads))


def steady(
    spec: Spec,
    vary: Range | None = None,
    across: Range | None = None,
    *,
    folder: PathLike | None = None,
    threads: int | None = None,
    **options: Any,
) -> Steady:
    """Finds the steady cell, or with vary=("model.e", 0, 3) its branch."""
    pairs = _pairs(as_options({"vary": vary, "across": across, **options}, ":"))
    return Steady(_work("steady", ["-", *pairs], as_json(spec), Folder(folder, "steady"), threads))


def _count_values(axis: Spec) -> int:
    return int(axis["count"] if "count" in axis else abs((axis["to"] - axis["from"]) / axis["step"]) + 1.001)


def _count_runs(request: Spec) -> int:
    """Only for showing progress: a faulty request is kerato's to refuse."""
    axes = request.get("vary", {}).values()
    counts = [_count_values(axis) if isinstance(axis, dict) else len(axis) for axis in axes]
    conditions = max(counts, default=1) if request.get("combine") == "pair" else math.prod(counts)
    return int(conditions * request.get("replicates", 1))


def sweep(
    base: Spec,
    vary: Spec | None = None,
    *,
    folder: PathLike | None = None,
    threads: int | None = None,
    **settings: Any,
) -> Sweep:
    """Runs `base` for each combination of values. The settings are replicates, seed, draw and combine."""
    request, files = sweep_request(base, vary, settings), Folder(folder, "sweep")

    def share() -> float:
        return min(len(list(files.path.glob("runs/*/summary.json"))) / _count_runs(request), 1)

    return Sweep(_work("sweep", ["-"], as_json(request), files, threads, share))


def fit(*files: PathLike, folder: PathLike | None = None, threads: int | None = None, **options: Any) -> Fit:
    """Fits the model to masks or outlines, or to folders of them."""
    words = [*(Path(path).absolute() for path in files), *_pairs(as_options(options))]
    return Fit(_work("fit", words, b"", Folder(folder, "fit"), threads))


def _path_of(source: Run | Sweep | pandas.DataFrame | PathLike, scratch: Path) -> Path:
    if isinstance(source, pandas.DataFrame):
        source.to_csv(scratch, index=False)
        return scratch
    if not isinstance(source, (Run, Sweep)):
        return Path(source).absolute()
    if not isinstance(source.files, Folder):
        raise InvalidInput("that result lies on a server", "Give it to that server's tracks().")
    return source.files.path


def tracks(
    *sources: Run | Sweep | pandas.DataFrame | PathLike, folder: PathLike | None = None, **options: Any
) -> Tracks:
    """Measures and compares the tracks of runs, sweeps, tables and files. Each is a group."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = [_path_of(source, Path(scratch, f"table {k + 1}.csv")) for k, source in enumerate(sources)]
        return Tracks(
            _work("tracks", [*paths, *_pairs(as_options(options))], b"", Folder(folder, "tracks"), None)
        )

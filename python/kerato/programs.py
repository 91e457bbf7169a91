"""Finding Kerato's programs and library on this computer, and running the programs."""
from __future__ import annotations

import functools
import shutil
import subprocess
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryFile

from .asking import Progress
from .errors import InvalidInput, KeratoError, NotInstalled, NumericalFailure
from .release import __version__, is_same_release

HOW_TO_GET = (
    f"Install Kerato {__version__} from its .deb, or build it with ./run build and put build/ on the PATH. "
    "kerato.Server(url) needs neither."
)

# By the exit status of a program.
ERRORS: dict[int, type[KeratoError]] = {2: InvalidInput, 3: NumericalFailure}


@functools.cache
def _checked(found: str) -> Path:
    words = subprocess.run([found, "--version"], capture_output=True, text=True).stdout.split()
    if len(words) < 2 or not is_same_release(words[1]):
        named = " ".join(words[:2]) or "no release of Kerato"
        raise NotInstalled(f"{found} is {named}, but this package is of {__version__}", HOW_TO_GET)
    return Path(found).resolve()


def program() -> Path:
    found = shutil.which("kerato")
    if not found:
        raise NotInstalled("the program kerato is not on the PATH", HOW_TO_GET)
    return _checked(found)


def library_path() -> Path:
    folder = program().parent
    for pattern in ("libkerato.so.0", "../lib*/libkerato.so.0", "../lib/*/libkerato.so.0"):
        for path in folder.glob(pattern):
            return path
    raise NotInstalled(f"there is no libkerato.so.0 in {folder}, or in the lib folder beside it", HOW_TO_GET)


def _wait(process: subprocess.Popen[bytes], what: str, share: Callable[[], float] | None) -> None:
    """Ctrl-C stops the program too, which keeps what it has done."""
    with Progress(what) as progress:
        try:
            while True:
                try:
                    process.wait(timeout=0.25)
                    return
                except subprocess.TimeoutExpired:
                    if share:
                        progress.show(share())
        except BaseException:
            process.terminate()
            process.wait()
            raise


def call(arguments: Sequence[object], given: bytes = b"", share: Callable[[], float] | None = None) -> str:
    """Runs a command of kerato, and returns what it prints. Its warnings become Python's."""
    with TemporaryFile() as stdin, TemporaryFile() as stdout, TemporaryFile() as stderr:
        stdin.write(given)
        stdin.seek(0)
        process = subprocess.Popen(
            [program(), *map(str, arguments)], stdin=stdin, stdout=stdout, stderr=stderr
        )
        _wait(process, f"kerato {arguments[0]}", share)
        stdout.seek(0)
        stderr.seek(0)
        printed, said = stdout.read().decode(), stderr.read().decode(errors="replace")
    lines = [line.removeprefix("kerato: ").removeprefix("-: ") for line in said.splitlines()]
    for line in lines:
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), stacklevel=4)
    if process.returncode != 0:
        causes = "\n".join(line for line in lines if not line.startswith("warning: "))
        raise ERRORS.get(process.returncode, KeratoError)(
            causes or f"kerato ended with the status {process.returncode}"
        )
    return printed

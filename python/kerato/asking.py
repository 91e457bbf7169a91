"""What the calls on this computer and those on a server share."""
from __future__ import annotations

import json
import os
import sys
import time
from collections.abc import Mapping
from typing import Any, Union

Spec = Mapping[str, Any]
Json = dict[str, Any]
PathLike = Union[str, "os.PathLike[str]"]

# FIELD:FROM:TO, or the same as three values.
Range = Union[str, tuple[str, float, float]]


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        return value.tolist()
    if isinstance(value, (Mapping, range)):
        return dict(value) if isinstance(value, Mapping) else list(value)
    raise TypeError(f"a spec cannot hold a {type(value).__name__}")


def as_json(spec: Spec) -> bytes:
    return json.dumps(spec, default=_plain).encode()


def _text_of(value: Any, separator: str) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (list, tuple)):
        return separator.join(_text_of(item, separator) for item in value)
    return str(value).lower() if isinstance(value, bool) else str(value)


def as_options(options: Mapping[str, Any], separator: str = ",") -> dict[str, str]:
    """None leaves an option out, and `from_` stands for `from`, which Python keeps for itself."""
    return {
        name.rstrip("_"): _text_of(value, separator) for name, value in options.items() if value is not None
    }


def sweep_request(base: Spec, vary: Spec | None, settings: Mapping[str, Any]) -> Json:
    """`base` may also be a whole request, such as the request.json of a sweep's zip."""
    whole = dict(base) if "base" in base else {"base": base}
    return {**whole, **({"vary": vary} if vary else {}), **settings}


class Progress:
    """A line that says how far long work has got, where a person can see it."""

    QUIET_SECONDS = 1

    def __init__(self, what: str) -> None:
        self._what, self._began, self._shown = what, time.monotonic(), False

    def show(self, share: float) -> None:
        is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        if is_watched and time.monotonic() - self._began > self.QUIET_SECONDS:
            print(f"\r{self._what}: {share:4.0%}", end="", file=sys.stderr, flush=True)
            self._shown = True

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown:
            print("\r" + " " * (len(self._what) + 6) + "\r", end="", file=sys.stderr, flush=True)

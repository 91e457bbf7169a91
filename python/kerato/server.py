"""Work on a lab's server. It needs none of Kerato's programs."""
from __future__ import annotations

import json
import os
import time
import uuid
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import pandas

from .asking import Json, PathLike, Progress, Range, Spec, as_json, as_options, sweep_request
from .errors import InvalidInput, KeratoError, NumericalFailure
from .results import Fit, Run, Steady, Sweep, Tracks

Upload = tuple[str, bytes]


def _files_at(path: PathLike) -> Iterator[Upload]:
    for own in sorted(Path(path).iterdir()) if Path(path).is_dir() else [Path(path)]:
        if not own.is_dir():
            yield own.name, own.read_bytes()


def _form(files: Sequence[Upload]) -> tuple[bytes, str]:
    """The body, and its type."""
    boundary, body = uuid.uuid4().hex, b""
    for name, content in files:
        quoted = name.translate({ord(letter): "_" for letter in '"\\\r\n'})
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{quoted}"\r\n\r\n'
        body += head.encode() + content + b"\r\n"
    return body + f"--{boundary}--\r\n".encode(), f"multipart/form-data; boundary={boundary}"


def _refusal(error: HTTPError) -> KeratoError:
    try:
        problem = json.load(error)
    except ValueError:
        return KeratoError(f"{error.url} answered {error.code} {error.reason}", "Check the server's address.")
    cause = "\n".join(fault["detail"] for fault in problem.get("errors", [])) or problem.get(
        "detail", error.reason
    )
    if error.code == 401:
        return KeratoError(cause, "Give Server your token, or put it into KERATO_TOKEN.")
    return (InvalidInput if error.code in (400, 404, 413, 422) else KeratoError)(cause)


class Remote:
    """The files of work on a server. `id` is its number there."""

    def __init__(self, server: Server, collection: str, id: str) -> None:
        self.server, self.collection, self.id = server, collection, id

    def _get(self, name: str, options: dict[str, str]) -> bytes:
        return self.server.request("GET", f"{self.collection}/{self.id}/{name}", options)

    def read(self, name: str) -> bytes:
        return self._get(name, {"labels": "true"} if (self.collection, name) == ("jobs", "spec.json") else {})

    def render(self, what: str, ending: str, options: dict[str, str]) -> bytes:
        if what.startswith("t="):
            what, options = "latest", {**options, "t": what[2:]}
        if what == "latest" or what.isdigit():
            what = f"frames/{what}"
        if self.collection == "sweeps" and what not in ("plot", "regimes", "shapes"):
            what = f"tracks/{what}"
        return self._get(what + ending, options)

    def export(self, name: str, options: dict[str, str]) -> bytes:
        if name.endswith("-units.csv"):
            return self._get(name.replace("-units", ""), {"units": "true"})
        return self._get("archive.zip" if name == "sweep.zip" else name, options)

    def methods(self) -> str:
        return self._get("methods", {}).decode()


class Server:
    """The same calls as the package has, on the server at `url`. Without a token it takes KERATO_TOKEN.
    The work shows in the dashboard too. Ctrl-C cancels it."""

    def __init__(self, url: str, token: str | None = None) -> None:
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        self._token = token or os.environ.get("KERATO_TOKEN")

    def request(
        self,
        method: str,
        path: str,
        query: dict[str, str] | None = None,
        body: bytes | None = None,
        kind: str = "application/json",
    ) -> bytes:
        """Any route of the REST API, by its path after /api/v1/. It waits while an export is written."""
        request = Request(
            f"{self.url}/api/v1/{path}?{urlencode(query or {})}".rstrip("?"), body, method=method
        )
        if body:
            request.add_header("Content-Type", kind)
        if self._token:
            request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        while True:
            try:
                with urlopen(request) as reply:
                    if reply.status != 202 or method != "GET":
                        return bytes(reply.read())
                    time.sleep(min(float(reply.headers.get("Retry-After", 1)), 1))
            except HTTPError as error:
                raise _refusal(error) from None
            except OSError as error:
                raise KeratoError(
                    f"{self.url} does not answer: {getattr(error, 'reason', error)}",
                    "Check its address. Work that it has taken goes on there.",
                ) from None

    def _await(self, collection: str, work: Json) -> Json:
        path = f"{collection}/{work['id']}"
        with Progress(path) as progress:
            try:
                while work["state"] in ("queued", "running"):
                    work = json.loads(self.request("GET", path, {"wait": "1"}))
                    progress.show(work["progress"])
            except KeyboardInterrupt:
                self.request("POST", f"{path}/cancel")
                raise
        return work

    def _do(
        self, collection: str, options: dict[str, str], body: bytes | None, kind: str = "application/json"
    ) -> Remote:
        work = json.loads(self.request("POST", collection, options, body, kind))
        for warning in work.get("warnings", []):
            warnings.warn(warning["detail"], stacklevel=3)
        work = self._await(collection, work)
        error = work.get("error")
        if error:
            raise (NumericalFailure if error["message"].startswith("at t = ") else KeratoError)(
                error["message"], error.get("remedy") or ""
            )
        if work["state"] == "cancelled":
            raise KeratoError(f"{collection}/{work['id']} was cancelled", "Resume it in the dashboard.")
        return Remote(self, collection, work["id"])

    def run(self, spec: Spec) -> Run:
        return Run(self._do("jobs", {}, as_json(spec)))

    def steady(
        self, spec: Spec, vary: Range | None = None, across: Range | None = None, **options: Any
    ) -> Steady:
        result = Steady(
            self._do("diagrams", as_options({"vary": vary, "across": across, **options}, ":"), as_json(spec))
        )
        for warning in result.report["warnings"]:
            warnings.warn(warning, stacklevel=2)
        return result

    def sweep(self, base: Spec, vary: Spec | None = None, **settings: Any) -> Sweep:
        return Sweep(self._do("sweeps", {}, as_json(sweep_request(base, vary, settings))))

    def fit(self, *files: PathLike, **options: Any) -> Fit:
        return Fit(
            self._do("fits", as_options(options), *_form([own for path in files for own in _files_at(path)]))
        )

    def tracks(self, *sources: Run | Sweep | pandas.DataFrame | PathLike, **options: Any) -> Tracks:
        """Runs and sweeps come before files here, so name the `control` if it is a file."""
        files: list[Upload] = []
        for k, source in enumerate(sources):
            if isinstance(source, pandas.DataFrame):
                files.append((f"table {k + 1}.csv", source.to_csv(index=False).encode()))
            elif not isinstance(source, (Run, Sweep)):
                files.extend(_files_at(source))
            elif isinstance(source.files, Remote) and source.files.server.url == self.url:
                options.setdefault(source.files.collection, []).append(source.files.id)
            else:
                raise InvalidInput(
                    "that result does not lie on this server", "Run it there, or give its track."
                )
        body, kind = _form(files) if files else (None, "")
        return Tracks(self._do("tracks", as_options(options), body, kind))

    def job(self, id: int | str) -> Run:
        """A job that was submitted in any way, once it is over."""
        self._await("jobs", json.loads(self.request("GET", f"jobs/{id}")))
        return Run(Remote(self, "jobs", str(id)))

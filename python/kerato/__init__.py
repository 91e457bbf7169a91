"""Kerato from Python: crawling cells that feel their substrate.

    run = kerato.run({"preset": "standard"})
    run.summary["speed"], run.track, run.picture("kymograph")

`kerato.Server(url, token)` has the same calls for a lab's server. A spec is a dict, as the manual describes
it, and options have the names that the commands give them.
"""
from .errors import InvalidInput, KeratoError, NoSteadyCell, NotInstalled, NumericalFailure
from .local import fit, run, steady, sweep, tracks
from .release import __version__
from .results import Fit, Picture, Run, Steady, Sweep, Tracks
from .server import Server
from .simulation import Simulation

__all__ = [
    "Fit",
    "InvalidInput",
    "KeratoError",
    "NoSteadyCell",
    "NotInstalled",
    "NumericalFailure",
    "Picture",
    "Run",
    "Server",
    "Simulation",
    "Steady",
    "Sweep",
    "Tracks",
    "__version__",
    "fit",
    "run",
    "steady",
    "sweep",
    "tracks",
]

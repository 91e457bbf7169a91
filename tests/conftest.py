import pytest

from support.daemon import Daemon
from support.runs import run


@pytest.fixture
def idle(tmp_path):
    """A daemon that has not been started."""
    daemon = Daemon(tmp_path / "data")
    yield daemon
    daemon.stop()


@pytest.fixture
def daemon(idle):
    return idle.start()


@pytest.fixture
def solve(tmp_path_factory):
    """Runs a spec into a new folder."""
    return lambda spec, *options: run(spec, tmp_path_factory.mktemp("run"), *options)

"""A disk that is really full: a small tmpfs, in a mount namespace of the test's own."""
import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.daemon import ENDLESS, QUICK, Daemon, eventually, is_alive
from support.runs import ROOT, kerato, run

pytestmark = pytest.mark.sanitized

UNSHARE = ["unshare", "--user", "--map-root-user", "--mount"]
MEGABYTES = 40


def on_a_small_disk(scenario):
    """Only a new process can enter the namespace, so the test runs this file as a program there."""

    def test(tmp_path):
        if not shutil.which("unshare") or subprocess.run([*UNSHARE, "true"], capture_output=True).returncode:
            pytest.skip("this system allows no user namespaces")
        environment = {**os.environ, "PYTHONPATH": str(ROOT / "tests")}
        subprocess.run(
            [*UNSHARE, sys.executable, __file__, scenario.__name__, tmp_path], env=environment, check=True
        )

    test.scenario = scenario
    return test


def fill(daemon, leave=0):
    """As another program would, to the last byte but `leave`."""
    with open(daemon.data / "filler", "ab", buffering=0) as filler:
        try:
            while True:
                filler.write(bytes(1 << 16))
        except OSError as error:
            assert error.errno == errno.ENOSPC
        filler.truncate(filler.tell() - leave)


def finish(daemon, spec=QUICK):
    return daemon.outcome(f"jobs/{daemon.submit(spec)['id']}")["id"]


def exports(daemon):
    return list(daemon.data.glob("exports/*"))


@on_a_small_disk
def test_members_can_log_in_and_delete_each_time_that_the_disk_is_full(daemon):
    daemon.token = daemon.add_user("ada")
    daemon.configure(limits={"free_disk_mb": 0}).start()
    large = {**QUICK, "output": {"frame_interval": 0.005}}
    jobs = [finish(daemon, large) for _ in range(3)]
    daemon.request("POST", "sweeps", 201, json={"base": large, "vary": {"model.K": [2, 3]}})
    daemon.outcome("sweeps/1")
    fill(daemon)
    daemon.request("POST", "jobs", 507, json=QUICK)
    daemon.request("POST", "session", 200, json={"token": daemon.token})
    for path in [f"jobs/{id}" for id in jobs] + ["sweeps/1"]:
        fill(daemon)
        daemon.request("DELETE", path, 204)
    eventually(lambda: not list(daemon.data.glob("jobs/*")))
    assert daemon.ids() == []
    (daemon.data / "filler").unlink()
    assert daemon.job(finish(daemon))["state"] == "succeeded"
    eventually((daemon.data / "reserve").exists)


def restart_on_a_full_disk(daemon, stop, has_reserve):
    daemon.configure(limits={"free_disk_mb": 2}).start()
    old, running = finish(daemon, {**QUICK, "output": {"frame_interval": 0.005}}), daemon.running(ENDLESS)
    solvers = daemon.solvers()
    stop()
    eventually(lambda: not any(map(is_alive, solvers)))
    if not has_reserve:
        (daemon.data / "reserve").unlink()
    fill(daemon)
    daemon.start().request("DELETE", f"jobs/{old}", 204)
    reached = daemon.job(running)["t"]
    (daemon.data / "filler").unlink()
    eventually(lambda: daemon.job(running)["t"] > reached + 1 and daemon.solvers())


@on_a_small_disk
def test_a_stopped_server_starts_on_a_full_disk(daemon):
    restart_on_a_full_disk(daemon, daemon.stop, has_reserve=True)


@on_a_small_disk
def test_a_killed_server_starts_on_a_full_disk_even_without_its_reserve(daemon):
    restart_on_a_full_disk(daemon, daemon.kill, has_reserve=False)


@on_a_small_disk
def test_exports_go_before_the_queue_pauses_and_with_their_job(daemon):
    id = finish(daemon.configure(limits={"free_disk_mb": 5}).start())
    assert len(daemon.get(f"jobs/{id}/fields.nc?frames=all&spacing=0.07").content) > 2e6
    with open(daemon.data / "filler", "wb") as filler:
        os.posix_fallocate(filler.fileno(), 0, shutil.disk_usage(daemon.data).free - 4_500_000)
    eventually(lambda: not exports(daemon))
    refusal = daemon.get(f"jobs/{id}/fields.nc?frames=all&spacing=0.07", 507)
    assert "limits.free_disk_mb" in refusal.json()["detail"] and not exports(daemon)
    finish(daemon)
    assert "paused" not in daemon.log.read_text()
    daemon.get(f"jobs/{id}/rois.zip")
    daemon.request("DELETE", f"jobs/{id}", 204)
    assert not exports(daemon)


@on_a_small_disk
def test_every_export_and_upload_says_507_on_a_full_disk(daemon):
    id = finish(daemon.configure(limits={"free_disk_mb": 0}).start())
    sweep = daemon.request("POST", "sweeps", 201, json={"base": QUICK, "vary": {"model.K": [2]}}).json()["id"]
    daemon.outcome(f"sweeps/{sweep}")
    fill(daemon, leave=1_100_000)
    daemon.get(f"jobs/{id}/fields.nc?frames=all&spacing=0.05", 507)
    fill(daemon)
    for name in ("movie.gif", "fields.nc", "rois.zip", "masks.tif", "archive.zip"):
        daemon.get(f"jobs/{id}/{name}", 507)
    daemon.get(f"jobs/{id}/movie.mp4", 507 if shutil.which("ffmpeg") else 501)
    daemon.get(f"sweeps/{sweep}/archive.zip", 507)
    daemon.fit(status=507)
    assert daemon.get(f"jobs/{id}/overview.png").content.startswith(b"\x89PNG")


@on_a_small_disk
def test_an_export_that_does_not_fit_keeps_the_old_file(daemon):
    """The disk runs out in the middle, and in the last block, which ffmpeg writes with the index."""
    folder = daemon.data.with_name("run")
    run({**QUICK, "time": {"end": 6}, "output": {"frame_interval": 0.1}}, folder)
    names = ["movie.gif", "fields.nc", "rois.zip", "masks.tif", "archive.zip"]
    for name in names + ["movie.mp4"] * bool(shutil.which("ffmpeg")):
        target = daemon.data / name
        assert kerato("export", folder, name, "-o", target).returncode == 0
        old = target.read_bytes()
        for leave in (0, len(old) // 2, len(old) - 4096):
            fill(daemon, leave=max(leave, 0) // 4096 * 4096)
            done = kerato("export", folder, name, "-o", target)
            assert done.returncode == 6 and target.read_bytes() == old, (name, leave, done.stderr)
        (daemon.data / "filler").unlink()
    assert not list(daemon.data.glob("*.part"))


def main(name, folder):
    daemon = Daemon(Path(folder) / "data")
    subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={MEGABYTES}m", "tmpfs", daemon.data], check=True)
    try:
        globals()[name].scenario(daemon)
    finally:
        daemon.stop()
        print(daemon.log.read_text()[-3000:] if daemon.log.exists() else "")


if __name__ == "__main__":
    main(*sys.argv[1:])

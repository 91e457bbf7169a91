"""Jobs on a real two-node Slurm."""
import os
import signal

import pytest

from support.daemon import ENDLESS, ENVIRONMENT, QUICK, eventually
from support.runs import outputs
from support.slurm import Slurm

LONG = {"preset": "crescent", "time": {"end": 20}, "numerics": {"spacing": 0.05}}


@pytest.fixture
def slurm():
    cluster = Slurm()
    try:
        cluster.start()
        yield cluster
    finally:
        cluster.stop()


@pytest.fixture
def server(slurm, idle):
    def start(**settings):
        idle.environment = {**ENVIRONMENT, **slurm.environment}
        jobs = {"executor": "slurm", "checkpoint_seconds": 0.2}
        return idle.configure(jobs=jobs, slurm={"partition": "lab", "poll_seconds": 0.3, **settings}).start()

    return start


def sweep(daemon, base, ends):
    return daemon.request("POST", "sweeps", 201, json={"base": base, "vary": {"time.end": ends}}).json()


def log(daemon, id):
    return daemon.get(f"jobs/{id}/log").text


def test_a_sweep_gives_the_local_bytes_through_a_lost_node_a_requeue_and_a_restart(slurm, server, solve):
    daemon = server()
    made = sweep(daemon, {**LONG, "name": "$(touch hacked); `touch hacked`"}, [45, 46, 1, 2, 3])
    first, second, *_ = made["jobs"]
    eventually(lambda: min(daemon.job(id)["t"] for id in (first, second)) > 2)
    assert daemon.get(f"jobs/{first}/frames/latest.png").content.startswith(b"\x89PNG")
    running = {node: task for task, node, *_ in slurm.tasks("RUNNING")}
    assert set(running) == {"n1", "n2"}

    slurm.end("n1", kill=True)
    for pid in slurm.pids_on("n1"):
        os.kill(pid, signal.SIGSTOP)  # a lost node tells the controller nothing
    slurm.ask("scontrol", "update", "NodeName=n1", "State=DOWN", "Reason=lost")
    slurm.ask("scontrol", "requeue", running["n2"])
    for pid in slurm.pids_on("n1"):
        os.kill(pid, signal.SIGKILL)
    daemon.kill()
    for task in running.values():
        slurm.release(task)

    assert server().get(f"sweeps/{made['id']}?wait=110").json()["state"] == "succeeded"
    slurm.launch("n1")  # no sooner, or its clearing up may also end the task's next start
    assert len(slurm.tasks()) == 5 and len({task.split("_")[0] for task, *_ in slurm.tasks()}) == 2
    assert [log(daemon, id).count("resumes") for id in made["jobs"]] == [1, 1, 0, 0, 0]
    for id in made["jobs"]:
        assert outputs(daemon.data / "jobs" / id) == outputs(solve(daemon.job(id)["spec"]).folder)
    assert not list(daemon.data.rglob("hacked"))


@pytest.mark.sanitized
def test_cancelling_and_deleting_reach_slurm_and_its_limits_are_kept(slurm, server):
    slurm.environment["SQUEUE_PARTITION"] = "another"
    daemon = server(submitted_jobs=3)
    del slurm.environment["SQUEUE_PARTITION"]
    made = sweep(daemon, ENDLESS, [3000, 3001, 3002, 3003, 3004])
    eventually(lambda: daemon.get(f"sweeps/{made['id']}").json()["counts"]["running"] == 2)
    assert len(slurm.tasks()) == 3
    assert all(100 < int(task[3].rstrip("M")) < 300 and task[2] == "3:00" for task in slurm.tasks())
    eventually(lambda: daemon.job("1")["frames"] > 2)
    assert daemon.request("POST", "jobs/1/cancel", 200).json()["state"] == "cancelled"
    assert daemon.get("jobs/1/frames").json()["frames"] and "stopped at" in log(daemon, "1")
    daemon.request("DELETE", f"sweeps/{made['id']}", 204)
    eventually(lambda: not slurm.tasks("PENDING,RUNNING,COMPLETING"))
    eventually(
        lambda: os.listdir(daemon.data / "jobs") == [".slurm"] and not os.listdir(daemon.data / "jobs/.slurm")
    )


def test_an_unreachable_controller_delays_jobs_and_fails_none(slurm, server):
    daemon = server()
    early = daemon.running({**LONG, "time": {"end": 15}})
    slurm.end("controller")
    late = daemon.submit()["id"]
    assert "Unable to contact" in eventually(lambda: daemon.get("status").json()["paused"])
    assert daemon.job(early, wait=100)["state"] == "succeeded" and daemon.job(late)["state"] == "queued"
    slurm.launch("controller")
    assert daemon.job(late, wait=100)["state"] == "succeeded" and log(daemon, late).count("starts") == 1
    assert daemon.get("status").json()["paused"] is None


def test_a_submission_whose_answer_is_lost_is_not_repeated(slurm, server, tmp_path):
    (tmp_path / "sbatch").write_text('#!/bin/sh\n/usr/bin/sbatch "$@"\necho "Socket timed out"; exit 1\n')
    (tmp_path / "sbatch").chmod(0o755)
    slurm.environment["PATH"] = f"{tmp_path}:{slurm.environment['PATH']}"
    assert server().submit(wait=60)["state"] == "succeeded" and len(slurm.tasks()) == 1


def test_a_job_goes_on_after_its_time_limit(slurm, server, solve):
    daemon = server()
    id = daemon.running(LONG, t=2)
    ((task, *_),) = slurm.tasks()
    slurm.ask("scancel", "--batch", "--signal=TERM", task)  # as at the limit, which is a minute at the least
    assert daemon.job(id, wait=100)["state"] == "succeeded" and len(slurm.tasks()) == 2
    assert "resumes" in log(daemon, id) and "try 1" not in log(daemon, id)
    assert outputs(daemon.data / "jobs" / id) == outputs(solve(LONG).folder)


def test_what_the_cluster_cannot_do_is_told(slurm, server):
    daemon = server(partition="nowhere")
    id = daemon.submit(QUICK)["id"]
    assert "partition" in eventually(lambda: daemon.get("status").json()["paused"])
    daemon.stop()
    assert "Memory specification" in server(job_memory_mb=5000).job(id, wait=60)["error"]["message"]
    daemon.stop()
    id = server(solver="/nowhere/kerato").submit()["id"]
    assert "cannot run kerato" in eventually(lambda: daemon.get("status").json()["paused"])
    assert daemon.job(id)["error"] is None and "/nowhere/kerato" in log(daemon, id)
    daemon.stop()
    assert "try 3 of 3" in server(solver="/bin/false").job(id, wait=100)["error"]["message"]


def test_a_held_job_is_told_and_its_start_is_seen_between_polls(slurm, server):
    slurm.ask("scontrol", "update", "PartitionName=lab", "State=DOWN")
    daemon = server()
    id = daemon.submit(LONG)["id"]
    assert "PartitionDown" in eventually(lambda: daemon.get("status").json()["paused"])
    daemon.stop()
    server(poll_seconds=3600)
    eventually(lambda: daemon.get("status").json()["paused"])
    slurm.ask("scontrol", "update", "PartitionName=lab", "State=UP")
    job = daemon.job(id, wait=100)
    assert job["state"] == "succeeded" and job["times"]["running_seconds"] > 0

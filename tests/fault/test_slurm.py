"""Jobs on a real two-node Slurm."""
import os
import shutil
import signal

import pytest

from support.daemon import (
    ENDLESS,
    ENVIRONMENT,
    OVAL,
    QUICK,
    QUICK_FIT,
    assert_goes_as_undisturbed,
    eventually,
)
from support.runs import BUILD, kerato, outputs
from support.slurm import Slurm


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
    def start(limits=None, **settings):
        idle.environment = {**ENVIRONMENT, **slurm.environment}
        jobs = {"executor": "slurm", "checkpoint_seconds": 0.2}
        return idle.configure(
            jobs=jobs, limits=limits or {}, slurm={"partition": "lab", "poll_seconds": 0.3, **settings}
        ).start()

    return start


def sweep(daemon, base, ends):
    return daemon.request("POST", "sweeps", 201, json={"base": base, "vary": {"time.end": ends}}).json()


def log(daemon, id):
    return daemon.get(f"jobs/{id}/log").text


def resumed_job(daemon):
    return next((id for id in daemon.ids("state=running") if "resumes" in log(daemon, id)), None)


def write_script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def wrap(slurm, folder, command, rest):
    """Has the daemon's `command` run the real one, with `rest` after it in the script."""
    write_script(folder / command, f'{shutil.which(command)} "$@" {rest}')
    slurm.environment["PATH"] = f"{folder}:{slurm.environment['PATH']}"


def gated_solver(folder):
    """A solver that waits on its node until there is a file `gate` beside it."""
    return write_script(
        folder / "solver", f'until [ -e {folder}/gate ]; do sleep 0.05; done\nexec {BUILD}/kerato "$@"'
    )


def test_a_sweep_gives_the_local_bytes_through_a_lost_node_a_requeue_and_a_restart(slurm, server, solve):
    daemon = server()
    made = sweep(daemon, {**ENDLESS, "name": "$(touch hacked); `touch hacked`"}, [3000, 3001, 0.1, 0.2, 0.3])
    first, second, *short = made["jobs"]
    eventually(lambda: min(daemon.job(id)["t"] for id in (first, second)) > 1)
    eventually(lambda: len(list(daemon.data.glob("jobs/[12]/checkpoint.json"))) == 2)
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

    server()
    for _ in range(2):  # one node is left, and Slurm chooses who has it first
        id = eventually(lambda: resumed_job(daemon))
        assert_goes_as_undisturbed(daemon, id, solve)
    assert daemon.outcome(f"sweeps/{made['id']}")["counts"]["succeeded"] == len(short)
    slurm.launch("n1")  # no sooner, or its clearing up may also end the task's next start
    assert len(slurm.tasks()) == 5 and len({task.split("_")[0] for task, *_ in slurm.tasks()}) == 2
    assert [log(daemon, id).count("resumes") for id in made["jobs"]] == [1, 1, 0, 0, 0]
    for id in short:
        assert outputs(daemon.data / "jobs" / id) == outputs(solve(daemon.job(id)["spec"]).folder)
    assert not list(daemon.data.rglob("hacked"))


def test_cancelling_and_deleting_reach_slurm_and_its_limits_are_kept(slurm, server):
    habits = {"SQUEUE_PARTITION": "another", "SBATCH_CONSTRAINT": "none", "SBATCH_WAIT": "1"}
    slurm.environment.update(habits)
    daemon = server(submitted_jobs=3)
    for name in habits:
        del slurm.environment[name]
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


def test_an_unreachable_controller_delays_jobs_and_fails_none(slurm, server, tmp_path):
    daemon = server(solver=gated_solver(tmp_path))
    early = daemon.submit()["id"]
    eventually(lambda: daemon.job(early)["state"] == "running" and slurm.pids_on("n1") + slurm.pids_on("n2"))
    slurm.end("controller")
    late = daemon.submit()["id"]
    assert "Unable to contact" in eventually(lambda: daemon.get("status").json()["paused"])
    (tmp_path / "gate").touch()
    assert daemon.outcome(f"jobs/{early}")["state"] == "succeeded" and daemon.job(late)["state"] == "queued"
    slurm.launch("controller")
    assert daemon.outcome(f"jobs/{late}")["state"] == "succeeded" and log(daemon, late).count("starts") == 1
    eventually(lambda: daemon.get("status").json()["paused"] is None)


def test_a_fit_gives_the_local_result_beside_a_job(slurm, server, tmp_path):
    daemon = server()
    name = "$(touch hacked) x=1.csv"
    id, job = daemon.fit(query=f"{QUICK_FIT}&file={name}")["id"], daemon.submit()["id"]
    assert daemon.outcome(f"fits/{id}")["state"] == daemon.outcome(f"jobs/{job}")["state"] == "succeeded"
    (tmp_path / name).write_text(OVAL)
    kerato("fit", tmp_path / name, "-o", tmp_path / "fit", *QUICK_FIT.split("&"))
    assert daemon.get(f"fits/{id}/fit.json").content == (tmp_path / "fit/fit.json").read_bytes()
    assert len(slurm.tasks()) == 2 and not list(daemon.data.rglob("hacked"))


def test_a_submission_whose_answer_is_lost_is_not_repeated(slurm, server, tmp_path):
    wrap(slurm, tmp_path, "sbatch", '; echo "Socket timed out"; exit 1')
    daemon = server()
    assert daemon.outcome(f"jobs/{daemon.submit()['id']}")["state"] == "succeeded" and len(slurm.tasks()) == 1


def test_a_job_goes_on_after_its_time_limit(slurm, server, solve):
    daemon = server()
    id = daemon.running(ENDLESS)
    ((task, *_),) = slurm.tasks()
    slurm.ask("scancel", "--batch", "--signal=TERM", task)  # as at the limit, which is a minute at the least
    eventually(lambda: resumed_job(daemon))
    assert_goes_as_undisturbed(daemon, id, solve)
    assert len(slurm.tasks()) == 2 and "try 1" not in log(daemon, id)


@pytest.mark.parametrize(
    "printed, reason",
    [("32512", "cannot run kerato"), ("127:0", "cannot run kerato"), ("6:0", "disk"), ("N/A", '"N/A"')],
)
def test_an_obstacle_pauses_the_queue_however_its_exit_code_is_printed(
    slurm, server, tmp_path, printed, reason
):
    wrap(slurm, tmp_path, "squeue", f"| sed 's,|FAILED|[^|]*|,|FAILED|{printed}|,'")
    daemon = server(solver="/bin/false")
    id = daemon.submit()["id"]
    assert reason in eventually(lambda: daemon.get("status").json()["paused"])
    assert daemon.job(id)["error"] is None and "try 1" not in log(daemon, id)


@pytest.mark.parametrize("limit, ending", [(1000, "succeeded"), (500, "failed")])
def test_a_job_that_runs_out_of_memory_gets_more_up_to_the_limit(slurm, server, tmp_path, limit, ending):
    """This cluster has no cgroups, so a script plays a solver that needs 600 MB, and another tells of it."""
    wrap(slurm, tmp_path, "squeue", "| sed 's,|FAILED|,|OUT_OF_MEMORY|,'")
    solver = write_script(
        tmp_path / "solver", f'[ "$SLURM_MEM_PER_NODE" -ge 600 ] && exec {BUILD}/kerato "$@"'
    )
    daemon = server(limits={"memory_mb": limit}, solver=solver, job_memory_mb=100)
    job = daemon.outcome(f"jobs/{daemon.submit()['id']}")
    assert sorted(int(task[3].rstrip("M")) for task in slurm.tasks()) == [100, 200, 400, min(800, limit)]
    assert job["state"] == ending and "the next try asks for 400 MB" in log(daemon, job["id"])
    assert ending == "succeeded" or "limits.memory_mb" in job["error"]["message"]


def test_what_the_cluster_cannot_do_is_told(slurm, server):
    daemon = server(partition="nowhere")
    id = daemon.submit(QUICK)["id"]
    assert "partition" in eventually(lambda: daemon.get("status").json()["paused"])
    daemon.stop()
    assert "Memory specification" in server(job_memory_mb=5000).outcome(f"jobs/{id}")["error"]["message"]
    daemon.stop()
    id = server(solver="/nowhere/kerato").submit()["id"]
    assert "cannot run kerato" in eventually(lambda: daemon.get("status").json()["paused"])
    assert daemon.job(id)["error"] is None and "/nowhere/kerato" in log(daemon, id)
    daemon.stop()
    assert "try 3 of 3" in server(solver="/bin/false").outcome(f"jobs/{id}")["error"]["message"]


@pytest.mark.parametrize("how", [(), ("State=SpecialExit",)])
def test_a_job_that_is_requeued_and_held_is_queued_and_told(slurm, server, solve, how):
    daemon = server()
    id = daemon.running(ENDLESS)
    ((task, *_),) = slurm.tasks()
    slurm.ask("scontrol", "requeuehold", *how, task)
    assert "holds job" in eventually(lambda: daemon.get("status").json()["paused"])
    assert daemon.job(id)["state"] == "queued"
    slurm.ask("scontrol", "release", task)
    slurm.release(task)
    eventually(lambda: resumed_job(daemon))
    assert_goes_as_undisturbed(daemon, id, solve)


def test_a_full_controller_gets_smaller_arrays_and_is_told(slurm, server):
    slurm.end("controller")
    with open(slurm.environment["SLURM_CONF"], "a") as settings:
        settings.write("MaxJobCount=3\n")
    slurm.launch("controller")
    daemon = server()
    sweep(daemon, ENDLESS, [3000, 3001, 3002, 3003, 3004])
    eventually(lambda: "MaxJobCount" in (daemon.get("status").json()["paused"] or ""))
    assert 1 <= len(slurm.tasks()) <= 3 and not daemon.ids("state=failed")


def test_a_held_job_is_told_and_its_start_is_seen_between_polls(slurm, server):
    slurm.ask("scontrol", "update", "PartitionName=lab", "State=DOWN")
    daemon = server()
    id = daemon.submit(ENDLESS)["id"]
    assert "PartitionDown" in eventually(lambda: daemon.get("status").json()["paused"])
    daemon.stop()
    server(poll_seconds=3600)
    eventually(lambda: daemon.get("status").json()["paused"])
    slurm.ask("scontrol", "update", "PartitionName=lab", "State=UP")
    eventually(
        lambda: daemon.job(id)["state"] == "running" and daemon.job(id)["times"]["running_seconds"] > 0
    )

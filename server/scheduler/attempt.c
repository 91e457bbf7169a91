#include "scheduler/attempt.h"

#include "cli/status.h"
#include "common/clock.h"
#include "common/process.h"
#include "runs/folder.h"
#include "runs/judge.h"
#include "scheduler/solver.h"
#include "store/announcing.h"

#include <signal.h>
#include <sys/wait.h>

static const double POLL_SECONDS = 0.1, ANNOUNCE_SECONDS = 0.25;

/* How long a solver may take to reach a checkpoint once it is asked to stop. */
static const double GRACE_SECONDS = 5;

typedef struct {
    int status;     /* from waitpid */
    bool signalled; /* we sent it a signal */
    kerato_error exceeded;
} exit_report;

static exit_report watch_solver(const attempt *a, solver_process *process, const char *folder,
                                job_progress *progress) {
    exit_report report = {0};
    gint64 allowance = a->job->disk_allowance;
    double began = steady_clock() - progress->seconds, announced = 0, kill_at = INFINITY,
           announced_position = -1;
    for (bool ended = false; !ended;) {
        ended = solver_wait(process, POLL_SECONDS, &report.status);
        double now = steady_clock();
        json_decref(read_status(folder, progress));
        progress->seconds = now - began;
        store_set_progress(a->store, a->job->id, progress);
        if (ended)
            break;
        if (progress->position != announced_position && now - announced >= ANNOUNCE_SECONDS) {
            store_announce(a->store, a->job->id);
            announced = now;
            announced_position = progress->position;
        }
        if (!report.signalled && (*a->stop != KEEP_GOING ||
                                  exceeds_limit(a->store, a->job->id, progress, resident_bytes(process->pid),
                                                &allowance, &report.exceeded))) {
            kill(process->pid, SIGTERM);
            report.signalled = true;
            kill_at = now + GRACE_SECONDS;
        }
        if (report.signalled && (*a->stop == STOP_AT_ONCE || now > kill_at))
            kill(process->pid, SIGKILL);
    }
    return report;
}

outage attempt_job(const attempt *a, verdict *v, kerato_error *cause) {
    const config *settings = a->store->config;
    g_autofree char *folder = job_folder(settings->data, a->job->id);
    *v = (verdict){.state = QUEUED, .crashes = a->job->crashes, .progress = a->job->progress};
    work_kind kind = a->job->progress.kind;
    gint64 checkpoint_before = checkpoint_mark(folder, kind);
    solver_process process;
    if (!solver_start(&process, a->program, folder, a->job, a->threads, settings->checkpoint_seconds, cause))
        return cause->code == KERATO_DISK_FULL ? DISK_FULL : CANNOT_START;
    bool synced = sync_spec(folder, kind, cause);
    if (!synced)
        kill(process.pid, SIGKILL);
    exit_report report = watch_solver(a, &process, folder, &v->progress);
    int code = WIFEXITED(report.status) ? WEXITSTATUS(report.status) : -1;
    outage found = NO_OUTAGE;
    if (!synced) {
        found = cause->code == KERATO_DISK_FULL ? DISK_FULL : CANNOT_START;
    } else if (code == EXIT_BUSY) {
        found = FOLDER_BUSY;
    } else if (code == EXIT_DISK_FULL) {
        fail(cause, KERATO_DISK_FULL, "the disk is full");
        found = DISK_FULL;
    } else if (!read_ending(v, folder)) {
        if (report.exceeded.code != KERATO_OK)
            fail_job(v, folder, report.exceeded.message, report.exceeded.remedy);
        else if (!report.signalled && code != EXIT_STOPPED &&
                 !(WIFSIGNALED(report.status) && WTERMSIG(report.status) == SIGTERM))
            count_crash(v, folder, report.status, NULL, checkpoint_mark(folder, kind) > checkpoint_before);
    }
    v->disk_bytes = folder_bytes(folder);
    return found;
}

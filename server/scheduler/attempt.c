#include "scheduler/attempt.h"

#include "base/files.h"
#include "cli/status.h"
#include "common/clock.h"
#include "folder/layout.h"
#include "scheduler/solver.h"

#include <signal.h>
#include <sys/wait.h>

enum { MOST_CRASHES = 3 };

static const double POLL_SECONDS = 0.1, ANNOUNCE_SECONDS = 0.25;

/* How long a solver may take to reach a checkpoint once it is asked to stop. */
static const double GRACE_SECONDS = 5;

static bool exceeds_limit(const attempt *a, const solver_process *process, const char *folder,
                          const job_progress *progress, gint64 *allowance, kerato_error *breach) {
    const config *limits = a->store->config;
    gint64 bytes = folder_bytes(folder);
    if (progress->seconds > limits->wall_seconds) {
        fail(breach, KERATO_STOPPED, "at t = %g the job had run for longer than limits.wall_seconds, %g",
             progress->t, limits->wall_seconds);
        suggest(breach, "Lower time.end or raise numerics.spacing.");
    } else if (solver_memory(process) > limits->memory_mb * MEGABYTE) {
        fail(breach, KERATO_STOPPED, "at t = %g the job took more memory than limits.memory_mb, %g",
             progress->t, limits->memory_mb);
        suggest(breach, "Raise numerics.spacing, or use the contour method.");
    } else if (bytes > *allowance && !store_reserve(a->store, a->job->id, bytes, allowance)) {
        fail(breach, KERATO_STOPPED, "at t = %g the job took its owner past limits.disk_mb, %g", progress->t,
             limits->disk_mb);
        suggest(breach, "Delete some jobs, or raise output.frame_interval.");
    }
    return breach->code != KERATO_OK;
}

typedef struct {
    int status;   /* from waitpid */
    bool ordered; /* we sent it a signal */
    kerato_error breach;
} exit_report;

static exit_report watch(const attempt *a, solver_process *process, const char *folder,
                         job_progress *progress) {
    exit_report report = {0};
    gint64 allowance = a->job->disk_allowance;
    double began = steady_clock() - progress->seconds, announced = 0, kill_at = INFINITY, announced_t = -1;
    for (bool ended = false; !ended;) {
        ended = solver_wait(process, POLL_SECONDS, &report.status);
        double now = steady_clock();
        json_decref(read_status(folder, progress));
        progress->seconds = now - began;
        store_set_progress(a->store, a->job->id, progress);
        if (ended)
            break;
        if (progress->t != announced_t && now - announced >= ANNOUNCE_SECONDS) {
            store_announce(a->store, a->job->id);
            announced = now;
            announced_t = progress->t;
        }
        if (!report.ordered && (*a->order != KEEP_GOING ||
                                exceeds_limit(a, process, folder, progress, &allowance, &report.breach))) {
            kill(process->pid, SIGTERM);
            report.ordered = true;
            kill_at = now + GRACE_SECONDS;
        }
        if (report.ordered && (*a->order == STOP_AT_ONCE || now > kill_at))
            kill(process->pid, SIGKILL);
    }
    return report;
}

static void condemn(verdict *v, const char *folder, const char *message, const char *remedy) {
    g_autoptr(json_t) error = json_pack("{ss ss}", "message", message, "remedy", remedy);
    v->state = FAILED;
    v->error = json_compact(error);
    if (folder)
        note_in_log(folder, message);
}

/* A long job may be killed now and then. Only crashes that bring it no further add up. */
static void count_crash(verdict *v, const char *folder, int status, bool progressed) {
    v->crashes = progressed ? 1 : v->crashes + 1;
    g_autofree char *how =
        WIFSIGNALED(status)
            ? g_strdup_printf("was ended by signal %d (%s)", WTERMSIG(status), sigdescr_np(WTERMSIG(status)))
            : g_strdup_printf("exited with status %d", WEXITSTATUS(status));
    g_autofree char *message = g_strdup_printf("the solver %s near t = %g, on try %d of %d", how,
                                               v->progress.t, v->crashes, MOST_CRASHES);
    if (v->crashes >= MOST_CRASHES)
        condemn(v, folder, message,
                "Read the job's log. Signal 9 often means that the machine ran out of memory.");
    else
        note_in_log(folder, message);
}

/* Returns false if the folder does not say that the run reached an end of its own. */
static bool read_ending(verdict *v, const char *folder) {
    g_autofree char *path = path_in(folder, "summary.json");
    g_autoptr(json_t) status = read_status(folder, &v->progress), summary = read_json(path, NULL);
    const json_t *error = json_object_get(status, "error");
    if (g_strcmp0(string_at(status, "state"), "finished") == 0 && json_is_object(summary)) {
        v->state = SUCCEEDED;
        v->summary = json_compact(summary);
    } else if (string_at(error, "message") && string_at(error, "remedy")) {
        condemn(v, NULL, string_at(error, "message"), string_at(error, "remedy"));
    }
    return v->state != QUEUED;
}

obstacle attempt_job(const attempt *a, verdict *v, kerato_error *cause) {
    const config *settings = a->store->config;
    g_autofree char *folder = job_folder(settings->data, a->job->id);
    *v = (verdict){.state = QUEUED, .crashes = a->job->crashes, .progress = a->job->progress};
    gint64 checkpoint_before = time_of_file(folder, "checkpoint.json");
    solver_process process;
    if (!solver_start(&process, a->program, folder, a->job->spec, a->threads, settings->checkpoint_seconds,
                      cause))
        return cause->code == KERATO_DISK_FULL ? DISK_FULL : CANNOT_START;
    exit_report report = watch(a, &process, folder, &v->progress);
    int code = WIFEXITED(report.status) ? WEXITSTATUS(report.status) : -1;
    obstacle found = NO_OBSTACLE;
    if (code == EXIT_BUSY) {
        found = FOLDER_BUSY;
    } else if (code == EXIT_DISK_FULL) {
        fail(cause, KERATO_DISK_FULL, "the disk is full");
        found = DISK_FULL;
    } else if (!read_ending(v, folder)) {
        if (report.breach.code != KERATO_OK)
            condemn(v, folder, report.breach.message, report.breach.remedy);
        else if (!report.ordered && code != EXIT_STOPPED &&
                 !(WIFSIGNALED(report.status) && WTERMSIG(report.status) == SIGTERM))
            count_crash(v, folder, report.status,
                        time_of_file(folder, "checkpoint.json") > checkpoint_before);
    }
    v->disk_bytes = folder_bytes(folder);
    return found;
}

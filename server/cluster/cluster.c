#include "cluster/cluster.h"

#include "cli/status.h"
#include "cluster/batches.h"
#include "common/clock.h"
#include "common/log.h"
#include "io/system/files.h"
#include "runs/folder.h"
#include "runs/judge.h"
#include "store/announcing.h"
#include "store/quota.h"

#include <sys/wait.h>

/* Run folders are read this often, and the controller is asked no more often however many jobs arrive. */
static const double FOLDER_POLL_SECONDS = 0.5;

/* An array whose sbatch got no answer may still turn up for this long after the controller is back. */
static const double ABSENT_SECONDS = 10;

/* After an outage on the nodes, submissions rest for a time that doubles. */
static const double FIRST_DELAY = 5, LONGEST_DELAY = 600;

/* What is known of a placement beyond its row. A restart may forget it. */
typedef struct {
    double absent_since, announced_position;
    gint64 status_time;   /* of its status.json when it was last seen queued, plus one */
    bool seen, cancelled; /* Slurm has listed it; we have cancelled it */
    kerato_error exceeded;
} task_notes;

struct cluster {
    store *store;
    slurm slurm;
    batcher batcher;
    GHashTable *notes;   /* by job */
    kerato_error outage; /* on the nodes, which keeps any job from running */
    double retry_at, delay;
    kerato_error hold_reason; /* why Slurm will not start some job */
    pthread_t thread;
    atomic_bool stopping, held, woken;

    pthread_mutex_t lock; /* guards `pause_reason` */
    pthread_cond_t stopped;
    char pause_reason[700];
};

static task_notes *notes_of(cluster *c, job_id id) {
    if (!g_hash_table_contains(c->notes, &id))
        g_hash_table_insert(c->notes, g_memdup2(&id, sizeof id), g_new0(task_notes, 1));
    return g_hash_table_lookup(c->notes, &id);
}

static job_progress progress_of(const placement *p, const char *folder) {
    job_progress progress = p->progress;
    g_autoptr(json_t) status = read_status(folder, &progress);
    if (p->state == RUNNING)
        progress.seconds += seconds_of_try(stamp_of(status), p->claimed);
    return progress;
}

static int exit_code(const slurm_task *task) {
    return g_str_equal(task->state, "FAILED") && WIFEXITED(task->status) ? WEXITSTATUS(task->status) : 0;
}

/* Whether an end is one that any job would meet. If so, submissions rest. */
static bool meets_outage(cluster *c, const slurm_task *task) {
    enum { CANNOT_RUN = 126, NO_SUCH_PROGRAM = 127 }; /* as the shell has them */
    int code = exit_code(task);
    if (g_str_equal(task->state, "FAILED") && task->status == UNREADABLE_STATUS)
        fail(&c->outage, KERATO_IO,
             "a task failed, and squeue gives it the exit code \"%s\", which Kerato cannot read",
             task->exit_code);
    else if (code == CANNOT_RUN || code == NO_SUCH_PROGRAM)
        fail(
            &c->outage, KERATO_IO,
            "the nodes cannot run kerato; check slurm.solver, kerato-tools beside it, and their libraries there");
    else if (code == EXIT_DISK_FULL)
        fail(&c->outage, KERATO_DISK_FULL, "the nodes find the disk or its quota full");
    else if (code == EXIT_BUSY)
        fail(&c->outage, KERATO_BUSY, "an earlier solver still holds a job's folder");
    else
        return false;
    if (steady_clock() >= c->retry_at) {
        c->delay = CLAMP(2 * c->delay, FIRST_DELAY, code == EXIT_BUSY ? FIRST_DELAY : LONGEST_DELAY);
        c->retry_at = steady_clock() + c->delay;
    }
    return true;
}

/* Whether an end is the job's own fault. */
static bool is_crash(const slurm_task *task, bool progressed) {
    if (g_str_equal(task->state, "PREEMPTED") || g_str_equal(task->state, "NODE_FAIL") ||
        g_str_equal(task->state, "BOOT_FAIL"))
        return false;
    return !(progressed && (exit_code(task) == EXIT_STOPPED || g_str_equal(task->state, "TIMEOUT")));
}

/* For a task that has ended unasked, before its run did. Where Slurm does not hold tasks to their memory by
 * cgroups, running out of it shows only as signal 9. */
static void judge_task(cluster *c, job_id id, const slurm_task *task, bool progressed, verdict *v) {
    const config *settings = c->store->config;
    g_autofree char *folder = job_folder(settings->data, id);
    if (meets_outage(c, task))
        return;
    bool out_of_memory = g_str_equal(task->state, "OUT_OF_MEMORY");
    bool killed =
        g_str_equal(task->state, "FAILED") && WIFSIGNALED(task->status) && WTERMSIG(task->status) == SIGKILL;
    int megabytes = out_of_memory || killed ? raise_memory(&c->batcher, id) : 0;
    if (out_of_memory && megabytes > 0) {
        g_autofree char *note =
            g_strdup_printf("the solver ran out of memory in Slurm near %s; the next try asks for %d MB",
                            place_of(&v->progress).text, megabytes);
        note_in_log(folder, note);
    } else if (out_of_memory) {
        g_autofree char *message = g_strdup_printf(
            "at %s the %s ran out of memory in Slurm, with all that limits.memory_mb allows, %g",
            place_of(&v->progress).text, KINDS[v->progress.kind].name, settings->memory_mb);
        fail_job(v, folder, message, "Make it smaller, or have an admin raise that limit.");
    } else if (is_crash(task, progressed)) {
        count_crash(v, folder, task->status, task->state, progressed);
    }
}

/* `task` is NULL if Slurm has forgotten it, or has not been asked. */
static void end_placement(cluster *c, const placement *p, const slurm_task *task) {
    const task_notes *w = notes_of(c, p->id);
    g_assert(!task || is_finished(task));
    g_autofree char *folder = job_folder(c->store->config->data, p->id);
    g_auto(verdict) v = {.state = QUEUED,
                         .crashes = p->crashes,
                         .progress = progress_of(p, folder),
                         .disk_bytes = folder_bytes(folder)};
    bool progressed = checkpoint_mark(folder, p->progress.kind) != p->checkpoint;
    if (!is_over(p->state) && !read_ending(&v, folder)) {
        if (w->exceeded.code != KERATO_OK)
            fail_job(&v, folder, w->exceeded.message, w->exceeded.remedy);
        else if (task && !w->cancelled && !p->cancel_requested)
            judge_task(c, p->id, task, progressed, &v);
    }
    c->delay = v.state == SUCCEEDED ? 0 : c->delay;
    if (!store_unplace(c->store, p->id, &v, NULL))
        return;
    log_line("%s %" G_GINT64_FORMAT " leaves Slurm at %s: %s", KINDS[v.progress.kind].name, p->id,
             place_of(&v.progress).text, v.state == QUEUED ? "unfinished" : STATE_NAMES[v.state]);
    store_set_progress(c->store, p->id, NULL);
    g_hash_table_remove(c->notes, &p->id);
    if (v.state != QUEUED || is_over(p->state) || p->cancel_requested)
        g_hash_table_remove(c->batcher.megabytes, &p->id);
    c->woken = true;
}

/* By the run folder alone, so that jobs can be watched and can finish while the controller is away. */
static void follow_folder(cluster *c, const placement *p) {
    g_autofree char *folder = job_folder(c->store->config->data, p->id);
    g_auto(verdict) v = {.state = QUEUED, .progress.kind = p->progress.kind};
    task_notes *w = notes_of(c, p->id);
    if (read_ending(&v, folder) && v.state == SUCCEEDED) {
        end_placement(c, p, NULL);
        return;
    }
    job_progress progress = progress_of(p, folder);
    gint64 allowance = p->disk_bytes;
    store_set_progress(c->store, p->id, &progress);
    if (progress.position != w->announced_position)
        store_announce(c->store, p->id);
    w->announced_position = progress.position;
    w->status_time = 0;
    if (w->exceeded.code == KERATO_OK &&
        exceeds_limit(c->store, p->id, &progress, 0, &allowance, &w->exceeded))
        c->woken = true;
}

/* A job that writes its status has started, whatever the controller said last. */
static void detect_start(cluster *c, const placement *p) {
    g_autofree char *folder = job_folder(c->store->config->data, p->id);
    task_notes *w = notes_of(c, p->id);
    gint64 before = w->status_time;
    w->status_time = time_of_file(folder, "status.json") + 1;
    if ((before > 0 && w->status_time != before) ||
        time_of_file(folder, KINDS[p->progress.kind].process->result) > 0)
        store_begin(c->store, p->id, NULL);
}

static void add_to_cancel(GPtrArray *to_cancel, const slurm_task *task) {
    if (!is_finished(task) && !g_str_equal(task->state, "COMPLETING"))
        g_ptr_array_add(to_cancel, g_strdup_printf("%s_%d", task->array, task->task));
}

static void follow_task(cluster *c, const placement *p, const slurm_task *task, GPtrArray *to_cancel) {
    task_notes *w = notes_of(c, p->id);
    if (!task && w->absent_since == 0)
        w->absent_since = steady_clock();
    if (task ? is_finished(task) : w->seen || steady_clock() - w->absent_since > ABSENT_SECONDS) {
        end_placement(c, p, task);
        return;
    }
    if (!task)
        return;
    w->seen = true;
    g_autofree char *folder = job_folder(c->store->config->data, p->id);
    if (is_over(p->state) || p->cancel_requested || w->exceeded.code != KERATO_OK) {
        w->cancelled = true;
        add_to_cancel(to_cancel, task);
    } else if (p->state == QUEUED && g_str_equal(task->state, "RUNNING")) {
        store_begin(c->store, p->id, NULL);
    } else if (p->state == RUNNING && is_waiting(task)) { /* Slurm has requeued it */
        job_progress progress = progress_of(p, folder);
        store_requeue(c->store, p->id, &progress, (status_stamp){0}, NULL);
        store_announce(c->store, p->id);
    } else if (is_held(task)) {
        fail(&c->hold_reason, KERATO_BUSY,
             "Slurm holds job %" G_GINT64_FORMAT " back, as its task %s_%d, for the reason %s", p->id,
             task->array, task->task, task->reason);
    }
}

/* One question for all jobs, and one scancel. */
static bool ask_controller(cluster *c, const GArray *placements, kerato_error *error) {
    g_autoptr(GHashTable) tasks = slurm_tasks(&c->slurm, error);
    g_autoptr(GPtrArray) to_cancel = g_ptr_array_new_with_free_func(g_free);
    if (!tasks)
        return false;
    for (guint k = 0; k < placements->len; k++) {
        const placement *p = &g_array_index(placements, placement, k);
        g_autofree char *key = g_strdup_printf("%s %d", p->batch, p->task);
        follow_task(c, p, g_hash_table_lookup(tasks, key), to_cancel);
        g_hash_table_remove(tasks, key);
    }
    /* Pending tasks that the database does not know, as after a restore. A running one ends by itself. */
    GHashTableIter rest;
    g_hash_table_iter_init(&rest, tasks);
    for (void *task = NULL; g_hash_table_iter_next(&rest, NULL, &task);)
        if (is_waiting(task))
            add_to_cancel(to_cancel, task);
    if (to_cancel->len > 0)
        c->woken = true;
    return to_cancel->len == 0 || slurm_cancel(&c->slurm, to_cancel, error);
}

static void set_pause_reason(cluster *c, const kerato_error *cause) {
    HOLD(&c->lock);
    bool changed = !cause != !*c->pause_reason;
    c->pause_reason[0] = '\0';
    if (cause)
        g_snprintf(c->pause_reason, sizeof c->pause_reason,
                   "%s. Jobs go on by themselves once that is mended.", cause->message);
    if (changed)
        store_announce_pause(c->store, c->pause_reason);
}

static void talk_to_controller(cluster *c, bool first) {
    kerato_error error;
    job_tally tally = {0};
    g_autoptr(GArray) placements = store_placements(c->store, &error);
    bool ok = placements && store_tally(c->store, NULL, &tally, &error);
    if (ok)
        remove_spent_batches(&c->batcher, placements);
    c->hold_reason.code = KERATO_OK;
    ok = ok && ((placements->len == 0 && !first) || ask_controller(c, placements, &error));
    if (ok && steady_clock() < c->retry_at)
        ok = fail(&error, c->outage.code, "%s", c->outage.message);
    ok = ok && (c->held || c->store->config->workers == 0 || tally.jobs[QUEUED] == 0 ||
                submit_batches(&c->batcher, &error));
    if (ok)
        error = c->hold_reason;
    if (!c->stopping)
        set_pause_reason(c, error.code != KERATO_OK ? &error : NULL);
}

static bool sleep_unless_stopped(cluster *c) {
    double deadline = steady_clock() + fmin(FOLDER_POLL_SECONDS, c->store->config->poll_seconds);
    HOLD(&c->lock);
    while (!c->stopping && wait_until(&c->stopped, &c->lock, deadline))
        continue;
    return !c->stopping;
}

static void *follow_cluster(void *argument) {
    cluster *c = argument;
    double due = 0;
    do {
        g_autoptr(GArray) placements = store_placements(c->store, NULL);
        for (guint k = 0; placements && k < placements->len; k++) {
            const placement *p = &g_array_index(placements, placement, k);
            if (p->state == RUNNING)
                follow_folder(c, p);
            else if (p->state == QUEUED)
                detect_start(c, p);
        }
        if (atomic_exchange(&c->woken, false) || steady_clock() >= due) {
            talk_to_controller(c, due == 0);
            due = steady_clock() + c->store->config->poll_seconds;
        }
    } while (sleep_unless_stopped(c));
    return NULL;
}

cluster *cluster_start(store *s, const char *program) {
    cluster *c = g_new(cluster, 1);
    *c = (cluster){s,
                   {s->config, &c->stopping, ""},
                   {s,
                    &c->slurm,
                    program,
                    batches_folder(s->config->data),
                    {0},
                    0,
                    g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL)},
                   g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free),
                   .held = true};
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, c->batcher.folder, -1);
    g_snprintf(c->slurm.prefix, sizeof c->slurm.prefix, "kerato-%.8s-", digest);
    pthread_mutex_init(&c->lock, NULL);
    condition_init(&c->stopped);
    if (pthread_create(&c->thread, NULL, follow_cluster, c) != 0)
        g_error("cannot start the thread for Slurm");
    return c;
}

void cluster_stop(cluster *c) {
    pthread_mutex_lock(&c->lock);
    c->stopping = true;
    pthread_cond_broadcast(&c->stopped);
    pthread_mutex_unlock(&c->lock);
    pthread_join(c->thread, NULL);
}

void cluster_free(cluster *c) {
    g_hash_table_unref(c->notes);
    g_hash_table_unref(c->batcher.megabytes);
    g_free(c->batcher.folder);
    g_free(c);
}

void cluster_wake(cluster *c) {
    c->woken = true;
}

void cluster_hold(cluster *c, bool held) {
    if (atomic_exchange(&c->held, held) != held)
        c->woken = true;
}

void cluster_pause_reason(cluster *c, char *text, size_t size) {
    HOLD(&c->lock);
    g_strlcpy(text, c->pause_reason, size);
}

bool cluster_take_jobs_back(store *s, kerato_error *error) {
    g_autofree char *folder = batches_folder(s->config->data);
    int count = store_forget_placements(s, error);
    if (count < 0)
        return false;
    remove_tree(folder, NULL);
    if (count > 0)
        log_line(
            "%d jobs were with Slurm, and now run here; any that still runs there keeps its folder until it ends",
            count);
    return true;
}

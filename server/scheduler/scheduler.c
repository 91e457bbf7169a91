#include "scheduler/scheduler.h"

#include "cluster/cluster.h"
#include "common/clock.h"
#include "common/disk.h"
#include "common/log.h"
#include "io/system/cores.h"
#include "runs/folder.h"
#include "scheduler/attempt.h"
#include "store/announcing.h"
#include "store/jobs.h"
#include "store/lookup.h"
#include "store/placements.h"
#include "store/quota.h"
#include "store/reserve.h"

/* After an outage the queue pauses for this long, and then tries again. */
static const double RETRY_SECONDS = 3;
static const double JANITOR_SECONDS = 1;

typedef struct {
    scheduler *scheduler;
    pthread_t thread;
    job_id job; /* 0 when idle */
    atomic_int stop;
} worker;

struct scheduler {
    store *store;
    exports *exports;
    char *program;
    worker *workers;
    cluster *cluster; /* in place of the workers, or NULL */
    pthread_t janitor;
    bool recovered; /* the jobs that the last daemon left are queued again; until then the queue is paused */
    pthread_mutex_t claiming; /* held from marking a job as running until a worker bears its id */

    pthread_mutex_t lock; /* guards the rest, and each worker's job */
    pthread_cond_t work, released;
    scheduler_status status;
    double retry_at;
    long wake_count;
    bool stopping;
};

static void request_stop(worker *w, stop_request wanted) {
    if (w->stop < (int)wanted)
        w->stop = (int)wanted;
}

/* With the lock held. An empty reason resumes the queue. */
static void set_pause(scheduler *s, const char *reason) {
    bool changed = !*reason != !*s->status.pause;
    g_strlcpy(s->status.pause, reason, sizeof s->status.pause);
    if (!changed)
        return;
    store_announce_pause(s->store, reason);
    s->wake_count++;
    pthread_cond_broadcast(&s->work);
}

static void pause_for(scheduler *s, const kerato_error *cause) {
    g_autofree char *reason =
        g_strdup_printf("%s. Jobs go on by themselves once that is mended.", cause->message);
    HOLD(&s->lock);
    s->retry_at = steady_clock() + RETRY_SECONDS;
    set_pause(s, reason);
}

/* Returns false if the scheduler stops first. */
static bool sleep_unless_stopped(scheduler *s, double seconds) {
    double deadline = steady_clock() + seconds;
    HOLD(&s->lock);
    while (!s->stopping && wait_until(&s->released, &s->lock, deadline))
        continue;
    return !s->stopping;
}

/* Waits until there may be a job. `idle_since` is the wake count when the queue was last found empty.
 */
static bool await_work(scheduler *s, long idle_since, long *wake_count) {
    HOLD(&s->lock);
    while (!s->stopping && (*s->status.pause || s->wake_count == idle_since))
        pthread_cond_wait(&s->work, &s->lock);
    *wake_count = s->wake_count;
    return !s->stopping;
}

static void assign(worker *w, job_id id) {
    scheduler *s = w->scheduler;
    HOLD(&s->lock);
    g_assert((w->job == 0) != (id == 0));
    w->job = id;
    w->stop = s->stopping ? STOP_AT_CHECKPOINT : KEEP_GOING;
    s->status.busy += id ? 1 : -1;
    g_assert(s->status.busy >= 0 && s->status.busy <= s->status.workers);
    pthread_cond_broadcast(&s->released);
}

static bool claim_job(worker *w, claim *job) {
    scheduler *s = w->scheduler;
    kerato_error error;
    HOLD(&s->claiming);
    if (!store_claim(s->store, job, &error))
        pause_for(s, &error);
    if (job->id)
        assign(w, job->id);
    return job->id;
}

static void work_on(worker *w, const claim *job) {
    scheduler *s = w->scheduler;
    g_auto(verdict) v = {0};
    kerato_error cause;
    outage found =
        attempt_job(&(attempt){s->store, s->program, s->status.threads_each, job, &w->stop}, &v, &cause);
    if (found == FOLDER_BUSY) /* a solver of the last daemon, in its last moments */
        sleep_unless_stopped(s, 0.5);
    else if (found != NO_OUTAGE)
        pause_for(s, &cause);
    /* If the verdict cannot be stored before the daemon stops, the next one finds it in the run folder. */
    for (bool stored = false; !stored;) {
        stored = store_release(s->store, job->id, &v, &cause);
        if (!stored)
            pause_for(s, &cause);
        if (!stored && !sleep_unless_stopped(s, RETRY_SECONDS / 2))
            break;
    }
    store_set_progress(s->store, job->id, NULL);
    log_line("%s %" G_GINT64_FORMAT " leaves its worker at %s: %s", KINDS[v.progress.kind].name, job->id,
             place_of(&v.progress).text, v.state == QUEUED ? "unfinished" : STATE_NAMES[v.state]);
    assign(w, 0);
    HOLD(&s->lock);
    s->status.crashes += v.crashes > job->crashes;
}

static void *work(void *argument) {
    worker *w = argument;
    for (long idle_since = -1, wake_count = 0; await_work(w->scheduler, idle_since, &wake_count);) {
        g_auto(claim) job = {0};
        idle_since = claim_job(w, &job) ? -1 : wake_count;
        if (job.id)
            work_on(w, &job);
    }
    return NULL;
}

/* Exports go first. Then running jobs stop, while there is still room for their checkpoints and for the
 * database. */
static void watch_disk(scheduler *s) {
    const config *settings = s->store->config;
    g_autofree char *jobs = g_build_filename(settings->data, "jobs", NULL);
    double coming = exports_yield_disk(s->exports);
    double available = fmin(free_bytes(settings->data), free_bytes(jobs)) + coming;
    g_autofree char *reason = g_strdup_printf(
        "the disk is nearly full: %.0f MB are free, and limits.free_disk_mb is %g. Jobs go on by themselves once there is room.",
        available / MEGABYTE, settings->free_disk_mb);
    HOLD(&s->lock);
    s->status.free_bytes = available;
    if (available < settings->free_disk_mb * MEGABYTE) {
        s->retry_at = steady_clock() + RETRY_SECONDS;
        set_pause(s, reason);
        for (int k = 0; k < s->status.workers; k++)
            request_stop(&s->workers[k], STOP_AT_CHECKPOINT);
    } else if (s->recovered && steady_clock() >= s->retry_at) {
        set_pause(s, "");
    }
    if (s->cluster)
        cluster_hold(s->cluster, *s->status.pause);
}

static bool requeue_leftovers(store *st, kerato_error *error) {
    if (!uses_slurm(st->config) && !cluster_take_jobs_back(st, error))
        return false;
    g_autoptr(GArray) ids = store_running(st, error);
    for (guint k = 0; ids && k < ids->len; k++) {
        job_id id = g_array_index(ids, job_id, k);
        g_autofree char *folder = job_folder(st->config->data, id);
        state_and_owner current = {0};
        if (!store_state_and_owner(st, (work_ref){A_JOB, id}, &current, error))
            return false;
        job_progress progress = {.kind = current.kind};
        g_autoptr(json_t) status = read_status(folder, &progress);
        if (!store_requeue(st, id, &progress, stamp_of(status), error))
            return false;
        store_announce(st, id);
        log_line("%s %" G_GINT64_FORMAT " was running at %s when the last daemon ended",
                 KINDS[current.kind].name, id, place_of(&progress).text);
    }
    return ids;
}

/* If this fails, as on a full disk, the server must start all the same: deleting jobs is the cure. */
static void recover(scheduler *s) {
    kerato_error error;
    s->recovered = requeue_leftovers(s->store, &error);
    if (!s->recovered)
        pause_for(s, &error);
}

/* Removes some folders of deleted jobs. Returns whether any went, in which case there may be more. */
static bool empty_trash(scheduler *s) {
    g_autoptr(GArray) trash = store_trash(s->store);
    bool any = false;
    for (guint k = 0; k < trash->len; k++)
        any |= scheduler_discard(s, g_array_index(trash, job_id, k), NULL);
    return any;
}

static void *run_janitor(void *argument) {
    scheduler *s = argument;
    double days = s->store->config->retention_days;
    for (double pause = 0; sleep_unless_stopped(s, pause);) {
        if (!s->recovered)
            recover(s);
        watch_disk(s);
        store_keep_reserve(s->store);
        int expired = days > 0 ? store_expire(s->store, wall_clock() - (gint64)(days * 86400e3)) : 0;
        if (expired > 0)
            log_line("deleted %d jobs that ended more than %g days ago", expired, days);
        pause = empty_trash(s) ? 0 : JANITOR_SECONDS;
    }
    return NULL;
}

scheduler *scheduler_start(store *st, exports *e, const char *program) {
    bool local = !uses_slurm(st->config);
    int cores = usable_cores(), count = local ? MIN((int)st->config->workers, cores) : 0;
    if (local && count < st->config->workers)
        log_line("there are %d cores, so %d workers start instead of %g", cores, count, st->config->workers);
    scheduler *s = g_new0(scheduler, 1);
    *s = (scheduler){.store = st,
                     .exports = e,
                     .program = g_strdup(program),
                     .workers = g_new0(worker, count),
                     .status = {.workers = count, .threads_each = cores / MAX(count, 1)}};
    pthread_mutex_init(&s->claiming, NULL);
    pthread_mutex_init(&s->lock, NULL);
    condition_init(&s->work);
    condition_init(&s->released);
    recover(s);
    s->cluster = local ? NULL : cluster_start(st, s->program);
    watch_disk(s);
    bool started = true;
    for (worker *w = s->workers; w < s->workers + count; w++) {
        w->scheduler = s;
        started &= pthread_create(&w->thread, NULL, work, w) == 0;
    }
    if (!started || pthread_create(&s->janitor, NULL, run_janitor, s) != 0)
        g_error("cannot start the worker threads");
    return s;
}

void scheduler_stop(scheduler *s) {
    pthread_mutex_lock(&s->lock);
    s->stopping = true;
    for (int k = 0; k < s->status.workers; k++)
        request_stop(&s->workers[k], STOP_AT_CHECKPOINT);
    pthread_cond_broadcast(&s->work);
    pthread_cond_broadcast(&s->released);
    pthread_mutex_unlock(&s->lock);
    for (int k = 0; k < s->status.workers; k++)
        pthread_join(s->workers[k].thread, NULL);
    pthread_join(s->janitor, NULL);
    if (s->cluster)
        cluster_stop(s->cluster);
}

void scheduler_free(scheduler *s) {
    g_clear_pointer(&s->cluster, cluster_free);
    g_free(s->workers);
    g_free(s->program);
    g_free(s);
}

void scheduler_wake(scheduler *s) {
    if (s->cluster)
        cluster_wake(s->cluster);
    HOLD(&s->lock);
    s->wake_count++;
    pthread_cond_broadcast(&s->work);
}

static worker *request_stop_of_job(scheduler *s, job_id id, stop_request wanted) {
    if (s->cluster)
        cluster_wake(s->cluster);
    HOLD(&s->claiming);
    HOLD(&s->lock);
    for (worker *w = s->workers; w < s->workers + s->status.workers; w++)
        if (w->job == id) {
            request_stop(w, wanted);
            return w;
        }
    return NULL;
}

void scheduler_interrupt(scheduler *s, job_id id) {
    request_stop_of_job(s, id, STOP_AT_CHECKPOINT);
}

bool scheduler_discard(scheduler *s, job_id id, kerato_error *error) {
    exports_drop(s->exports, (work_ref){A_JOB, id});
    const worker *w = request_stop_of_job(s, id, STOP_AT_ONCE);
    pthread_mutex_lock(&s->lock);
    while (w && w->job == id)
        pthread_cond_wait(&s->released, &s->lock);
    pthread_mutex_unlock(&s->lock);
    return (s->cluster && store_is_placed(s->store, id)) || store_discard(s->store, id, error);
}

scheduler_status scheduler_get_status(scheduler *s) {
    pthread_mutex_lock(&s->lock);
    scheduler_status status = s->status;
    pthread_mutex_unlock(&s->lock);
    job_tally tally = {0};
    if (!s->cluster || !store_tally(s->store, NULL, &tally, NULL))
        return status;
    status.workers = (int)s->store->config->submitted_jobs;
    status.threads_each = (int)s->store->config->cpus;
    status.busy = (int)tally.jobs[RUNNING];
    if (!*status.pause)
        cluster_pause_reason(s->cluster, status.pause, sizeof status.pause);
    return status;
}

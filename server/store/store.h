/* The data folder: its database, its run folders and what is known of running jobs.
 *
 * What a member changes is on the disk before its function returns. Every change is published as an event. */
#pragma once

#include "config/config.h"
#include "store/database.h"
#include "store/events.h"
#include "work/kinds.h"

#include <pthread.h>

typedef gint64 job_id, sweep_id;

typedef enum { QUEUED, RUNNING, SUCCEEDED, FAILED, CANCELLED, STATES } job_state;

extern const char *const STATE_NAMES[STATES + 1];

/* `name` comes from the database, which allows no others. */
job_state state_named(const char *name);

static inline bool is_over(job_state state) {
    return state >= SUCCEEDED;
}

/* The position and the count are those that its kind defines. */
typedef struct {
    double position, seconds;
    int count;
    work_kind kind;
} job_progress;

static inline double share_done(double position, double begin, double end) {
    return CLAMP((position - begin) / (end - begin), 0, 1);
}

/* When a solver last wrote its status, by wall_clock, and how long it had run by then. The solver says both:
 * a file's own time changes when the folder is copied or restored. */
typedef struct {
    double written, seconds;
} status_stamp;

/* The running time of a try that began at `claimed`. A status from an earlier try gives none. */
static inline double seconds_of_try(status_stamp last, gint64 claimed) {
    return fmax(fmin((last.written - (double)claimed) / 1000, last.seconds), 0);
}

typedef struct {
    const config *config;
    int lock;
    database *database;
    events *events;
    pthread_mutex_t announcing, labelling, live_lock;
    GHashTable *live; /* the job_progress of running jobs, which is not worth a write to the disk */
} store;

/* Free it. */
char *job_folder(const char *data, job_id id);

/* NULL forgets it. */
void store_set_progress(store *s, job_id id, const job_progress *progress);

/* Leaves `progress` as it is for a job that is not running. */
void store_get_progress(store *s, job_id id, job_progress *progress);

static inline bool fail_no_work(kerato_error *error, work_ref work) {
    return fail(error, KERATO_NOT_FOUND, "there is no %s %" G_GINT64_FORMAT, KINDS[work.kind].name, work.id);
}

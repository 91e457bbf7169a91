/* What workers do to jobs. */
#pragma once

#include "store/store.h"

typedef struct {
    job_id id; /* 0 if nothing is queued */
    char *spec;
    int crashes;
    job_progress progress;
    gint64 disk_allowance; /* what is set aside for it of its owner's quota */
} claim;

static inline void claim_clear(claim *c) {
    g_free(c->spec);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(claim, claim_clear)

/* Marks the next job as running. It belongs to the member with the fewest running jobs, and among those to
 * the one who has waited longest for a worker. Of that member's jobs it has the highest priority, and is the
 * oldest. */
bool store_claim(store *s, claim *job, kerato_error *error);

typedef struct {
    job_state state; /* QUEUED to try again, which cancels a job that was asked to */
    int crashes;
    job_progress progress;
    gint64 disk_bytes;
    char *summary, *error; /* JSON or NULL */
} verdict;

static inline void verdict_clear(verdict *v) {
    g_free(v->summary);
    g_free(v->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(verdict, verdict_clear)

/* Neither a claim nor a success waits for the disk. After a power cut the job would be claimed again, and its
 * solver would find the run folder finished. */
bool store_release(store *s, job_id id, const verdict *v, kerato_error *error);
void record_verdict(connection *c, job_id id, const verdict *v);

/* ?1 is the job, and ?2 the time of day. */
#define START_JOB                                                                                            \
    "UPDATE jobs SET state = 'running', started = ifnull(started, ?2), claimed = ?2 WHERE id = ?1"
#define TAKE_TURN "INSERT OR REPLACE INTO turns (owner) SELECT owner FROM jobs WHERE id = ?1"

/* The jobs that are marked as running on this machine, as job_id: at the start, those that the last daemon
 * left. */
GArray *store_running(store *s, kerato_error *error);

/* Puts such a job back in the queue, as far as it had got, and counts its running time up to `last`. */
bool store_requeue(store *s, job_id id, const job_progress *progress, status_stamp last, kerato_error *error);

/* Sets more aside for a job that has grown to `bytes`. Returns false if its owner's quota does not hold that.
 */
bool store_reserve(store *s, job_id id, gint64 bytes, gint64 *allowance);

/* The first queued pieces of work, as work_ref, in the order in which they will start if members take
 * turns. */
GArray *store_forecast(store *s, int most, kerato_error *error);

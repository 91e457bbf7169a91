/* The worker threads, and a janitor that watches the disk and clears out old jobs. */
#pragma once

#include "children/exports.h"
#include "store/store.h"

typedef struct scheduler scheduler;

/* Requeues what the last daemon left running, and starts the threads. `program` is the path of `kerato`. */
scheduler *scheduler_start(store *s, exports *e, const char *program);

/* Stops each running job at a checkpoint and requeues it. Other threads may still call the rest. */
void scheduler_stop(scheduler *s);
void scheduler_free(scheduler *s);

/* Says that jobs have been queued. */
void scheduler_wake(scheduler *s);

/* Has the job's solver stop at a checkpoint, if it has one. */
void scheduler_interrupt(scheduler *s, job_id id);

/* Kills the solver of a deleted job, if it has one, and removes the job's exports and folder. The folder of a
 * job in Slurm is left to the janitor. */
bool scheduler_discard(scheduler *s, job_id id, kerato_error *error);

typedef struct {
    int workers, busy, threads_each;
    long crashes;
    double free_bytes;
    char pause[600]; /* why the queue is paused; empty if it is not */
} scheduler_status;

scheduler_status scheduler_get_status(scheduler *s);

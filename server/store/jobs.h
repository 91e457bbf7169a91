/* What members do to jobs. */
#pragma once

#include "core/base/json.h"
#include "store/store.h"

/* Cancels a queued job, and marks a running one for its worker. A job that is over stays as it is. */
bool store_cancel(store *s, job_id id, kerato_error *error);

/* Queues a failed or cancelled job again, to go on from its last checkpoint. KERATO_BUSY if it is neither, or
 * the quota is used up. */
bool store_retry(store *s, job_id id, kerato_error *error);

/* What a change to one job does, for the statements that change all of a sweep's. ?2 is the time of day. */
#define CANCEL_QUEUED                                                                                        \
    "UPDATE jobs SET state = 'cancelled', finished = ?2, disk_bytes = iif(started IS NULL AND kind = 'job', 0, disk_bytes) WHERE state = 'queued'"
#define CANCEL_RUNNING "UPDATE jobs SET cancel_requested = 1 WHERE state = 'running'"
#define QUEUE_AGAIN                                                                                          \
    "UPDATE jobs SET state = 'queued', cancel_requested = 0, crashes = 0, seconds = 0, finished = NULL, error = NULL WHERE true"

/* Forgets the job. Its folder stays in the trash until store_discard. */
bool store_delete(store *s, job_id id, kerato_error *error);

/* Removes the folder of a deleted job that no solver writes any more. */
bool store_discard(store *s, job_id id, kerato_error *error);

/* Deletes some of the unpinned jobs that ended before `time`. Returns how many. */
int store_expire(store *s, gint64 time);

/* Some of the jobs in the trash, as job_id. */
GArray *store_trash(store *s);

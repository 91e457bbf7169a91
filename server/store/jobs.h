/* What members do to jobs. */
#pragma once

#include "base/json.h"
#include "store/listing.h"

typedef struct {
    const char *owner;
    const json_t *spec, *warnings;
    const char *idempotency_key; /* may be NULL */
    int priority;
    gint64 disk_bytes;
} submission;

typedef enum {
    ACCEPTED,
    REPEATED,     /* the key has been used for the same spec */
    KEY_CONFLICT, /* the key has been used for another */
    OVER_QUOTA,   /* the error says which */
    NOT_STORED,   /* the error says why */
} admission;

admission store_submit(store *s, const submission *job, job_id *id, kerato_error *error);

/* Cancels a queued job, and marks a running one for its worker. A job that is over stays as it is. */
bool store_cancel(store *s, job_id id, kerato_error *error);

/* NULL leaves a field as it is. */
bool store_change(store *s, job_id id, const int *priority, const bool *pinned, kerato_error *error);

/* Forgets the job. Its folder stays in the trash until store_discard. */
bool store_delete(store *s, job_id id, kerato_error *error);

/* Removes the folder of a deleted job that no solver writes any more. */
bool store_discard(store *s, job_id id, kerato_error *error);

/* Deletes some of the unpinned jobs that ended before `time`. Returns how many. */
int store_expire(store *s, gint64 time, kerato_error *error);

/* Some of the jobs in the trash, as job_id. */
GArray *store_trash(store *s);

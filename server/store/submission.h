/* What a member asks to have queued. */
#pragma once

#include "store/store.h"

/* A valid spec, or the request of other work, as the database holds it. */
typedef struct {
    char *spec, *name, *preset, *tags, *units, *warnings;
    double begin, end;
    gint64 disk_bytes;
} new_job;

typedef struct {
    work_kind kind;
    const char *owner;
    const char *idempotency_key; /* may be NULL */
    int priority;
    bool default_scheme; /* the request of a single job leaves numerics.scheme out */
    const GArray *jobs;

    job_id parent;  /* of a branch; or 0 */
    int frame;      /* of a branch */
    job_id checked; /* of a check */

    const char *name, *plan, *base; /* of a group */

    const char *staged; /* the folder of uploaded files, from stage_uploads; or NULL */
} submission;

/* Taking in new jobs, alone or as a sweep: all or none. */
#pragma once

#include "common/printer.h"
#include "core/spec/spec.h"
#include "store/submission.h"

/* An empty list of new_job. */
GArray *new_jobs(void);

/* `printer` speeds up a series of similar specs, and may be NULL. */
void add_new_job(GArray *jobs, const kerato_spec *spec, double disk_bytes, const faults *warnings,
                 json_printer *printer);

typedef enum {
    ACCEPTED,
    REPEATED,     /* the key has been used for the same request */
    KEY_CONFLICT, /* the key has been used for another */
    OVER_QUOTA,   /* the error says which */
    NOT_STORED,   /* the error says why */
} admission;

/* `id` is the job's or the sweep's. */
admission store_submit(store *s, const submission *submitted, gint64 *id, kerato_error *error);

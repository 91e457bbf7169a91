/* Short questions about one piece of work. */
#pragma once

#include "store/store.h"

typedef struct {
    job_state state;
    char owner[64];
    work_kind kind;
} state_and_owner;

/* Of `work.kind`, only whether it is a group matters. `current` receives the true kind. */
bool store_state_and_owner(store *s, work_ref work, state_and_owner *current, kerato_error *error);

/* Returns true when the work is over or gone or the server stops, and false at the deadline. */
bool store_await(store *s, work_ref work, double deadline);

/* In SQL over jobs and specs: the spec with the name, tags and units that the job has now. A request that is
 * no spec takes no labels. */
#define SPEC_WITH_LABELS                                                                                     \
    "iif(relabelled AND kind = 'job', json_patch(json_remove(spec, '$.units'), json_object('name', name, 'tags', json(tags), 'units', json(units))), spec)"

/* The filled-in spec as it runs, or with its labels. Free it. */
char *store_spec(store *s, job_id id, bool relabelled, kerato_error *error);

/* The job that a check checks; 0 for a sweep. */
job_id store_checked_job(store *s, sweep_id id);

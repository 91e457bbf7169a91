/* The folder in which a study works, and how it tells of its progress.
 *
 * inputs.json says what was asked for. The same request goes on in the folder, and any other is refused. */
#pragma once

#include "core/base/error.h"
#include "core/base/json.h"

enum { STUDY_FORMAT = 1 };

typedef struct {
    int threads;
    /* Called often, from one thread at a time. `share` is of the whole work, and `done` counts the runs or
     * cells that are finished. It returns false to stop with KERATO_STOPPED. */
    bool (*on_progress)(void *context, double share, int done, int count);
    void *context;
} study_options;

/* Makes the folder if need be, and locks it until the returned descriptor is closed. `kind` is such as
 * "sweep", and `outputs` are the names that it writes. Returns -1 on failure. */
int claim_workplace(const char *folder, const char *kind, json_t *request, const char *const *outputs,
                    kerato_error *error);

/* Lets another request have a folder in which nothing was achieved. */
void give_up_workplace(const char *folder);

/* Writes `bytes`, which it takes over, into the folder. NULL stands for a failure that `error` holds. */
bool publish_in(const char *folder, const char *name, GString *bytes, kerato_error *error);

bool publish_json_in(const char *folder, const char *name, const json_t *value, kerato_error *error);

/* Of work that keeps a status.json, by which the server follows it. */
typedef struct {
    const char *kind, *items; /* as "fit" and "cells" */
    int format;
    const char *const *outputs;
} work_names;

typedef struct {
    const work_names *names;
    double share;
    int count, done; /* of its items */
    gint64 began;    /* by g_get_monotonic_time */
    kerato_error failure;
} work_status;

/* `state` is "running", "finished", "stopped" or "failed". */
bool publish_status(const char *folder, const work_status *status, const char *state, kerato_error *error);

/* Leaves the status "failed" for work that could not begin, unless the folder holds other work. */
void record_refusal(const char *folder, const work_names *names, const kerato_error *cause);

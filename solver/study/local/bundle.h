/* A whole sweep in one zip: results.csv and results.json, specs/ID.json, and the tracks and the last outlines
 * of all jobs, stacked in tracks.csv and outlines.csv. */
#pragma once

#include "core/base/error.h"
#include "core/base/json.h"
#include "core/base/options.h"

typedef struct {
    const json_t *results;
    const char
        *folders; /* holds a run folder for each job, named by its id; a job without one is passed over */
    int in_units; /* the sweep's, or if it varies them, each job's */
    void (*on_progress)(double share);
} bundle_task;

/* The file appears whole or not at all. */
bool write_bundle(const bundle_task *task, const char *path, kerato_error *error);

/* Its target is a bundle_task. */
extern const option_row BUNDLE_OPTIONS[];

/* An option_setter. */
bool bundle_set(void *task, const char *name, const char *value, kerato_error *error);

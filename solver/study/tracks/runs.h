/* The paths of simulated cells, sampled as a film would have them. */
#pragma once

#include "io/import/paths.h"
#include "study/tracks/options.h"

typedef struct {
    const track_options *options;
    path_groups *all;
    double interval; /* NaN to take that of the first run's frames */
} sampling;

/* Each cell of the run in `folder`. With `pooled`, they join any group of that name. */
bool sample_run(sampling *how, const char *folder, const char *group, bool pooled, kerato_error *error);

/* A group for each condition. `title` goes before their names, and may be empty. */
bool sample_sweep(sampling *how, const json_t *results, const char *folders, const char *title,
                  kerato_error *error);

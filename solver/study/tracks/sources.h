/* The groups of paths in runs, sweeps and files, in the same units and sampled alike. */
#pragma once

#include "io/import/paths.h"
#include "study/tracks/options.h"

/* Each of the NULL-terminated `paths` is the folder of a run or of a sweep, or as for read_track_files. Only
 * the points within the options' span of time are kept. */
bool read_track_sources(const char *const *paths, const track_options *options, path_groups *all,
                        kerato_error *error);

/* The same for one sweep, whose runs lie in `folders`. */
bool read_sweep_tracks(const json_t *results, const char *folders, const track_options *options,
                       path_groups *all, kerato_error *error);

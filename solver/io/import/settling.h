/* From a file's sightings to paths: their order, their clock and their scale, with an account of each. */
#pragma once

#include "io/import/sightings.h"

typedef struct {
    const char *file;
    const char *group; /* unless the file names its own */
    bool pooled;       /* with other files, or other series of this one */
} destination;

bool settle_sightings(sightings *s, const import_options *options, destination to, path_groups *all,
                      kerato_error *error);

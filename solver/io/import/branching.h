/* One track's points as paths. Where a cell divides, programs give both daughters its number. */
#pragma once

#include "io/import/sightings.h"

/* Returns the paths, each a GArray of path_point, of sightings in the order of their times. A mother's path
 * ends where its daughters' begin. NULL if there are so many points at one time that they cannot be of one
 * cell's offspring. */
GPtrArray *split_into_paths(const sighting *seen, guint count);

/* A copy of a data folder, taken while its daemon may be running. */
#pragma once

#include "base/error.h"

/* Creates `target`, which must not exist, as a data folder of its own. It appears whole or not at all.
 * Returns the number of jobs, or -1. */
long back_up(const char *data, const char *target, kerato_error *error);

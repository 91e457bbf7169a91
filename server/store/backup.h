/* A copy of a data folder that a daemon may be using. */
#pragma once

#include "config/config.h"

/* Creates the folder `wanted`, whole or not at all. Returns the number of jobs in it, or -1. `incomplete`
 * receives the job_id of each finished job whose files were missing or cut short already. */
long back_up(const config *settings, const char *wanted, GArray *incomplete, kerato_error *error);

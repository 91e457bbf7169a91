/* The jobs and sweeps whose tracks a request asks for. */
#pragma once

#include "http/request.h"

/* Lists those of the parameters `sweeps` and `jobs` as solver/study/tracks/sources.h describes it. Replies
 * and returns NULL if one does not exist, or is not over. */
json_t *require_run_sources(request *r);

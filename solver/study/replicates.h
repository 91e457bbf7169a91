/* The replicates of a sweep. Replicate k has the same draws and the same seeds in every condition. */
#pragma once

#include "core/spec/faults.h"
#include "study/plan.h"

/* Adds "replicates", "seed", "draw" and "drawn" to the plan, if the filled-in request asks for replicates.
 * `draw` is the request's, and may be NULL. */
void plan_replicates(json_t *plan, const json_t *request, json_t *draw, int usual_seed, faults *errors);

/* For the noise and the scatter of a run. */
int replicate_seed(const json_t *plan, int run);

/* What the routes share that queue jobs. */
#pragma once

#include "http/request.h"
#include "store/intake.h"

/* Adds the faults of a valid spec that this server's limits do not allow. Returns whether it has no fault at
 * all. */
bool check_limits(kerato_spec *spec, const config *limits, kerato_estimate *cost);

/* The same, and it replies with the faults. */
bool accept_spec(request *r, kerato_spec *spec, kerato_estimate *cost);

/* Reads the priority, the wait and the Idempotency-Key, queues the order under the caller's name, and
 * replies. */
void queue_order(request *r, submission order);

/* For one job. `parent` is 0 unless it is a branch. */
void queue_spec(request *r, kerato_spec *spec, job_id parent, int frame);

json_t *estimate_json(kerato_estimate cost);

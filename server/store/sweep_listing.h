/* Sweeps and convergence checks as the API shows them. */
#pragma once

#include "store/filter.h"
#include "store/quota.h"

#define RUNNING_JOBS "SELECT id FROM jobs INDEXED BY jobs_by_state WHERE state = 'running' AND sweep = ?1"

job_tally count_jobs(connection *c, sweep_id id);

/* `running` until no job is left to run; then the worst state of any. */
job_state state_of_group(const job_tally *tally);

/* As the API shows it. */
json_t *store_describe_sweep(store *s, sweep_id id, kerato_error *error);

/* {"sweeps": [...], "next": cursor}, newest first, by the filter's owner, tag, text, cursor and limit. */
json_t *store_list_sweeps(store *s, const job_filter *filter, kerato_error *error);

/* The text of what solver/study/results.h describes. */
GString *store_sweep_results(store *s, sweep_id id, kerato_error *error);

/* The sweep as in a list, or NULL. */
json_t *read_listed_sweep(store *s, connection *c, sweep_id id);

/* {"sweep", "verdict", "explanation"} of a convergence check, or NULL. */
json_t *read_check_outcome(connection *c, sweep_id id);

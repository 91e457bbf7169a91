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

/* A condition on a row of jobs. */
#define HAS_CHECK "(kept_check IS NOT NULL OR EXISTS (SELECT 1 FROM sweeps WHERE checks = jobs.id))"

/* {"sweep", "verdict", "explanation"} of the job's newest check that came to a verdict, even if that is gone;
 * or else of its newest. NULL if it has had none. */
json_t *read_check_outcome(connection *c, job_id id);

/* Call it before deleting jobs, with a statement that selects their sweeps. A verdict then stays with the job
 * that was checked. */
void keep_check_outcomes(connection *c, sqlite3_stmt *sweeps);

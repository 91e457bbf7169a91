/* A sweep's results by condition: what its replicates have in common, and how they spread. */
#pragma once

#include "core/base/statistics.h"
#include "study/results.h"

/* For each condition, a GPtrArray that borrows its jobs. */
GPtrArray *jobs_by_condition(const json_t *results);

/* Of a measure in a unit from results_quantity. Headings are taken about their circular mean. */
moments measure_over(const json_t *results, const GPtrArray *jobs, const measure *m, const quantity *unit);

/* Gives the results of a sweep with replicates the list "conditions", of
 * {"values", "cells", "outcomes": {NAME: SHARE}, "measures": {NAME: as moments_json}}, in model units. */
void add_conditions(json_t *results);

/* A row for each condition. */
GString *conditions_csv(const json_t *results);

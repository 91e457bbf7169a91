/* What a cell did, in words, and what to try next. The words hold no number with a unit, since a job's units
 * can change after it has run. */
#pragma once

#include "core/analysis/motion.h"
#include "core/sim/sim.h"

/* Adds "explanation" and "advice" to a cell's summary. */
void explain_cell(const kerato_sim *sim, int cell, const motion *m, json_t *summary);

/* In a summary of several cells, opens the explanation with the count of each regime. */
void explain_group(const problem_spec *problem, json_t *summary);

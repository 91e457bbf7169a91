/* Steady states as steady.json has them. docs/steady.md describes it. */
#pragma once

#include "core/steady/search.h"

enum { STEADY_FORMAT = 1 };

extern const char *const SYMMETRY_NAMES[SYMMETRIES];

/* `value` may be NaN. */
json_t *state_json(const branch_state *s, double value);

/* A spec that starts from the shape. */
json_t *spec_of_shape(const steady_shape *shape);

/* {"regime", "speed", "period", "text"}. The text follows "The cell" or "A run". */
json_t *run_json(const trial_run *run, const kerato_spec *spec);

/* As "2.5 min", in the spec's units. Free it. */
char *time_in_words(const kerato_spec *spec, double time);

/* With no states as yet. */
json_t *new_steady_report(const kerato_spec *spec);

/* The report of one setting. `branch` receives its state, if it has one. NULL if it is interrupted. */
json_t *report_one_state(const steady_setting *setting, const steady_watch *watch, GArray *branch);

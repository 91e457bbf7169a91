/* The values of a problem that can change while it runs, by their paths in the spec. */
#pragma once

#include "core/base/error.h"
#include "core/spec/laws.h"

/* Sets the `cell` and `field` of a change from a path: "model.K" for all cells, or "cells.2.model.K" for one.
 * A parameter goes by "parameters.E" and "cells.2.parameters.E".
 */
bool find_coefficient(const char *path, const problem_spec *problem, protocol_change *found,
                      kerato_error *error);

/* The schema that its values must fit. */
const json_t *schema_of_field(const model_field *field);

/* A path is that of a coefficient, or "time.end". The value is the one that acts at `t`. */
bool problem_get(const problem_spec *problem, const char *path, double t, double *value, kerato_error *error);

/* Refuses a value outside the schema's range. It replaces what the protocol has done to it up to `t`. */
bool problem_set(problem_spec *problem, const char *path, double t, double value, kerato_error *error);

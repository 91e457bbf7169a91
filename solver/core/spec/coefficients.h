/* The values of a problem that can change while it runs, by their paths in the spec. */
#pragma once

#include "core/base/error.h"
#include "core/spec/problem.h"

typedef struct {
    const char *name;
    size_t offset; /* in a model_spec */
} model_field;

/* Ends with an empty entry. */
extern const model_field MODEL_FIELDS[];

static inline double *model_value(model_spec *model, const model_field *field) {
    return (double *)((char *)model + field->offset);
}

/* Sets the `cell` and `field` of a change from a path: "model.K" for all cells, or "cells.2.model.K" for one.
 */
bool find_coefficient(const char *path, int cell_count, protocol_change *found, kerato_error *error);

/* A path is that of a coefficient, or "time.end". The value is the one that acts at `t`. */
bool problem_get(const problem_spec *problem, const char *path, double t, double *value, kerato_error *error);

/* Refuses a value outside the schema's range. It replaces what the protocol has done to it up to `t`. */
bool problem_set(problem_spec *problem, const char *path, double t, double value, kerato_error *error);

/* All that a steady state depends on, and the fields of it that can be varied. */
#pragma once

#include "core/spec/snapshot.h"
#include "core/spec/spec.h"

typedef struct {
    const kerato_spec *spec; /* borrowed: the one of which these values are a variation */
    model_spec model;
    double nu, mu;
    double size;    /* the reference area */
    double spacing; /* finer than the spec's where a mode needed that */
} steady_setting;

typedef struct {
    char path[64]; /* as in a spec; or "size" */
    size_t offset; /* in a steady_setting */
} steady_field;

static inline double *value_in(steady_setting *setting, const steady_field *field) {
    return (double *)((char *)setting + field->offset);
}

static inline double field_value(const steady_setting *setting, const steady_field *field) {
    return *(const double *)((const char *)setting + field->offset);
}

/* Fails with the reason if the spec can have no steady state. */
bool read_setting(const kerato_spec *spec, steady_setting *setting, kerato_error *error);

bool find_steady_field(const kerato_spec *spec, const char *path, steady_field *field, kerato_error *error);

/* Fails if no spec could have these values, or if the laws then favour something. */
bool check_setting(const steady_setting *setting, kerato_error *error);

/* A spec with these values, from t = 0 to `end`. It starts from the polygons `edge`, or with NULL as the
 * setting's spec does. */
json_t *spec_of_setting(const steady_setting *setting, const outline *edge, vec2 polarization, double end);

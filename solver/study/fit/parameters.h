/* The numbers that a fit can vary or hold. */
#pragma once

#include "core/base/json.h"

/* FIELD_SIZE is the area that the model cell starts with. The others are the fields of the spec that have an
 * x-fit in the schema. */
enum { FIELD_SIZE, MOST_FIT_FIELDS = 32 };

int fit_field_count(void);

/* Ends with NULL. */
const char *const *fit_field_names(void);

typedef struct {
    double of[MOST_FIT_FIELDS];
} fit_values;

typedef struct {
    double from, to;
} interval;

/* Those of a cell that crawls well, and far from any stall. */
fit_values usual_values(void);

fit_values values_in_spec(const json_t *filled);

/* {"model": {...}, "substrate": {...}} */
json_t *values_as_spec(const fit_values *values);

interval allowed_values(int field);
interval usual_bounds(int field);

/* "Polarization e". Free it. */
char *fit_field_title(int field);

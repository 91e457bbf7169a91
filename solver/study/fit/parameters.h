/* The numbers that a fit can vary or hold. */
#pragma once

#include "core/base/json.h"

/* FIELD_SIZE is the area that the model cell starts with. The others are the fields of the spec that have an
 * x-fit in the schema, and then the parameters of the user's laws. A process does one fit: its options name
 * those, before any thread starts. */
enum { FIELD_SIZE, MOST_FIT_FIELDS = 32 };

int fit_field_count(void);

/* Ends with NULL. */
const char *const *fit_field_names(void);

/* Its index, or -1. A name such as "parameters.E" becomes a field. */
int fit_field_named(const char *name);
bool is_own_parameter(int field);

/* `name` is "protrusion" or "traction". */
void fit_set_law(const char *name, const char *text);

/* Takes a spec's parameters, and those of its laws that have not been set. */
void fit_take_laws(const json_t *filled);

/* Of an own parameter, for which it is NaN at first. */
void fit_set_usual(int field, double value);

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

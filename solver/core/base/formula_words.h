/* The words of a formula. They are checked here, before muParser sees them: it would allow an assignment, a
 * string or a list, and its messages name no remedy. */
#pragma once

#include "core/base/error.h"

#include <stdint.h>

typedef struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double (*of_many)(const double *, int);
    bool jumps;
} formula_function;

/* Ends with an empty entry. These take the place of muParser's own, which differ from version to version. */
extern const formula_function FORMULA_FUNCTIONS[];

#define FORMULA_PI "pi"

typedef struct {
    uint64_t used; /* a bit for each variable */
    bool can_jump;
} formula_survey;

/* Fails as formula_new does. */
bool survey_formula(const char *text, const char *const *variables, formula_survey *found, int *column,
                    kerato_error *error);

const formula_function *function_named(const char *name);

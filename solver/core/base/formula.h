/* A formula that a user wrote, evaluated by muParser. It cannot assign, loop or draw random numbers. */
#pragma once

#include "core/base/error.h"

enum { LONGEST_FORMULA = 1000, MOST_VARIABLES = 64 };

/* It never changes, so threads may share it. */
typedef struct formula formula;

/* `variables` ends with NULL. On failure, the message is a phrase such as `has "sigma" at column 12, which is
 * no known name`, and `column` counts from 1. */
formula *formula_new(const char *text, const char *const *variables, int *column, kerato_error *error);
void formula_free(formula *self);

bool formula_uses(const formula *self, int variable);

/* In characters, which tells its cost. */
int formula_length(const formula *self);

/* Whether its value can jump, as it can with a comparison. */
bool formula_can_jump(const formula *self);

/* Whether a formula could tell this name from those of its functions and constants. */
bool is_free_name(const char *name);

/* One thread's means to evaluate a formula. Set `values`, in the order of the variables, and call
 * formula_value. */
typedef struct {
    formula *owner;
    void *parser;
    double values[MOST_VARIABLES];
} formula_call;

formula_call *formula_borrow(formula *self);

/* NULL is allowed. */
void formula_return(formula_call *call);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(formula_call, formula_return)

double formula_value(const formula_call *call);

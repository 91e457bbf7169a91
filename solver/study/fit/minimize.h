/* Bounded minimization without derivatives, by NLopt's Nelder-Mead. It uses only the order of the values, so
 * the cliff at which a cell stops being steady does not mislead it. It draws no random numbers. */
#pragma once

#include "study/fit/parameters.h"

typedef struct {
    double (*function)(void *context, const double *x);
    void *context;
    int count;
    interval bounds; /* of each variable */
    double first_step, last_step;

    int most_calls;
} minimization;

/* Moves `x` to the lowest point that it finds. */
void minimize(const minimization *problem, double *x);

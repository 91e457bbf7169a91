/* Newton's method for a steady shape, with the field's value as one more unknown. */
#pragma once

#include "core/steady/equations.h"

/* The one more equation: a weighted sum of the traits has this level. */
typedef struct {
    steady_field field;
    double weights[TRAITS], level;
} steady_aim;

static inline steady_aim aim_at_value(const steady_field *field, double value) {
    return (steady_aim){*field, {[VALUE_TRAIT] = 1}, value};
}

/* The derivatives at some shape, and their factors. They serve for as long as they make good steps.
 * Zero-initialize, and use for one aim. */
typedef struct {
    int unknowns; /* 0 before the first use */
    double *derivatives, *factors;
    int *pivots;
} linearization;

void linearization_clear(linearization *l);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(linearization, linearization_clear)

/* Returns false if the equations are singular or give no numbers. */
bool linearize(const steady_shape *shape, const steady_aim *aim, linearization *l);

/* So many gaps on each side take a second for each set of eigenvalues. */
enum { MOST_HALF = 700 };

/* Solves, lays the markers out anew, and solves again. Each returns false if it finds no solution. */
bool solve_shape(steady_shape *shape, const steady_aim *aim, linearization *l);

/* Goes on until the shape has forgotten how it was found, so that its speed is smooth in the setting. */
bool polish_shape(steady_shape *shape, const steady_aim *aim, linearization *l);

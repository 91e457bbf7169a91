/* What the cells' traction would do to a gel: an elastic layer with μ = 1 that is bound to glass. It is a
 * reading of the traction, and moves no cell. */
#pragma once

#include "core/substrate/loading.h"

typedef struct gel gel;

/* The thickness is in model units. */
gel *gel_new(double thickness, double nu);

/* NULL is allowed. */
void gel_free(gel *self);

/* Of the surface, within its plane. */
void gel_displacement(const gel *self, const loading *load, int count, const vec2 *points, vec2 *u);

/* ½ ∫ b·u over all cells. */
double gel_energy(const gel *self, const loading *load);

/* The field of a uniform, unbounded sheet with μ = 1. Tension is positive. */
#pragma once

#include "core/geometry/outline.h"

/* The force that the cell puts on the sheet: b = -contractility (x - centroid) inside `edge`. */
typedef struct {
    const outline *edge;
    vec2 centroid;
    sym2 contractility; /* K M */
} cell_load;

/* A total force, spread evenly over a disc. */
typedef struct {
    vec2 position, force;
    double radius;
} disc_load;

static inline vec2 cell_traction(const cell_load *cell, vec2 x) {
    return apply(cell->contractility, sub(cell->centroid, x));
}

/* The cell's stress at points inside, outside or on its edge. Single precision, second order in the spacing.
 */
void kelvin_stress(const cell_load *cell, double nu, int threads, int count, const vec2 *points,
                   sym2 *stress);

/* The same at the points of the cell's own smooth edge, in less time. */
void kelvin_own_stress(const cell_load *cell, double nu, sym2 *stress);

/* The same at the first `count` of those, in double precision. */
void kelvin_edge_stress(const cell_load *cell, double nu, int count, sym2 *stress);

/* As kelvin_stress, for the displacement. Its terms cancel far from the cell: the error grows with the
 * distance cubed.
 */
void kelvin_displacement(const cell_load *cell, double nu, int threads, int count, const vec2 *points,
                         vec2 *u);

/* ½ ∫ b·u over the cell, for its own displacement. */
double kelvin_energy(const cell_load *cell, double nu, int threads);

typedef struct {
    vec2 position, force;
} point_force;

/* The displacement due to point forces: for points far from a cell, or at a wall. Single precision. */
void point_displacement(const point_force *forces, int force_count, double nu, int count, const vec2 *points,
                        vec2 *u);

sym2 disc_stress(const disc_load *disc, double nu, vec2 x);

/* A net force displaces an unbounded sheet like ln r, so this is fixed only up to a translation. We choose
 * the one that leaves the sheet still at a distance of 10 to either side of the force. */
vec2 disc_displacement(const disc_load *disc, double nu, vec2 x);

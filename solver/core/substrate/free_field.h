/* The field of all cells and needles on a uniform, unbounded sheet with μ = 1. Near a cell it is the contour
 * integral, and farther off the cell's multipole series. */
#pragma once

#include "core/substrate/loading.h"
#include "core/substrate/multipole.h"

/* Zero-initialize, and set `nu` and `threads`. */
typedef struct {
    double nu;
    int threads;
    const loading *load; /* borrowed */
    multipole *series;   /* one for each cell, or NULL if the integrals serve everywhere */
} free_field;

/* `with_series` is worth its cost only if the field will be asked for away from a cell. */
void free_field_set(free_field *field, const loading *load, bool with_series);
void free_field_clear(free_field *field);

void free_stress(const free_field *field, int count, const vec2 *points, sym2 *stress);

/* Of the cells whose entry in `groups` is not `own`. */
void foreign_stress(const free_field *field, const int *groups, int own, int count, const vec2 *points,
                    sym2 *stress);

/* Of the cells alone. */
void free_cell_displacement(const free_field *field, int count, const vec2 *points, vec2 *u);
void free_displacement(const free_field *field, int count, const vec2 *points, vec2 *u);

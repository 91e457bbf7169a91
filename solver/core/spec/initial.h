/* The cells and obstacles at the beginning of a run. */
#pragma once

#include "core/geometry/outline.h"
#include "core/spec/load.h"

/* The outline of a filled-in `cell` object, with curves sampled finely enough for a grid of `spacing`.
 * A polygon's contours keep their order: `points`, then each of `holes`. */
void initial_outline(const json_t *filled, double spacing, outline *shape);

/* The same for a filled-in entry of `obstacles`. A disc's sides lie within 0.0002 of its rim. */
void obstacle_outline(const json_t *obstacle, outline *shape);

/* One cell's outline at the beginning: from a filled-in spec's `start`, or else from its shape. */
void spec_cell_outline(const json_t *filled, int cell, outline *shape);

/* The contours of all its cells together. */
void spec_outline(const json_t *filled, outline *shape);

/* The points of the contour that begins at `first`, as a spec holds them. */
json_t *contour_json(const outline *shape, int first, int digits);

/* The cell at t = 0. */
#pragma once

#include "base/json.h"
#include "shape/outline.h"

/* The outline of a filled-in `cell` object, with curves sampled finely enough for a grid of `spacing`.
 * A polygon's contours keep their order: `points`, then each of `holes`. */
void initial_outline(const json_t *cell, double spacing, outline *shape);

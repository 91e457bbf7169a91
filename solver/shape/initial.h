/* The cell at the beginning of a run. */
#pragma once

#include "shape/outline.h"
#include "spec/job.h"

/* The outline of a filled-in `cell` object, with curves sampled finely enough for a grid of `spacing`.
 * A polygon's contours keep their order: `points`, then each of `holes`. */
void initial_outline(const json_t *cell, double spacing, outline *shape);

/* The outline of the job's `start`, or else of its `cell`. */
void job_outline(const job_spec *job, outline *shape);

/* The points of the contour that begins at `first`, as a spec holds them. */
json_t *contour_json(const outline *shape, int first, int digits);

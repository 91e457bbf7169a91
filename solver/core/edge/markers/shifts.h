/* What lets markers ride with a horn: the translation that best explains how the edge moves around each. */
#pragma once

#include "core/base/vec.h"

/* For one contour that moves by `heights` along its unit normals. About `reach` markers to each side count.
 * Where the edge is too straight to fix a shift, it tends to `usual`. */
void fit_shifts(const vec2 *normals, const double *heights, int count, int reach, vec2 usual, vec2 *shifts);

/* Outlines whose points are samples of smooth closed curves X(α), at the whole values of α.
 *
 * Derivatives in α come from central differences of sixth order, and values between points from the six
 * nearest. The trapezoid rule in α then integrates along a contour as accurately. */
#pragma once

#include "core/geometry/outline.h"

enum { STENCIL_REACH = 3, STENCIL = 2 * STENCIL_REACH + 1, FEWEST_CURVE_POINTS = 16 };

static const double FIRST_DIFFERENCE[STENCIL] = {-1.0 / 60, 3.0 / 20,  -3.0 / 4, 0,
                                                 3.0 / 4,   -3.0 / 20, 1.0 / 60};
static const double SECOND_DIFFERENCE[STENCIL] = {1.0 / 90, -3.0 / 20, 3.0 / 2, -49.0 / 18,
                                                  3.0 / 2,  -3.0 / 20, 1.0 / 90};
static const double SIXTH_DIFFERENCE[STENCIL] = {1, -6, 15, -20, 15, -6, 1};

/* Declares an outline smooth, and finds its normals. Call it again after moving its points. */
void curve_update(outline *shape);

/* Applies SECOND_DIFFERENCE or SIXTH_DIFFERENCE at each point. */
void curve_even_difference(const outline *shape, const double weights[STENCIL], vec2 *result);

/* 1/R on a disc. */
void curve_curvatures(const outline *shape, double *curvatures);

/* X(α) of the contour of `count` points, for any α. */
vec2 curve_point(const vec2 *points, int count, double alpha);

void curve_points(const vec2 *points, int count, const double *alphas, int wanted, vec2 *found);

/* A polygon through the curves' points and enough others that no side is much longer than `longest`, and no
 * corner turns by much more than `turning`. */
void curve_refine(const outline *shape, double longest, double turning, outline *polygon);

/* The greatest value of a smooth function, from its greatest sample and the two beside it. */
static inline double parabola_peak(double before, double peak, double after) {
    double bend = 2 * peak - before - after;
    return bend > 0 && peak >= before && peak >= after
               ? peak + (after - before) * (after - before) / (8 * bend)
               : peak;
}

/* The index of the point before `k` on its contour. */
static inline int curve_previous(const outline *shape, int k) {
    return k > 0 && shape->next[k - 1] == k ? k - 1 : contour_end(shape, k) - 1;
}

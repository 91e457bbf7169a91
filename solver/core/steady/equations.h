/* The equations of a steady shape, and their derivatives by central differences.
 *
 * In the frame that moves with U, the edge advances at F = V - U·n, to which the stepper's damping of zigzags
 * is added. A steady cell has F = 0 and dc/dt = p. The unknowns are heights along the normals. A marker also
 * slides along the edge with the shift that best explains the heights around it: it rides with its horn. */
#pragma once

#include "core/steady/shape.h"

typedef enum { EVEN, ODD, SYMMETRIES } symmetry;

/* These follow the heights of the markers 0 to `half`. */
enum { POLARIZATION_CHANGE, SPEED_CHANGE, VALUE_CHANGE, OTHER_UNKNOWNS };

/* What tells the states of a branch apart, wherever their markers lie: the field's value, the speed, and the
 * logarithms of the second moments. */
enum { VALUE_TRAIT, SPEED_TRAIT, LENGTH_TRAIT, WIDTH_TRAIT, TRAITS };

/* These follow F at the markers 0 to `half`. */
enum { LAG_RESULT, CENTROID_RESULT, FIRST_TRAIT, OTHER_RESULTS = FIRST_TRAIT + TRAITS };

static inline int count_unknowns(const steady_shape *shape) {
    return half_of(shape) + 1 + OTHER_UNKNOWNS;
}

static inline int count_results(const steady_shape *shape) {
    return half_of(shape) + 1 + OTHER_RESULTS;
}

/* How each marker moves, for a height at each of them. */
void ride(const steady_shape *shape, const double *heights, vec2 *moves);

/* Sets `to` to `from` with a share of an even change of the unknowns. Returns false if that is no curve. */
bool move_shape(const steady_shape *from, const steady_field *field, const double *change, double share,
                steady_shape *to);

void find_traits(const steady_shape *shape, const steady_field *field, double traits[TRAITS]);
void find_results(const steady_shape *shape, const steady_field *field, double *results);

/* One-sided differences take half the time, and are enough for Newton's steps. */
typedef enum { CENTRAL, ONE_SIDED } differencing;

/* A column of results for each unknown. Free it. */
double *even_derivatives(const steady_shape *shape, const steady_field *field, differencing how);

/* A square matrix: F at the markers 1 to half - 1, and dc/dt - p across the heading, by the heights of those
 * markers and by p across the heading. Free it. */
double *odd_derivatives(const steady_shape *shape);

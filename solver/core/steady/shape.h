/* A cell that crawls along +x with its centroid at the origin, and is its own mirror image in the x axis.
 *
 * Marker 0 lies on the axis at the front, and marker `half` at the back. Marker count - i mirrors marker i.
 */
#pragma once

#include "core/geometry/curve.h"
#include "core/steady/setting.h"

/* Zero-initialize. */
typedef struct {
    steady_setting setting;
    outline edge;
    double speed;        /* U, of the frame in which it stands still */
    double polarization; /* p, which equals U but for the error of the quadrature */
    bool is_polished;    /* its corners get more markers */
} steady_shape;

static inline void steady_shape_clear(steady_shape *shape) {
    outline_clear(&shape->edge);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(steady_shape, steady_shape_clear)

void steady_shape_copy(const steady_shape *from, steady_shape *to);

static inline int half_of(const steady_shape *shape) {
    return shape->edge.count / 2;
}

/* From one side of a moving cell's markers. Returns false unless that is one piece without a hole, which its
 * axis crosses once. */
bool mirror_cell(const cell_state *cell, steady_shape *shape);

/* Makes the second half of the markers the exact image of the first, and renews the normals. */
void restore_symmetry(outline *edge);

/* How many gaps between markers each half should have. */
double wanted_half(const steady_shape *shape);

/* Slides the markers along the edge, to `half` gaps on each side. */
void lay_out_markers(steady_shape *shape, int half);

/* A polygon that is fine enough for a run to start from. */
void steady_polygon(const steady_shape *shape, outline *polygon);

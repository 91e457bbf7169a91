/* A correction for several cells, as the sum of corrections for parts of them.
 *
 * One mesh, fit or set of modes for all cells would spend its resolution on the room between them. The sheet
 * is linear, so each part of the load is solved by itself: finely around its own cells, and well enough
 * elsewhere for the weak field that reaches the others. The parts and their focuses follow from the present
 * load alone, so a checkpoint holds nothing of them. */
#pragma once

#include "core/substrate/correction.h"

typedef struct {
    correction *(*make)(const problem_spec *problem);

    /* The longest side of a box of so many cells that one correction resolves, at a fair cost. */
    double (*widest)(const sheet *s, box2 bounds, int cells);

    /* Other cells that are this near to a part lie in its focus too, and exert no force there. */
    double guest_reach;
} correction_kind;

/* Point forces beyond the boundaries, fitted to the conditions on them: for a box, an inclusion, or both. */
extern const correction_kind BOUNDARY_FIT;

/* Fourier modes along the layers, and finite elements across them: for a step, a gradient or stripes. */
extern const correction_kind LAYERS;

/* Finite elements: for what the walls of a box add to the layers; for everything; and the same for pictures,
 * with sharp jumps and one solve. */
extern const correction_kind WALL_MESH, WHOLE_MESH, VIEWED_MESH;

/* For one cell, it is the kind's own. It borrows the problem and the kind. */
correction *correction_new(const correction_kind *kind, const problem_spec *problem);

/* NULL is allowed. */
void correction_free(correction *self);

/* The longest side of a box around one cell and the needles that are nearest to it, in a frame turned by
 * `turn`. */
double widest_cell_with_needles(const loading *load, vec2 turn);

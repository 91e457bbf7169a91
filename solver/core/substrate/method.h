/* Which method solves the sheet, and what that costs. Nothing else chooses.
 *
 * All but the grid take Kelvin's field of the load from a contour integral, and differ in how they correct it
 * for walls and stiffness. */
#pragma once

#include "core/substrate/loading.h"

typedef enum {
    FOR_STEPPING, /* what the problem's scheme moves the edge by */
    FOR_SAMPLING, /* quick, and good near the cells alone */
    FOR_VIEWING,  /* good anywhere, and for any outline */
} sheet_purpose;

typedef enum {
    /* These follow the load smoothly, as markers need. */
    BY_FREE_FIELD,    /* no correction */
    BY_BOUNDARY_FIT,  /* point forces beyond the walls, or the rim of an inclusion */
    BY_LAYERS,        /* Fourier modes along a step, a gradient or stripes */
    BY_LAYERS_IN_BOX, /* those, and a coarse mesh for what the walls add */
    BY_MESH,          /* finite elements, which serve any substrate */

    BY_RENEWED_MESH, /* finite elements if need be, solved only now and then */
    BY_GRID,         /* the paper's finite differences */
    SHEET_METHODS
} sheet_method;

/* `span` is the longer side of the box around a cell and its needles. It decides only among the smooth
 * methods. */
sheet_method choose_method(const problem_spec *problem, sheet_purpose purpose, double span);

static inline bool is_smooth_method(sheet_method method) {
    return method <= BY_MESH;
}

/* What the method adds to the cost of the free field, on one core. */
typedef struct {
    double first_seconds; /* once for a run */
    double seconds;       /* for each step of markers, or each solve for a level set */
    double bytes;
} sheet_cost;

/* `extent` is the side of a square that holds the cells. core/analysis/estimate.c says how this was fitted.
 */
sheet_cost method_cost(sheet_method method, const problem_spec *problem, double extent);

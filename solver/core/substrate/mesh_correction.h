/* What walls and varying stiffness add to the field of the uniform, unbounded sheet, by finite elements. */
#pragma once

#include "core/substrate/fem.h"

/* Zero-initialize. */
typedef struct {
    mesh mesh;
    mesh_focus built_for;
    fem actual, uniform;
    /* If this is set, the correction is what the walls alone add. `uniform` is then a piece of the unbounded
     * sheet with the actual stiffness, whose sides are held as `unbounded` has them. */
    bool walls_alone;
    mesh far_mesh;
    fem unbounded;
    double compliance;  /* the mean of 1/μ under the cell */
    double energy;      /* to add to the uniform sheet's, once that is scaled by `compliance` */
    sym2 contractility; /* of the cell, when it was solved for */
    double strength;    /* its largest stress on the edge */
} mesh_correction;

void mesh_correction_clear(mesh_correction *c);

/* Frees the factors, which take most of its memory. Another solve needs a refocus. */
void mesh_correction_keep_solution(mesh_correction *c);

/* Builds and factors the mesh for a focus. */
bool mesh_correction_prepare(mesh_correction *c, const substrate_spec *substrate, const mesh_focus *focus,
                             kerato_error *error);

/* Moves the sheet's focus if its load has left it, and factors the mesh there. */
bool mesh_correction_refocus(mesh_correction *c, sheet *s, kerato_error *error);

/* Solves for the sheet's present load. */
bool mesh_correction_solve(mesh_correction *c, const sheet *s, kerato_error *error);

/* `s` must have the focus for which `from` was solved. */
bool mesh_correction_copy(const mesh_correction *from, mesh_correction *to, const sheet *s,
                          kerato_error *error);

/* About how far off its stress is, for a cell whose polarization has changed since. */
double mesh_correction_lag(const mesh_correction *c, const cell_load *cell);

sym2 mesh_correction_stress(const mesh_correction *c, vec2 x);

/* The true displacement at `x`, given that of the sheet which `uniform` is a piece of. */
vec2 mesh_corrected_displacement(const mesh_correction *c, vec2 x, vec2 unbounded);

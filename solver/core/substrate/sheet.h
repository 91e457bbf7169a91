/* The elastic sheet: one interface over the ways to solve it. */
#pragma once

#include "core/base/error.h"
#include "core/substrate/method.h"

typedef struct sheet sheet;

/* Where a correction is finely resolved, and how fine. It is all that a sheet remembers of the past. */
typedef struct {
    box2 region;
    double size; /* 0 before the first solve */
} mesh_focus;

static inline bool same_focus(const mesh_focus *a, const mesh_focus *b) {
    return a->size == b->size && norm(sub(a->region.low, b->region.low)) == 0 &&
           norm(sub(a->region.high, b->region.high)) == 0;
}

typedef struct {
    bool (*solve)(sheet *self, double tolerance, kerato_error *error);
    void (*stress)(const sheet *self, int count, const vec2 *points, sym2 *stress);
    void (*displacement)(const sheet *self, int count, const vec2 *points, vec2 *displacement);
    double (*energy)(const sheet *self, int cell);
    bool (*refocus)(sheet *self, kerato_error *error);
    bool (*copy_from)(sheet *self, const sheet *original, kerato_error *error);
    void (*release)(sheet *self);
} sheet_methods;

struct sheet {
    const sheet_methods *methods;
    substrate_spec substrate;
    double spacing;
    int threads;
    loading load; /* set it, then call sheet_solve */
    mesh_focus focus;

    /* Where it is one part of a larger load, and else 0: see parts.h. */
    double grain; /* to which its bounds are rounded, so that its focus seldom moves */
    double nearest_other, farthest_other; /* of the cells outside its focus */
};

static inline box2 rounded_outward(box2 b, double grain) {
    return grain > 0 ? (box2){{grain * floor(b.low.x / grain), grain * floor(b.low.y / grain)},
                              {grain * ceil(b.high.x / grain), grain * ceil(b.high.y / grain)}}
                     : b;
}

/* What its focus must hold. */
static inline box2 sheet_bounds(const sheet *s) {
    return rounded_outward(loading_bounds(&s->load), s->grain);
}

/* Kelvin's field by a contour integral, with a correction from a mesh that is renewed now and then. */
sheet *contour_sheet_new(const substrate_spec *substrate, double spacing, int threads);
sheet *viewed_sheet_new(const problem_spec *problem, double spacing, int threads);

/* The paper's finite differences. */
sheet *grid_sheet_new(const substrate_spec *substrate, double spacing);

/* Kelvin's field again, with a correction that follows the load smoothly. It is good near the cells alone. */
sheet *smooth_sheet_new(const problem_spec *problem, int threads);

/* By the method that choose_method finds. It borrows the problem. */
sheet *sheet_new(const problem_spec *problem, sheet_purpose purpose, int threads);

/* NULL is allowed. */
void sheet_free(sheet *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sheet, sheet_free)

/* The effect of walls and stiffness may be kept from an earlier solve, while the cell's polarization has
 * changed its stress by no more than about `tolerance`. With 0 it is renewed. */
static inline bool sheet_solve(sheet *self, double tolerance, kerato_error *error) {
    return self->methods->solve(self, tolerance, error);
}

static inline void sheet_stress(const sheet *self, int count, const vec2 *points, sym2 *stress) {
    self->methods->stress(self, count, points, stress);
    if (sym_norm(self->load.prestress) > 0)
        for (int k = 0; k < count; k++)
            stress[k] = sym_add(stress[k], self->load.prestress);
}

static inline void sheet_displacement(const sheet *self, int count, const vec2 *points, vec2 *displacement) {
    self->methods->displacement(self, count, points, displacement);
    for (int k = 0; k < count; k++) /* the methods take the pattern of stiffness alone */
        displacement[k] = scale(1 / sheet_modulus(&self->substrate), displacement[k]);
}

/* ½ ∫ b·u over a cell, as traction-force microscopy defines the strain energy. */
static inline double sheet_energy(const sheet *self, int cell) {
    return self->methods->energy(self, cell) / sheet_modulus(&self->substrate);
}

/* Fits a smooth sheet's discretization to where the load now is. It then holds until the next call. */
static inline bool sheet_refocus(sheet *self, kerato_error *error) {
    return self->methods->refocus(self, error);
}

/* In place of a solve: makes a new contour or grid sheet, with the same load, the equal of `original`. */
static inline bool sheet_copy_from(sheet *self, const sheet *original, kerato_error *error) {
    self->focus = original->focus;
    return self->methods->copy_from(self, original, error);
}

/* For the solvers: sheet_energy by sampling the displacement under the cell. */
double sheet_sampled_energy(const sheet *self, int cell);

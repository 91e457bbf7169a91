/* The cells at one time: all that the track, the run folder, a picture and the sheet need of them. */
#pragma once

#include "core/geometry/outline.h"
#include "core/spec/laws.h"
#include "core/spec/protocol.h"

typedef struct {
    outline edge; /* empty once the cell has vanished; its centroid then stays where it was last seen */
    outline_measures measures;
    vec2 polarization;
    double reference_area; /* A(0) */
    model_spec model;      /* as it acts at this time */
    double t;
    const own_laws *laws; /* borrowed; NULL for the paper's */
    noise_spec noise;
    int number; /* among the cells, which gives it noise of its own */
} cell_state;

/* Zero-initialize. */
typedef struct {
    double t;
    int cell_count;
    cell_state *cells;
} snapshot;

/* The problem's cells at its beginning, as yet without outlines. */
void snapshot_init(snapshot *state, const problem_spec *problem);

/* Reuses the memory of `to`. */
void snapshot_copy(const snapshot *from, snapshot *to);

void snapshot_clear(snapshot *state);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(snapshot, snapshot_clear)

/* Sets the time, and the coefficients that act then. */
void snapshot_set_step_time(snapshot *state, const problem_spec *problem, step_time when);

static inline void snapshot_set_time(snapshot *state, const problem_spec *problem, double t) {
    snapshot_set_step_time(state, problem, (step_time){t, t});
}

/* Measures the cell's edge. */
void cell_measure(cell_state *cell);

box2 snapshot_bounds(const snapshot *state);

/* The cell that covers a point, or NO_CELL. */
enum { NO_CELL = -1 };
int snapshot_cell_at(const snapshot *state, vec2 x);

/* M = I + e p⊗p */
static inline sym2 polarization_tensor(const cell_state *cell) {
    return sym_add(isotropic(1), sym_scale(cell->model.e, outer(cell->polarization, cell->polarization)));
}

/* Gives a formula the variables of a whole cell, but for μ. */
void set_cell_variables(const cell_state *cell, model_spec model, formula_call *call);

/* K, or what laws.traction gives in its place. It is NaN where that is not a number within reason. */
double traction_coefficient(const cell_state *cell);

/* K M, in the traction b = -K M (x - c). */
static inline sym2 contractility_of(const cell_state *cell) {
    return sym_scale(traction_coefficient(cell), polarization_tensor(cell));
}

/* What the markers' files share. */
#pragma once

#include "core/edge/markers/markers.h"
#include "core/edge/markers/motion.h"
#include "core/edge/markers/tuning.h"

typedef struct {
    edge_mover base;
    marker_resolution resolution;
    double next_dt; /* to try first */
    double until;   /* no step goes past this time */
    bool is_begun;  /* rosenbrock_begin has been called for the next step */

    /* Of a colony that can stride: the length of its next stride, and that of each cell's next step. */
    double stride, *paces;

    /* The last step. Taking it again from `before` gives the same. */
    snapshot before;
    double next_dt_before, stride_before, *paces_before;
    GArray **trails; /* of each cell, if it was a stride */
    bool has_strode;
    mesh_focus focus_before;
    double dt; /* of its stages, which go on past a contact with a wall */
    cell_motion *motions;
    double *end_ratios; /* for each cell, strain energy over traction² at the step's two ends */
    double ratios_time; /* at which the step ends whose ratios these are; or NaN */

    snapshot trial; /* scratch */
} marker_mover;

/* Runs a statement for each `cell` that has not vanished, shared among the threads. */
// NOLINTBEGIN(bugprone-macro-parentheses): `cell` is declared
#define FOR_EACH_CELL(self, cell, ...)                                                                       \
    FOR_EACH_SHARED(MIN((self)->base.threads, (self)->before.cell_count), cell, (self)->before.cell_count,   \
                    if ((self)->before.cells[cell].edge.count > 0) __VA_ARGS__)
// NOLINTEND(bugprone-macro-parentheses)

/* Solves the sheet for a state within the step. */
bool solve_sheet(marker_mover *self, const snapshot *state, kerato_error *error);

/* Evaluates and linearizes the equations at `before`. */
bool rosenbrock_begin(marker_mover *self, kerato_error *error);

/* Tries a step of self->dt into `trial`. `excess` receives its error in tolerances: infinite if it is
 * useless. */
bool rosenbrock_try(marker_mover *self, double *excess, kerato_error *error);

/* The state at a time within the step that was tried last. */
void rosenbrock_interpolate(const marker_mover *self, double t, snapshot *state);

/* The changes of the unknowns in the step that was tried last are θ whole + θ (θ - 1) bend at the share θ. */
void rosenbrock_changes(const cell_motion *m, double *whole, double *bend);

/* Takes one step from `now`, which all cells share. */
bool step_together(marker_mover *self, kerato_error *error);

/* Tries a stride from `before` into `trial`. Returns false if the cells must step together instead. */
bool take_stride(marker_mover *self);

bool markers_step(edge_mover *mover, step_target ignored, kerato_error *error);

/* Puts markers on a cell's polygons, or anew on its curves, after cutting them where they cross. */
void renew_markers(cell_state *cell, const marker_resolution *resolution, double radius);

/* Finds whether `now` touches a wall, or has no cell left. */
void find_ending(edge_mover *mover);

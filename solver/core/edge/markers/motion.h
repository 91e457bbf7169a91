/* One cell's markers within one step, as a system of ordinary differential equations.
 *
 * At the time τ into the step, marker i is at X_i + U_i τ + d_i n_i. The normal n_i and the drift U_i are
 * those of the step's start; the drift lets markers ride with a horn. The unknowns are the heights d_i, and
 * after them the change of the polarization p:
 *
 *     d' = (V - U·n) / (n·n_i)
 *
 * rates.h gives V and p'. */
#pragma once

#include "core/base/cyclic.h"
#include "core/edge/markers/rates.h"
#include "core/edge/markers/surroundings.h"
#include "core/geometry/curve.h"
#include "core/spec/resolution.h"
#include "core/substrate/sheet.h"

enum { STAGES = 4, BORDER = 3 };

/* Where a user's formula gave no number. */
typedef struct {
    const char *law; /* NULL if none did */
    vec2 place;
    double z; /* NaN for the traction */
} law_lapse;

/* Zero-initialize. An array has an entry for each marker; a vector of unknowns has two more. */
typedef struct {
    const cell_state *start;     /* borrowed */
    int first_obstacle;          /* among the bodies */
    const surroundings *outside; /* borrowed; NULL unless the sheet holds only its own cluster */
    int count, unknowns;
    void *memory; /* of all the arrays */

    /* Fixed for the step. */
    vec2 *axes, *drifts; /* n_i and U_i */
    double *curvatures;
    double *sweeps[3];     /* how a height changes the area, and the centroid's x and y */
    samples_near *samples; /* of `outside` */
    double *damping;       /* of zigzags, which central differences do not see */

    /* Of the state that was evaluated last. */
    sym2 *stress;
    gap *gaps; /* NULL where there is nothing to meet */
    edge_rates rates;
    law_lapse lapse; /* the latest in any try of this step */

    /* The Jacobian. It leaves out how the stress answers to the shape, which is not stiff. */
    cyclic_row *local;
    double *by_polarization[2]; /* ∂V/∂p */
    double area_stiffness;      /* -∂V/∂A */
    double *by_time; /* ∂V/∂τ, from the area that the drifts sweep and the gaps that they close */
    double lag;
    double contact_step; /* the longest that the gaps allow */
    double gain;         /* the greatest eigenvalue of ∂(dc/dt)/∂p */
    double growth_rate;  /* of p, where it runs away; else 0 */

    /* shift · I - Jacobian, factored. */
    double shift;
    folded_row *factors;
    double *border[BORDER], corner[BORDER][BORDER];
    double *room;

    /* Vectors of unknowns. */
    double *first_rates, *stages[STAGES], *change;
} cell_motion;

/* Makes room for a step from `start`. */
void motion_begin(cell_motion *motion, const cell_state *start, bool with_gaps);
void motion_clear(cell_motion *motion);

/* Sets the edge, measures and polarization of `cell` to those at `tau`, with `change` in the unknowns. */
void motion_place(const cell_motion *motion, double tau, const double *change, cell_state *cell);

/* Finds the stress and the speeds. The sheet must be solved, and the gaps found, for the state that `cell` is
 * part of. */
void motion_evaluate(cell_motion *motion, const cell_state *cell, const sheet *substrate,
                     const marker_resolution *resolution);

/* After motion_evaluate at the start: chooses the drifts, and finds the Jacobian. `dt` is the step to be
 * tried. */
void motion_linearize(cell_motion *motion, const sheet *substrate, const marker_resolution *resolution,
                      double dt);

/* After motion_evaluate for `cell`: the rates of the unknowns. */
void motion_rates(const cell_motion *motion, const cell_state *cell, double *rates);

void motion_factor(cell_motion *motion, double shift);

/* Replaces a vector of unknowns by (shift · I - Jacobian)⁻¹ times it. */
void motion_solve(const cell_motion *motion, double *values);

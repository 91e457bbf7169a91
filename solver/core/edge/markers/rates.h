/* The model's right-hand side for a smooth edge: from a cell's shape, its polarization p and the stress on
 * its edge to how each of them changes.
 *
 *     V, by law.h, noise.h, contact.h      dc/dt = (1/A) ∮ (x - c) V ds        lag · dp/dt = dc/dt - p
 *
 * It keeps no state, and knows of no step and no sheet, so any solver can call it. */
#pragma once

#include "core/edge/contact.h"
#include "core/edge/law.h"
#include "core/edge/noise.h"

/* The caller gives the arrays, each with an entry for each marker. */
typedef struct {
    double *speeds;     /* V */
    double *curvatures; /* κ */
    double *yielding;   /* -∂V/∂(the gap closing); needed only with gaps */
    vec2 velocity;      /* dc/dt */
    vec2 polarization_rate;
    noise_cache noise; /* zero at first; the caller clears it in the end */
} edge_rates;

/* The cell's edge must be smooth and measured, and the law's polarization lag above 0. `stress` and `gaps`
 * have an entry for each marker. `gaps` is NULL where there is nothing to meet. */
void find_rates(const edge_law *law, const cell_state *cell, const sym2 *stress, const gap *gaps,
                edge_rates *rates);

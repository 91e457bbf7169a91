/* The steps that one cell has taken within a stride, from which its state at any time of that follows. */
#pragma once

#include "core/edge/markers/motion.h"

/* An array of steps. */
GArray *trail_new(void);

/* Appends the step of length `dt` that `motion` has just taken. */
void trail_add(GArray *trail, const cell_motion *motion, double dt);

/* Sets the edge, measures and polarization. Returns false for a time after the last step. */
bool trail_follow(const GArray *trail, double t, cell_state *cell);

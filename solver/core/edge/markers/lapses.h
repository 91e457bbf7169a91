/* How a run ends when a user's law fails: with the place and the cause. The simulation adds the time. */
#pragma once

#include "core/edge/markers/state.h"

/* Whether the cell's traction is a number. If not, that is noted in `lapse`. */
bool has_traction(const cell_state *cell, law_lapse *lapse);

bool check_traction(const snapshot *state, kerato_error *error);

/* Fails if a law gave no number in the present step. */
bool check_lapses(const marker_mover *self, kerato_error *error);

/* Whether a law has taken so many steps that the run would never end. */
bool has_crept(const marker_mover *self);

/* For a step that collapsed under a user's law. */
bool fail_by_law(const marker_mover *self, kerato_error *error);

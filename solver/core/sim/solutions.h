/* The sheet under a simulation at its present time, for those who read it. Each part is made when it is first
 * asked for, and kept until the simulation changes. Threads may ask at once. */
#pragma once

#include "core/substrate/sheet.h"

#include <kerato/sim.h>

typedef struct solutions solutions;

solutions *solutions_new(void);
void solutions_free(solutions *kept);

/* Not while another thread reads. */
void solutions_forget(solutions *kept);

/* FOR_VIEWING gives the cells as polygons, and FOR_SAMPLING as smooth curves. */
const snapshot *present_cells(const kerato_sim *sim, sheet_purpose purpose);

/* Solved for those cells. */
const sheet *present_sheet(const kerato_sim *sim, sheet_purpose purpose, kerato_error *error);

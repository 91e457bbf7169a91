/* The model cell that crawls steadily at given values, found by letting a similar one settle. */
#pragma once

#include "core/geometry/outline.h"
#include "study/fit/parameters.h"

/* Zero-initialize. */
typedef struct {
    fit_values values;
    outline shape; /* about its centroid, heading along +x */
    double speed;
} steady_cell;

void steady_cell_clear(steady_cell *cell);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(steady_cell, steady_cell_clear)

/* Until the overlap with the final shape is about 0.995, or 0.999. */
typedef enum { ROUGHLY, CLOSELY } settling;

/* Returns false if the cell stalls, swings, breaks up, keeps rippling or will not settle. */
bool settle(const fit_values *values, const steady_cell *similar, settling how, steady_cell *cell);

/* The same with no similar cell: the usual one is led to these values in small steps. */
bool settle_from_afar(const fit_values *values, steady_cell *cell);

/* A spec that starts from the cell's shape. */
json_t *steady_spec(const steady_cell *cell);

/* Runs that spec as a user would. Returns whether it ends as one steady cell, which `end` then receives. */
bool run_steady_spec(const steady_cell *cell, steady_cell *end);

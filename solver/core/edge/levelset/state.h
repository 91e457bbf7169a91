/* What the level set's files share. */
#pragma once

#include "core/edge/levelset/levelset.h"
#include "core/edge/levelset/scheme.h"

typedef struct {
    edge_mover base;
    const scheme *scheme;
    band level;
    int useful_threads;
    /* φ at the start of the last step, and its two rates. They are kept, and so stay in the threads' caches.
     */
    tile_values *stages;
    int stage_capacity;
    double step_start;
    vec2 start_polarization;
} level_set;

/* Finds the edge and its measures. Returns false if there is no cell left. */
bool level_set_trace(level_set *self);

/* Derives the edge, its measures and the stress from φ and the polarization. */
bool level_set_settle(edge_mover *mover, kerato_error *error);

bool level_set_step(edge_mover *mover, step_target next, kerato_error *error);

void level_set_save(const edge_mover *mover, json_t *state);
const char *level_set_load(edge_mover *mover, const json_t *state);

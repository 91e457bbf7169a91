/* A quick look at a run, in memory. docs/command-line.md describes its JSON. */
#pragma once

#include "core/spec/spec.h"

typedef struct {
    double seconds;   /* of the wall clock, after which the run is cut short */
    int rows, frames; /* the most intervals of the track, and between outlines */
} preview_limits;

/* Returns soon after the time is up, even in the middle of a long step. That step then goes on in a thread of
 * its own, and `*abandoned` tells the caller to end the process without freeing the spec. `*stopped` receives
 * the member of that name. */
GString *preview_json(const kerato_spec *spec, preview_limits limits, json_t **stopped, bool *abandoned);

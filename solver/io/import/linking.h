/* Which outlines in the frames of a film are the same cell. */
#pragma once

#include "io/import/file_cells.h"

typedef struct {
    const file_cell *cell;
    vec2 centroid;
    double size; /* the root of its area */
} track_entry;

static inline const track_entry *entry_at(const GArray *track, int index) {
    return &g_array_index(track, track_entry, index);
}

/* Returns an array of tracks, each a GArray of track_entry in the order of the frames. The file's own
 * identities come first. `*source` tells what was gone by, and any doubt is added to `warnings`. */
GPtrArray *link_tracks(const cell_series *film, const import_options *options, const char **source,
                       json_t *warnings);

/* From the outlines in the frames of a film to each cell's heading, speed and mean shape. */
#pragma once

#include "io/import/file_cells.h"
#include "io/import/series.h"

typedef struct {
    const file_cell *first; /* borrowed */
    int frames;
    outline shape;  /* the mean, about the origin */
    double heading; /* in radians; NaN for a cell that hardly moves. The shape faces this way. */
    double speed;   /* in the file's units for each second; NaN likewise, or without times */
    bool clipped;   /* in every frame; otherwise such frames are left out */
} filmed_cell;

/* Follows the cells from frame to frame, as link_tracks does. Returns an array of filmed_cell. */
GArray *follow_cells(const cell_series *film, series_scale times, const import_options *options,
                     const char **linked_by, json_t *warnings);

/* Track statistics as tracks.json holds them. docs/populations.md describes it. */
#pragma once

#include "study/tracks/measures.h"

enum { TRACKS_FORMAT = 1 };

/* What the groups would cost, in seconds. Fails for more than a few, or for a control that is none of them.
 */
bool check_tracks(const path_groups *all, const track_options *options, double *seconds, kerato_error *error);

/* The tables with a row for each cell, or for each cell and lag. */
typedef struct {
    GString *cells, *lags;
} cell_tables;

/* For groups that have passed check_tracks. Fills `tables`, unless that is NULL. */
json_t *track_report(const path_groups *all, const track_options *options, cell_tables *tables);

/* The series, frame, time and track to which each row of a table belongs. */
#pragma once

#include "io/import/point_table.h"

/* Each is -1 if the table has none. */
typedef struct {
    int series, frame, depth, time, track;
    bool names_tracks;    /* by its header, and does not merely number the cells */
    bool is_track_steady; /* its column stays the same for runs of rows, and does not number the points */
} place_columns;

place_columns find_place_columns(const point_table *t);

/* One for each row, from 1; or all 0 without a column of frames or times. Frames that the table skips keep
 * their numbers, whatever the order of its rows. Free it. */
int *frames_of_rows(const point_table *t, place_columns columns);

/* Tells the series what the header says. */
void describe_table(findings *f, const point_table *t, place_columns columns);

/* Sets the place of the next record to that of `row`. `known` is as for turn_to_series. */
void place_row(findings *f, const point_table *t, place_columns columns, int row, json_t *known);

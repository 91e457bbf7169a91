/* A table with a point in each row, and which of its columns hold x and y. */
#pragma once

#include "io/import/text_table.h"

enum { MOST_COLUMNS = 64 };

typedef struct {
    const text_row *header; /* or NULL */
    const text_row *rows;
    int count;
    int axes[2];
    int mark; /* DECIMAL_POINT or DECIMAL_COMMA */
} point_table;

/* Sets `axes` and `mark`. */
bool choose_coordinates(findings *f, point_table *t, kerato_error *error);

/* For a table that has its `axes`. */
bool choose_mark(const import_options *options, const point_table *t, int *mark, kerato_error *error);

/* -1 if there is none. */
int column_named(const point_table *t, const char *name);

/* Whether the header names a column as a time, a frame or a slice. */
bool is_time_column(const point_table *t, int column);
bool is_frame_column(const point_table *t, int column);

/* The first whose header is one of the NULL-terminated `names`, apart from case, spaces and underscores; or
 * -1. */
int column_among(const point_table *t, const char *const *names);

/* Whether a column's text differs from that in the row before. */
bool changes_at(const point_table *t, int row, int column);

/* Whether a column changes, but so seldom that its runs of rows could be outlines. */
bool has_long_runs(const point_table *t, int column);

/* The micrometres in the unit that the header gives for x, or 0. */
double header_micrometres(const point_table *t);

/* The seconds in the unit that the header gives for a column, or 0. */
double header_seconds(const point_table *t, int column);

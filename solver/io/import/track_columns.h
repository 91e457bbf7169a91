/* Which columns of a table hold tracks, by the names that the usual programs give them. */
#pragma once

#include "io/import/point_table.h"

enum {
    TRACK_ID,
    TRACK_TIME,
    TRACK_FRAME,
    TRACK_PLACE_X,
    TRACK_PLACE_Y,
    TRACK_PLACE_Z,
    TRACK_SERIES,
    TRACK_GROUP,
    TRACK_SHOWN,
    TRACK_ROLES
};

typedef struct {
    int of[TRACK_ROLES]; /* -1 where the table has none */
    const char *format;
    bool is_of_image;
    int first_line;              /* of its points */
    const text_row *header;      /* borrowed; may be NULL */
    int mark;                    /* of decimals */
    double micrometres, seconds; /* in its units, or 0 */
} track_columns;

/* From the first rows of a table. Fails unless it has x, y and a time or a frame. */
bool find_track_columns(const GArray *rows, const import_options *options, track_columns *found,
                        kerato_error *error);

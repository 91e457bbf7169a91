/* A table with a row for each time at which a cell was seen. */
#pragma once

#include "io/import/sightings.h"

typedef enum {
    TRACKS_READ,
    TRACKS_FAULTY,
    NO_TRACKS /* it may be a table of outlines; the error says what it lacks as one of tracks */
} table_outcome;

table_outcome read_track_table(const char *text, const import_options *options, sightings *found,
                               kerato_error *error);

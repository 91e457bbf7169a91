/* Track statistics as a folder of tables and figures. */
#pragma once

#include "study/tracks/report.h"

/* Ends with NULL. */
extern const char *const TRACK_OUTPUTS[];

/* For groups that have passed check_tracks, into a folder that exists. Returns the content of tracks.json, or
 * NULL. */
json_t *write_tracks(const path_groups *all, const track_options *options, const char *folder,
                     kerato_error *error);

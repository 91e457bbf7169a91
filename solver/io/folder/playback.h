/* A run folder as JSON for a player. schema/openapi.json describes each text. */
#pragma once

#include "io/folder/reader.h"

/* Opens a folder with at most `frames` frames: those that its status counts. */
kerato_folder *playback_open(const char *path, int frames, kerato_error *error);

/* {"frames": [...]}. `folder` is NULL for a run that has none yet. */
GString *playback_frames(const kerato_folder *folder);

/* {"outlines": [...]}, of up to `count` frames from `first` on. NULL on failure. */
GString *playback_outlines(const kerato_folder *folder, long first, long count, kerato_error *error);

/* "t" and `columns`, which are names with commas between, thinned to at most `rows` rows. NULL on failure. */
GString *playback_track(const kerato_folder *folder, const char *columns, double from, double to, int rows,
                        kerato_error *error);

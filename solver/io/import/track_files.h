/* Tracks from files: tables, TrackMate's XML, and films of outlines or masks. */
#pragma once

#include "io/import/options.h"
#include "io/import/paths.h"

/* `name` is the file's. `group` is what the option of that name makes of it, or NULL. Takes over the bytes,
 * so that a large file is not in memory twice. */
bool read_tracks(char *bytes, size_t size, const char *name, const char *group, const import_options *options,
                 path_groups *all, kerato_error *error);

/* `path` is a file, "-" for standard input, or a folder: of such files, or of the frames of one film. */
bool read_track_files(const char *path, const import_options *options, path_groups *all, kerato_error *error);

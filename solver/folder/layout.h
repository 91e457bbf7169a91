/* The files of a run folder. docs/run-folder.md describes them. */
#pragma once

#include <glib.h>

enum { FOLDER_FORMAT = 1 };

/* The tables, which only ever grow, in the order in which they are flushed. */
enum { TRACK_FILE, OUTLINES_FILE, FRAMES_FILE, TABLE_FILES };

static const char *const TABLE_NAMES[TABLE_FILES] = {"track.csv", "outlines.csv", "frames.csv"};

/* Free the result. */
static inline char *path_in(const char *folder, const char *name) {
    return g_build_filename(folder, name, NULL);
}

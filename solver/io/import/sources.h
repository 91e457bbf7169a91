/* The cells of several files and folders. */
#pragma once

#include "io/import/file_cells.h"

/* What one file holds, or several that are the frames of one film. */
typedef struct {
    char *name;
    char *group; /* by the option of that name, or NULL */
    file_cells found;
} source;

/* Zero-initialize. */
typedef struct {
    GArray *list;  /* of source; each has cells */
    json_t *files; /* [{"name", "sha256"}] */
    json_t *notes;
} source_set;

void source_set_clear(source_set *all);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(source_set, source_set_clear)

/* Each of the NULL-terminated `paths` is a file, a folder of files, or "-" for standard input. Of several
 * files, one without a cell is left out with a note. With `as_frames`, they become one film, unless one of
 * them has frames or series of its own. */
bool read_sources(const char *const *paths, const import_options *options, bool as_frames, source_set *all,
                  kerato_error *error);

/* Adds the notes of each source to those of all: each once, with the files that it is about. */
void gather_notes(source_set *all);

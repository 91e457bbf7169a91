/* The folder of new work with uploaded files, which is made before the work has an id. */
#pragma once

#include "core/base/json.h"
#include "store/store.h"

typedef struct {
    char *name; /* as the client gave it; may be NULL */
    GString *bytes;
} upload;

/* An empty list of upload. */
GArray *uploads_new(void);

/* Writes the files, the list of `runs` unless that is NULL, and the options into a new folder, and takes them
 * to the disk. `names` receives the name that each file got. Returns the folder, or NULL. The caller removes
 * it, unless it has been adopted. */
char *stage_uploads(const store *s, const GArray *files, const json_t *runs, const json_t *options,
                    json_t *names, kerato_error *error);

/* Makes a staged folder that of the work. */
bool adopt_uploads(const store *s, const char *staged, job_id id, kerato_error *error);

/* The files of earlier work, as a list of upload. */
GArray *read_adopted_uploads(store *s, job_id id, kerato_error *error);

/* Removes what the last daemon staged and never used. */
void clear_uploads(const char *data);

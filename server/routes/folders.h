/* What the routes share that serve from a job's run folder, finished or not. */
#pragma once

#include "http/router.h"
#include "io/folder/playback.h"

/* Free it. */
char *folder_of(const request *r);

/* How far the folder is complete, and the text of its "labels", which this brings up to date. Replies and
 * returns NULL if it holds nothing. */
json_t *require_status(request *r);

/* With only the frames that its status counts. Replies and returns NULL if it cannot be opened. */
kerato_folder *require_folder(request *r);

/* Reads an index or "latest". Replies and returns false if there is no such frame. */
bool require_frame(request *r, const char *text, int count, int *frame);

/* Names the version of the results. Free it. */
char *version_of(const request *r, const json_t *status);

static inline const char *last_step(const request *r) {
    return strrchr(r->route->pattern, '/') + 1;
}

/* Suggests a file name, of the job or sweep and `name`. It holds nothing that a user wrote. */
void name_download(request *r, const char *name);

/* Replies and returns false unless the work has succeeded. */
bool require_success(request *r);

/* A file in the folder of work that has succeeded. */
void reply_result_file(request *r, const char *name);

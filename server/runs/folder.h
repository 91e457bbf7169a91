/* A job's run folder, wherever its solver runs. */
#pragma once

#include "core/base/json.h"
#include "store/store.h"

/* Puts the spec into the job's folder. A folder that holds another run is moved aside first. Other work has
 * had all that it needs since it was submitted. */
bool prepare_folder(const char *folder, work_kind kind, const char *spec, kerato_error *error);

/* Takes the spec and the folder's own name to the disk. The solver syncs the folder's entries before it says
 * that it has finished. No job may succeed without this, but its solver need not wait for it. */
bool sync_spec(const char *folder, work_kind kind, kerato_error *error);

/* Updates `progress`, by its kind, from status.json, if there is one, and returns that. */
json_t *read_status(const char *folder, job_progress *progress);

/* `status` may be NULL. */
status_stamp stamp_of(const json_t *status);

gint64 folder_bytes(const char *folder);

/* Adds a line to the job's log. */
void note_in_log(const char *folder, const char *text);

/* When a file was last written, by wall_clock; 0 if there is none. Good only for noticing a change. */
gint64 time_of_file(const char *folder, const char *name);

/* Grows whenever work has been saved that a later try need not repeat. */
gint64 checkpoint_mark(const char *folder, work_kind kind);

typedef struct {
    char text[32];
} place_text;

/* For messages: "t = 3.5", or for a fit "40%". */
place_text place_of(const job_progress *progress);

/* The work of `kerato steady`. */
#pragma once

#include "study/diagram/options.h"
#include "study/workplace.h"

extern const work_names DIAGRAM_WORK;

/* Fills the folder, and returns the content of steady.json, or NULL. After an interruption it keeps the
 * slices that were finished, and finds the rest again. */
json_t *make_diagram(const diagram_request *request, const char *folder, study_options how,
                     kerato_error *error);

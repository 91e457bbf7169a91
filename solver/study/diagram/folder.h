/* steady.json, with its tables and figures. */
#pragma once

#include "core/steady/follow.h"

/* Ends with NULL. */
extern const char *const DIAGRAM_OUTPUTS[];

/* Each state of the branch gets a spec of its own. steady.json comes last. */
bool write_diagram(const char *folder, json_t *report, const GArray *branch, kerato_error *error);

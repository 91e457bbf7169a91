/* From a file with an outline or a mask to a spec's `cell`. docs/import.md describes the formats. */
#pragma once

#include "core/base/json.h"
#include "io/import/options.h"

/* Returns {"cell", "units", "source", "measures", "read", "notes", "warnings"}. If it fails because the file
 * holds several cells,
 * `*choices` lists them. For obstacles and lanes, see obstacles.h. */
json_t *import_shape(const char *bytes, size_t size, const import_options *options, json_t **choices,
                     kerato_error *error);

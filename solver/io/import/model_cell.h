/* From a record to a cell in model units. */
#pragma once

#include "io/import/findings.h"

/* As import_shape returns it. */
json_t *make_cell(findings *f, const record *chosen, kerato_error *error);

/* What a user needs to choose one. `number` counts from 1. */
json_t *describe_record(const record *c, int number, bool with_outline);

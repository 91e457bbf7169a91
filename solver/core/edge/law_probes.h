/* What a problem's laws do, found by trying them on cells that are made up. */
#pragma once

#include "core/base/json.h"
#include "core/spec/problem.h"

/* {"z": [...], "protrusion": [...]}: the response at the front of a cell at rest at the origin, at the
 * beginning. A value that is no number is null. */
json_t *response_curve(const problem_spec *problem);

/* What the laws favour, with the first cell's values at the beginning: "a time", "a place", "a direction" or
 * "one hand", as a mirror shows. NULL if they favour nothing. */
const char *favoured_by_laws(const problem_spec *problem);

/* From a filled-in spec, which schema_fill made, to the plain values of a problem. */
#pragma once

#include "core/base/json.h"
#include "core/spec/laws.h"

/* Replaces the scheme `auto` by the one that it stands for. */
void choose_scheme(json_t *filled);

/* Release the problem with problem_clear. It keeps nothing of the spec. */
/* `errors` receives the faults of the formulas, and may be NULL. */
void problem_load(problem_spec *problem, const json_t *spec, faults *errors);

/* The filled-in object of one cell: an entry of `cells`, or else `cell`. */
static inline const json_t *spec_cell_at(const json_t *filled, int cell) {
    const json_t *cells = json_object_get(filled, "cells");
    return json_is_array(cells) ? json_array_get(cells, (size_t)cell) : json_object_get(filled, "cell");
}

static inline int spec_cell_count(const json_t *filled) {
    return MAX((int)json_array_size(json_object_get(filled, "cells")), 1);
}

/* NULL for a filled-in spec with a list of `cells`. */
static inline const json_t *spec_cell(const json_t *filled) {
    return json_object_get(filled, "cell");
}

/* The points of a cell or an obstacle, with those of its holes. 0 unless it is a polygon. */
size_t polygon_points(const json_t *shape);

/* The state from which a branch goes on, or NULL. */
static inline const json_t *spec_start(const json_t *filled) {
    const json_t *start = json_object_get(filled, "start");
    return json_is_object(start) ? start : NULL;
}

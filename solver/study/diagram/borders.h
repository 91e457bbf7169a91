/* The borders in the plane of two fields, from branches at several values of the second. */
#pragma once

#include "study/diagram/options.h"

/* {"value", "stable": [[FROM, TO], ...], "unstable": [...], "points", "ends"}. NULL if it is interrupted. */
json_t *find_slice(const diagram_request *request, int index, const steady_watch *watch);

/* Lines through the like points of neighbouring slices: {"kind", "symmetry", "limits_stability", "line"}. */
json_t *join_borders(const json_t *slices);

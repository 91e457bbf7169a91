/* What numerics.spacing means for markers. Halving it doubles the markers. docs/numerics.md has the method.
 */
#pragma once

#include "core/spec/problem.h"

typedef struct {
    double turning;       /* of the edge from one marker to the next, in radians */
    double longest;       /* distance between markers */
    double growth;        /* of that distance, for each unit of length along the edge */
    int smoothing;        /* passes over the wanted distances */
    double tolerance;     /* on the error of the edge's position in one step */
    double longest_step;  /* in time */
    double cutting_step;  /* the longest in which the edge may run into itself */
    double corner_radius; /* to which a polygon's corners, and those of a cut, are rounded */
    double least_area;    /* of a piece or a hole */
    double least_tension, least_lag;
    double blur; /* markers feel a jump in stiffness as spread over this distance to either side */
} marker_resolution;

/* The default of numerics.spacing. */
#define DEFAULT_SPACING 0.08

/* With fewer markers than this spacing leaves, a horn would no longer be a smooth curve. */
#define COARSEST_MARKER_SPACING 0.16

marker_resolution resolution_of(double spacing);

/* The coefficients that markers move by: without any tension or lag there would be nothing to converge to. */
static inline model_spec regularized(model_spec model, const marker_resolution *resolution) {
    model.edge_tension = fmax(model.edge_tension, resolution->least_tension);
    model.polarization_lag = fmax(model.polarization_lag, resolution->least_lag);
    return model;
}

/* Where the markers go along the edge: close together where it bends, and far apart where it is flat. */
#pragma once

#include "core/geometry/curve.h"
#include "core/spec/resolution.h"

/* The distance between markers that a curvature calls for. */
double spacing_for(const marker_resolution *resolution, double curvature, double tension);

/* Lowers `spacings` around one contour until they grow slowly enough. gaps[k] is from point k to the next. */
void limit_growth(const marker_resolution *resolution, const double *gaps, int count, double *spacings);

/* One (1, 2, 1) pass after another over a periodic list, which gains `rise` once around. */
void smooth_ring(double *values, int count, double rise, int passes);

/* Lowers `spacings` at a neck or a gap. The stress integral over one side is right on the other only if the
 * markers are about as close as the two sides are. */
void limit_by_necks(const outline *markers, const marker_resolution *resolution, double *spacings);

/* Slides the markers along their curves, and changes their count, where they have strayed from the wanted
 * spacing. `limits` may be NULL, or else holds a longest spacing for each marker. */
void respace(outline *markers, const marker_resolution *resolution, double tension, const double *limits);

/* Replaces polygons that do not cross by markers. Corners are rounded to `radius`, and slivers dropped. */
void place_markers(outline *shape, const marker_resolution *resolution, double tension, double radius);

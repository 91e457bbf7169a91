/* The stress that the cells of other clusters put on one cell during a stride.
 *
 * It is known at the cell's markers at the stride's beginning, and where they are expected at its end. In
 * between it goes linearly with time, and by a parabola along the edge. */
#pragma once

#include "core/geometry/gaps.h"

/* Zero-initialize. */
typedef struct {
    double begin, length;    /* of the stride; the length is 0 while only the beginning is known */
    const outline *edges[2]; /* borrowed; they have the same contours */
    sym2 *stress[2];
    gap *gaps; /* to the nearest other body, at the beginning */
} surroundings;

void surroundings_clear(surroundings *s);

/* The nearest sample to each point at a time, and the samples before and after it. */
typedef struct {
    int before, nearest, after;
} samples_near;

void find_samples(const surroundings *s, double t, int count, const vec2 *points, samples_near *samples);

/* The points may have moved by about the distance between samples since those were found. */
void add_surroundings(const surroundings *s, double t, int count, const vec2 *points,
                      const samples_near *samples, sym2 *stress);

/* The cells' edges as closed lists of markers, with no grid. docs/numerics.md describes the method. */
#pragma once

#include "core/edge/edge.h"

/* Borrows `problem`. */
edge_mover *markers_new(const problem_spec *problem, int threads);

/* Whether the clusters of its cells take steps of their own. */
bool can_stride(const problem_spec *problem);

/* Replaces the polygon of a level set by markers, without the ripples that a grid of `spacing` leaves. */
void markers_on_traced_edge(cell_state *cell, double spacing);

/* A polygon that looks like the markers' curves at any zoom, and never crosses itself. */
void markers_polygon(const outline *markers, outline *polygon);

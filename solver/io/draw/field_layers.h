/* The layers of a frame that show a field. Their scales are those of the whole run, so they hold still from
 * frame to frame. */
#pragma once

#include "io/draw/key.h"
#include "io/draw/plot.h"
#include "io/folder/scene.h"

/* For LAYER_EDGE_STRESS and the layers that colour the sheet. Red is always tension. */
color_scale stress_scale(const scene *s, const kerato_view *view, layer l);

/* The scalar that one of the layers that colour the sheet shows. */
double stress_value(layer l, sym2 stress);

/* n·S n at point `k` of an edge. */
static inline double normal_stress(const outline *edge, int k, sym2 stress) {
    vec2 n = unit(outline_normal(edge, k));
    return dot(n, apply(stress, n));
}

void draw_stress_field(const plot *p, const scene *s, layer l, const color_scale *colors);
void draw_edge_stress(const plot *p, const scene *s, const color_scale *colors);
void draw_wrinkles(const plot *p, const scene *s, double rear_length);

/* The vectors of LAYER_FLOW, LAYER_TRACTION or LAYER_DISPLACEMENT at some points. The first two are those of
 * `cell`; for NO_CELL, of the one that covers the point. Free them. */
vec2 *vector_values(const scene *s, layer l, int cell, int count, const vec2 *points);

/* Of a disc with the first area of the largest cell. */
double cell_radius(const scene *s);

/* The value that an arrow or a cross of full size stands for. */
double glyph_scale(const scene *s, layer l);

/* The nearest point within the box, if there is one. */
vec2 onto_sheet(const substrate_spec *substrate, vec2 x);

/* Each adds its entries to the key, unless that is NULL. */
void draw_vectors(const plot *p, const scene *s, layer l, key_cursor *key);
void draw_principal_crosses(const plot *p, const scene *s, key_cursor *key);

/* What the pictures show, as JSON. */
#include "io/draw/field_layers.h"
#include "io/draw/subjects.h"
#include "io/draw/wrinkles.h"

enum { DIGITS = 6 };

static GString *finish(json_t *value) {
    g_autofree char *text = json_compact(value);
    json_decref(value);
    return g_string_append_c(g_string_new(text), '\n');
}

static json_t *pair(vec2 v) {
    return json_pack("[oo]", json_rounded(v.x, DIGITS), json_rounded(v.y, DIGITS));
}

/* One value for each point. The points are the edge of `cell`, or with NO_CELL any. */
static json_t *layer_values(const scene *s, layer l, int cell, int count, const vec2 *points) {
    json_t *list = json_array();
    if (l <= LAYER_DISPLACEMENT) {
        g_autofree vec2 *values = vector_values(s, l, cell, count, points);
        for (int k = 0; k < count; k++)
            json_array_append_new(list, pair(values[k]));
        return list;
    }
    g_autofree sym2 *stress = g_new(sym2, count);

    sheet_stress(s->sheet, count, points, stress);
    for (int k = 0; k < count; k++) {
        principal2 p = principal(stress[k]);
        if (l == LAYER_PRINCIPAL)
            json_array_append_new(list, json_pack("[ooo]", json_rounded(p.major, DIGITS),
                                                  json_rounded(p.minor, DIGITS),
                                                  json_rounded(degrees(atan2(p.axis.y, p.axis.x)), DIGITS)));
        else if (l == LAYER_EDGE_STRESS)
            json_array_append_new(
                list, json_rounded(normal_stress(&s->state.cells[cell].edge, k, stress[k]), DIGITS));
        else
            json_array_append_new(list, json_rounded(stress_value(l, stress[k]), DIGITS));
    }
    return list;
}

/* About the centroid of one cell, or about the whole group. */
static box2 lattice_square(const scene *s, const kerato_view *view) {
    const cell_state *cell = &s->state.cells[MAX(view->cell, 0)];
    vec2 middle = cell->measures.centroid, size = box_size(s->measures.bounds);
    double span = 6 * (cell->reference_area > 0 ? sqrt(cell->reference_area / M_PI) : 1);
    if (sees_group(view, s->problem)) {
        middle = box_center(s->measures.bounds);
        span = fmax(size.x, size.y) + 4 * cell_radius(s);
    }
    return box_grown((box2){middle, middle}, (view->span > 0 ? view->span : span) / 2);
}

/* A layer on that square, row by row from the lowest. Arrows and crosses have a third as many
 * nodes on a side. A node off the sheet is null, as is one outside the cells for their own layers. */
static json_t *lattice_of(const scene *s, layer l, const kerato_view *view) {
    const substrate_spec *substrate = &s->problem->substrate;
    int side = (int)view->grid / (l >= LAYER_PRESSURE ? 1 : 3);
    box2 square = lattice_square(s, view);
    double step = box_size(square).x / side;
    vec2 first = add(square.low, (vec2){step / 2, step / 2});
    g_autofree vec2 *points = g_new(vec2, (size_t)side * (size_t)side);
    g_autofree bool *blank = g_new(bool, (size_t)side *(size_t)side);
    for (int k = 0; k < side * side; k++) {
        div_t node = div(k, side);
        vec2 x = add(first, scale(step, (vec2){node.rem, node.quot}));
        points[k] = onto_sheet(substrate, x);
        blank[k] =
            l < LAYER_DISPLACEMENT ? snapshot_cell_at(&s->state, x) == NO_CELL : norm(sub(points[k], x)) > 0;
    }
    json_t *values = layer_values(s, l, NO_CELL, side * side, points);
    for (int k = 0; k < side * side; k++)
        if (blank[k])
            json_array_set_new(values, (size_t)k, json_null());
    return json_pack("{so sf si so}", "first", json_point(first), "step", step, "side", side, "values",
                     values);
}

static void add_fields(json_t *data, const scene *s, const kerato_view *view) {
    json_t *scales = json_object(), *lattices = json_object();
    for (layer l = LAYER_FLOW; l < LAYERS; l++) {
        if (!shows(view, l) || l == LAYER_WRINKLES)
            continue;
        json_object_set_new(scales, LAYER_NAMES[l],
                            json_rounded(l == LAYER_EDGE_STRESS || l >= LAYER_PRESSURE
                                             ? fabs(stress_scale(s, view, l).high)
                                             : glyph_scale(s, l),
                                         DIGITS));
        if (view->grid > 0 && l != LAYER_EDGE_STRESS)
            json_object_set_new(lattices, LAYER_NAMES[l], lattice_of(s, l, view));
    }
    json_object_update_new(data, json_pack("{so so}", "scales", scales, "grids", lattices));
}

/* Deals the values of all points out to the contours. Releases them. */
static void deal(json_t *contours, const outline *edge, const char *key, json_t *values) {
    for (int first = 0, contour = 0; first < edge->count; contour++) {
        json_t *own = json_array();
        for (int end = contour_end(edge, first); first < end; first++)
            json_array_append(own, json_array_get(values, (size_t)first));
        json_object_set_new(json_array_get(contours, (size_t)contour), key, own);
    }
    json_decref(values);
}

static json_t *contours_of(const scene *s, int cell, const kerato_view *view) {
    const outline *edge = &s->state.cells[cell].edge;
    json_t *contours = json_array(), *points = json_array();
    for (int first = 0; first < edge->count; first = contour_end(edge, first))
        json_array_append_new(contours,
                              json_pack("{so* sb}", "cell", s->problem->group ? json_integer(cell) : NULL,
                                        "hole", contour_area(edge, first) < 0));
    for (int k = 0; k < edge->count; k++)
        json_array_append_new(points, json_point(edge->points[k]));
    deal(contours, edge, "points", points);
    for (layer l = LAYER_FLOW; l < LAYERS; l++)
        if (shows(view, l) && l != LAYER_WRINKLES)
            deal(contours, edge, LAYER_NAMES[l], layer_values(s, l, cell, edge->count, edge->points));
    return contours;
}

static json_t *all_contours(const scene *s, const kerato_view *view) {
    json_t *all = json_array();
    for (int cell = 0; cell < s->state.cell_count; cell++) {
        g_autoptr(json_t) own = contours_of(s, cell, view);
        json_array_extend(all, own);
    }
    return all;
}

static json_t *cells_of(const scene *s) {
    json_t *list = json_array();
    for (const cell_state *cell = s->state.cells; cell < s->state.cells + s->state.cell_count; cell++)
        json_array_append_new(list, json_pack("{so so so}", "centroid", json_point(cell->measures.centroid),
                                              "polarization", json_point(cell->polarization), "area",
                                              json_rounded(cell->measures.area, 7)));
    return list;
}

static json_t *wrinkles_of(const scene *s, double rear_length) {
    g_autoptr(GArray) wrinkles = find_wrinkles(s, rear_length);
    json_t *list = json_array();
    for (guint k = 0; k < wrinkles->len; k++) {
        wrinkle w = g_array_index(wrinkles, wrinkle, k);
        json_array_append_new(list,
                              json_pack("{so so so}", "from", json_point(w.from), "to", json_point(w.to),
                                        "compression", json_rounded(w.compression, DIGITS)));
    }
    return list;
}

GString *frame_data(const kerato_folder *folder, const scene *s, const kerato_view *view) {
    json_t *needles = json_array();
    const loading *load = &s->sheet->load;
    for (const disc_load *n = load->needles; n < load->needles + load->needle_count; n++)
        json_array_append_new(needles, json_pack("{so so sf}", "position", json_point(n->position), "force",
                                                 json_point(n->force), "radius", n->radius));
    json_t *data = json_pack(
        "{si sf so so so so so}", "frame", s->frame, "t", s->t, "centroid", json_point(s->measures.centroid),
        "polarization", json_point(folder->frames[s->frame].polarization), "area",
        json_rounded(s->measures.area, 7), "needles", needles, "contours", all_contours(s, view));
    if (s->problem->group)
        json_object_set_new(data, "cells", cells_of(s));
    sym2 stretch = load->prestress;
    if (sym_norm(stretch) > 0)
        json_object_set_new(data, "prestress",
                            json_pack("[ooo]", json_rounded(stretch.xx, DIGITS),
                                      json_rounded(stretch.xy, DIGITS), json_rounded(stretch.yy, DIGITS)));
    if (shows(view, LAYER_WRINKLES))
        json_object_set_new(data, "wrinkles", wrinkles_of(s, view->wrinkle_length));
    add_fields(data, s, view);
    return finish(data);
}

GString *kymograph_data(const kymograph *k, const kerato_view *view) {
    json_t *times = json_array(), *positions = json_array(), *speeds = json_array();
    for (int p = 0; p < KYMOGRAPH_POSITIONS; p++)
        json_array_append_new(positions, json_rounded(kymograph_position(k, p), DIGITS));
    for (int n = 0; n < k->count; n++) {
        json_t *row = json_array();
        for (int p = 0; p < KYMOGRAPH_POSITIONS; p++)
            json_array_append_new(row,
                                  json_measure(round(1e4 * k->speeds[n * KYMOGRAPH_POSITIONS + p]) / 1e4));
        json_array_append_new(times, json_rounded(k->times[n], 9));
        json_array_append_new(speeds, row);
    }
    return finish(json_pack("{so so so so}", "times", times, "positions", positions, "range",
                            json_rounded(kymograph_range(k, view), DIGITS), "speeds", speeds));
}

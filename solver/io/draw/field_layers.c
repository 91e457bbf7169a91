#include "io/draw/field_layers.h"

#include "core/geometry/walk.h"
#include "core/spec/coefficients.h"
#include "io/draw/cells.h"
#include "io/draw/wrinkles.h"

/* In points. An arrow of the key's value is one step of the lattice long. */
static const double LATTICE_STEP = KEY_SYMBOL, FINEST_STEP = 9, SHORTEST_ARROW = 2, SAMPLE_STEP = 2.5;

enum { FEWEST_ARROWS = 4 }; /* of a cell */

/* For the peaks that lie between the frames and points that were looked at. */
static const double HEADROOM = 1.1;

static double largest_area(const scene *s) {
    double area = 0;
    for (int cell = 0; cell < s->state.cell_count; cell++)
        area = fmax(area, s->state.cells[cell].reference_area);
    return area;
}

double cell_radius(const scene *s) {
    return sqrt(largest_area(s) / M_PI);
}

/* The greatest value that each coefficient has, in any cell and at any time. */
static model_spec strongest_model(const problem_spec *problem) {
    model_spec most = {0};
    for (int cell = 0; cell < problem->cell_count; cell++)
        for (const model_field *field = MODEL_FIELDS; field->name; field++)
            *model_value(&most, field) =
                fmax(*model_value(&most, field), *model_value(&problem->cells[cell].model, field));
    for (const protocol_change *c = problem->changes; c < problem->changes + problem->change_count; c++)
        if (c->kind == SET_COEFFICIENT && c->t < problem->end)
            *model_value(&most, &fields_of(problem)[c->field]) =
                fmax(*model_value(&most, &fields_of(problem)[c->field]), c->value);
    return most;
}

/* A law's value is known only for the present frame. */
static double typical_traction(const scene *s) {
    if (!s->problem->laws || !s->problem->laws->traction)
        return strongest_model(s->problem).K;
    double most = 0;
    for (int cell = 0; cell < s->state.cell_count; cell++)
        most = fmax(most, fabs(traction_coefficient(&s->state.cells[cell])));
    return most;
}

/* About the stress at the middle of a cell. */
static double typical_stress(const scene *s) {
    return typical_traction(s) * largest_area(s) / 10;
}

/* The sizes are the least that a scale spans, so that it seldom grows while a run goes on. */
color_scale stress_scale(const scene *s, const kerato_view *view, layer l) {
    static const struct {
        const char *label;
        double size, sign;
    } SCALES[LAYERS] = {[LAYER_EDGE_STRESS] = {"normal stress on the edge, n·Sn", 1.2, 1},
                        [LAYER_PRESSURE] = {"pressure, −tr S / 2", 1.2, -1},
                        [LAYER_PRINCIPAL_MAX] = {"larger principal stress", 1.1, 1},
                        [LAYER_PRINCIPAL_MIN] = {"smaller principal stress", 2, 1}};
    double fitting = round_up(fmax(SCALES[l].size * typical_stress(s), HEADROOM * view->peaks[l]));
    double range = view->range > 0 ? view->range : fitting;
    return (color_scale){SCALES[l].label, DIVERGING, -SCALES[l].sign * range, SCALES[l].sign * range, true};
}

double stress_value(layer l, sym2 stress) {
    double radius = norm((vec2){(stress.xx - stress.yy) / 2, stress.xy});
    if (l == LAYER_PRESSURE)
        return -trace(stress) / 2;
    return trace(stress) / 2 + (l == LAYER_PRINCIPAL_MAX ? radius : -radius);
}

vec2 onto_sheet(const substrate_spec *substrate, vec2 x) {
    box2 b = substrate->box;
    return substrate->boxed ? (vec2){CLAMP(x.x, b.low.x, b.high.x), CLAMP(x.y, b.low.y, b.high.y)} : x;
}

void draw_stress_field(const plot *p, const scene *s, layer l, const color_scale *colors) {
    double step = SAMPLE_STEP / CLAMP(p->canvas->pixels, 0.5, 2);
    int columns = (int)CLAMP(box_size(p->area).x / step, 2, 800),
        rows = (int)CLAMP(box_size(p->area).y / step, 2, 800), count = columns * rows;
    g_autofree vec2 *points = g_new(vec2, count);
    g_autofree sym2 *stress = g_new(sym2, count);
    g_autofree double *shares = g_new(double, count);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++)
            points[j * columns + i] = onto_sheet(
                &s->problem->substrate, (vec2){p->data.low.x + (i + 0.5) / columns * box_size(p->data).x,
                                               p->data.high.y - (j + 0.5) / rows * box_size(p->data).y});
    sheet_stress(s->sheet, count, points, stress);
    for (int k = 0; k < count; k++)
        shares[k] = color_share(colors, stress_value(l, stress[k]));
    draw_raster(p->canvas, p->area, columns, rows, shares, colors->palette, true);
}

void draw_edge_stress(const plot *p, const scene *s, const color_scale *colors) {
    g_autofree sym2 *stress = g_new(sym2, s->edge.count);
    g_autofree double *values = g_new(double, s->edge.count);
    sheet_stress(s->sheet, s->edge.count, s->edge.points, stress);
    for (int k = 0; k < s->edge.count; k++)
        values[k] = normal_stress(&s->edge, k, stress[k]);
    add_outline(p, &s->edge);
    double weight = line_weight(p, s);
    stroke(p->canvas, INK, 6.5 * weight);
    for (int k = 0; k < s->edge.count; k++) {
        int next = s->edge.next[k];
        add_segment(p->canvas, place(p, s->edge.points[k]), place(p, s->edge.points[next]));
        stroke(p->canvas, palette_color(colors->palette, color_share(colors, (values[k] + values[next]) / 2)),
               5 * weight);
    }
}

void draw_wrinkles(const plot *p, const scene *s, double rear_length) {
    g_autoptr(GArray) wrinkles = find_wrinkles(s, rear_length);
    for (guint k = 0; k < wrinkles->len; k++)
        add_segment(p->canvas, place(p, g_array_index(wrinkles, wrinkle, k).from),
                    place(p, g_array_index(wrinkles, wrinkle, k).to));
    stroke(p->canvas, BROWN, line_weight(p, s));
}

/* The points within `b` of a square lattice through `origin`. */
static GArray *lattice(box2 b, vec2 origin, double apart) {
    GArray *points = g_array_new(FALSE, FALSE, sizeof(vec2));
    vec2 low = scale(1 / apart, sub(b.low, origin)), high = scale(1 / apart, sub(b.high, origin));
    for (long j = lround(ceil(low.y)); (double)j < high.y; j++)
        for (long i = lround(ceil(low.x)); (double)i < high.x; i++) {
            vec2 x = add(origin, scale(apart, (vec2){(double)i, (double)j}));
            g_array_append_val(points, x);
        }
    return points;
}

static box2 common_part(box2 a, box2 b) {
    return (box2){{fmax(a.low.x, b.low.x), fmax(a.low.y, b.low.y)},
                  {fmin(a.high.x, b.high.x), fmin(a.high.y, b.high.y)}};
}

/* They travel with the centroid. */
static GArray *points_on_sheet(const plot *p, const scene *s) {
    const substrate_spec *substrate = &s->problem->substrate;
    box2 seen = substrate->boxed ? common_part(p->data, substrate->box) : p->data;
    return lattice(seen, s->measures.centroid, LATTICE_STEP / plot_zoom(p));
}

static void put_along_edge(GArray *points, const outline *edge, double apart) {
    g_auto(contour_walk) walk = walk_largest(edge);
    int count = (int)CLAMP(walk_length(&walk) / (1.5 * apart), FEWEST_ARROWS, 100);
    g_array_set_size(points, (guint)count);
    for (int k = 0; k < count; k++)
        g_array_index(points, vec2, k) = walk_point(&walk, k * walk_length(&walk) / count);
}

/* A lattice that travels with the cell, `shift` steps from its centroid. A cell so small or so thin that it
 * slips through gets points along its edge. */
static GArray *points_under_cell(const plot *p, const scene *s, int index, double apart, double shift) {
    const cell_state *cell = &s->state.cells[index];
    box2 bounds = cell->measures.bounds;
    GArray *points = lattice(common_part(p->data, bounds),
                             add(cell->measures.centroid, scale(apart * shift, (vec2){1, 1})), apart);
    guint kept = 0;
    for (guint k = 0; k < points->len; k++)
        if (snapshot_cell_at(&s->state, g_array_index(points, vec2, k)) == index)
            g_array_index(points, vec2, kept++) = g_array_index(points, vec2, k);
    g_array_set_size(points, kept);
    if (kept < FEWEST_ARROWS && box_depth(p->data, cell->measures.centroid) > 0)
        put_along_edge(points, &cell->edge, apart);
    return points;
}

vec2 *vector_values(const scene *s, layer l, int cell, int count, const vec2 *points) {
    vec2 *values = g_new0(vec2, count);
    if (l == LAYER_DISPLACEMENT)
        scene_displacement(s, count, points, values);
    for (int k = 0; k < count && l != LAYER_DISPLACEMENT; k++) {
        int owner = cell == NO_CELL ? snapshot_cell_at(&s->state, points[k]) : cell;
        if (owner == NO_CELL)
            continue;
        edge_law law = law_of(&s->state.cells[owner]);
        values[k] = l == LAYER_FLOW ? actin_flow(&law, points[k])
                                    : cell_traction(&s->sheet->load.cells[owner], points[k]);
    }
    return values;
}

/* Writes a key's entry for a value in the model's unit, and returns the middle of its symbol. */
static vec2 write_value(const plot *p, const scene *s, key_cursor *key, const char *name, double value,
                        dimension kind) {
    quantity q = quantity_of(s->problem, "", as_shown(s->problem, kind));
    if (!*q.symbol)
        return write_key(p->canvas, key, "%s%s %.3g", kind == DISPLACEMENT ? "relative " : "", name, value);
    double shown = q.factor * value;
    return write_key(p->canvas, key, "%s %.*g %s", name, shown >= 999.5 ? 6 : 3,
                     shown >= 999.5 ? round(shown) : shown, q.symbol);
}

static vec2 on_page(double factor, vec2 v) {
    return scale(factor, (vec2){v.x, -v.y});
}

double glyph_scale(const scene *s, layer l) {
    model_spec m = strongest_model(s->problem);
    double radius = cell_radius(s), reach = radius * (1.6 + 0.15 * m.e);
    switch (l) {
    case LAYER_FLOW:
        return round_number(m.gamma * reach);
    case LAYER_TRACTION:
        return round_number(m.K * reach);
    case LAYER_PRINCIPAL:
        return round_number(typical_stress(s));
    default:
        g_assert(l == LAYER_DISPLACEMENT);
        if (has_gel(
                s->problem)) /* a thin one gives way as its thickness, and a thick one as the cell's radius */
            return round_number(m.K * reach / (1 / s->problem->units.gel.thickness + 7 / radius));
        return round_number(m.K * radius * radius * reach / 11);
    }
}

typedef struct {
    layer layer;
    color ink;
    double typical, length; /* a value, and the length of its arrow in points */
} arrow_style;

/* Under a cell, an arrow too short to see is a dot. */
static void draw_styled_arrow(const canvas *c, const arrow_style *style, vec2 from, vec2 value) {
    vec2 to = add(from, on_page(fmin(style->length / style->typical, 1e4 / norm(value)), value));
    if (style->layer != LAYER_DISPLACEMENT && norm(sub(to, from)) < SHORTEST_ARROW) {
        add_circle(c, from, SHORTEST_ARROW / 3);
        set_color(c, style->ink, 1);
        cairo_fill(c->cr);
        return;
    }
    draw_arrow(c, from, to, style->ink, sqrt(style->length / LATTICE_STEP));
}

static void draw_arrows(const plot *p, const scene *s, const arrow_style *style, int cell,
                        const GArray *points) {
    g_autofree vec2 *values =
        vector_values(s, style->layer, cell, (int)points->len, (const vec2 *)points->data);
    for (guint k = 0; k < points->len; k++)
        draw_styled_arrow(p->canvas, style, place(p, g_array_index(points, vec2, k)), values[k]);
}

void draw_vectors(const plot *p, const scene *s, layer l, key_cursor *key) {
    static const dimension DIMENSIONS[LAYERS] = {
        [LAYER_FLOW] = SPEED, [LAYER_TRACTION] = TRACTION, [LAYER_DISPLACEMENT] = DISPLACEMENT};
    const color inks[LAYERS] = {[LAYER_FLOW] = INK, [LAYER_TRACTION] = BROWN, [LAYER_DISPLACEMENT] = PURPLE};
    arrow_style style = {l, inks[l], glyph_scale(s, l), LATTICE_STEP};
    plot_clip(p);
    if (l == LAYER_DISPLACEMENT) {
        g_autoptr(GArray) points = points_on_sheet(p, s);
        draw_arrows(p, s, &style, NO_CELL, points);
    } else {
        /* Cells that are small on the page get shorter arrows, closer together. */
        style.length = CLAMP(0.4 * cell_radius(s) * plot_zoom(p), FINEST_STEP, LATTICE_STEP);
        double shift = l == LAYER_TRACTION ? 0.5 : 0; /* it is parallel to the flow, which would cover it */
        for (int cell = 0; cell < s->state.cell_count; cell++) {
            if (s->state.cells[cell].edge.count == 0)
                continue;
            g_autoptr(GArray) points =
                points_under_cell(p, s, cell, 0.85 * style.length / plot_zoom(p), shift);
            draw_arrows(p, s, &style, cell, points);
        }
    }
    cairo_restore(p->canvas->cr);
    if (key) {
        const char *name = l == LAYER_FLOW ? "actin flow" : LAYER_NAMES[l];
        vec2 middle = write_value(p, s, key, name, style.typical, DIMENSIONS[l]);
        vec2 tail = {middle.x + KEY_SYMBOL / 2.0 - style.length, middle.y};
        draw_styled_arrow(p->canvas, &style, tail, (vec2){style.typical, 0});
    }
    if (key && l == LAYER_DISPLACEMENT && s->gel)
        write_value(p, s, key, "gel's energy", scene_energy(s), ENERGY);
}

static void draw_bar(const canvas *c, vec2 at, vec2 axis, double share) {
    vec2 half = on_page(LATTICE_STEP / 2 * fmin(fabs(share), 1.2), axis);
    add_segment(c, sub(at, half), add(at, half));
    stroke(c, palette_color(DIVERGING, share > 0 ? 0.92 : 0.08), 1.3);
}

void draw_principal_crosses(const plot *p, const scene *s, key_cursor *key) {
    double typical = glyph_scale(s, LAYER_PRINCIPAL);
    g_autoptr(GArray) points = points_on_sheet(p, s);
    g_autofree sym2 *stress = g_new(sym2, points->len);
    sheet_stress(s->sheet, (int)points->len, (const vec2 *)points->data, stress);
    plot_clip(p);
    for (guint k = 0; k < points->len; k++) {
        principal2 values = principal(stress[k]);
        draw_bar(p->canvas, place(p, g_array_index(points, vec2, k)), values.axis, values.major / typical);
        draw_bar(p->canvas, place(p, g_array_index(points, vec2, k)), right_of(values.axis),
                 values.minor / typical);
    }
    cairo_restore(p->canvas->cr);
    for (int sign = -1; key && sign <= 1; sign += 2)
        draw_bar(p->canvas,
                 write_value(p, s, key, sign < 0 ? "compression" : "tension", typical, SHEET_STRESS),
                 (vec2){1, 0}, sign);
}

#include "study/charts/diagram_figures.h"

#include "study/charts/groups.h"
#include "study/charts/parts.h"

enum { SHAPES = 7 };

/* Each kind of point has a letter, and a colour for its border. */
typedef struct {
    const char *letter, *meaning;
    color ink;
} point_style;

static point_style style_of(const json_t *point) {
    bool is_odd = g_strcmp0(string_at(point, "symmetry"), "odd") == 0;
    if (g_strcmp0(string_at(point, "kind"), "hopf") == 0)
        return is_odd ? (point_style){"S", "swings (odd Hopf)", PURPLE}
                      : (point_style){"H", "pulses (even Hopf)", NEEDLE_ORANGE};
    return is_odd ? (point_style){"P", "circles (pitchfork)", CELL_GREEN} : (point_style){"F", "fold", INK};
}

static void explain_letters(const json_t *points, GString *caption) {
    for (size_t k = 0; k < json_array_size(points); k++) {
        point_style style = style_of(json_array_get(points, k));
        if (!strstr(caption->str, style.meaning))
            g_string_append_printf(caption, " %s: %s.", style.letter, style.meaning);
    }
}

static GString *fail_without(const char *what, kerato_error *error) {
    fail(error, KERATO_NOT_FOUND, "this figure needs %s", what);
    return NULL;
}

static quantity axis_of(const json_t *range, const units_spec *units) {
    bool is_noted = units->micrometres > 0 && json_is_true(json_object_get(range, "in_model_units"));
    g_autofree char *title = g_strconcat(string_at(range, "title") ? string_at(range, "title") : "",
                                         is_noted ? MODEL_UNITS_NOTE : "", NULL);
    return quantity_with(&(units_spec){0}, title, PLAIN);
}

static vec2 limits_of(const json_t *range) {
    double from = number_at(range, "from"), to = number_at(range, "to"),
           margin = 0.03 * fabs(to - from) + 1e-12;
    return (vec2){fmin(from, to) - margin, fmax(from, to) + margin};
}

static plot plot_within(const canvas *page, box2 area, box2 data, const quantity *y) {
    area.high.y -= AXIS_HEIGHT;
    area.low.x += y_axis_width(y, data.low.y, data.high.y, box_size(area).y);
    area.high = (vec2){fmax(area.high.x, area.low.x + 1), fmax(area.high.y, area.low.y + 1)};
    return (plot){page, area, data};
}

static vec2 place_of_state(const json_t *state) {
    return (vec2){number_at(state, "value"), number_at(state, "speed")};
}

static bool is_stable(const json_t *state) {
    return json_is_true(json_object_get(state, "stable"));
}

static vec2 pair_in(const json_t *flat, size_t k) {
    return (vec2){json_number_value(json_array_get(flat, 2 * k)),
                  json_number_value(json_array_get(flat, 2 * k + 1))};
}

/* Heading to the right, displaced by `amount` of its mode. */
static void add_shape(const canvas *page, const json_t *state, vec2 at, double zoom, double amount) {
    const json_t *points = json_object_get(state, "outline"),
                 *mode = json_object_get(json_object_get(state, "mode"), "real");
    cairo_new_sub_path(page->cr);
    for (size_t k = 0; k < json_array_size(points) / 2; k++)
        line_to(page,
                add(at, scale(zoom, conjugate(add(pair_in(points, k), scale(amount, pair_in(mode, k)))))));
    cairo_close_path(page->cr);
}

static void paint_shape(const canvas *page, const json_t *state, vec2 at, double zoom) {
    add_shape(page, state, at, zoom, 0);
    set_color(page, is_stable(state) ? PATH_BLUE : FAINT_INK, 0.25);
    cairo_fill_preserve(page->cr);
    stroke(page, is_stable(state) ? PATH_BLUE : FAINT_INK, 1);
}

/* In a row above the plot, at even steps along the branch, each with its number there. */
static void draw_shapes(const plot *p, const json_t *states, double height) {
    size_t count = json_array_size(states), shown = MIN(count, SHAPES);
    double largest = 1e-9, room = box_size(p->area).x / (double)MAX(shown, 1);
    for (size_t k = 0; k < count; k++)
        largest = fmax(largest, fmax(number_at(json_array_get(states, k), "width"),
                                     number_at(json_array_get(states, k), "length")));
    for (size_t k = 0; k < shown; k++) {
        const json_t *state = json_array_get(states, k * (count - 1) / MAX(shown - 1, 1));
        vec2 at = {p->area.low.x + room * ((double)k + 0.5), p->area.low.y - height / 2 - 3},
             on = place(p, place_of_state(state));
        paint_shape(p->canvas, state, at, fmin(height - 6, room) / largest);
        draw_text(p->canvas, sub(at, (vec2){fmin(room, height) * 0.42, height / 2 - 8}),
                  (text_style){0.5, NUMBER_SIZE, false}, "%zu", k + 1);
        draw_text(p->canvas, add(on, (vec2){0, 13}), (text_style){0.5, NUMBER_SIZE, false}, "%zu", k + 1);
        add_segment(p->canvas, on, add(on, (vec2){0, 6}));
        stroke(p->canvas, FAINT_INK, 1);
    }
}

static void draw_branch(const plot *p, const json_t *states) {
    for (size_t k = 1, first = 0; k < json_array_size(states); k++) {
        bool solid = is_stable(json_array_get(states, k - 1)) || is_stable(json_array_get(states, k));
        if (k + 1 < json_array_size(states) &&
            solid == (is_stable(json_array_get(states, k)) || is_stable(json_array_get(states, k + 1))))
            continue;
        for (size_t own = first; own <= k; own++)
            line_to(p->canvas, place(p, place_of_state(json_array_get(states, own))));
        (solid ? stroke : stroke_dashed)(p->canvas, solid ? PATH_BLUE : FAINT_INK, solid ? 2.2 : 1.4);
        first = k;
    }
}

static void mark_point(const plot *p, vec2 x, const json_t *point, bool with_letter, int turn) {
    point_style style = style_of(point);
    add_circle(p->canvas, place(p, x), 3.2);
    set_color(p->canvas, style.ink, 1);
    cairo_fill(p->canvas->cr);
    if (with_letter)
        draw_text(p->canvas, add(place(p, x), (vec2){10, turn % 2 ? 6 : -9}),
                  (text_style){0.5, LABEL_SIZE, false}, "%s", style.letter);
}

/* A triangle that points the way in which the field was stepped. */
static void draw_pointer(const canvas *page, vec2 at, double length, const char *regime) {
    cairo_new_sub_path(page->cr);
    for (int corner = 0; corner < 3; corner++)
        line_to(page, add(at, scale(length, direction(2 * M_PI * corner / 3))));
    cairo_close_path(page->cr);
    set_color(page, outcome_color(regime), 1);
    cairo_fill_preserve(page->cr);
    stroke(page, INK, 0.6);
}

/* The key to their regimes goes in a row from `key`. */
static void draw_runs(const plot *p, const json_t *runs, vec2 key) {
    g_autoptr(json_t) seen = json_object();
    for (size_t k = 0; k < json_array_size(runs); k++) {
        const json_t *run = json_array_get(runs, k);
        const char *regime = string_at(run, "regime");
        if (!regime || !json_is_number(json_object_get(run, "speed")))
            continue;
        bool is_up = g_strcmp0(string_at(run, "direction"), "up") == 0;
        draw_pointer(p->canvas, place(p, place_of_state(run)), is_up ? 8.5 : -5.5, regime);
        if (json_object_get(seen, regime))
            continue;
        json_object_set_new(seen, regime, json_true());
        draw_pointer(p->canvas, key, 6.5, regime);
        key.x += 26 + draw_text(p->canvas, add(key, (vec2){10, 0}), (text_style){0, NUMBER_SIZE, false}, "%s",
                                regime);
    }
}

static double fastest_of(const json_t *list) {
    double fastest = 0.01;
    for (size_t k = 0; k < json_array_size(list); k++)
        fastest = fmax(fastest, number_at(json_array_get(list, k), "speed"));
    return fastest;
}

GString *draw_diagram(const json_t *report, const kerato_view *view, kerato_format format,
                      kerato_error *error) {
    const json_t *range = json_object_get(report, "vary"), *states = json_object_get(report, "states"),
                 *runs = json_object_get(report, "runs"), *points = json_object_get(report, "points");
    if (!range)
        return fail_without("the option vary", error);
    g_autoptr(GString) caption = g_string_new(
        "The steady cell: solid where small disturbances die away, which does not rule out other gaits; dashed where they grow.");
    explain_letters(points, caption);
    if (json_array_size(runs) > 0)
        g_string_append(caption, " Triangles are runs, stepped up (large) and down (small).");
    panel_page all = {NULL, caption->str, false, 1, {720, 500}, .narrowest = 300};
    begin_panels(&all, view, format);
    units_spec units = units_of(json_object_get(report, "spec"));
    quantity x = axis_of(range, &units), y = quantity_with(&units, "Speed", SPEED);
    double top = fmax(fastest_of(states), fastest_of(runs));
    box2 area = panel_area(&all, 0);
    double shapes_height = json_array_size(states) > 0 ? 0.2 * box_size(area).y : 0;
    area.low.y += shapes_height;
    area.high.y -= json_array_size(runs) > 0 ? LINE_STEP : 0;
    plot p = plot_within(&all.page, area,
                         (box2){{limits_of(range).x, -0.04 * top}, {limits_of(range).y, 1.1 * top}}, &y);
    draw_runs(&p, runs, (vec2){16, area.high.y + LINE_STEP / 2.0});
    draw_branch(&p, states);
    draw_shapes(&p, states, shapes_height);
    for (size_t k = 0; k < json_array_size(points); k++)
        mark_point(&p, place_of_state(json_array_get(points, k)), json_array_get(points, k), true, (int)k);
    draw_axes(&p, &x, &y);
    return finish_panels(&all, error);
}

static void draw_slice(const plot *p, const json_t *slice) {
    double y = number_at(slice, "value");
    for (int stable = 0; stable < 2; stable++) {
        const json_t *spans = json_object_get(slice, stable ? "stable" : "unstable");
        for (size_t k = 0; k < json_array_size(spans); k++)
            add_segment(p->canvas, place(p, (vec2){pair_of(json_array_get(spans, k)).x, y}),
                        place(p, (vec2){pair_of(json_array_get(spans, k)).y, y}));
        stroke(p->canvas, paler(stable ? PATH_BLUE : FAINT_INK), stable ? 6 : 1);
    }
    const json_t *ends = json_object_get(slice, "ends");
    for (size_t k = 0; k < json_array_size(ends); k++)
        draw_text(p->canvas, place(p, (vec2){number_at(json_array_get(ends, k), "value"), y}),
                  (text_style){0.5, NUMBER_SIZE, false}, "×");
}

static void draw_border(const plot *p, const json_t *border, int turn) {
    const json_t *line = json_object_get(border, "line");
    bool limits = json_is_true(json_object_get(border, "limits_stability"));
    for (size_t k = 0; k < json_array_size(line); k++)
        line_to(p->canvas, place(p, pair_of(json_array_get(line, k))));
    (limits ? stroke : stroke_dashed)(p->canvas, style_of(border).ink, limits ? 2.2 : 1);
    for (size_t k = 0; k < json_array_size(line); k++)
        mark_point(p, pair_of(json_array_get(line, k)), border, k == json_array_size(line) / 2, turn);
}

GString *draw_borders(const json_t *report, const kerato_view *view, kerato_format format,
                      kerato_error *error) {
    const json_t *vary = json_object_get(report, "vary"), *across = json_object_get(report, "across"),
                 *slices = json_object_get(report, "slices"), *borders = json_object_get(report, "borders");
    if (!across)
        return fail_without("the option across", error);
    g_autoptr(GString) caption = g_string_new(
        "Each row is a branch of steady cells: blue where it is stable to small disturbances, grey where it is not, with × where it ends. Straight lines join the points of neighbouring rows, solid where stability ends.");
    explain_letters(borders, caption);
    panel_page all = {NULL, caption->str, false, 1, {720, 480}, .narrowest = 300};
    begin_panels(&all, view, format);
    units_spec units = units_of(json_object_get(report, "spec"));
    quantity x = axis_of(vary, &units), y = axis_of(across, &units);
    plot p = plot_within(
        &all.page, panel_area(&all, 0),
        (box2){{limits_of(vary).x, limits_of(across).x}, {limits_of(vary).y, limits_of(across).y}}, &y);
    for (size_t k = 0; k < json_array_size(slices); k++)
        draw_slice(&p, json_array_get(slices, k));
    for (size_t k = 0; k < json_array_size(borders); k++)
        draw_border(&p, json_array_get(borders, k), (int)k);
    draw_axes(&p, &x, &y);
    return finish_panels(&all, error);
}

static void draw_eigenvalues(const canvas *page, box2 area, const json_t *state, const units_spec *units) {
    quantity x = quantity_with(units, "Growth rate", FREQUENCY),
             y = quantity_with(units, "Angular frequency", FREQUENCY);
    const json_t *lists[] = {json_object_get(json_object_get(state, "eigenvalues"), "even"),
                             json_object_get(json_object_get(state, "eigenvalues"), "odd")};
    box2 data = {{-0.1, 0}, {0.1, 0.1}};
    for (int odd = 0; odd < 2; odd++)
        for (size_t k = 0; k < json_array_size(lists[odd]); k++)
            data = box_with(data, pair_of(json_array_get(lists[odd], k)));
    plot p = plot_within(
        page, area,
        (box2){sub(data.low, scale(0.06, box_size(data))), add(data.high, scale(0.06, box_size(data)))}, &y);
    add_segment(page, place(&p, (vec2){0, p.data.low.y}), place(&p, (vec2){0, p.data.high.y}));
    stroke_dashed(page, FAINT_INK, 1);
    for (int odd = 0; odd < 2; odd++)
        for (size_t k = 0; k < json_array_size(lists[odd]); k++) {
            add_circle(page, place(&p, pair_of(json_array_get(lists[odd], k))), odd ? 4.5 : 3);
            set_color(page, NEEDLE_ORANGE, !odd);
            cairo_fill_preserve(page->cr);
            stroke(page, odd ? PURPLE : NEEDLE_ORANGE, 1.2);
        }
    draw_axes(&p, &x, &y);
}

GString *draw_state(const json_t *report, const kerato_view *view, kerato_format format,
                    kerato_error *error) {
    const json_t *state = json_array_get(json_object_get(report, "states"), 0);
    if (!state || json_object_get(report, "vary"))
        return fail_without("a single steady state", error);
    g_autofree char *caption = g_strconcat(
        "The cell crawls to the right. Dashed: its leading mode. Even eigenvalues are dots, and odd ones rings. ",
        string_at(report, "verdict"), NULL);
    panel_page all = {NULL, caption, false, 2, {380, 360}, .narrowest = 200};
    begin_panels(&all, view, format);
    units_spec units = units_of(json_object_get(report, "spec"));
    quantity x = quantity_with(&units, "x", LENGTH), y = quantity_with(&units, "y", LENGTH);
    double reach = 0.62 * fmax(fmax(number_at(state, "width"), number_at(state, "length")), 1e-3);
    box2 wanted = {{-reach, -reach}, {reach, reach}};
    plot p = plot_to_scale(&all.page, plot_within(&all.page, panel_area(&all, 0), wanted, &y).area, wanted);
    paint_shape(&all.page, state, place(&p, (vec2){0, 0}), plot_zoom(&p));
    add_shape(&all.page, state, place(&p, (vec2){0, 0}), plot_zoom(&p), 0.08 * reach);
    stroke_dashed(&all.page, INK, 1);
    draw_axes(&p, &x, &y);
    draw_eigenvalues(&all.page, panel_area(&all, 1), state, &units);
    return finish_panels(&all, error);
}

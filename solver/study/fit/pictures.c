#include "study/fit/pictures.h"

#include "core/base/text.h"
#include "io/draw/plot.h"
#include "study/fit/options.h"
#include "study/fit/polygons.h"
#include "study/fit/verdict.h"

static const color CELL_GREY = {0.80, 0.82, 0.85};

enum { MAP_SIDE = 440, PANEL_WIDTH = 290, BAR_STEP = 58, LINE = 19, TILE_SIDE = 150, CAPTION = 72 };

typedef enum { THE_CELL, THE_MODEL, THE_HULLS, THE_ELLIPSE, PARTS } overlay_part;

/* Paints the present path. */
static void paint(const canvas *page, overlay_part part, double width) {
    if (part == THE_CELL || part == THE_MODEL) {
        set_color(page, part == THE_CELL ? CELL_GREY : CELL_GREEN, part == THE_CELL ? 1 : 0.3);
        cairo_fill_preserve(page->cr);
        stroke(page, part == THE_CELL ? INK : CELL_GREEN, width * (part == THE_CELL ? 1 : 1.5));
    } else if (part == THE_HULLS) {
        stroke(page, CELL_GREEN, 0.6 * width);
    } else {
        stroke_dashed(page, NEEDLE_ORANGE, width);
    }
}

static outline outline_in(const json_t *cell, const char *name) {
    const json_t *flat = json_object_get(cell, name);
    vec2 turn = direction(radians(number_at(cell, "heading")));
    outline shape = {0};
    for (size_t k = 0; k + 1 < json_array_size(flat); k += 2) {
        vec2 p = {json_number_value(json_array_get(flat, k)), json_number_value(json_array_get(flat, k + 1))};
        outline_add(&shape, rotate(p, turn));
    }
    outline_close(&shape);
    return shape;
}

static bool compares_hulls(const json_t *report) {
    return g_str_equal(string_at(report, "compare"), COMPARE_NAMES[COMPARE_HULL]);
}

static plot draw_shapes(const canvas *page, box2 area, const json_t *report, const json_t *cell, bool small) {
    g_auto(outline) given = outline_in(cell, "outline"), model = outline_in(cell, "model"),
                    ellipse = outline_in(cell, "ellipse"), hull = {0};
    box2 bounds = outline_measure(&given).bounds, of_model = outline_measure(&model).bounds;
    bounds = box_with(box_with(bounds, of_model.low), of_model.high);
    plot p = plot_to_scale(page, area, box_grown(bounds, 0.1 * fmax(box_size(bounds).x, box_size(bounds).y)));
    double width = small ? 0.8 : 1.3;
    plot_clip(&p);
    add_outline(&p, &given);
    paint(page, THE_CELL, width);
    add_outline(&p, &model);
    paint(page, THE_MODEL, width);
    if (compares_hulls(report)) {
        convex_hull(&model, &hull);
        add_outline(&p, &hull);
        paint(page, THE_HULLS, width);
    }
    if (!small) {
        add_outline(&p, &ellipse);
        paint(page, THE_ELLIPSE, width);
    }
    vec2 ahead = scale(0.22 * sqrt(contour_area(&model, 0)), direction(radians(number_at(cell, "heading"))));
    draw_arrow(page, place(&p, (vec2){0, 0}), place(&p, ahead), INK, width);
    cairo_restore(page->cr);
    return p;
}

static void draw_key(const canvas *page, vec2 at, const json_t *report, bool with_ellipse) {
    static const char *const LABELS[PARTS] = {"your cell", "model", "model's hull", "best ellipse"};
    for (int part = 0; part < PARTS; part++) {
        if ((part == THE_HULLS && !compares_hulls(report)) || (part == THE_ELLIPSE && !with_ellipse))
            continue;
        if (part == THE_CELL || part == THE_MODEL)
            add_rectangle(page, (box2){add(at, (vec2){0, -5}), add(at, (vec2){18, 5})});
        else
            add_segment(page, at, add(at, (vec2){18, 0}));
        paint(page, (overlay_part)part, 1.2);
        at.x += 40 + draw_text(page, add(at, (vec2){24, 0}), (text_style){0, 12, false}, "%s", LABELS[part]);
    }
}

/* The bar is the bounds, its thick part the range, and the dot the best value. */
static void draw_range(const canvas *page, vec2 at, const json_t *field, const json_t *parameter) {
    enum { WIDTH = PANEL_WIDTH - 30 };
    interval bounds = {number_at(field, "from"), number_at(field, "to")};
    double value = number_at(parameter, "value"), low = number_at(parameter, "low"),
           high = number_at(parameter, "high");
    bool fixed = json_is_true(json_object_get(parameter, "fixed"));
    draw_text(page, at, (text_style){0, 12.5, false}, "%s = %.3g", string_at(field, "title"), value);
    vec2 left = add(at, (vec2){0, 16}), right = add(left, (vec2){WIDTH, 0});
    add_segment(page, left, right);
    stroke(page, CELL_GREY, 2);
    add_segment(page, lerp(left, right, share_of(bounds, low)), lerp(left, right, share_of(bounds, high)));
    stroke(page, fixed ? CELL_GREEN : FAINT_INK, 6);
    add_circle(page, lerp(left, right, share_of(bounds, value)), 4);
    set_color(page, WHITE, 1);
    cairo_fill_preserve(page->cr);
    stroke(page, INK, 1.3);
    vec2 below = {0, 14};
    draw_text(page, add(left, below), (text_style){0, 10, false}, "%g", bounds.from);
    draw_text(page, add(right, below), (text_style){1, 10, false}, "%g", bounds.to);
    draw_text(page, add(lerp(left, right, 0.5), below), (text_style){0.5, NUMBER_SIZE, false},
              "%.3g to %.3g%s", low, high, fixed ? "" : ": not fixed");
}

static const char *verdict_title(const json_t *cell) {
    int verdict = word_index(string_at(cell, "verdict"), VERDICT_NAMES);
    g_assert(verdict >= 0);
    return VERDICT_TITLES[verdict];
}

/* Two in a line, and at most two lines. Returns how many lines there are. */
static int draw_caveats(const canvas *page, vec2 at, text_style style, const json_t *cell) {
    const char *titles[CAVEATS] = {NULL};
    int count = 0;
    for (int caveat = 0; caveat < CAVEATS; caveat++)
        if (has_caveat(cell, caveat))
            titles[count++] = CAVEAT_TITLES[caveat];
    for (int k = 0; k < count; k += 2, at.y += 1.3 * style.size)
        draw_text(page, at, style, "%s%s%s", titles[k], k + 1 < count ? ", " : "",
                  k + 1 < count ? titles[k + 1] : "");
    return (count + 1) / 2;
}

static void draw_numbers(const canvas *page, vec2 at, const json_t *report, const json_t *cell) {
    const text_style plain = {0, 12.5, false};
    const char *title = verdict_title(cell);
    draw_text(page, at, (text_style){0, 17, false}, "%c%s", g_ascii_toupper(*title), title + 1);
    at.y += (LINE - 2) * draw_caveats(page, add(at, (vec2){0, 22}), plain, cell);
    draw_text(page, add(at, (vec2){0, 26}), plain, "Overlap of the %ss: %.3f", string_at(report, "compare"),
              number_at(cell, "overlap"));
    draw_text(page, add(at, (vec2){0, 26 + LINE}), plain, "Best ellipse: %.3f",
              number_at(cell, "ellipse_overlap"));
    draw_text(page, add(at, (vec2){0, 26 + 2 * LINE}), plain, "Model lying on the cell: %.0f%%",
              100 * number_at(cell, "coverage"));
    at.y += 26 + 4 * LINE;
    const json_t *fields = json_object_get(report, "fields"), *units = json_object_get(cell, "units");
    for (size_t k = 0; k < json_array_size(fields); k++, at.y += BAR_STEP) {
        const json_t *field = json_array_get(fields, k);
        draw_range(page, at, field,
                   json_object_get(json_object_get(cell, "parameters"), string_at(field, "field")));
    }
    static const char *const UNITS[][3] = {{"micrometres", "length", "µm"}, {"seconds", "time", "s"}};
    for (size_t k = 0; k < G_N_ELEMENTS(UNITS); k++) {
        vec2 range = pair_at(json_object_get(cell, "unit_ranges"), UNITS[k][0]);
        if (!json_object_get(units, UNITS[k][0]))
            continue;
        draw_text(page, at, plain, "Unit of %s: %.3g %s (%.3g to %.3g)", UNITS[k][1],
                  number_at(units, UNITS[k][0]), UNITS[k][2], range.x, range.y);
        at.y += LINE;
    }
    if (json_object_get(json_object_get(cell, "parameters"), "size")) {
        const text_style small = {0, 10.5, false};
        draw_text(page, add(at, (vec2){0, 6}), small, "Size is in this cell's own model units.");
        draw_text(page, add(at, (vec2){0, 20}), small, "It does not tell large cells from small.");
    }
}

/* The end of a long name, which tells more than its beginning. Free it. */
static char *short_name(const char *name, long most) {
    long length = g_utf8_strlen(name, -1);
    return length <= most ? g_strdup(name)
                          : g_strconcat("…", g_utf8_offset_to_pointer(name, length - most + 1), NULL);
}

GString *draw_overlay(const json_t *report, int row, kerato_format format, kerato_error *error) {
    const json_t *cell = json_array_get(json_object_get(report, "cells"), (size_t)row - 1);
    double bars = BAR_STEP * (double)json_array_size(json_object_get(report, "fields"));
    g_autoptr(kerato_view) view = kerato_view_new();
    g_autoptr(json_t) origin = json_pack("{sO* sO*}", "work_options", json_object_get(report, "options"),
                                         "read", json_object_get(report, "read"));
    view->origin = origin;
    canvas page =
        canvas_begin(format, view, (vec2){MAP_SIDE + PANEL_WIDTH + 20, fmax(MAP_SIDE + 30, bars + 270)});
    g_autofree char *file = short_name(string_at(cell, "file"), 48);
    draw_text(&page, (vec2){16, 18}, (text_style){0, LABEL_SIZE, false}, "%s, cell %.0f", file,
              number_at(cell, "cell"));
    plot p = draw_shapes(&page, (box2){{10, 32}, {MAP_SIDE, page.size.y - 34}}, report, cell, false);
    units_spec units = {.micrometres = number_at(json_object_get(cell, "units"), "micrometres")};
    quantity length = quantity_with(&units, "", LENGTH);
    draw_scale_bar(&p, &length, view, *length.symbol);
    draw_key(&page, (vec2){16, page.size.y - 18}, report, true);
    draw_numbers(&page, (vec2){MAP_SIDE + 25, 52}, report, cell);
    return canvas_finish(&page, error);
}

static void draw_tile(const canvas *page, vec2 corner, const json_t *report, const json_t *cell) {
    box2 frame = {corner, add(corner, (vec2){TILE_SIDE, TILE_SIDE + CAPTION})};
    add_rectangle(page, frame);
    stroke(page, CELL_GREY, 0.6);
    draw_shapes(page, (box2){corner, add(corner, (vec2){TILE_SIDE, TILE_SIDE})}, report, cell, true);
    draw_text(page, add(corner, (vec2){5, 10}), (text_style){0, NUMBER_SIZE, false}, "%.0f",
              number_at(cell, "row"));
    g_autofree char *file = short_name(string_at(cell, "file"), 22);
    vec2 at = {box_center(frame).x, corner.y + TILE_SIDE + 5};
    const text_style style = {0.5, 10.5, false};
    draw_text(page, at, style, "%s", file);
    draw_text(page, add(at, (vec2){0, 14}), style, "%.3f (ellipse %.3f)", number_at(cell, "overlap"),
              number_at(cell, "ellipse_overlap"));
    draw_text(page, add(at, (vec2){0, 28}), style, "%s", verdict_title(cell));
    draw_caveats(page, add(at, (vec2){0, 41}), (text_style){0.5, 8.5, false}, cell);
}

GString *draw_fit_sheet(const json_t *report, kerato_format format, kerato_error *error) {
    enum { MARGIN = 10, KEY_HEIGHT = 34 };
    const json_t *cells = json_object_get(report, "cells");
    int count = (int)MIN(json_array_size(cells), MOST_FITS_ON_A_SHEET);
    int columns = MAX(MIN(count, 6), (int)ceil(1.15 * sqrt(count - 1.0))),
        rows = (count + columns - 1) / columns;
    g_autoptr(kerato_view) view = kerato_view_new();
    g_autoptr(json_t) origin = json_pack("{sO* sO*}", "work_options", json_object_get(report, "options"),
                                         "read", json_object_get(report, "read"));
    view->origin = origin;
    canvas page = canvas_begin(format, view,
                               (vec2){MAX(columns * TILE_SIDE, 320) + 2 * MARGIN,
                                      rows * (TILE_SIDE + CAPTION) + MARGIN + KEY_HEIGHT});
    for (int k = 0; k < count; k++) {
        div_t at = div(k, columns);
        draw_tile(&page, (vec2){MARGIN + at.rem * TILE_SIDE, MARGIN + at.quot * (TILE_SIDE + CAPTION)},
                  report, json_array_get(cells, (size_t)k));
    }
    draw_key(&page, (vec2){MARGIN, page.size.y - KEY_HEIGHT / 2.0}, report, false);
    if ((size_t)count < json_array_size(cells))
        draw_text(&page, sub(page.size, (vec2){MARGIN, KEY_HEIGHT / 2.0}), (text_style){1, 12, false},
                  "The first %d of %zu cells", count, json_array_size(cells));
    return canvas_finish(&page, error);
}

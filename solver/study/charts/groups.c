#include "study/charts/groups.h"

/* In points. */
enum { MARGIN = 8, KEY_LINE = 22, KEY_STEP = 18, WIDEST_PAGE = 960 };

void draw_interval(const plot *p, vec2 mean, double margin, color ink) {
    if (!isfinite(mean.y))
        return;
    plot_clip(p);
    if (isfinite(margin)) {
        vec2 low = place(p, (vec2){mean.x, mean.y - margin}),
             high = place(p, (vec2){mean.x, mean.y + margin}), cap = {4, 0};
        add_segment(p->canvas, low, high);
        add_segment(p->canvas, sub(low, cap), add(low, cap));
        add_segment(p->canvas, sub(high, cap), add(high, cap));
        stroke(p->canvas, ink, 1.5);
    }
    add_circle(p->canvas, place(p, mean), 3.2);
    set_color(p->canvas, ink, 1);
    cairo_fill_preserve(p->canvas->cr);
    stroke(p->canvas, WHITE, 0.8);
    cairo_restore(p->canvas->cr);
}

void stroke_group(const canvas *page, const json_t *groups, int group, double width) {
    if (is_simulated(groups, group))
        stroke_dashed(page, group_color(group), width);
    else
        stroke(page, group_color(group), width);
}

/* From `top` downward. Returns its height; with no page it only measures. */
static double draw_footer(const canvas *page, const panel_page *p, double width, double top) {
    vec2 at = {MARGIN, top + KEY_STEP / 2.0};
    for (int k = 0; p->has_key && k < drawn_groups(p->groups); k++) {
        const json_t *group = json_array_get(p->groups, (size_t)k);
        g_autofree char *text =
            g_strdup_printf("%d: %s (%sn = %.0f)", k + 1, string_at(group, "name"),
                            is_simulated(p->groups, k) ? "simulated, " : "", number_at(group, "cells"));
        label entry = {text, NUMBER_SIZE, width - 2 * MARGIN - KEY_LINE - 6, 4};
        double length = KEY_LINE + 6 + label_length(entry);
        if (at.x > MARGIN && at.x + length > width - MARGIN)
            at = (vec2){MARGIN, at.y + KEY_STEP};
        if (page) {
            add_segment(page, at, add(at, (vec2){KEY_LINE, 0}));
            stroke_group(page, p->groups, k, 2);
            draw_label(page, add(at, (vec2){KEY_LINE + 6, 0}), 0, false, entry);
        }
        at = add(at, (vec2){label_lines(entry) > 1 ? width : length + 16, label_overflow(entry)});
    }
    at = (vec2){MARGIN, at.y + (p->has_key ? KEY_STEP : 0)};
    g_autofree char *more = g_strdup_printf(" The first %d of %zu groups.", MOST_DRAWN_GROUPS,
                                            json_array_size(p->groups)),
                    *text = g_strconcat(p->caption,
                                        json_array_size(p->groups) > MOST_DRAWN_GROUPS ? more : "", NULL);
    label caption = {text, NUMBER_SIZE, width - 2 * MARGIN, 8};
    if (page)
        draw_label(page, at, 0, false, caption);
    return at.y + label_overflow(caption) + KEY_STEP * 0.75 - top;
}

static void arrange(panel_page *p, int most_columns) {
    p->rows = (p->count + most_columns - 1) / most_columns;
    p->columns = (p->count + p->rows - 1) / p->rows;
}

/* Where the height follows the text, a row holds only as many panels as have room. */
void begin_panels(panel_page *p, const kerato_view *view, kerato_format format) {
    arrange(p, MAX((int)(WIDEST_PAGE / p->natural.x), 1));
    vec2 natural = {fmax(p->columns * p->natural.x, 400), p->rows * p->natural.y};
    natural.y += draw_footer(NULL, p, natural.x, 0);
    double width = page_size(view, natural).x, footer = draw_footer(NULL, p, width, 0);
    if (height_follows_text(view))
        arrange(p, (int)CLAMP(width / p->narrowest, 1, p->columns));
    double height = fmin(p->natural.y * fmax(width / p->columns, p->narrowest) / p->natural.x, p->natural.y);
    p->page = canvas_begin_tall(format, view, natural, p->rows * fmax(height, 150) + footer);
    p->size = (vec2){p->page.size.x / p->columns,
                     fmax(p->page.size.y - draw_footer(NULL, p, p->page.size.x, 0), 1) / p->rows};
}

box2 panel_area(const panel_page *p, int index) {
    div_t at = div(index, p->columns);
    vec2 corner = {at.rem * p->size.x, at.quot * p->size.y};
    return (box2){add(corner, (vec2){0, MARGIN}), add(corner, sub(p->size, (vec2){MARGIN + 4, 0}))};
}

GString *finish_panels(panel_page *p, kerato_error *error) {
    draw_footer(&p->page, p, p->page.size.x, p->rows * p->size.y);
    return canvas_finish(&p->page, error);
}

/* It holds zero, so that a small difference looks small. */
static box2 data_of(const json_t *panel, int groups) {
    vec2 bounds = pair_at(panel, "bounds");
    box2 data = {{0.4, bounds.x}, {groups + 0.6, bounds.y}};
    for (int group = 0; group < groups; group++) {
        const json_t *values = json_array_get(json_object_get(panel, "values"), (size_t)group);
        for (size_t k = 0; k < json_array_size(values); k++)
            if (isfinite(number_in_list(values, k)))
                data = box_with(data, (vec2){1, number_in_list(values, k)});
    }
    double margin = box_size(data).y > 1e-12 ? 0.06 * box_size(data).y : 1;
    data.low.y -= margin / 2;
    data.high.y += margin;
    return data;
}

static void draw_cells(const plot *p, const json_t *groups, const json_t *panel, int group) {
    const json_t *values = json_array_get(json_object_get(panel, "values"), (size_t)group),
                 *ranges = json_array_get(json_object_get(panel, "ranges"), (size_t)group),
                 *mean = json_array_get(json_object_get(panel, "means"), (size_t)group);
    color ink = group_color(group);
    for (size_t k = 0; k < json_array_size(ranges); k++) {
        vec2 range = pair_of(json_array_get(ranges, k));
        double x = group + 1 + 0.3 * jitter(k);
        add_segment(p->canvas, place(p, (vec2){x, range.x}), place(p, (vec2){x, range.y}));
    }
    stroke(p->canvas, paler(ink), 1);
    for (size_t k = 0; k < json_array_size(values); k++) {
        if (!isfinite(number_in_list(values, k)))
            continue;
        add_circle(p->canvas, place(p, (vec2){group + 1 + 0.3 * jitter(k), number_in_list(values, k)}), 2);
        set_color(p->canvas, is_simulated(groups, group) ? WHITE : ink, 0.6);
        cairo_fill_preserve(p->canvas->cr);
        stroke(p->canvas, ink, 0.7);
    }
    draw_interval(p, (vec2){group + 1, number_or(mean, "mean", NAN)},
                  number_or(mean, "high", NAN) - number_at(mean, "mean"), INK);
}

/* By their names where all have room, and else by their numbers in the key. */
static void name_groups(const plot *p, const json_t *groups) {
    int count = drawn_groups(groups), stride = (int)ceil(16 / plot_zoom(p));
    bool fit = true;
    for (int k = 0; k < count; k++)
        fit &=
            text_width(string_at(json_array_get(groups, (size_t)k), "name"), NUMBER_SIZE) < plot_zoom(p) - 4;
    for (int k = 0; k < count; k += MAX(stride, 1)) {
        g_autofree char *number = g_strdup_printf("%d", k + 1);
        draw_text(p->canvas, (vec2){place(p, (vec2){k + 1, 0}).x, p->area.high.y + 12},
                  (text_style){0.5, NUMBER_SIZE, false}, "%s",
                  fit ? string_at(json_array_get(groups, (size_t)k), "name") : number);
    }
}

GString *draw_group_panels(const json_t *groups, const json_t *panels, const char *caption,
                           const kerato_view *view, kerato_format format, kerato_error *error) {
    int count = drawn_groups(groups);
    panel_page all = {groups,
                      caption,
                      true,
                      (int)json_array_size(panels),
                      {fmax(300, 90 + 34 * count), 250},
                      .narrowest = 90 + 18 * count};
    begin_panels(&all, view, format);
    for (int k = 0; k < all.count; k++) {
        const json_t *panel = json_array_get(panels, (size_t)k);
        quantity y = quantity_with(&(units_spec){0}, string_at(panel, "title"), PLAIN);
        y.factor = number_or(panel, "factor", 1);
        plot p = {&all.page, panel_area(&all, k), data_of(panel, count)};
        p.area.high.y -= 26;
        p.area.low.x += y_axis_width(&y, p.data.low.y, p.data.high.y, box_size(p.area).y);
        p.area.high = (vec2){fmax(p.area.high.x, p.area.low.x + 1), fmax(p.area.high.y, p.area.low.y + 1)};
        draw_zero_line(&p);
        for (int group = 0; group < count; group++)
            draw_cells(&p, groups, panel, group);
        draw_axes(&p, NULL, &y);
        name_groups(&p, groups);
    }
    return finish_panels(&all, error);
}

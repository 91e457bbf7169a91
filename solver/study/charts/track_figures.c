#include "study/charts/track_figures.h"

#include "study/charts/groups.h"

/* Tracks that last longer than this many seconds are shown in minutes. */
static const double MOST_SECONDS = 300;

enum { TITLE_HEIGHT = 34 }; /* in points */

static const json_t *groups_of(const json_t *report) {
    return json_object_get(report, "groups");
}

static const json_t *part_of(const json_t *report, int group, const char *part, const char *name) {
    return json_object_get(json_object_get(json_array_get(groups_of(report), (size_t)group), part), name);
}

static const char *unit_name(const json_t *report, const char *which) {
    const char *name = string_at(json_object_get(report, "units"), which);
    return name ? name : "";
}

static bool is_in_minutes(const json_t *report) {
    return g_str_equal(unit_name(report, "time"), "s") &&
           number_at(part_of(report, 0, "measures", "duration"), "mean") > MOST_SECONDS;
}

/* For a quantity with these powers of length and time. */
static quantity quantity_for(const json_t *report, const char *title, int lengths, int times) {
    const char *length = unit_name(report, "length"),
               *time = is_in_minutes(report) ? "min" : unit_name(report, "time");
    quantity q = {is_in_minutes(report) ? pow(60, -times) : 1, "", "", ""};
    if (lengths == 0 && times == 0)
        g_strlcpy(q.label, title, sizeof q.label);
    else if (lengths == 0 || g_str_equal(length, time))
        g_snprintf(q.label, sizeof q.label, "%s (%s)", title, time);
    else if (times == 0)
        g_snprintf(q.label, sizeof q.label, "%s (%s%s)", title, length, lengths == 2 ? "²" : "");
    else
        g_snprintf(q.label, sizeof q.label, "%s (%s/%s)", title, length,
                   g_str_equal(time, "frames") ? "frame" : time);
    return q;
}

static bool shows_a_share(const json_t *report) {
    bool some = false;
    for (int k = 0; k < drawn_groups(groups_of(report)); k++)
        some |= (double)json_array_size(part_of(report, k, "drawn", "paths")) <
                number_at(json_array_get(groups_of(report), (size_t)k), "cells");
    return some;
}

static const char *share_note(const json_t *report) {
    return shows_a_share(report) ? " Of a large group, an even choice of cells is drawn." : "";
}

/* Returns the room below it. */
static box2 draw_title(const panel_page *all, int group, const char *detail) {
    const json_t *own = json_array_get(all->groups, (size_t)group);
    box2 area = panel_area(all, group);
    vec2 at = {box_center(area).x + MIN(AXIS_WIDTH / 2.0, all->size.x / 12), area.low.y + 6};
    g_autofree char *facts =
        g_strdup_printf("%sn = %.0f%s", is_simulated(all->groups, group) ? "simulated, " : "",
                        number_at(own, "cells"), detail);
    label name = {string_at(own, "name"), LABEL_SIZE, all->size.x * 0.8, 3},
          below = {facts, NUMBER_SIZE, name.room, 2};
    draw_label(&all->page, at, 0.5, false, name);
    draw_label(&all->page, add(at, (vec2){0, label_overflow(name) + LINE_STEP}), 0.5, false, below);
    area.low.y += TITLE_HEIGHT + label_overflow(name) + label_overflow(below);
    return area;
}

static box2 square_within(box2 area) {
    double half = fmax(fmin(box_size(area).x, box_size(area).y), 1) / 2;
    vec2 middle = {box_center(area).x, area.low.y + half};
    return box_grown((box2){middle, middle}, half);
}

static double farthest_reach(const json_t *report) {
    double reach = 1e-9;
    for (int group = 0; group < drawn_groups(groups_of(report)); group++) {
        const json_t *paths = part_of(report, group, "drawn", "paths");
        for (size_t k = 0; k < json_array_size(paths); k++)
            for (size_t i = 0; i < json_array_size(json_array_get(paths, k)); i++)
                reach = fmax(reach, fabs(number_in_list(json_array_get(paths, k), i)));
    }
    return reach;
}

static void draw_paths(const plot *p, const json_t *paths, color ink) {
    for (size_t k = 0; k < json_array_size(paths); k++) {
        const json_t *flat = json_array_get(paths, k);
        vec2 end = {0, 0};
        for (size_t i = 0; i + 1 < json_array_size(flat); i += 2) {
            end = place(p, (vec2){json_number_value(json_array_get(flat, i)),
                                  json_number_value(json_array_get(flat, i + 1))});
            line_to(p->canvas, end);
        }
        set_color(p->canvas, ink, 0.65);
        cairo_set_line_width(p->canvas->cr, 0.9);
        cairo_stroke(p->canvas->cr);
        add_circle(p->canvas, end, 1.8);
        set_color(p->canvas, ink, 1);
        cairo_fill(p->canvas->cr);
    }
}

GString *draw_origin(const json_t *report, const kerato_view *view, kerato_format format,
                     kerato_error *error) {
    g_autofree char *caption = g_strconcat("Tracks from a common origin.", share_note(report), NULL);
    panel_page all = {groups_of(report), caption,         false, drawn_groups(groups_of(report)),
                      {320, 336},        .narrowest = 190};
    begin_panels(&all, view, format);
    quantity x = quantity_for(report, "x", 1, 0), y = quantity_for(report, "y", 1, 0);
    box2 data = box_grown((box2){{0, 0}, {0, 0}}, 1.06 * farthest_reach(report));
    for (int group = 0; group < all.count; group++) {
        box2 area = draw_title(&all, group, "");
        area.high.y -= AXIS_HEIGHT;
        area.low.x += y_axis_width(&y, data.low.y, data.high.y, box_size(area).y);
        plot p = {&all.page, square_within(area), data};
        draw_zero_line(&p);
        add_segment(p.canvas, place(&p, (vec2){0, data.low.y}), place(&p, (vec2){0, data.high.y}));
        stroke(p.canvas, paler(FAINT_INK), 0.7);
        draw_paths(&p, part_of(report, group, "drawn", "paths"), group_color(group));
        draw_axes(&p, &x, &y);
    }
    return finish_panels(&all, error);
}

static double petal_share(const json_t *group, size_t bin) {
    return json_number_value(json_array_get(json_object_get(group, "rose"), bin)) /
           fmax(number_at(group, "cells"), 1);
}

/* A petal's area is in proportion to its cells. `most` is the share at the rim. */
static void draw_petals(const canvas *page, box2 square, const json_t *group, color ink, double most,
                        double cue) {
    vec2 middle = box_center(square);
    double radius = fmax(box_size(square).x / 2 - 16, 1);
    size_t bins = json_array_size(json_object_get(group, "rose"));
    add_circle(page, middle, radius);
    add_circle(page, middle, radius * M_SQRT1_2);
    stroke(page, paler(FAINT_INK), 0.7);
    for (size_t bin = 0; bin < bins; bin++) {
        double half = M_PI / (double)bins, angle = -2 * half * (double)bin;
        cairo_move_to(page->cr, middle.x, middle.y);
        cairo_arc(page->cr, middle.x, middle.y, radius * sqrt(petal_share(group, bin) / most), angle - half,
                  angle + half);
        cairo_close_path(page->cr);
        set_color(page, ink, 0.6);
        cairo_fill_preserve(page->cr);
        stroke(page, ink, 0.8);
    }
    vec2 toward = direction(-radians(cue)), corner = direction(-radians(cue + 45));
    draw_arrow(page, add(middle, scale(radius + 2, toward)), add(middle, scale(radius + 15, toward)), INK,
               1.5);
    draw_text(page, add(middle, scale(radius + 14, corner)), (text_style){0.5, NUMBER_SIZE, false}, "%.0f%%",
              100 * most);
}

GString *draw_rose(const json_t *report, const kerato_view *view, kerato_format format, kerato_error *error) {
    g_autofree char *caption = g_strdup_printf(
        "Directions of the net displacements. A petal's area is its share of the cells. The arrow is at %g°, and p is Rayleigh's.",
        number_at(report, "direction"));
    panel_page all = {groups_of(report), caption,         false, drawn_groups(groups_of(report)),
                      {280, 300},        .narrowest = 170};
    begin_panels(&all, view, format);
    double most = 0.1;
    for (int k = 0; k < all.count; k++)
        for (size_t bin = 0;
             bin < json_array_size(json_object_get(json_array_get(all.groups, (size_t)k), "rose")); bin++)
            most = fmax(most, ceil(10 * petal_share(json_array_get(all.groups, (size_t)k), bin)) / 10);
    for (int k = 0; k < all.count; k++) {
        const json_t *group = json_array_get(all.groups, (size_t)k);
        double p = number_or(group, "rayleigh_p", NAN);
        g_autofree char *test = p < 1e-3 ? g_strdup(", p < 0.001") : g_strdup_printf(", p = %.2g", p);
        box2 area = draw_title(&all, k, isnan(p) ? "" : test);
        area.low.x += fmin(AXIS_WIDTH, all.size.x / 6);
        draw_petals(&all.page, square_within(area), group, group_color(k), most,
                    number_at(report, "direction"));
    }
    return finish_panels(&all, error);
}

typedef struct {
    const char *name, *x, *y; /* in the report */
    bool is_logarithmic;
    quantity x_unit, y_unit;
    const char *caption;
} curve_kind;

/* In the units that are shown. On a logarithmic plot, a bound below zero lies far below. */
static vec2 curve_point(const curve_kind *kind, const json_t *curve, const char *y, size_t index) {
    vec2 point = {kind->x_unit.factor * number_in_list(json_object_get(curve, kind->x), index),
                  kind->y_unit.factor * number_in_list(json_object_get(curve, y), index)};
    return kind->is_logarithmic ? (vec2){log10(point.x), point.y <= 0 ? -300 : log10(point.y)} : point;
}

static box2 curves_data(const json_t *report, const curve_kind *kind) {
    box2 data = empty_box();
    for (int group = 0; group < drawn_groups(groups_of(report)); group++) {
        const json_t *curve = part_of(report, group, "curves", kind->name);
        for (size_t k = 0; k < json_array_size(json_object_get(curve, kind->x)); k++)
            if (fabs(curve_point(kind, curve, kind->y, k).y) < 300 &&
                isfinite(curve_point(kind, curve, kind->y, k).x))
                data = box_with(data, curve_point(kind, curve, kind->y, k));
    }
    if (!(data.high.x > data.low.x))
        data = box_grown(data.high.x == data.low.x ? data : (box2){{1, 0}, {1, 0}}, 1);
    if (kind->is_logarithmic)
        return box_grown(data, 0.1);
    return (box2){{data.low.x, data.low.y < -0.2 ? -1.05 : -0.25}, {data.high.x, 1.05}};
}

static void draw_band(const plot *p, const curve_kind *kind, const json_t *curve, color ink) {
    size_t count = json_array_size(json_object_get(curve, kind->x));
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        for (; end < count && isfinite(curve_point(kind, curve, "low", end).y); end++)
            line_to(p->canvas, place(p, curve_point(kind, curve, "low", end)));
        for (size_t k = end; k-- > first;)
            line_to(p->canvas, place(p, curve_point(kind, curve, "high", k)));
        set_color(p->canvas, ink, 0.16);
        cairo_fill(p->canvas->cr);
    }
}

static GString *draw_group_curves(const json_t *report, curve_kind kind, const kerato_view *view,
                                  kerato_format format, kerato_error *error) {
    panel_page all = {groups_of(report), kind.caption, true, 1, {640, 400}, .narrowest = 200};
    begin_panels(&all, view, format);
    plot p = {&all.page, panel_area(&all, 0), curves_data(report, &kind)};
    p.area = (box2){add(p.area.low, (vec2){AXIS_WIDTH + 10, 0}), sub(p.area.high, (vec2){4, AXIS_HEIGHT})};
    p.area.high = (vec2){fmax(p.area.high.x, p.area.low.x + 1), fmax(p.area.high.y, p.area.low.y + 1)};
    plot_clip(&p);
    if (!kind.is_logarithmic)
        draw_zero_line(&p);
    for (int group = 0; group < drawn_groups(all.groups); group++)
        draw_band(&p, &kind, part_of(report, group, "curves", kind.name), group_color(group));
    for (int group = 0; group < drawn_groups(all.groups); group++) {
        const json_t *curve = part_of(report, group, "curves", kind.name);
        for (size_t k = 0; k < json_array_size(json_object_get(curve, kind.x)); k++)
            line_to(p.canvas, place(&p, curve_point(&kind, curve, kind.y, k)));
        stroke_group(p.canvas, all.groups, group, 1.8);
    }
    cairo_restore(p.canvas->cr);
    kind.x_unit.factor = kind.y_unit.factor = 1;
    if (kind.is_logarithmic)
        draw_logarithmic_axes(&p, kind.x_unit.label, kind.y_unit.label);
    else
        draw_axes(&p, &kind.x_unit, &kind.y_unit);
    return finish_panels(&all, error);
}

GString *draw_msd(const json_t *report, const kerato_view *view, kerato_format format, kerato_error *error) {
    curve_kind kind = {"msd",
                       "lag",
                       "by_cell",
                       true,
                       quantity_for(report, "Lag", 0, 1),
                       quantity_for(report, "MSD", 2, 0),
                       "Mean squared displacement: means over the cells, with 95% intervals."};
    return draw_group_curves(report, kind, view, format, error);
}

GString *draw_autocorrelation(const json_t *report, const kerato_view *view, kerato_format format,
                              kerato_error *error) {
    curve_kind kind = {"autocorrelation",
                       "lag",
                       "mean",
                       false,
                       quantity_for(report, "Lag", 0, 1),
                       quantity_for(report, "Direction autocorrelation", 0, 0),
                       "Means over the cells, with 95% intervals."};
    return draw_group_curves(report, kind, view, format, error);
}

GString *draw_directedness(const json_t *report, const kerato_view *view, kerato_format format,
                           kerato_error *error) {
    g_autofree char *caption = g_strdup_printf(
        "The cosine between a step and the direction %g°: means over the cells, with 95%% intervals.",
        number_at(report, "direction"));
    curve_kind kind = {"directedness",
                       "t",
                       "mean",
                       false,
                       quantity_for(report, "Time", 0, 1),
                       quantity_for(report, "Directedness", 0, 0),
                       caption};
    return draw_group_curves(report, kind, view, format, error);
}

GString *draw_measures(const json_t *report, const kerato_view *view, kerato_format format,
                       kerato_error *error) {
    static const struct {
        const char *name, *title;
        int lengths, times;
    } SHOWN[] = {{"speed", "Speed", 1, -1},
                 {"straightness", "Straightness", 0, 0},
                 {"displacement", "Net displacement", 1, 0},
                 {"fmi", "Forward migration index", 0, 0},
                 {"fmi_across", "Index across the cue", 0, 0},
                 {"directedness", "Directedness", 0, 0}};
    g_autoptr(json_t) panels = json_array();
    for (size_t k = 0; k < G_N_ELEMENTS(SHOWN); k++) {
        quantity q = quantity_for(report, SHOWN[k].title, SHOWN[k].lengths, SHOWN[k].times);
        json_t *values = json_array(), *means = json_array();
        for (int group = 0; group < drawn_groups(groups_of(report)); group++) {
            json_array_append(values,
                              json_object_get(part_of(report, group, "drawn", "values"), SHOWN[k].name));
            json_array_append(means, (json_t *)part_of(report, group, "measures", SHOWN[k].name));
        }
        json_array_append_new(panels, json_pack("{ss sf so so}", "title", q.label, "factor", q.factor,
                                                "values", values, "means", means));
    }
    g_autofree char *caption =
        g_strdup_printf("Each point is a cell. Bars are 95%% intervals of the means. The cue is at %g°.%s",
                        number_at(report, "direction"), share_note(report));
    return draw_group_panels(groups_of(report), panels, caption, view, format, error);
}

/* Measures against one field, with a curve for each value of a second. */
#include "study/charts/groups.h"
#include "study/charts/parts.h"
#include "study/conditions.h"

/* A measure that varies by less is drawn flat. */
static const double NOISE = 1e-5;

/* With more curves, the legend names so many, and serves as a scale of the colours. */
enum { MOST_NAMED = 12 };

static color curve_color(const chart *c, int curve) {
    int count = count_of(c, c->y);
    return count > 1 ? palette_color(SEQUENTIAL, 0.12 + 0.88 * c->rank[c->y][curve] / (count - 1))
                     : PATH_BLUE;
}

/* Where each value lies along the axis. Returns whether that is the value itself. */
static bool spread_values(const chart *c, double *positions) {
    const json_t *values = plan_values(c->results, c->x);
    bool numbers = true,
         logarithmic =
             g_strcmp0(json_string_value(json_array_get(json_object_get(c->results, "scales"), (size_t)c->x)),
                       "log") == 0;
    for (size_t k = 0; k < json_array_size(values); k++)
        numbers &= json_is_number(json_array_get(values, k));
    for (size_t k = 0; k < json_array_size(values); k++) {
        double value = json_number_value(json_array_get(values, k));
        positions[k] = numbers ? value : (double)k;
        if (numbers && logarithmic)
            positions[k] = log(fabs(value));
    }
    return numbers && !logarithmic;
}

/* One measure of the jobs that are shown. */
typedef struct {
    const measure *measure;
    quantity unit;
    box2 data; /* with y in that unit */
} panel;

static double value_of(const chart *c, const panel *shown, const json_t *job) {
    return measure_in(c->results, job, shown->measure, &shown->unit);
}

/* A measure that is never negative is shown from zero. */
static panel measure_panel(const chart *c, const GPtrArray *jobs, const double *positions, const measure *m) {
    panel shown = {m, results_quantity(c->results, m->title, m->kind), empty_box()};
    shown.unit.label[0] = g_ascii_toupper(shown.unit.label[0]);
    if (results_have_units(c->results) && m->kind != PLAIN && !*shown.unit.symbol)
        g_strlcat(shown.unit.label, MODEL_UNITS_NOTE, sizeof shown.unit.label);
    box2 b = empty_box();
    for (int k = 0; k < count_of(c, c->x); k++)
        b = box_with(b, (vec2){positions[k], 0});
    for (guint k = 0; k < jobs->len; k++) {
        double value = value_of(c, &shown, jobs->pdata[k]);
        if (isfinite(value))
            b = box_with(b, (vec2){positions[0], value});
    }
    vec2 size = box_size(b);
    bool varies = size.y > NOISE * shown.unit.factor;
    vec2 margin = {size.x > 1e-9 ? 0.05 * size.x : 1, varies ? 0.08 * size.y : shown.unit.factor};
    shown.data = (box2){sub(b.low, (vec2){margin.x, varies ? margin.y / 2 : 0}), add(b.high, margin)};
    return shown;
}

static bool any_has(const GPtrArray *jobs, const char *name) {
    bool found = false;
    for (guint k = 0; k < jobs->len; k++)
        found |= isfinite(measure_of(jobs->pdata[k], name));
    return found;
}

static int by_x(const void *a, const void *b) {
    return (((const vec2 *)a)->x > ((const vec2 *)b)->x) - (((const vec2 *)a)->x < ((const vec2 *)b)->x);
}

/* A condition without the measure breaks the line. Seeds have no order, and get none. */
static void draw_line(const plot *p, const chart *c, GArray *points, color ink) {
    g_array_sort(points, by_x);
    for (guint k = 0; k < points->len && !plan_field_is_seed(c->results, c->x); k++)
        if (isfinite(g_array_index(points, vec2, k).y))
            line_to(p->canvas, place(p, g_array_index(points, vec2, k)));
        else
            cairo_new_sub_path(p->canvas->cr);
    stroke(p->canvas, ink, 1.4);
}

/* Replicates are small, and lie to either side of their mean. */
static void draw_condition(const plot *p, const chart *c, const GPtrArray *jobs, const panel *shown, double x,
                           color ink) {
    bool is_one = !plan_has_replicates(c->results);
    double size = count_of(c, c->x) > 60 || !is_one ? 2 : 4,
           room = fmin(0.3 * box_size(p->area).x / count_of(c, c->x), 14);
    for (guint k = 0; k < jobs->len; k++) {
        vec2 point = {x, value_of(c, shown, jobs->pdata[k])}, aside = {is_one ? 0 : room * jitter(k), 0};
        if (isfinite(point.y))
            draw_outcome(p->canvas, add(place(p, point), aside), size, outcome_of(jobs->pdata[k]),
                         is_one ? ink : paler(ink));
    }
    moments all = measure_over(c->results, jobs, shown->measure, &shown->unit);
    if (!is_one)
        draw_interval(p, (vec2){x, mean_of(&all)}, margin_of(&all), ink);
}

static void draw_curve(const plot *p, const chart *c, const GPtrArray *conditions, const double *positions,
                       const panel *shown, int curve) {
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(vec2));
    g_autoptr(GPtrArray) own = g_ptr_array_new();
    for (guint k = 0; k < conditions->len; k++) {
        GPtrArray *jobs = conditions->pdata[k];
        if (place_of(c, jobs->pdata[0], c->y) != curve)
            continue;
        moments all = measure_over(c->results, jobs, shown->measure, &shown->unit);
        vec2 point = {positions[place_of(c, jobs->pdata[0], c->x)],
                      jobs->len > 1 ? mean_of(&all) : value_of(c, shown, jobs->pdata[0])};
        g_array_append_val(points, point);
        g_ptr_array_add(own, jobs);
    }
    draw_line(p, c, points, curve_color(c, curve));
    for (guint k = 0; k < own->len; k++) {
        const GPtrArray *jobs = own->pdata[k];
        draw_condition(p, c, jobs, shown, positions[place_of(c, jobs->pdata[0], c->x)],
                       curve_color(c, curve));
    }
}

static label legend_label(const char *text, double indent) {
    return (label){text, 12, LEGEND_WIDTH - 18 - indent, 5};
}

/* The curves' part of the legend, from `at` downward. Returns its height; with no page it only measures. */
static double list_curves(const canvas *page, const chart *c, vec2 at) {
    if (c->y < 0)
        return 0;
    double top = at.y;
    label title = legend_label(c->titles[c->y], 0);
    at.y += LEGEND_STEP / 2.0;
    if (page)
        draw_label(page, sub(at, (vec2){8, 0}), 0, false, title);
    at.y += label_overflow(title) + LEGEND_STEP;
    int count = count_of(c, c->y), named = MIN(count, MOST_NAMED);
    for (int k = 0; k < named; k++) {
        int curve = c->order[c->y][named > 1 ? k * (count - 1) / (named - 1) : 0];
        g_autofree char *text = value_text(json_array_get(plan_values(c->results, c->y), (size_t)curve));
        if (page) {
            add_segment(page, sub(at, (vec2){7, 0}), add(at, (vec2){7, 0}));
            stroke(page, curve_color(c, curve), 3);
            draw_label(page, add(at, (vec2){16, 0}), 0, false, legend_label(text, 24));
        }
        at.y += label_overflow(legend_label(text, 24)) + LEGEND_STEP;
    }
    return at.y - top;
}

enum { GAP = 14, LOWEST_PANEL = 130 }; /* in points */

/* The axis of a panel, whose values are converted already. */
static quantity axis_of(const panel *shown) {
    quantity axis = shown->unit;
    axis.factor = 1;
    return axis;
}

/* Of all panels together. */
static box2 panels_area(const chart *c, const panel *panels, vec2 page) {
    box2 area = {{AXIS_WIDTH, heading_height(c, page.x)}, sub(page, (vec2){LEGEND_WIDTH, AXIS_HEIGHT})};
    /* Each axis takes room from the other. */
    for (int round = 0; round < 2; round++) {
        double height = (box_size(area).y + GAP) / c->panel_count - GAP;
        for (const panel *shown = panels; shown < panels + c->panel_count; shown++) {
            quantity y = axis_of(shown);
            area.low.x = fmax(area.low.x, y_axis_width(&y, shown->data.low.y, shown->data.high.y, height));
        }
        area.high.y = page.y - value_axis_height(c, box_size(area).x);
    }
    return area;
}

static canvas begin_page(const chart *c, const GPtrArray *jobs, const panel *panels, kerato_format format) {
    vec2 natural = {800, 260 + 200 * c->panel_count};
    double plots = c->panel_count * (LOWEST_PANEL + GAP);
    vec2 size = {page_size(c->view, natural).x, plots + HEADING_HEIGHT + AXIS_HEIGHT};
    box2 area = panels_area(c, panels, size);
    double legend = outcome_legend_height(jobs) + list_curves(NULL, c, (vec2){0, 0});
    return canvas_begin_tall(format, c->view, natural,
                             area.low.y + fmax(plots + size.y - area.high.y, legend + 4));
}

GString *draw_curves(const chart *c, kerato_format format, kerato_error *error) {
    g_autoptr(GPtrArray) jobs = shown_jobs(c), conditions = shown_conditions(c);
    g_autofree double *positions = g_new0(double, count_of(c, c->x));
    bool linear = spread_values(c, positions);
    panel panels[MOST_PANELS];
    for (int k = 0; k < c->panel_count; k++)
        panels[k] = measure_panel(c, jobs, positions, c->panels[k]);
    canvas page = begin_page(c, jobs, panels, format);
    box2 all = panels_area(c, panels, page.size);
    double height = (box_size(all).y + GAP) / c->panel_count;
    for (int k = 0; k < c->panel_count; k++) {
        double top = all.low.y + k * height;
        plot p = {&page, {{all.low.x, top}, {all.high.x, top + height - GAP}}, panels[k].data};
        for (int curve = 0; curve < count_of(c, c->y); curve++)
            draw_curve(&p, c, conditions, positions, &panels[k], curve);
        if (!any_has(jobs, c->panels[k]->name))
            draw_label(&page, box_center(p.area), 0.5, false,
                       (label){"none of these jobs has a value", LABEL_SIZE, box_size(p.area).x, 3});
        bool lowest = k + 1 == c->panel_count;
        quantity x = quantity_with(&(units_spec){0}, c->titles[c->x], PLAIN), y = axis_of(&panels[k]);
        draw_axes(&p, lowest && linear ? &x : NULL, &y);
        if (lowest && !linear)
            draw_value_axis(&p, c, c->x, positions, false);
    }
    draw_heading(&page, c);
    list_curves(&page, c, draw_outcome_legend(&page, (vec2){all.high.x + 22, all.low.y + 10}, jobs, false));
    return canvas_finish(&page, error);
}

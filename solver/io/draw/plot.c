#include "io/draw/plot.h"

#include "core/base/text.h"

/* In points. */
static const double TICK = 4, BAR_GAP = 14, BAR_THICKNESS = 12, BAR_TIP = 10;

plot plot_to_scale(const canvas *c, box2 area, box2 wanted) {
    /* Large text may leave next to no room. */
    area.high = (vec2){fmax(area.high.x, area.low.x + 1), fmax(area.high.y, area.low.y + 1)};
    double zoom = fmin(box_size(area).x / box_size(wanted).x, box_size(area).y / box_size(wanted).y);
    vec2 half = scale(0.5 / zoom, box_size(area));
    return (plot){c, area, {sub(box_center(wanted), half), add(box_center(wanted), half)}};
}

void plot_clip(const plot *p) {
    cairo_save(p->canvas->cr);
    add_rectangle(p->canvas, p->area);
    cairo_clip(p->canvas->cr);
}

void add_outline(const plot *p, const outline *shape) {
    for (int k = 0; k < shape->count; k++) {
        line_to(p->canvas, place(p, shape->points[k]));
        if (shape->next[k] <= k) {
            cairo_close_path(p->canvas->cr);
            cairo_new_sub_path(p->canvas->cr);
        }
    }
}

static double nearest_of(double value, const double *choices, size_t count) {
    double power = pow(10, floor(log10(value))), best = 10;
    for (size_t k = 0; k < count; k++)
        if (fabs(log(choices[k] * power / value)) < fabs(log(best * power / value)))
            best = choices[k];
    return best * power;
}

double round_number(double value) {
    static const double CHOICES[] = {1, 1.5, 2, 3, 4, 5, 6, 8};
    return value > 1e-9 ? nearest_of(value, CHOICES, G_N_ELEMENTS(CHOICES)) : 1;
}

double round_up(double value) {
    static const double CHOICES[] = {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8};
    if (!(value > 1e-9))
        return 1;
    double power = pow(10, floor(log10(value)));
    for (size_t k = 0; k < G_N_ELEMENTS(CHOICES); k++)
        if (CHOICES[k] * power >= value * (1 - 1e-9))
            return CHOICES[k] * power;
    return 10 * power;
}

static double nearest_step(double value) {
    static const double CHOICES[] = {1, 2, 5};
    return nearest_of(value, CHOICES, G_N_ELEMENTS(CHOICES));
}

static double tick_step(double span, double points, double apart) {
    return nearest_step(span / fmax(points / apart, 2.5));
}

/* Free it. */
static char *number_text(double value) {
    GString *text = g_string_new(value < 0 ? "−" : "");
    append_number(text, "%.8g", fabs(value));
    return g_string_free(text, FALSE);
}

/* Evenly spaced round numbers, few enough and short enough for an axis. */
typedef struct {
    long first, last, stride; /* in steps */
    double step;
    double unit;   /* a power of ten that has moved from the numbers to the label */
    double widest; /* of the numbers, in points */
    char label[200];
} ticks;

/* The next smaller of 1, 2 and 5 times a power of ten. */
static double finer_step(double step) {
    return nearest_step(step / 2.2);
}

/* There are at least two. They lie about `apart` points from each other on an axis of that many `points`. */
static ticks ticks_for(double low, double high, double points, double apart, const char *name) {
    ticks t = {.step = tick_step(high - low, points, apart), .unit = 1};
    for (int tries = 0; tries < 3 && t.last <= t.first; tries++) {
        t.step = tries > 0 ? finer_step(t.step) : t.step;
        t.first = lround(ceil(low / t.step - 1e-9));
        t.last = lround(floor(high / t.step + 1e-9));
    }
    double largest = fmax(fabs(low), fabs(high));
    if (largest >= 1e4 || largest < 0.02)
        t.unit = pow(1000, floor(log10(largest) / 3));
    g_snprintf(t.label, sizeof t.label, t.unit == 1 ? "%s" : "%s, in units of %g", name, t.unit);
    for (long k = t.first; k <= t.last; k++) {
        g_autofree char *text = number_text((double)k * t.step / t.unit);
        t.widest = fmax(t.widest, text_width(text, NUMBER_SIZE));
    }
    return t;
}

/* Leaves out numbers that would lie closer than `least` points, but keeps two. */
static void thin_out(ticks *t, double points_per_step, double least) {
    double stride = fmin(ceil(least / points_per_step), (double)(t->last - t->first));
    t->stride = lround(fmax(stride, 1));
}

static ticks upright_ticks(double low, double high, double height, const char *name) {
    ticks t = ticks_for(low, high, height, 60, name);
    thin_out(&t, height * t.step / (high - low), LINE_STEP);
    return t;
}

static label axis_label(const ticks *t, double height) {
    return (label){t->label, LABEL_SIZE, height + 14, 3};
}

/* On the left side of a plot if `side` is -1, on the right if 1. */
static void draw_upright_ticks(const plot *p, const ticks *t, double side, double room) {
    double edge = side < 0 ? p->area.low.x : p->area.high.x;
    for (long k = t->first; k <= t->last; k += t->stride) {
        vec2 at = {edge, place(p, (vec2){0, (double)k * t->step}).y};
        g_autofree char *text = number_text((double)k * t->step / t->unit);
        add_segment(p->canvas, at, add(at, (vec2){side * TICK, 0}));
        stroke(p->canvas, FAINT_INK, 1);
        draw_label(p->canvas, add(at, (vec2){side * (TICK + 3), 0}), side < 0, false,
                   (label){text, NUMBER_SIZE * CLAMP(room / t->widest, 0.3, 1), t->widest + 1, 1});
    }
    add_rectangle(p->canvas, p->area);
    stroke(p->canvas, FAINT_INK, 1);
}

double y_axis_width(const quantity *q, double low, double high, double height) {
    ticks t = upright_ticks(q->factor * low, q->factor * high, fmax(height, 1), q->label);
    return fmax(AXIS_WIDTH, t.widest + 27) + label_overflow(axis_label(&t, height));
}

double map_axis_width(const kerato_view *view) {
    return view->font_size > 0 ? AXIS_WIDTH + 12 : AXIS_WIDTH;
}

static void draw_y_axis(const plot *p, const char *name) {
    double height = box_size(p->area).y;
    ticks t = upright_ticks(p->data.low.y, p->data.high.y, height, name);
    label title = axis_label(&t, height);
    double right = p->area.low.x - label_overflow(title), room = right - 24;
    draw_upright_ticks(p, &t, -1, room);
    draw_label(p->canvas, (vec2){right - 17 - fmin(fmax(t.widest, 26), room), box_center(p->area).y}, 0.5,
               true, title);
}

static void draw_x_axis(const plot *p, const char *name) {
    const canvas *c = p->canvas;
    ticks t = ticks_for(p->data.low.x, p->data.high.x, box_size(p->area).x, 75, name);
    thin_out(&t, t.step * plot_zoom(p), t.widest + 6);
    for (long k = t.first; k <= t.last; k += t.stride) {
        vec2 at = {place(p, (vec2){(double)k * t.step, 0}).x, p->area.high.y};
        g_autofree char *text = number_text((double)k * t.step / t.unit);
        add_segment(c, at, add(at, (vec2){0, TICK}));
        stroke(c, FAINT_INK, 1);
        draw_text(c, add(at, (vec2){0, TICK + 10}), (text_style){0.5, NUMBER_SIZE, false}, "%s", text);
    }
    draw_x_title(p, p->area.high.y + 32, t.label);
}

void draw_x_title(const plot *p, double y, const char *text) {
    double width = p->canvas->size.x, half = fmin(text_width(text, LABEL_SIZE), width - 8) / 2;
    vec2 at = {CLAMP(box_center(p->area).x, half + 4, width - half - 4), y};
    draw_label(p->canvas, at, 0.5, false, (label){text, LABEL_SIZE, width - 8, 1});
}

void draw_axes(const plot *p, const quantity *x, const quantity *y) {
    box2 d = p->data;
    double across = x ? x->factor : 1, up = y ? y->factor : 1;
    plot shown = {p->canvas, p->area, {{across * d.low.x, up * d.low.y}, {across * d.high.x, up * d.high.y}}};
    if (x)
        draw_x_axis(&shown, x->label);
    if (y)
        draw_y_axis(&shown, y->label);
}

/* Powers of ten get a number, and so do 2 and 5 times those on a short axis. */
static void draw_logarithmic_ticks(const plot *p, bool upward) {
    double low = upward ? p->data.low.y : p->data.low.x, high = upward ? p->data.high.y : p->data.high.x;
    double decade = (upward ? box_size(p->area).y : box_size(p->area).x) / (high - low);
    int stride = (int)fmax(ceil((upward ? 18 : 44) / decade), 1);
    for (int power = (int)floor(low); power <= high; power++)
        for (int digit = 1; digit < 10; digit++) {
            double at = power + log10(digit);
            if (at < low || at > high || (digit > 1 && decade < 40))
                continue;
            vec2 tick = upward ? (vec2){p->area.low.x, place(p, (vec2){0, at}).y}
                               : (vec2){place(p, (vec2){at, 0}).x, p->area.high.y};
            vec2 outward = upward ? (vec2){-1, 0} : (vec2){0, 1};
            add_segment(p->canvas, tick, add(tick, scale(digit == 1 ? TICK : TICK / 2, outward)));
            stroke(p->canvas, FAINT_INK, 1);
            g_autofree char *text =
                abs(power) < 5 ? number_text(digit * pow(10, power)) : g_strdup_printf("%de%d", digit, power);
            if (digit == 1 ? power % stride == 0
                           : (high - low < 2 && decade > 110 && (digit == 2 || digit == 5)))
                draw_text(p->canvas, add(tick, scale(TICK + (upward ? 3 : 10), outward)),
                          (text_style){upward ? 1 : 0.5, NUMBER_SIZE, false}, "%s", text);
        }
}

void draw_logarithmic_axes(const plot *p, const char *x, const char *y) {
    draw_logarithmic_ticks(p, false);
    draw_logarithmic_ticks(p, true);
    add_rectangle(p->canvas, p->area);
    stroke(p->canvas, FAINT_INK, 1);
    draw_x_title(p, p->area.high.y + 32, x);
    draw_label(p->canvas, (vec2){p->area.low.x - AXIS_WIDTH, box_center(p->area).y}, 0.5, true,
               (label){y, LABEL_SIZE, box_size(p->area).y + 14, 1});
}

void draw_zero_line(const plot *p) {
    if (p->data.low.y < 0 && p->data.high.y > 0)
        add_segment(p->canvas, place(p, (vec2){p->data.low.x, 0}), place(p, (vec2){p->data.high.x, 0}));
    stroke(p->canvas, paler(FAINT_INK), 0.7);
}

void draw_map_axes(const plot *p, const problem_spec *problem) {
    quantity x = quantity_of(problem, "x", LENGTH), y = quantity_of(problem, "y", LENGTH);
    draw_axes(p, &x, &y);
}

/* In the unit that is shown. */
static double bar_length(const plot *p, const quantity *unit, const kerato_view *view) {
    double whole = unit->factor * box_size(p->data).x;
    if (view->scale_bar < BAR_IN_MODEL_UNITS)
        return tick_step(whole, CLAMP(box_size(p->area).x / 70, 3, 6), 1);
    bool in_micrometres = view->scale_bar == BAR_IN_MICROMETRES;
    double factor = in_micrometres ? 1 : unit->factor, room = whole * (1 - 24 / box_size(p->area).x);
    if (in_micrometres && !*unit->symbol)
        canvas_refuse(
            p->canvas,
            "scale_bar is in µm, but the spec has no units.micrometres; give a length in model units");
    if (factor * view->bar_length > room)
        canvas_refuse(p->canvas, "scale_bar is %g, but the picture has room for at most %.2g %s",
                      view->bar_length, room / factor, in_micrometres ? "µm" : "model units");
    return fmin(factor * view->bar_length, whole);
}

void draw_scale_bar(const plot *p, const quantity *unit, const kerato_view *view, bool by_default) {
    if (!has_scale_bar(view, by_default))
        return;
    double shown = bar_length(p, unit, view), length = shown / unit->factor;
    vec2 right = sub(p->area.high, (vec2){16, 14}), left = sub(right, (vec2){length * plot_zoom(p), 3});
    add_rectangle(p->canvas, (box2){sub(left, (vec2){8, 19}), add(right, (vec2){8, 6})});
    set_color(p->canvas, WHITE, 0.85);
    cairo_fill(p->canvas->cr);
    add_rectangle(p->canvas, (box2){left, right});
    set_color(p->canvas, INK, 1);
    cairo_fill(p->canvas->cr);
    g_autofree char *text = number_text(shown);
    draw_text(p->canvas, (vec2){(left.x + right.x) / 2, left.y - 9}, (text_style){0.5, NUMBER_SIZE, false},
              "%s%s%s", text, *unit->symbol ? " " : "", unit->symbol);
}

static ticks bar_ticks(const color_scale *s, double height) {
    double length = fmax(height - (s->open ? 2 * BAR_TIP : 0), 1);
    return upright_ticks(fmin(s->low, s->high), fmax(s->low, s->high), length, s->label);
}

double color_bar_width(const color_scale *s, double height) {
    ticks t = bar_ticks(s, height);
    return fmax(COLOR_BAR_WIDTH, BAR_GAP + BAR_THICKNESS + t.widest + 21) +
           label_overflow(axis_label(&t, height));
}

double draw_color_bar(const plot *p, double offset, const color_scale *s) {
    enum { STEPS = 128 };
    double left = p->area.high.x + BAR_GAP + offset, height = box_size(p->area).y;
    double tip = s->open ? BAR_TIP : 0, shares[STEPS];
    plot bar = {p->canvas,
                {{left, p->area.low.y + tip}, {left + BAR_THICKNESS, p->area.high.y - tip}},
                {{0, fmin(s->low, s->high)}, {1, fmax(s->low, s->high)}}};
    for (int end = 0; s->open && end < 2; end++) {
        double base = end ? bar.area.high.y : bar.area.low.y;
        add_segment(p->canvas, (vec2){left, base},
                    (vec2){left + BAR_THICKNESS / 2, base + (end ? tip : -tip)});
        line_to(p->canvas, (vec2){left + BAR_THICKNESS, base});
        set_color(p->canvas,
                  palette_color(s->palette, color_share(s, end ? bar.data.low.y : bar.data.high.y)), 1);
        cairo_fill_preserve(p->canvas->cr);
        stroke(p->canvas, FAINT_INK, 1);
    }
    for (int k = 0; k < STEPS; k++)
        shares[k] = color_share(s, bar.data.high.y - (k + 0.5) / STEPS * box_size(bar.data).y);
    draw_raster(p->canvas, bar.area, 1, STEPS, shares, s->palette, false);
    ticks t = bar_ticks(s, height);
    draw_upright_ticks(&bar, &t, 1, t.widest);
    draw_label(p->canvas, (vec2){bar.area.high.x + t.widest + 17, box_center(bar.area).y}, 0.5, true,
               axis_label(&t, height));
    return offset + color_bar_width(s, height);
}

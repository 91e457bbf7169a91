#include "render/plot.h"

#include "base/text.h"

static const double TICK = 4, NUMBER_SIZE = 11.5, LABEL_SIZE = 13;

plot plot_to_scale(const canvas *c, box2 area, box2 wanted) {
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

static double tick_step(double span, double points, double apart) {
    static const double CHOICES[] = {1, 2, 5};
    return nearest_of(span / fmax(points / apart, 2.5), CHOICES, G_N_ELEMENTS(CHOICES));
}

static double draw_number(const canvas *c, vec2 at, double anchor, double value) {
    g_autoptr(GString) text = g_string_new(value < 0 ? "−" : "");
    append_number(text, "%.8g", fabs(value));
    return draw_text(c, at, (text_style){anchor, NUMBER_SIZE, false}, "%s", text->str);
}

/* Ticks on the left side of a plot if `side` is -1, on the right if 1. Returns the widest number. */
static double draw_y_ticks(const plot *p, double side) {
    double step = tick_step(box_size(p->data).y, box_size(p->area).y, 60), widest = 0;
    for (long k = lround(ceil(p->data.low.y / step - 1e-9)); (double)k <= p->data.high.y / step + 1e-9; k++) {
        vec2 at = {side < 0 ? p->area.low.x : p->area.high.x, place(p, (vec2){0, (double)k * step}).y};
        add_segment(p->canvas, at, add(at, (vec2){side * TICK, 0}));
        stroke(p->canvas, FAINT_INK, 1);
        widest = fmax(widest, draw_number(p->canvas, add(at, (vec2){side * (TICK + 3), 0}), side < 0,
                                          (double)k * step));
    }
    add_rectangle(p->canvas, p->area);
    stroke(p->canvas, FAINT_INK, 1);
    return widest;
}

void draw_axes(const plot *p, const char *x_label, const char *y_label) {
    const canvas *c = p->canvas;
    double step = tick_step(box_size(p->data).x, box_size(p->area).x, 75);
    for (long k = lround(ceil(p->data.low.x / step - 1e-9)); (double)k <= p->data.high.x / step + 1e-9; k++) {
        vec2 at = {place(p, (vec2){(double)k * step, 0}).x, p->area.high.y};
        add_segment(c, at, add(at, (vec2){0, TICK}));
        stroke(c, FAINT_INK, 1);
        draw_number(c, add(at, (vec2){0, TICK + 10}), 0.5, (double)k * step);
    }
    double numbers = fmax(draw_y_ticks(p, -1), 26);
    vec2 middle = box_center(p->area);
    draw_text(c, (vec2){middle.x, p->area.high.y + 32}, (text_style){0.5, LABEL_SIZE, false}, "%s", x_label);
    draw_text(c, (vec2){fmax(p->area.low.x - numbers - 18, 7), middle.y}, (text_style){0.5, LABEL_SIZE, true},
              "%s", y_label);
}

void draw_scale_bar(const plot *p) {
    double length = tick_step(box_size(p->data).x, 6, 1);
    vec2 right = sub(p->area.high, (vec2){16, 14}), left = sub(right, (vec2){length * plot_zoom(p), 3});
    add_rectangle(p->canvas, (box2){left, right});
    set_color(p->canvas, INK, 1);
    cairo_fill(p->canvas->cr);
    draw_number(p->canvas, (vec2){(left.x + right.x) / 2, left.y - 9}, 0.5, length);
}

void draw_color_bar(const plot *p, int slot, const color_scale *s) {
    enum { STEPS = 128, THICKNESS = 12 };
    double left = p->area.high.x + 14 + slot * COLOR_BAR_WIDTH, shares[STEPS];
    plot bar = {p->canvas,
                {{left, p->area.low.y}, {left + THICKNESS, p->area.high.y}},
                {{0, fmin(s->low, s->high)}, {1, fmax(s->low, s->high)}}};
    for (int k = 0; k < STEPS; k++)
        shares[k] = color_share(s, bar.data.high.y - (k + 0.5) / STEPS * box_size(bar.data).y);
    draw_raster(p->canvas, bar.area, 1, STEPS, shares, s->palette, false);
    double numbers = draw_y_ticks(&bar, 1);
    draw_text(p->canvas, (vec2){bar.area.high.x + numbers + 17, box_center(bar.area).y},
              (text_style){0.5, LABEL_SIZE, true}, "%s", s->label);
}

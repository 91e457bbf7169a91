/* A part of a canvas that shows a rectangle of data, with y upward; and its axes and colour bars. */
#pragma once

#include "core/geometry/outline.h"
#include "core/spec/units.h"
#include "io/draw/label.h"

typedef struct {
    const canvas *canvas;
    box2 area, data;
} plot;

/* The same scale on both axes, as large as shows all of `wanted`. */
plot plot_to_scale(const canvas *c, box2 area, box2 wanted);

static inline double plot_zoom(const plot *p) {
    return box_size(p->area).x / box_size(p->data).x;
}

/* Far points are drawn in, since cairo's coordinates overflow. */
static inline vec2 place(const plot *p, vec2 x) {
    double across = (x.x - p->data.low.x) * plot_zoom(p),
           up = (x.y - p->data.low.y) * box_size(p->area).y / box_size(p->data).y;
    return (vec2){p->area.low.x + CLAMP(across, -1e5, 1e5), p->area.high.y - CLAMP(up, -1e5, 1e5)};
}

static inline box2 place_box(const plot *p, box2 b) {
    return box_with(box_with(empty_box(), place(p, b.low)), place(p, b.high));
}

/* Until cairo_restore. */
void plot_clip(const plot *p);

void add_outline(const plot *p, const outline *shape);

/* In points: the usual room to the left of a plot with axes, and that below it. */
enum { AXIS_WIDTH = 58, AXIS_HEIGHT = 46 };

/* The room that an axis needs to the left of a plot of this height, for values in the model's unit. */
double y_axis_width(const quantity *q, double low, double high, double height);

/* The same for a map, whose margin may not change as its camera moves. */
double map_axis_width(const kerato_view *view);

/* Under the middle of the plot, as far as the page allows. */
void draw_x_title(const plot *p, double y, const char *text);

/* NULL leaves an axis out. */
void draw_axes(const plot *p, const quantity *x, const quantity *y);

/* For a plot whose data are decimal logarithms. */
void draw_logarithmic_axes(const plot *p, const char *x, const char *y);

/* Along y = 0, if the plot shows that. */
void draw_zero_line(const plot *p);

void draw_map_axes(const plot *p, const problem_spec *problem);

/* `by_default` says whether there is one where the view does not say. */
static inline bool has_scale_bar(const kerato_view *view, bool by_default) {
    return view->scale_bar == BAR_BY_DEFAULT ? by_default : view->scale_bar != BAR_NONE;
}

/* At the lower right, if there is one. */
void draw_scale_bar(const plot *p, const quantity *unit, const kerato_view *view, bool by_default);

typedef struct {
    const char *label;
    palette palette;
    double low, high; /* the values at the palette's two ends, in either order */
    bool open;        /* values may lie beyond them */
} color_scale;

static inline double color_share(const color_scale *s, double value) {
    return (value - s->low) / (s->high - s->low);
}

/* The same colours, for a bar in the unit of `q`. It borrows the label. */
static inline color_scale scale_in(const color_scale *s, const quantity *q) {
    return (color_scale){q->label, s->palette, q->factor * s->low, q->factor * s->high, s->open};
}

enum { COLOR_BAR_WIDTH = 74 }; /* the least */

/* The room that a bar of this height needs, with its numbers and its label. */
double color_bar_width(const color_scale *s, double height);

/* `offset` points to the right of the plot. Returns the offset for the next bar. */
double draw_color_bar(const plot *p, double offset, const color_scale *s);

/* The nearest of 1, 1.5, 2, 3, 4, 5, 6 and 8 times a power of ten. 1 for a value that is not positive. */
double round_number(double value);

/* The least of those, or of 1.2 and 2.5 times a power of ten, that is not below the value. */
double round_up(double value);

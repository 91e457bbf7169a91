/* A PNG, SVG or PDF being drawn. Positions are in points from the top left: a point is a pixel at the default
 * size, so a larger picture is the same picture, sharper. */
#pragma once

#include "core/base/vec.h"
#include "io/draw/colors.h"
#include "io/draw/view.h"

#include <cairo.h>

typedef struct {
    cairo_t *cr;
    vec2 size;
    double pixels;   /* for each point */
    double dpi;      /* for a PNG to state, or 0 */
    bool fixed_font; /* the view gives font_size, so text may not shrink to fit */
    kerato_format format;
    GString *bytes;
    char *metadata;    /* JSON in ASCII; NULL for a PPM */
    GString *svg_text; /* the <text> elements, which cairo would turn into outlines */
    GString *refusal;  /* why an option cannot be obeyed, if one cannot */
} canvas;

/* In points. The option font_size is that of a label. */
static const double LABEL_SIZE = 13, NUMBER_SIZE = 11.5;

/* `natural` is the size in pixels where the view gives none. */
canvas canvas_begin(kerato_format format, const kerato_view *view, vec2 natural);

/* The same; but where the view gives font_size and no height, the page is at least `least_height` points
 * high. */
canvas canvas_begin_tall(kerato_format format, const kerato_view *view, vec2 natural, double least_height);

/* The size in points that canvas_begin would give, for a layout that must know it first. */
vec2 page_size(const kerato_view *view, vec2 natural);

static inline bool height_follows_text(const kerato_view *view) {
    return view->font_size > 0 && view->height == 0;
}

/* Releases the canvas. Returns the file, or NULL. */
GString *canvas_finish(canvas *c, kerato_error *error);

/* Releases the canvas of a picture that has failed. */
void canvas_discard(canvas *c);

/* Makes canvas_finish fail with this message. */
void canvas_refuse(const canvas *c, const char *format, ...) G_GNUC_PRINTF(2, 3);

static inline void set_color(const canvas *c, color ink, double opacity) {
    cairo_set_source_rgba(c->cr, ink.red, ink.green, ink.blue, opacity);
}

static inline void line_to(const canvas *c, vec2 p) {
    cairo_line_to(c->cr, p.x, p.y);
}

static inline void add_segment(const canvas *c, vec2 from, vec2 to) {
    cairo_move_to(c->cr, from.x, from.y);
    line_to(c, to);
}

static inline void add_rectangle(const canvas *c, box2 b) {
    cairo_rectangle(c->cr, b.low.x, b.low.y, box_size(b).x, box_size(b).y);
}

static inline void add_circle(const canvas *c, vec2 center, double radius) {
    cairo_new_sub_path(c->cr);
    cairo_arc(c->cr, center.x, center.y, radius, 0, 2 * M_PI);
}

void stroke(const canvas *c, color ink, double width);
void stroke_dashed(const canvas *c, color ink, double width);
void draw_arrow(const canvas *c, vec2 from, vec2 to, color ink, double width);

/* Where text lies from its position: 0 begins there, 0.5 is centred, 1 ends there. It is always centred
 * across. */
typedef struct {
    double anchor, size;
    bool upward;
} text_style;

double text_width(const char *text, double size);

/* Returns the width of the text. */
double draw_text(const canvas *c, vec2 at, text_style style, const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Stretches `columns` by `rows` shares of a palette over `area`, top row first. NaN is left clear. */
void draw_raster(const canvas *c, box2 area, int columns, int rows, const double *shares, palette p,
                 bool smooth);

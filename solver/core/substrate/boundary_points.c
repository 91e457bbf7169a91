#include "core/substrate/boundary_points.h"

#include "core/substrate/material.h"

/* The spacing of sources, as a share of the distance to the load. */
static const double GRADING = 0.45;

/* In spacings. Deeper sources give a smoother field, and a worse conditioned fit. */
static const double DEPTH = 2;

/* With more sources than this, as for a large cell that fills its box, the finest spacing is widened. */
enum { MOST_SOURCES = 500, CHECKS_FOR_EACH = 2 };

typedef struct {
    const substrate_spec *substrate;
    const GArray *loaded;
    double finest;
} sizing;

static double load_distance(const sizing *z, vec2 x) {
    double least = INFINITY;
    for (guint k = 0; k < z->loaded->len; k++)
        least = fmin(least, box_distance(g_array_index(z->loaded, box2, k), x));
    return least;
}

/* Corner k lies between the sides CORNER_SIDES[k] and [k + 1], counter-clockwise from the lower left. */
static const int CORNER_SIDES[SIDES + 1] = {LEFT, BOTTOM, RIGHT, TOP, LEFT};

static vec2 corner_of(box2 box, int k) {
    return (vec2){k % 4 == 1 || k % 4 == 2 ? box.high.x : box.low.x, k % 4 >= 2 ? box.high.y : box.low.y};
}

static double spacing_at(const sizing *z, vec2 x, bool on_rim) {
    const substrate_spec *s = z->substrate;
    double reach = load_distance(z, x);
    if (on_rim)
        reach = s->boxed ? fmin(reach, 2 * box_depth(s->box, x)) : reach;
    else if (has_inclusion(s))
        reach = fmin(reach, 2 * (norm(sub(x, s->stiffness.center)) - s->stiffness.radius));
    double spacing = fmax(GRADING * reach, z->finest);
    if (on_rim)
        return fmin(spacing, s->stiffness.radius / 4);
    /* The stress is singular where a rigid side meets a free one, and not smooth in the other corners. */
    for (int k = 0; k < SIDES; k++) {
        vec2 corner = corner_of(s->box, k);
        bool mixed = s->free[CORNER_SIDES[k]] != s->free[CORNER_SIDES[k + 1]];
        double scale = fmin(load_distance(z, corner) + 2, fmin(box_size(s->box).x, box_size(s->box).y));
        spacing = fmin(spacing, GRADING * norm(sub(x, corner)) + scale * (mixed ? 0.02 : 0.12));
    }
    return spacing;
}

/* A side of the box, or the rim. */
typedef struct {
    boundary_kind kind;
    vec2 start, tangent; /* the rim's centre, and nothing */
    double length;
} boundary;

static boundary_point point_on(const sizing *z, const boundary *b, double distance) {
    boundary_point p = {add(b->start, scale(distance, b->tangent)), right_of(b->tangent), 0, b->kind};
    if (b->kind == ON_RIM) {
        p.normal = direction(2 * M_PI * distance / b->length);
        p.position = add(b->start, scale(z->substrate->stiffness.radius, p.normal));
    }
    p.spacing = spacing_at(z, p.position, b->kind == ON_RIM);
    return p;
}

static void add_source(boundary_layout *layout, int part, vec2 from, double depth, vec2 toward) {
    vec2 position = add(from, scale(depth, toward));
    g_array_append_val(layout->sources[part], position);
}

static void lay_out_boundary(boundary_layout *layout, const sizing *z, const boundary *b) {
    enum { STRIDES = 8, PLACES = 2 * CHECKS_FOR_EACH }; /* for each source */
    g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(double));
    double gone = 0, stride = 0;
    g_array_append_val(marks, gone);
    while (gone < b->length) {
        stride = point_on(z, b, gone).spacing / STRIDES;
        gone += stride;
        g_array_append_val(marks, gone);
    }
    double strides = marks->len - 1 - (gone - b->length) / stride;
    int places = PLACES * (int)ceil(strides / STRIDES);
    for (int k = 1; k < places; k++) {
        double at = strides * k / places;
        const double *mark = &g_array_index(marks, double, (guint)at);
        boundary_point p = point_on(z, b, mark[0] + (at - floor(at)) * (mark[1] - mark[0]));
        if (k % 2 == 1) {
            g_array_append_val(layout->checks, p);
        } else if (k % PLACES == PLACES / 2) {
            add_source(layout, b->kind == ON_RIM ? INCLUDED : AROUND, p.position, DEPTH * p.spacing,
                       p.normal);
            if (b->kind == ON_RIM)
                add_source(layout, AROUND, p.position, -DEPTH * p.spacing, p.normal);
        }
    }
}

static void lay_out_all(boundary_layout *layout, const sizing *z) {
    const substrate_spec *s = z->substrate;
    boundary_layout_clear(layout);
    layout->checks = g_array_new(FALSE, FALSE, sizeof(boundary_point));
    for (int part = 0; part < PARTS; part++)
        layout->sources[part] = g_array_new(FALSE, FALSE, sizeof(vec2));
    for (int k = 0; k < SIDES && s->boxed; k++) {
        vec2 corner = corner_of(s->box, k), side = sub(corner_of(s->box, k + 1), corner),
             tangent = unit(side);
        boundary_kind kind = s->free[CORNER_SIDES[k + 1]] ? ON_FREE_WALL : ON_RIGID_WALL;
        lay_out_boundary(layout, z, &(boundary){kind, corner, tangent, norm(side)});
        add_source(layout, AROUND, corner, DEPTH * spacing_at(z, corner, false),
                   unit(sub(right_of(tangent), tangent)));
    }
    if (has_inclusion(s))
        lay_out_boundary(layout, z,
                         &(boundary){ON_RIM, s->stiffness.center, {0, 0}, 2 * M_PI * s->stiffness.radius});
}

void boundary_lay_out(boundary_layout *layout, const substrate_spec *substrate, const GArray *loaded,
                      double finest) {
    sizing z = {substrate, loaded, finest};
    lay_out_all(layout, &z);
    while (layout->sources[AROUND]->len + layout->sources[INCLUDED]->len > MOST_SOURCES) {
        z.finest *= 1.3;
        lay_out_all(layout, &z);
    }
}

void boundary_layout_clear(boundary_layout *layout) {
    GArray *arrays[] = {layout->checks, layout->sources[AROUND], layout->sources[INCLUDED]};
    for (size_t k = 0; k < G_N_ELEMENTS(arrays); k++)
        if (arrays[k])
            g_array_unref(arrays[k]);
    *layout = (boundary_layout){0};
}

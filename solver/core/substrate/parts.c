#include "core/substrate/parts.h"

typedef struct {
    sheet view;    /* with the part's load and focus; it has no methods */
    GArray *cells; /* of int: its own, and then its guests */
    guint own_cells;
    GArray *needles; /* of int */
    free_field field;
    correction *correction;
} part;

typedef struct {
    correction base;
    const correction_kind *kind;
    const problem_spec *problem;
    GPtrArray *parts;
    guint used; /* of the parts; the others are kept for later */
} by_parts;

static double longer_side(box2 b) {
    return fmax(box_size(b).x, box_size(b).y);
}

static double gap_between(box2 a, box2 b) {
    return box_distance((box2){sub(a.low, box_size(b)), a.high}, b.low);
}

static box2 cell_bounds(const cell_load *cell, vec2 turn) {
    box2 bounds = box_with(empty_box(), rotate(cell->centroid, turn));
    for (int k = 0; k < cell->edge->count; k++)
        bounds = box_with(bounds, rotate(cell->edge->points[k], turn));
    return bounds;
}

static box2 with_needle(box2 bounds, const disc_load *needle, vec2 turn) {
    vec2 at = rotate(needle->position, turn);
    return box_union(bounds, box_grown((box2){at, at}, needle->radius));
}

static int nearest_cell(const loading *load, vec2 point) {
    int nearest = 0;
    for (int k = 1; k < load->cell_count; k++)
        if (norm(sub(load->cells[k].centroid, point)) < norm(sub(load->cells[nearest].centroid, point)))
            nearest = k;
    return nearest;
}

double widest_cell_with_needles(const loading *load, vec2 turn) {
    g_autofree box2 *bounds = g_new0(box2, load->cell_count);
    for (int k = 0; k < load->cell_count; k++)
        bounds[k] = cell_bounds(&load->cells[k], turn);
    for (const disc_load *needle = load->needles; needle < load->needles + load->needle_count; needle++) {
        box2 *own = &bounds[nearest_cell(load, needle->position)];
        *own = with_needle(*own, needle, turn);
    }
    double widest = 0;
    for (int k = 0; k < load->cell_count; k++)
        widest = fmax(widest, longer_side(bounds[k]));
    return widest;
}

void correction_free(correction *self) {
    if (self)
        self->methods->release(self);
    g_free(self);
}

static void free_part(void *item) {
    part *p = item;
    correction_free(p->correction);
    free_field_clear(&p->field);
    g_array_unref(p->cells);
    g_array_unref(p->needles);
    g_free(p->view.load.cells);
    g_free(p);
}

static void add_part(by_parts *self, const sheet *s, const int *cells, int count) {
    if (self->used == self->parts->len) {
        part *made = g_new0(part, 1);
        made->view = (sheet){.substrate = s->substrate, .spacing = s->spacing};
        made->cells = g_array_new(FALSE, FALSE, sizeof(int));
        made->needles = g_array_new(FALSE, FALSE, sizeof(int));
        made->field.nu = s->substrate.nu;
        made->correction = self->kind->make(self->problem);
        g_ptr_array_add(self->parts, made);
    }
    part *p = self->parts->pdata[self->used++];
    g_array_append_vals(g_array_set_size(p->cells, 0), cells, (guint)count);
    p->own_cells = (guint)count;
}

/* The roundest number in binary above `low` and up to `high`, so that a cut stays where it is as the cells
 * move. All are shifted off the axes, along which cells like to crawl. */
static double steady_cut(double low, double high) {
    const double SHIFT = 2.7;
    double step = exp2(ceil(log2(high - low)));
    while (step * floor((high - SHIFT) / step) + SHIFT <= low)
        step /= 2;
    return step * floor((high - SHIFT) / step) + SHIFT;
}

/* Cuts the list of `cells` in two until each piece may be a part. */
static void divide(by_parts *self, const sheet *s, const box2 *bounds, int *cells, int count) {
    box2 whole = empty_box(), middles = empty_box();
    for (int k = 0; k < count; k++) {
        whole = box_union(whole, bounds[cells[k]]);
        middles = box_with(middles, box_center(bounds[cells[k]]));
    }
    int below = 0;
    if (longer_side(middles) > 1 && longer_side(whole) > self->kind->widest(s, whole, count)) {
        vec2 axis = box_size(middles).x >= box_size(middles).y ? (vec2){1, 0} : (vec2){0, 1};
        double cut = steady_cut(dot(middles.low, axis), dot(middles.high, axis));
        for (int k = 0; k < count; k++)
            if (dot(box_center(bounds[cells[k]]), axis) < cut) {
                int moved = cells[k];
                cells[k] = cells[below];
                cells[below++] = moved;
            }
    }
    if (below == 0 || below == count) {
        add_part(self, s, cells, count);
        return;
    }
    divide(self, s, bounds, cells, below);
    divide(self, s, bounds, cells + below, count - below);
}

/* Gives a part its needles and guests, and tells it how far off the other cells are. */
static void surround(const by_parts *self, part *p, const loading *load, const box2 *bounds) {
    g_autofree bool *is_own = g_new0(bool, load->cell_count);
    box2 loaded = empty_box();
    for (guint k = 0; k < p->own_cells; k++) {
        is_own[g_array_index(p->cells, int, k)] = true;
        loaded = box_union(loaded, bounds[g_array_index(p->cells, int, k)]);
    }
    p->view.grain = exp2(ceil(log2(fmax(longer_side(loaded) / 24, 1))));
    g_array_set_size(p->needles, 0);
    for (int k = 0; k < load->needle_count; k++)
        if (is_own[nearest_cell(load, load->needles[k].position)]) {
            g_array_append_val(p->needles, k);
            loaded = with_needle(loaded, &load->needles[k], (vec2){1, 0});
        }
    p->view.nearest_other = INFINITY;
    p->view.farthest_other = 0;
    for (int k = 0; k < load->cell_count; k++) {
        double gap = gap_between(loaded, bounds[k]);
        if (is_own[k])
            continue;
        if (gap < self->kind->guest_reach) {
            g_array_append_val(p->cells, k);
            continue;
        }
        p->view.nearest_other = fmin(p->view.nearest_other, gap);
        p->view.farthest_other = fmax(p->view.farthest_other, gap + norm(box_size(bounds[k])));
    }
    p->view.load.cells = g_renew(cell_load, p->view.load.cells, p->cells->len);
}

static void take_load(part *p, const sheet *s) {
    loading *own = &p->view.load;
    own->cell_count = (int)p->cells->len;
    for (guint k = 0; k < p->cells->len; k++) {
        own->cells[k] = s->load.cells[g_array_index(p->cells, int, k)];
        if (k >= p->own_cells)
            own->cells[k].contractility = (sym2){0, 0, 0};
    }
    own->needle_count = 0;
    for (guint k = 0; k < p->needles->len; k++)
        if (g_array_index(p->needles, int, k) < s->load.needle_count)
            own->needles[own->needle_count++] = s->load.needles[g_array_index(p->needles, int, k)];
    p->view.threads = p->field.threads = s->threads;
}

static bool refocus_parts(correction *base, sheet *s, kerato_error *error) {
    by_parts *self = (by_parts *)base;
    int count = s->load.cell_count;
    g_autofree box2 *bounds = g_new0(box2, count);
    g_autofree int *cells = g_new0(int, count);
    for (int k = 0; k < count; k++) {
        bounds[k] = cell_bounds(&s->load.cells[k], (vec2){1, 0});
        cells[k] = k;
    }
    self->used = 0;
    divide(self, s, bounds, cells, count);
    for (guint k = 0; k < self->used; k++) {
        part *p = self->parts->pdata[k];
        surround(self, p, &s->load, bounds);
        take_load(p, s);
        p->view.focus = (mesh_focus){0};
        if (!p->correction->methods->refocus(p->correction, &p->view, error))
            return false;
    }
    return true;
}

static bool solve(correction *base, const sheet *s, G_GNUC_UNUSED const free_field *field,
                  kerato_error *error) {
    by_parts *self = (by_parts *)base;
    for (guint k = 0; k < self->used; k++) {
        part *p = self->parts->pdata[k];
        take_load(p, s);
        free_field_set(&p->field, &p->view.load, true);
        if (!p->correction->methods->solve(p->correction, &p->view, &p->field, error))
            return false;
    }
    return true;
}

static void add_stress(const correction *base, int count, const vec2 *points, sym2 *stress) {
    const by_parts *self = (const by_parts *)base;
    for (guint k = 0; k < self->used; k++) {
        const correction *own = ((const part *)self->parts->pdata[k])->correction;
        own->methods->add_stress(own, count, points, stress);
    }
}

static void displace(const correction *base, int count, const vec2 *points, vec2 *u) {
    const by_parts *self = (const by_parts *)base;
    g_autofree vec2 *own = g_new0(vec2, count);
    for (guint k = 0; k < self->used; k++) {
        const part *p = self->parts->pdata[k];
        free_displacement(&p->field, count, points, own);
        for (int n = 0; n < count; n++)
            u[n] = sub(u[n], own[n]);
        p->correction->methods->displace(p->correction, count, points, own);
        for (int n = 0; n < count; n++)
            u[n] = add(u[n], own[n]);
    }
}

static double energy(G_GNUC_UNUSED const correction *base, G_GNUC_UNUSED const free_field *field,
                     G_GNUC_UNUSED double free_energy) {
    return NAN;
}

static void release(correction *base) {
    g_ptr_array_unref(((by_parts *)base)->parts);
}

correction *correction_new(const correction_kind *kind, const problem_spec *problem) {
    static const correction_methods METHODS = {refocus_parts, solve, add_stress, displace, energy, release};
    if (problem->cell_count == 1)
        return kind->make(problem);
    by_parts *self = g_new(by_parts, 1);
    *self = (by_parts){{&METHODS}, kind, problem, g_ptr_array_new_with_free_func(free_part), 0};
    return &self->base;
}

/* The paper's sheet: b = -K M (x - c) H(φ) on the nodes of the whole box, with the smoothed step
 *
 *     H(φ) = (φ + ε)/(2ε) + sin(π φ/ε)/(2π)  for |φ| < ε = 1.5 h,
 *
 * and c the centroid of H, so that the forces on the nodes sum to zero. */
#include "core/geometry/band.h"
#include "core/substrate/differences.h"
#include "core/substrate/sheet.h"

typedef struct {
    sheet base;
    differences grid;
    band distance;
    double energy;
} grid_sheet;

static double smoothed_step(double spacings) {
    double z = spacings / 1.5;
    return z <= -1 ? 0 : z >= 1 ? 1 : (z + 1) / 2 + sin(M_PI * z) / (2 * M_PI);
}

/* The four nodes around a point, and their bilinear weights. */
typedef struct {
    int i[4], j[4];
    double weight[4];
} stencil;

static stencil stencil_at(const differences *d, vec2 x) {
    vec2 r = sub(x, d->substrate.box.low),
         at = {CLAMP(r.x / d->step.x, 0, d->nx - 1), CLAMP(r.y / d->step.y, 0, d->ny - 1)};
    int i = MIN((int)at.x, d->nx - 2), j = MIN((int)at.y, d->ny - 2);
    double s = at.x - i, t = at.y - j;
    return (stencil){
        {i, i + 1, i, i + 1}, {j, j, j + 1, j + 1}, {(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t}};
}

static void sample_smoothed_cell(const grid_sheet *self, GArray *forces) {
    const differences *d = &self->grid;
    const cell_load *cell = self->base.load.cells;
    box2 bounds = box_grown(outline_measure(cell->edge).bounds, 2 * self->base.spacing);
    stencil low = stencil_at(d, bounds.low), high = stencil_at(d, bounds.high);
    for (int j = low.j[0]; j <= high.j[3]; j++)
        for (int i = low.i[0]; i <= high.i[3]; i++) {
            vec2 x = differences_node(d, i, j);
            double area = differences_area(d, i, j) * smoothed_step(band_value(&self->distance, x));
            if (area > 0)
                g_array_append_val(forces, ((point_force){x, {area, 0}}));
        }
    pull_to_centroid(cell->contractility, forces, 0);
}

static void spread(const differences *d, const GArray *forces, vec2 *nodal) {
    for (guint k = 0; k < forces->len; k++) {
        point_force f = g_array_index(forces, point_force, k);
        stencil around = stencil_at(d, f.position);
        for (int c = 0; c < 4; c++) {
            vec2 *node = &nodal[around.j[c] * d->nx + around.i[c]];
            *node = add(*node, scale(around.weight[c], f.force));
        }
    }
}

static bool solve_floating(differences *d, const GArray *forces, vec2 *nodal, kerato_error *error) {
    rigid_drift drift = drift_of(d->substrate.box, forces);
    g_autofree vec2 *points = g_new(vec2, (size_t)d->nx * (size_t)d->ny);
    for (int j = 0, node = 0; j < d->ny; j++)
        for (int i = 0; i < d->nx; i++, node++) {
            points[node] = differences_node(d, i, j);
            nodal[node] = sub(nodal[node], scale(differences_area(d, i, j), drift_at(&drift, points[node])));
        }
    if (!differences_solve(d, nodal, error))
        return false;
    remove_rigid_motion(points, d->nx * d->ny, d->u);
    return true;
}

static void displacement(const sheet *s, int count, const vec2 *points, vec2 *out) {
    const differences *d = &((const grid_sheet *)s)->grid;
    for (int k = 0; k < count; k++) {
        stencil around = stencil_at(d, points[k]);
        out[k] = (vec2){0, 0};
        for (int c = 0; c < 4; c++)
            out[k] = add(out[k], scale(around.weight[c], d->u[around.j[c] * d->nx + around.i[c]]));
    }
}

static void stress(const sheet *s, int count, const vec2 *points, sym2 *out) {
    const differences *d = &((const grid_sheet *)s)->grid;
    for (int k = 0; k < count; k++) {
        stencil around = stencil_at(d, points[k]);
        out[k] = (sym2){0};
        for (int c = 0; c < 4; c++)
            out[k] =
                sym_add(out[k], sym_scale(around.weight[c], differences_stress(d, around.i[c], around.j[c])));
    }
}

static bool solve(sheet *s, G_GNUC_UNUSED double tolerance, kerato_error *error) {
    grid_sheet *self = (grid_sheet *)s;
    differences *d = &self->grid;
    g_assert(s->load.cell_count == 1);
    if ((!d->system && !differences_prepare(d, &s->substrate, s->spacing, error)) ||
        !band_fill(&self->distance, s->load.cells->edge, error))
        return false;
    g_autoptr(GArray) forces = g_array_new(FALSE, FALSE, sizeof(point_force));
    sample_smoothed_cell(self, forces);
    guint of_cell = forces->len;
    for (int k = 0; k < s->load.needle_count; k++)
        sample_disc(&s->load.needles[k], s->spacing / 2, forces);
    g_autofree vec2 *nodal = g_new0(vec2, (size_t)d->nx * (size_t)d->ny);
    spread(d, forces, nodal);
    if (!(is_floating(&s->substrate) ? solve_floating(d, forces, nodal, error)
                                     : differences_solve(d, nodal, error)))
        return false;
    self->energy = 0;
    for (guint k = 0; k < of_cell; k++) {
        point_force f = g_array_index(forces, point_force, k);
        vec2 u;
        displacement(s, 1, &f.position, &u);
        self->energy += dot(f.force, u) / 2;
    }
    return true;
}

static double energy(const sheet *s, G_GNUC_UNUSED int cell) {
    return ((const grid_sheet *)s)->energy;
}

static bool copy_from(sheet *s, G_GNUC_UNUSED const sheet *original, kerato_error *error) {
    return solve(s, 0, error);
}

static void release(sheet *s) {
    differences_clear(&((grid_sheet *)s)->grid);
    band_clear(&((grid_sheet *)s)->distance);
}

sheet *grid_sheet_new(const substrate_spec *substrate, double spacing) {
    static const sheet_methods METHODS = {.solve = solve,
                                          .stress = stress,
                                          .displacement = displacement,
                                          .energy = energy,
                                          .copy_from = copy_from,
                                          .release = release};
    grid_sheet *self = g_new0(grid_sheet, 1);
    self->base = (sheet){.methods = &METHODS, .substrate = *substrate, .spacing = spacing, .threads = 1};
    self->distance = (band){.spacing = spacing, .threads = 1};
    return &self->base;
}

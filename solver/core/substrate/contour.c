/* The contour method: Kelvin's field by an integral over the outline, plus a correction where the sheet has
 * walls or is not uniform. */
#include "core/base/simd.h"
#include "core/substrate/free_field.h"
#include "core/substrate/mesh_correction.h"
#include "core/substrate/parts.h"

typedef struct {
    sheet base;
    bool corrected;
    mesh_correction correction; /* for one cell */
    correction *of_several;     /* or NULL */
    bool is_viewed;         /* at points far from the cell too, where the contour integral loses its digits */
    free_field with_series; /* takes far cells by their series */
} contour_sheet;

static bool solve(sheet *s, double tolerance, kerato_error *error) {
    contour_sheet *self = (contour_sheet *)s;
    if (s->load.cell_count > 1 || self->is_viewed)
        free_field_set(&self->with_series, &s->load, true);
    if (self->of_several)
        return self->of_several->methods->refocus(self->of_several, s, error) &&
               self->of_several->methods->solve(self->of_several, s, &self->with_series, error);
    return !self->corrected ||
           (tolerance > 0 && mesh_correction_lag(&self->correction, s->load.cells) <= tolerance) ||
           (mesh_correction_refocus(&self->correction, s, error) &&
            mesh_correction_solve(&self->correction, s, error));
}

static void stress(const sheet *s, int count, const vec2 *points, sym2 *out) {
    const contour_sheet *self = (const contour_sheet *)s;
    if (s->load.cell_count > 1 || self->is_viewed) {
        free_stress(&self->with_series, count, points, out);
    } else {
        kelvin_stress(s->load.cells, s->substrate.nu, s->threads, count, points, out);
        for (int k = 0; k < count && s->load.needle_count > 0; k++)
            out[k] = sym_add(out[k], needle_stress(&s->load, s->substrate.nu, points[k]));
    }
    if (self->of_several)
        self->of_several->methods->add_stress(self->of_several, count, points, out);
    if (self->corrected)
        FOR_EACH_SHARED(s->threads, k, count,
                        out[k] = sym_add(out[k], mesh_correction_stress(&self->correction, points[k])));
}

/* By the contour integral near the cell, and by point forces where that would lose its digits. */
static void cell_displacement(const sheet *s, const cell_load *cell, int count, const vec2 *points,
                              vec2 *out) {
    box2 bounds = outline_measure(cell->edge).bounds;
    double extent = norm(box_size(bounds));
    g_autoptr(GArray) forces = g_array_new(FALSE, FALSE, sizeof(point_force));
    g_autofree vec2 *sorted = g_new(vec2, count), *u = g_new(vec2, count);
    g_autofree int *places = g_new(int, count);
    int near = 0, far = count;
    for (int k = 0; k < count; k++) {
        places[k] = box_depth(bounds, points[k]) > -extent / 8 ? near++ : --far;
        sorted[places[k]] = points[k];
    }
    kelvin_displacement(cell, s->substrate.nu, s->threads, near, sorted, u);
    if (near < count && cell->edge->count > 0)
        sample_cell(cell, extent / 64, forces);
    point_displacement((const point_force *)forces->data, (int)forces->len, s->substrate.nu, count - near,
                       sorted + near, u + near);
    for (int k = 0; k < count; k++)
        out[k] = u[places[k]];
}

static void displacement(const sheet *s, int count, const vec2 *points, vec2 *out) {
    const contour_sheet *self = (const contour_sheet *)s;
    if (s->load.cell_count > 1)
        free_cell_displacement(&self->with_series, count, points, out);
    else
        cell_displacement(s, s->load.cells, count, points, out);
    for (int k = 0; k < count; k++) {
        out[k] = add(out[k], needle_displacement(&s->load, s->substrate.nu, points[k]));
        if (self->corrected)
            out[k] = mesh_corrected_displacement(&self->correction, points[k], out[k]);
    }
    if (self->of_several)
        self->of_several->methods->displace(self->of_several, count, points, out);
}

static double energy(const sheet *s, int cell) {
    if (s->load.cell_count > 1)
        return sheet_sampled_energy(s, cell);
    const contour_sheet *self = (const contour_sheet *)s;
    double sum = kelvin_energy(s->load.cells, s->substrate.nu, s->threads);
    /* By reciprocity the cell works on a needle's displacement as the needle does on the cell's. */
    for (const disc_load *needle = s->load.needles; needle < s->load.needles + s->load.needle_count;
         needle++) {
        vec2 around[4], u[4];
        needle_probes(needle, around);
        cell_displacement(s, s->load.cells, 4, around, u);
        sum += needle_work(needle, u);
    }
    return self->corrected ? self->correction.compliance * sum + self->correction.energy : sum;
}

static bool copy_from(sheet *s, const sheet *original, kerato_error *error) {
    contour_sheet *self = (contour_sheet *)s;
    return !self->corrected ||
           mesh_correction_copy(&((const contour_sheet *)original)->correction, &self->correction, s, error);
}

static void release(sheet *s) {
    mesh_correction_clear(&((contour_sheet *)s)->correction);
    correction_free(((contour_sheet *)s)->of_several);
    free_field_clear(&((contour_sheet *)s)->with_series);
}

sheet *contour_sheet_new(const substrate_spec *substrate, double spacing, int threads) {
    static const sheet_methods METHODS = {.solve = solve,
                                          .stress = stress,
                                          .displacement = displacement,
                                          .energy = energy,
                                          .copy_from = copy_from,
                                          .release = release};
    contour_sheet *self = g_new0(contour_sheet, 1);
    self->base =
        (sheet){.methods = &METHODS, .substrate = *substrate, .spacing = spacing, .threads = threads};
    self->with_series = (free_field){.nu = substrate->nu, .threads = threads};
    self->corrected = substrate->boxed || !is_uniform(&substrate->stiffness);
    return &self->base;
}

sheet *viewed_sheet_new(const problem_spec *problem, double spacing, int threads) {
    contour_sheet *self = (contour_sheet *)contour_sheet_new(&problem->substrate, spacing, threads);
    self->is_viewed = true;
    if (self->corrected && problem->cell_count > 1) {
        self->corrected = false;
        self->of_several = correction_new(&VIEWED_MESH, problem);
    }
    return &self->base;
}

/* The markers' sheet: the free field, and the cheapest correction that the substrate allows. */
#include "core/substrate/correction.h"
#include "core/substrate/material.h"

typedef struct {
    sheet base;
    free_field field;
    const problem_spec *problem;            /* borrowed */
    correction *corrections[SHEET_METHODS]; /* each is made when it first serves */
    sheet_method method;
    correction *active; /* NULL on a uniform, unbounded sheet */
} smooth_sheet;

static correction *correction_for(smooth_sheet *self, sheet_method method) {
    correction **made = &self->corrections[method];
    if (*made || method == BY_FREE_FIELD)
        return *made;
    if (method == BY_BOUNDARY_FIT)
        *made = boundary_fit_new(self->problem);
    else if (method == BY_LAYERS)
        *made = layers_new(self->problem);
    else
        *made =
            by_mesh_new(self->problem, method == BY_LAYERS_IN_BOX ? correction_for(self, BY_LAYERS) : NULL);
    return *made;
}

static bool refocus_sheet(sheet *s, kerato_error *error) {
    smooth_sheet *self = (smooth_sheet *)s;
    double span = is_uniform(&s->substrate.stiffness) ? 0 : span_along_layers(s);
    self->method = choose_method(self->problem, FOR_SAMPLING, span);
    self->active = correction_for(self, self->method);
    return !self->active || self->active->methods->refocus(self->active, s, error);
}

static bool solve(sheet *s, G_GNUC_UNUSED double tolerance, kerato_error *error) {
    smooth_sheet *self = (smooth_sheet *)s;
    self->field.threads = s->threads;
    free_field_set(&self->field, &s->load,
                   self->method == BY_BOUNDARY_FIT || s->load.cell_count > 1 || s->load.needle_count > 0);
    return !self->active || self->active->methods->solve(self->active, s, &self->field, error);
}

static void stress(const sheet *s, int count, const vec2 *points, sym2 *out) {
    const smooth_sheet *self = (const smooth_sheet *)s;
    free_stress(&self->field, count, points, out);
    if (self->active)
        self->active->methods->add_stress(self->active, count, points, out);
}

static void displacement(const sheet *s, int count, const vec2 *points, vec2 *out) {
    const smooth_sheet *self = (const smooth_sheet *)s;
    free_displacement(&self->field, count, points, out);
    if (self->active)
        self->active->methods->displace(self->active, count, points, out);
}

static double energy(const sheet *s, int cell) {
    const smooth_sheet *self = (const smooth_sheet *)s;
    if (s->load.cell_count > 1)
        return sheet_sampled_energy(s, cell);
    double sum = kelvin_energy(s->load.cells, s->substrate.nu, 1);
    /* By reciprocity the cell works on a needle's displacement as the needle does on the cell's. */
    for (int k = 0; k < s->load.needle_count; k++) {
        vec2 probes[4], u[4];
        needle_probes(&s->load.needles[k], probes);
        free_cell_displacement(&self->field, 4, probes, u);
        sum += needle_work(&s->load.needles[k], u);
    }
    if (self->active)
        sum = self->active->methods->energy(self->active, &self->field, sum);
    return isnan(sum) ? sheet_sampled_energy(s, cell) : sum;
}

static void release(sheet *s) {
    smooth_sheet *self = (smooth_sheet *)s;
    for (correction **made = self->corrections; made < self->corrections + SHEET_METHODS; made++) {
        if (*made)
            (*made)->methods->release(*made);
        g_free(*made);
    }
    free_field_clear(&self->field);
}

sheet *smooth_sheet_new(const problem_spec *problem, int threads) {
    static const sheet_methods METHODS = {.solve = solve,
                                          .stress = stress,
                                          .displacement = displacement,
                                          .energy = energy,
                                          .refocus = refocus_sheet,
                                          .release = release};
    const substrate_spec *substrate = &problem->substrate;
    smooth_sheet *self = g_new0(smooth_sheet, 1);
    self->base = (sheet){
        .methods = &METHODS, .substrate = *substrate, .spacing = problem->spacing, .threads = threads};
    self->field = (free_field){.nu = substrate->nu};
    self->problem = problem;
    return &self->base;
}

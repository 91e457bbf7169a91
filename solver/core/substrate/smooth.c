/* The markers' sheet: the free field, and the cheapest correction that the substrate allows. */
#include "core/substrate/material.h"
#include "core/substrate/parts.h"

enum { MOST_ACTIVE = 2 };

/* They are applied in this order. */
static const correction_kind *const KINDS_OF[SHEET_METHODS][MOST_ACTIVE] = {
    [BY_BOUNDARY_FIT] = {&BOUNDARY_FIT},
    [BY_LAYERS] = {&LAYERS},
    [BY_LAYERS_IN_BOX] = {&LAYERS, &WALL_MESH},
    [BY_MESH] = {&WHOLE_MESH}};

typedef struct {
    sheet base;
    free_field field;
    const problem_spec *problem; /* borrowed */
    sheet_method method;
    correction *active[MOST_ACTIVE + 1]; /* ends with NULL */
} smooth_sheet;

static bool refocus_sheet(sheet *s, kerato_error *error) {
    smooth_sheet *self = (smooth_sheet *)s;
    double span = is_uniform(&s->substrate.stiffness) ? 0 : span_along_layers(s);
    sheet_method method = choose_method(self->problem, FOR_SAMPLING, span);
    for (int k = 0; k < MOST_ACTIVE && method != self->method; k++) {
        correction_free(self->active[k]);
        self->active[k] = KINDS_OF[method][k] ? correction_new(KINDS_OF[method][k], self->problem) : NULL;
    }
    self->method = method;
    for (correction **each = self->active; *each; each++)
        if (!(*each)->methods->refocus(*each, s, error))
            return false;
    return true;
}

static bool solve(sheet *s, G_GNUC_UNUSED double tolerance, kerato_error *error) {
    smooth_sheet *self = (smooth_sheet *)s;
    self->field.threads = s->threads;
    free_field_set(&self->field, &s->load,
                   self->method == BY_BOUNDARY_FIT || s->load.cell_count > 1 || s->load.needle_count > 0);
    for (correction **each = self->active; *each; each++)
        if (!(*each)->methods->solve(*each, s, &self->field, error))
            return false;
    return true;
}

static void stress(const sheet *s, int count, const vec2 *points, sym2 *out) {
    const smooth_sheet *self = (const smooth_sheet *)s;
    free_stress(&self->field, count, points, out);
    for (correction *const *each = self->active; *each; each++)
        (*each)->methods->add_stress(*each, count, points, out);
}

static void displacement(const sheet *s, int count, const vec2 *points, vec2 *out) {
    const smooth_sheet *self = (const smooth_sheet *)s;
    free_displacement(&self->field, count, points, out);
    for (correction *const *each = self->active; *each; each++)
        (*each)->methods->displace(*each, count, points, out);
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
    for (correction *const *each = self->active; *each; each++)
        sum = (*each)->methods->energy(*each, &self->field, sum);
    return isnan(sum) ? sheet_sampled_energy(s, cell) : sum;
}

static void release(sheet *s) {
    smooth_sheet *self = (smooth_sheet *)s;
    for (correction **each = self->active; *each; each++)
        correction_free(*each);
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

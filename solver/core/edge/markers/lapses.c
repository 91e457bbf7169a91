#include "core/edge/markers/lapses.h"

bool has_traction(const cell_state *cell, law_lapse *lapse) {
    if (!cell->laws || !isnan(traction_coefficient(cell)))
        return true;
    *lapse = (law_lapse){"traction", cell->measures.centroid, NAN};
    return false;
}

static char *place_text(const snapshot *state, int cell, vec2 place) {
    return state->cell_count > 1 ? g_strdup_printf("at (%.4g, %.4g) on cell %d", place.x, place.y, cell)
                                 : g_strdup_printf("at (%.4g, %.4g)", place.x, place.y);
}

static bool fail_by_lapse(const snapshot *state, int cell, law_lapse lapse, kerato_error *error) {
    g_autofree char *place = place_text(state, cell, lapse.place);
    g_autofree char *stress = isnan(lapse.z) ? g_strdup("") : g_strdup_printf(", where z is %.3g", lapse.z);
    fail(error, KERATO_NUMERICAL, "laws.%s is not finite, or is beyond ±%g, %s%s", lapse.law,
         LARGEST_LAW_VALUE, place, stress);
    return suggest(error,
                   "Look for a division by 0, or a root, a power or a logarithm of a negative number.%s",
                   isnan(lapse.z) ? "" : " z has both signs: abs or max can guard it.");
}

bool check_traction(const snapshot *state, kerato_error *error) {
    law_lapse lapse;
    for (int cell = 0; cell < state->cell_count; cell++)
        if (!has_traction(&state->cells[cell], &lapse))
            return fail_by_lapse(state, cell, lapse, error);
    return true;
}

bool check_lapses(const marker_mover *self, kerato_error *error) {
    for (int cell = 0; cell < self->before.cell_count; cell++)
        if (self->motions[cell].lapse.law)
            return fail_by_lapse(&self->before, cell, self->motions[cell].lapse, error);
    return true;
}

bool has_crept(const marker_mover *self) {
    const problem_spec *problem = self->base.problem;
    double fineness = fmax(DEFAULT_SPACING / problem->spacing, 1), elapsed = self->before.t - problem->begin;
    return has_formulas(problem) &&
           (double)self->base.steps > fineness * fineness * (SPARE_STEPS + MOST_STEPS_PER_TIME * elapsed);
}

/* It names the marker whose speed differs most from its neighbour's. */
bool fail_by_law(const marker_mover *self, kerato_error *error) {
    if (!check_lapses(self, error))
        return false;
    int worst_cell = 0;
    double worst = -1;
    vec2 worst_place = {0, 0};
    for (int cell = 0; cell < self->before.cell_count; cell++) {
        const outline *edge = &self->before.cells[cell].edge;
        const cell_motion *m = &self->motions[cell];
        for (int i = 0; i < MIN(m->count, edge->count); i++) {
            double jump = fabs(m->first_rates[i] - m->first_rates[MIN(edge->next[i], m->count - 1)]);
            if (jump > worst) {
                worst = jump;
                worst_cell = cell;
                worst_place = edge->points[i];
            }
        }
    }
    g_autofree char *place = place_text(&self->before, worst_cell, worst_place);
    fail(error, KERATO_NUMERICAL, "the time step has collapsed %s: the law is too abrupt or too strong there",
         place);
    return suggest(
        error, "Let the law saturate, soften its steepest part, as with tanh, or raise model.edge_tension.");
}

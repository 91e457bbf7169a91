/* The public functions that read a field at points of the caller's choice. */
#include "core/sim/sim.h"

/* The caller's arrays of numbers serve as arrays of these. */
G_STATIC_ASSERT(sizeof(vec2) == 2 * sizeof(double) && sizeof(sym2) == 3 * sizeof(double));

static bool check_point(const substrate_spec *substrate, vec2 point, size_t index, kerato_error *error) {
    if (!isfinite(point.x) || !isfinite(point.y))
        return fail(error, KERATO_INVALID, "point %zu is not a pair of finite numbers", index);
    if (norm(point) > 1e9)
        return fail(error, KERATO_INVALID, "point %zu is more than 1e9 from the origin", index);
    return !substrate->boxed || box_depth(substrate->box, point) >= 0 ||
           fail(error, KERATO_INVALID, "point %zu is [%g, %g], outside substrate.box", index, point.x,
                point.y);
}

static bool check_arguments(const kerato_sim *sim, size_t count, const double *xy, const double *values,
                            kerato_error *error) {
    enum { MOST_POINTS = 100000000 };
    if (!sim_is_usable(sim, error))
        return false;
    if (count > 0 && (!xy || !values || count > MOST_POINTS))
        return fail(error, KERATO_INVALID, "a field needs an array of at most %d points, and one to go into",
                    MOST_POINTS);
    for (size_t k = 0; k < count; k++)
        if (!check_point(&sim->problem.substrate, (vec2){xy[2 * k], xy[2 * k + 1]}, k, error))
            return false;
    return true;
}

/* A copy, so that a field may be written over its points. Free it. */
static vec2 *points_of(size_t count, const double *xy) {
    return g_memdup2(xy, count * sizeof(vec2));
}

bool kerato_sim_stress(const kerato_sim *sim, size_t count, const double *xy, double *stress,
                       kerato_error *error) {
    if (!check_arguments(sim, count, xy, stress, error))
        return false;
    if (count == 0)
        return true;
    const sheet *substrate = present_sheet(sim, FOR_VIEWING, error);
    g_autofree vec2 *points = points_of(count, xy);
    if (substrate)
        sheet_stress(substrate, (int)count, points, (sym2 *)stress);
    return substrate;
}

bool kerato_sim_displacement(const kerato_sim *sim, size_t count, const double *xy, double *displacement,
                             kerato_error *error) {
    if (!check_arguments(sim, count, xy, displacement, error))
        return false;
    if (count == 0)
        return true;
    const sheet *substrate = present_sheet(sim, FOR_VIEWING, error);
    g_autofree vec2 *points = points_of(count, xy);
    if (substrate)
        sheet_displacement(substrate, (int)count, points, (vec2 *)displacement);
    return substrate;
}

bool kerato_sim_traction(const kerato_sim *sim, size_t count, const double *xy, double *traction,
                         kerato_error *error) {
    if (!check_arguments(sim, count, xy, traction, error))
        return false;
    const snapshot *state = present_cells(sim, FOR_VIEWING);
    for (size_t k = 0; k < count; k++) {
        vec2 x = {xy[2 * k], xy[2 * k + 1]};
        int owner = snapshot_cell_at(state, x);
        const cell_state *cell = &state->cells[MAX(owner, 0)];
        cell_load load = {&cell->edge, cell->measures.centroid, contractility_of(cell)};
        ((vec2 *)traction)[k] = owner == NO_CELL ? (vec2){0, 0} : cell_traction(&load, x);
    }
    return true;
}

#include "core/spec/snapshot.h"

#include "core/spec/stiffness.h"

void snapshot_init(snapshot *state, const problem_spec *problem) {
    *state = (snapshot){.cell_count = problem->cell_count, .cells = g_new0(cell_state, problem->cell_count)};
    for (int k = 0; k < state->cell_count; k++) {
        state->cells[k].polarization = problem->cells[k].inherited.polarization;
        state->cells[k].measures.centroid = problem->cells[k].inherited.centroid;
        state->cells[k].reference_area = problem->cells[k].inherited.reference_area;
        state->cells[k].laws = problem->laws;
        state->cells[k].noise = problem->noise;
        state->cells[k].number = k;
    }
    snapshot_set_time(state, problem, problem->begin);
}

void snapshot_copy(const snapshot *from, snapshot *to) {
    if (!to->cells)
        *to = (snapshot){.cell_count = from->cell_count, .cells = g_new0(cell_state, from->cell_count)};
    g_assert(to->cell_count == from->cell_count && from->cell_count > 0 && to->cells && from->cells);
    to->t = from->t;
    for (int k = 0; k < from->cell_count; k++) {
        outline own = to->cells[k].edge;
        outline_copy(&from->cells[k].edge, &own);
        to->cells[k] = from->cells[k];
        to->cells[k].edge = own;
    }
}

void snapshot_clear(snapshot *state) {
    for (int k = 0; k < state->cell_count; k++)
        outline_clear(&state->cells[k].edge);
    g_free(state->cells);
    *state = (snapshot){0};
}

void snapshot_set_step_time(snapshot *state, const problem_spec *problem, step_time when) {
    state->t = when.t;
    for (int k = 0; k < state->cell_count; k++) {
        state->cells[k].model = model_at(problem, state->cells[k].number, when);
        state->cells[k].t = when.t;
    }
}

void set_cell_variables(const cell_state *cell, model_spec model, formula_call *call) {
    double *values = call->values;
    values[OF_T] = cell->t;
    values[OF_AREA] = cell->measures.area;
    values[OF_CX] = cell->measures.centroid.x;
    values[OF_CY] = cell->measures.centroid.y;
    values[OF_PX] = cell->polarization.x;
    values[OF_PY] = cell->polarization.y;
    for (int k = 0; k < cell->laws->field_count; k++)
        values[OF_FIELDS + k] = *model_value(&model, &cell->laws->fields[k]);
}

double traction_coefficient(const cell_state *cell) {
    const own_laws *laws = cell->laws;
    if (!laws || !laws->traction || cell->edge.count == 0)
        return cell->model.K;
    g_autoptr(formula_call) call = formula_borrow(laws->traction);
    set_cell_variables(cell, cell->model, call);
    if (formula_uses(laws->traction, OF_MU))
        call->values[OF_MU] =
            sheet_modulus(&laws->substrate) * mean_modulus(&laws->substrate.stiffness, &cell->edge);
    double value = formula_value(call);
    return fabs(value) <= LARGEST_LAW_VALUE ? value : (double)NAN;
}

void cell_measure(cell_state *cell) {
    vec2 last = cell->measures.centroid;
    cell->measures = cell->edge.count > 0 ? outline_measure(&cell->edge)
                                          : (outline_measures){.centroid = last, .bounds = {last, last}};
}

box2 snapshot_bounds(const snapshot *state) {
    box2 bounds = empty_box();
    for (const cell_state *cell = state->cells; cell < state->cells + state->cell_count; cell++)
        bounds = box_with(box_with(bounds, cell->measures.bounds.low), cell->measures.bounds.high);
    return bounds;
}

int snapshot_cell_at(const snapshot *state, vec2 x) {
    for (int k = 0; k < state->cell_count; k++) {
        const cell_state *cell = &state->cells[k];
        if (box_depth(cell->measures.bounds, x) > 0 && outline_contains(&cell->edge, x))
            return k;
    }
    return NO_CELL;
}

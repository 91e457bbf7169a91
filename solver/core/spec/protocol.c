#include "core/spec/protocol.h"

#include "core/spec/coefficients.h"

/* The changes that have begun are the first this many. */
static int begun_by(const problem_spec *problem, double t) {
    int count = 0;
    while (count < problem->change_count && problem->changes[count].t <= t + SAME_TIME)
        count++;
    return count;
}

static double share_of(const protocol_change *change, double t) {
    return change->ramp > 0 ? CLAMP((t - change->t) / change->ramp, 0, 1) : 1;
}

static bool sets_coefficient_of(const protocol_change *change, int cell) {
    return change->kind == SET_COEFFICIENT && (change->cell == ALL_CELLS || change->cell == cell);
}

/* Of two changes to a cell's coefficient over the same span, the later replaces the earlier. Blending both
 * would bend the ramp. */
static bool is_replaced(const problem_spec *problem, int index, int cell) {
    const protocol_change *change = &problem->changes[index], *end = problem->changes + problem->change_count;
    for (const protocol_change *later = change + 1; later < end && later->t == change->t; later++)
        if (sets_coefficient_of(later, cell) && later->field == change->field && later->ramp == change->ramp)
            return true;
    return false;
}

model_spec model_at(const problem_spec *problem, int cell, step_time when) {
    model_spec model = cell == ALL_CELLS ? problem->model : problem->cells[cell].model;
    for (int k = 0, count = begun_by(problem, when.from); k < count; k++) {
        const protocol_change *change = &problem->changes[k];
        if (!sets_coefficient_of(change, cell) || is_replaced(problem, k, cell))
            continue;
        double *value = model_value(&model, &fields_of(problem)[change->field]),
               share = share_of(change, when.t);
        *value = (1 - share) * *value + share * change->value;
    }
    return model;
}

model_spec least_model(const problem_spec *problem) {
    model_spec least = problem->cells->model;
    for (int k = 1; k < problem->cell_count; k++)
        for (const model_field *field = MODEL_FIELDS; field->name; field++)
            *model_value(&least, field) =
                fmin(*model_value(&least, field), *model_value(&problem->cells[k].model, field));
    for (int k = 0; k < problem->change_count; k++)
        if (problem->changes[k].kind == SET_COEFFICIENT) {
            double *value = model_value(&least, &fields_of(problem)[problem->changes[k].field]);
            *value = fmin(*value, problem->changes[k].value);
        }
    return least;
}

static sym2 blend(sym2 before, sym2 after, double share) {
    return sym_add(sym_scale(1 - share, before), sym_scale(share, after));
}

sym2 steady_prestress_at(const problem_spec *problem, step_time when) {
    sym2 steady = problem->substrate.prestress;
    for (int k = 0, count = begun_by(problem, when.from); k < count; k++) {
        const protocol_change *change = &problem->changes[k];
        if (change->kind == SET_PRESTRESS)
            steady = blend(steady, change->stress, share_of(change, when.t));
    }
    return steady;
}

sym2 prestress_at(const problem_spec *problem, step_time when) {
    sym2 cycling = {0};
    for (int k = 0, count = begun_by(problem, when.from); k < count; k++) {
        const protocol_change *change = &problem->changes[k];
        if (change->kind != SET_CYCLE)
            continue;
        double wave = change->value > 0 ? sin(2 * M_PI * (when.t - change->t) / change->value) : 0;
        cycling = blend(cycling, sym_scale(wave, change->stress), share_of(change, when.t));
    }
    return sym_add(steady_prestress_at(problem, when), cycling);
}

double shortest_period(const problem_spec *problem, double t) {
    double shortest = INFINITY;
    for (int k = 0, count = begun_by(problem, t); k < count; k++) {
        const protocol_change *change = &problem->changes[k];
        if (change->kind != SET_CYCLE)
            continue;
        double period = change->value > 0 ? change->value : (double)INFINITY;
        shortest = share_of(change, t) < 1 ? fmin(shortest, period) : period;
    }
    return shortest;
}

void protocol_overrule(problem_spec *problem, protocol_change change) {
    int begun = begun_by(problem, change.t), kept = 0;
    bool needed = false;
    protocol_change *changes = g_new(protocol_change, problem->change_count + 1);
    for (int k = 0; k < begun; k++) {
        protocol_change old = problem->changes[k];
        bool same_field = old.kind == SET_COEFFICIENT && old.field == change.field;
        if (same_field && (change.cell == ALL_CELLS || old.cell == change.cell))
            continue;
        needed |= same_field && old.cell == ALL_CELLS;
        changes[kept++] = old;
    }
    if (needed)
        changes[kept++] = change;
    for (int k = begun; k < problem->change_count; k++)
        changes[kept++] = problem->changes[k];
    g_free(problem->changes);
    problem->changes = changes;
    problem->change_count = kept;
}

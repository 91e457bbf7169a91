#include "study/branch_protocol.h"

#include "core/spec/coefficients.h"
#include "core/spec/protocol.h"

static void fold_coefficients(json_t *spec, const problem_spec *problem, step_time now) {
    model_spec common = model_at(problem, ALL_CELLS, now), first = model_at(problem, 0, now);
    json_t *cells = json_object_get(spec, "cells");
    for (const model_field *field = fields_of(problem); field->name; field++) {
        model_spec given = problem->model;
        double value = *model_value(problem->group ? &common : &first, field);
        if (value != *model_value(&given, field))
            json_object_set_new(json_object_get(spec, field->group), field->name, json_real(value));
    }
    for (size_t k = 0; k < json_array_size(cells); k++) {
        model_spec own = model_at(problem, (int)k, now);
        json_t *cell = json_array_get(cells, k);
        json_object_del(cell, "model");
        json_object_del(cell, "parameters");
        for (const model_field *field = fields_of(problem); field->name; field++) {
            if (*model_value(&own, field) == *model_value(&common, field))
                continue;
            if (!json_object_get(cell, field->group))
                json_object_set_new(cell, field->group, json_object());
            json_object_set_new(json_object_get(cell, field->group), field->name,
                                json_real(*model_value(&own, field)));
        }
    }
}

static void fold_values(json_t *spec, const problem_spec *problem, double t) {
    fold_coefficients(spec, problem, (step_time){t, t});
    sym2 stress = steady_prestress_at(problem, (step_time){t, t}), given = problem->substrate.prestress;
    if (stress.xx != given.xx || stress.xy != given.xy || stress.yy != given.yy)
        json_object_set_new(json_object_get(spec, "substrate"), "prestress",
                            json_pack("[fff]", stress.xx, stress.xy, stress.yy));
}

/* The values of an event that is over can go. Those of one under way must stay with all that follow it, and
 * so must a cycle, which keeps its phase. */
void fold_protocol(json_t *spec, const problem_spec *problem, double t) {
    json_t *protocol = json_object_get(spec, "protocol");
    problem_spec past = *problem;
    size_t over = 0;
    for (past.change_count = 0; over < json_array_size(protocol); over++) {
        json_t *event = json_array_get(protocol, over);
        if (number_at(event, "t") + number_at(event, "ramp") > t + SAME_TIME)
            break;
        past.change_count +=
            (int)json_object_size(json_object_get(event, "set")) + (json_object_get(event, "cycle") != NULL);
        json_object_clear(json_object_get(event, "set"));
    }
    if (over == 0)
        return;
    g_assert(past.change_count <= problem->change_count);
    fold_values(spec, &past, t);
    while (over-- > 0)
        if (!json_object_get(json_array_get(protocol, over), "cycle"))
            json_array_remove(protocol, over);
}

void fold_whole_protocol(json_t *spec, const problem_spec *problem, double t) {
    fold_values(spec, problem, t);
    json_object_del(spec, "protocol");
}

static size_t events_begun(const json_t *protocol, double t) {
    size_t count = 0;
    for (; count < json_array_size(protocol); count++) {
        const json_t *event = json_array_get(protocol, count);
        bool is_step = number_at(event, "ramp") == 0;
        if (number_at(event, "t") > (is_step ? t + SAME_TIME : t - SAME_TIME))
            break;
    }
    return count;
}

/* Whether one of the first `count` events sets `path`, for all cells or for one. */
static bool is_set_by(const json_t *protocol, size_t count, const char *path) {
    const char *key = NULL;
    json_t *value = NULL;
    for (size_t k = 0; k < count; k++)
        json_object_foreach (json_object_get(json_array_get(protocol, k), "set"), key, value)
            if (g_str_has_suffix(key, path))
                return true;
    return false;
}

/* A cell with a value of its own keeps that, unless `changes` gives it another. */
static void step_coefficient(json_t *set, const problem_spec *problem, double t, const model_field *field,
                             const json_t *changes) {
    json_t *for_all = json_object_get(json_object_get(changes, field->group), field->name);
    g_autofree char *path = g_strconcat(field->group, ".", field->name, NULL);
    if (json_is_number(for_all))
        json_object_set(set, path, for_all);
    model_spec common = model_at(problem, ALL_CELLS, (step_time){t, t});
    for (int k = 0; problem->group && k < problem->cell_count; k++) {
        const json_t *cell = json_array_get(json_object_get(changes, "cells"), (size_t)k);
        json_t *wanted = json_object_get(json_object_get(cell, field->group), field->name);
        model_spec own = model_at(problem, k, (step_time){t, t});
        g_autofree char *own_path = g_strdup_printf("cells.%d.%s", k, path);
        if (json_is_number(wanted))
            json_object_set(set, own_path, wanted);
        else if (json_is_number(for_all) && *model_value(&own, field) != *model_value(&common, field))
            json_object_set_new(set, own_path, json_real(*model_value(&own, field)));
    }
}

void end_overridden_ramps(json_t *spec, const problem_spec *problem, double t, const json_t *changes) {
    json_t *protocol = json_object_get(spec, "protocol");
    size_t begun = events_begun(protocol, t);
    g_autoptr(json_t) set = json_object();
    for (const model_field *field = fields_of(problem); field->name; field++) {
        g_autofree char *path = g_strconcat(field->group, ".", field->name, NULL);
        if (is_set_by(protocol, begun, path))
            step_coefficient(set, problem, t, field, changes);
    }
    json_t *prestress = json_object_get(json_object_get(changes, "substrate"), "prestress");
    if (json_is_array(prestress) && is_set_by(protocol, begun, "substrate.prestress"))
        json_object_set(set, "substrate.prestress", prestress);
    if (json_object_size(set) == 0)
        return;
    /* Events must stay in order, also where their times differ from `t` by rounding. */
    double earliest = number_at(json_array_get(protocol, begun - 1), "t");
    double latest = number_or(json_array_get(protocol, begun), "t", INFINITY);
    json_array_insert_new(protocol, begun, json_pack("{sf sO}", "t", CLAMP(t, earliest, latest), "set", set));
}

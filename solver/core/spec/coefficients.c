#include "core/spec/coefficients.h"

#include "core/base/text.h"
#include "core/spec/protocol.h"
#include "core/spec/schema.h"

static bool choose_field(const problem_spec *problem, const char *group, const char *name, int *found,
                         kerato_error *error) {
    bool is_parameter = g_str_equal(group, "parameters");
    int first = is_parameter ? COEFFICIENT_COUNT : 0, index = 0;
    const char *names[COEFFICIENT_COUNT + MOST_PARAMETERS + 1] = {0};
    for (const model_field *field = fields_of(problem) + first;
         field->name && g_str_equal(field->group, group); field++)
        names[index++] = field->name;
    if (index == 0)
        return fail(error, KERATO_INVALID, "there is no parameter %.40s; name it under parameters first",
                    name);
    if (!choose_word(is_parameter ? "parameter" : "coefficient", name, names, &index, error))
        return false;
    *found = first + index;
    return true;
}

bool find_coefficient(const char *path, const problem_spec *problem, protocol_change *found,
                      kerato_error *error) {
    static const char *const GROUPS[] = {"model", "parameters", NULL};
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    guint skipped = g_strv_length(steps) == 4 && g_str_equal(steps[0], "cells") ? 2 : 0;
    long cell = ALL_CELLS;
    if (skipped && !parse_integer(steps[1], 0, problem->cell_count - 1, &cell))
        return fail(error, KERATO_INVALID, "%.60s names no cell; they are 0 to %d", path,
                    problem->cell_count - 1);
    if (g_strv_length(steps) != skipped + 2 || word_index(steps[skipped], GROUPS) < 0)
        return fail(
            error, KERATO_INVALID,
            "\"%.60s\" cannot change in a running simulation; a coefficient such as model.K can, and so can a parameter",
            path);
    found->cell = (int)cell;
    return choose_field(problem, steps[skipped], steps[skipped + 1], &found->field, error);
}

const json_t *schema_of_field(const model_field *field) {
    const json_t *group = job_field(field->group), *named = json_object_get(group, "properties");
    return named ? json_object_get(named, field->name) : json_object_get(group, "additionalProperties");
}

bool problem_get(const problem_spec *problem, const char *path, double t, double *value,
                 kerato_error *error) {
    protocol_change found = {0};
    if (g_str_equal(path, "time.end")) {
        *value = problem->end;
        return true;
    }
    if (!find_coefficient(path, problem, &found, error))
        return false;
    model_spec model = model_at(problem, found.cell, (step_time){t, t});
    *value = *model_value(&model, &fields_of(problem)[found.field]);
    return true;
}

static bool check_range(const json_t *schema, const char *path, double value, kerato_error *error) {
    double least = number_at(schema, "minimum"), most = number_at(schema, "maximum");
    return (value >= least && value <= most) ||
           fail(error, KERATO_INVALID, "%s is %g; it must be a number from %g to %g", path, value, least,
                most);
}

bool problem_set(problem_spec *problem, const char *path, double t, double value, kerato_error *error) {
    protocol_change change = {.kind = SET_COEFFICIENT, .t = t, .value = value};
    if (g_str_equal(path, "time.end")) {
        if (!check_range(job_field(path), path, value, error))
            return false;
        problem->end = value;
        return true;
    }
    if (!find_coefficient(path, problem, &change, error))
        return false;
    const model_field *field = &fields_of(problem)[change.field];
    if (!check_range(schema_of_field(field), path, value, error))
        return false;
    if (!scheme_of(problem)->has_grid && g_str_equal(field->name, "edge_tension") && value == 0)
        return fail(error, KERATO_INVALID,
                    "%s is 0, but markers cannot follow the sharp corners that this leaves", path);
    if (change.cell == ALL_CELLS)
        *model_value(&problem->model, field) = value;
    for (int cell = 0; cell < problem->cell_count; cell++)
        if (change.cell == ALL_CELLS || change.cell == cell)
            *model_value(&problem->cells[cell].model, field) = value;
    protocol_overrule(problem, change);
    return true;
}

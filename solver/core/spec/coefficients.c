#include "core/spec/coefficients.h"

#include "core/base/text.h"
#include "core/spec/protocol.h"
#include "core/spec/schema.h"

#define FIELD(name) {#name, offsetof(model_spec, name)},
const model_field MODEL_FIELDS[] = {EACH_COEFFICIENT(FIELD){0}};

enum { FIELD_COUNT = G_N_ELEMENTS(MODEL_FIELDS) - 1 };

bool find_coefficient(const char *path, int cell_count, protocol_change *found, kerato_error *error) {
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    guint skipped = g_strv_length(steps) == 4 && g_str_equal(steps[0], "cells") ? 2 : 0;
    long cell = ALL_CELLS;
    if (skipped && !parse_integer(steps[1], 0, cell_count - 1, &cell))
        return fail(error, KERATO_INVALID, "%.60s names no cell; they are 0 to %d", path, cell_count - 1);
    if (g_strv_length(steps) != skipped + 2 || !g_str_equal(steps[skipped], "model"))
        return fail(error, KERATO_INVALID,
                    "\"%.60s\" cannot change in a running simulation; a coefficient such as model.K can",
                    path);
    const char *names[FIELD_COUNT + 1] = {0};
    for (int k = 0; k < FIELD_COUNT; k++)
        names[k] = MODEL_FIELDS[k].name;
    found->cell = (int)cell;
    return choose_word("coefficient", steps[skipped + 1], names, &found->field, error);
}

bool problem_get(const problem_spec *problem, const char *path, double t, double *value,
                 kerato_error *error) {
    protocol_change found = {0};
    if (g_str_equal(path, "time.end")) {
        *value = problem->end;
        return true;
    }
    if (!find_coefficient(path, problem->cell_count, &found, error))
        return false;
    model_spec model = model_at(problem, found.cell, (step_time){t, t});
    *value = *model_value(&model, &MODEL_FIELDS[found.field]);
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
    if (!find_coefficient(path, problem->cell_count, &change, error))
        return false;
    const model_field *field = &MODEL_FIELDS[change.field];
    g_autofree char *general = g_strconcat("model.", field->name, NULL);
    if (!check_range(job_field(general), path, value, error))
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

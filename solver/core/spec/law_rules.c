#include "core/spec/law_rules.h"

#include "core/spec/coefficients.h"

static void check_own_parameters(const json_t *cells, const problem_spec *problem, faults *errors) {
    for (size_t k = 0; k < json_array_size(cells); k++) {
        json_t *own = json_object_get(json_array_get(cells, k), "parameters");
        for (void *at = json_object_iter(own); at; at = json_object_iter_next(own, at)) {
            g_autofree char *path = g_strconcat("parameters.", json_object_iter_key(at), NULL);
            g_autoptr(GString) pointer = g_string_new(NULL);
            g_string_printf(pointer, "/cells/%zu/parameters", k);
            pointer_append(pointer, json_object_iter_key(at));
            kerato_error cause;
            if (!find_coefficient(path, problem, &(protocol_change){0}, &cause))
                fault_at(errors, pointer->str, "cannot be set: %s", cause.message);
        }
    }
}

void check_laws(const json_t *filled, const problem_spec *problem, faults *errors, faults *warnings) {
    const own_laws *laws = problem->laws;
    check_own_parameters(json_object_get(filled, "cells"), problem, errors);
    if (!laws || !is_sound(errors, "/laws"))
        return;
    for (int field = COEFFICIENT_COUNT; field < laws->field_count; field++)
        if (!laws_use_field(laws, field))
            fault_within(warnings, "/parameters/", laws->fields[field].name,
                         "changes nothing, since no law uses it");
}

#include "core/spec/spec.h"

#include "core/spec/cell_rules.h"
#include "core/spec/experiment_rules.h"
#include "core/spec/law_rules.h"
#include "core/spec/presets.h"
#include "core/spec/rules.h"
#include "core/spec/scatter.h"
#include "core/spec/schema.h"
#include "core/spec/shorthand.h"
#include "core/spec/stall_rules.h"
#include "core/spec/syntax.h"

#include <kerato/kerato.h>

kerato_spec *spec_of(const json_t *given, faults *errors) {
    return spec_of_cached(given, errors, NULL);
}

kerato_spec *spec_of_cached(const json_t *given, faults *errors, list_cache *cache) {
    kerato_spec *spec = g_new0(kerato_spec, 1);
    spec->errors = errors ? errors : faults_new();
    spec->warnings = faults_new();
    if (!given)
        return spec;
    g_autoptr(json_t) merged = preset_apply(given, spec->errors);
    expand_shorthand(merged, given, spec->warnings);
    if (!check_total_points(merged, spec->errors)) {
        json_object_del(merged, "cells");
        json_object_del(merged, "obstacles");
    }
    g_autoptr(json_t) filled = schema_fill_cached(job_schema(), merged, cache, spec->errors);
    if (!json_is_object(filled))
        return spec;
    spec->filled = json_incref(filled);
    choose_scheme(filled);
    check_obstacles(filled, spec->errors);
    scatter_cells(filled, spec->errors);
    settle_cells(filled);
    g_autoptr(json_t) values = with_implied(job_schema(), filled);
    problem_load(&spec->problem, values, spec->errors);
    check_laws(values, &spec->problem, spec->errors, spec->warnings);
    check_rules(&spec->problem, spec->errors, spec->warnings);
    check_cells(values, &spec->problem, spec->errors, spec->warnings);
    check_experiment(values, &spec->problem, spec->errors, spec->warnings);
    if (spec->errors->len > 0)
        return spec;
    check_stall(values, &spec->problem, spec->warnings);
    spec->text = list_cache_print(cache, filled);
    return spec;
}

kerato_spec *kerato_spec_parse(const char *bytes, size_t size) {
    faults *errors = faults_new();
    g_autoptr(json_t) given = read_user_json(bytes ? bytes : "", bytes ? size : 0, errors);
    return spec_of(given, errors);
}

bool check_spec_argument(const kerato_spec *spec, kerato_error *error) {
    if (!spec)
        return fail(error, KERATO_INVALID, "the spec is NULL");
    return spec->text || fail(error, KERATO_INVALID, "%s", kerato_spec_error(spec, 0)->detail);
}

void kerato_spec_free(kerato_spec *spec) {
    if (!spec)
        return;
    g_array_unref(spec->errors);
    g_array_unref(spec->warnings);
    json_decref(spec->filled);
    problem_clear(&spec->problem);
    g_free(spec->text);
    g_free(spec);
}

static const kerato_fault *fault_number(const faults *list, size_t index) {
    return index < list->len ? &g_array_index(list, kerato_fault, index) : NULL;
}

const kerato_fault *kerato_spec_error(const kerato_spec *spec, size_t index) {
    return spec ? fault_number(spec->errors, index) : NULL;
}

const kerato_fault *kerato_spec_warning(const kerato_spec *spec, size_t index) {
    return spec ? fault_number(spec->warnings, index) : NULL;
}

const char *kerato_spec_json(const kerato_spec *spec) {
    return spec ? spec->text : NULL;
}

const char *kerato_schema_json(void) {
    return job_schema_text();
}

char *kerato_presets_json(void) {
    g_autoptr(json_t) presets = json_pack("{so}", "presets", presets_list());
    return json_pretty(presets);
}

const char *kerato_version(void) {
    return KERATO_VERSION;
}

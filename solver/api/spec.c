#include "api/spec.h"

#include "shape/check.h"
#include "spec/presets.h"
#include "spec/rules.h"
#include "spec/schema.h"
#include "spec/syntax.h"

#include <kerato/kerato.h>

kerato_spec *spec_of(const json_t *given, faults *errors) {
    kerato_spec *spec = g_new0(kerato_spec, 1);
    spec->errors = errors ? errors : faults_new();
    spec->warnings = faults_new();
    if (!given)
        return spec;
    g_autoptr(json_t) merged = preset_apply(given, spec->errors);
    g_autoptr(json_t) filled = schema_fill(job_schema(), merged, spec->errors);
    if (!json_is_object(filled))
        return spec;
    job_load(&spec->job, filled);
    check_rules(&spec->job, spec->errors, spec->warnings);
    check_cell(&spec->job, spec->errors, spec->warnings);
    if (spec->errors->len == 0)
        spec->text = json_pretty(filled);
    return spec;
}

kerato_spec *kerato_spec_parse(const char *bytes, size_t size) {
    faults *errors = faults_new();
    g_autoptr(json_t) given = read_user_json(bytes, size, errors);
    return spec_of(given, errors);
}

void kerato_spec_free(kerato_spec *spec) {
    if (!spec)
        return;
    g_array_unref(spec->errors);
    g_array_unref(spec->warnings);
    job_clear(&spec->job);
    g_free(spec->text);
    g_free(spec);
}

static const kerato_fault *fault_number(const faults *list, size_t index) {
    return index < list->len ? &g_array_index(list, kerato_fault, index) : NULL;
}

const kerato_fault *kerato_spec_error(const kerato_spec *spec, size_t index) {
    return fault_number(spec->errors, index);
}

const kerato_fault *kerato_spec_warning(const kerato_spec *spec, size_t index) {
    return fault_number(spec->warnings, index);
}

const char *kerato_spec_json(const kerato_spec *spec) {
    return spec->text;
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

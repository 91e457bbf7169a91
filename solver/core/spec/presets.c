#include "core/spec/presets.h"

#include "core/base/embedded.h"
#include "core/base/spelling.h"
#include "core/base/text.h"
#include "core/spec/schema.h"

extern const embedded_file preset_files[];

static char *name_of(const embedded_file *file) {
    return g_strndup(file->name, strlen(file->name) - strlen(".json"));
}

json_t *presets_list(void) {
    json_t *list = json_array();
    for (const embedded_file *file = preset_files; file->name; file++) {
        g_autofree char *name = name_of(file);
        json_t *preset = json_pack("{ss}", "name", name);
        json_object_update_new(preset, json_parse(file->text));
        json_array_append_new(list, preset);
    }
    return list;
}

static void report_unknown(const json_t *name, faults *list) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const embedded_file *file = preset_files; file->name; file++)
        g_ptr_array_add(names, name_of(file));
    g_ptr_array_add(names, NULL);
    const char *const *known = (const char *const *)names->pdata;
    g_autofree char *quote = quote_value(name), *all = list_words(known);
    g_autofree char *guess = did_you_mean(json_string_value(name), known);
    fault_at(list, "/preset", "is %s%s It must be %s", quote, guess, all);
}

json_t *preset_spec(const char *name) {
    g_autofree char *file = g_strconcat(name, ".json", NULL);
    g_autoptr(json_t) preset = json_parse(embedded_text(preset_files, file));
    return json_incref(json_object_get(preset, "spec"));
}

json_t *preset_apply(const json_t *value, faults *list) {
    const char *name = string_at(value, "preset");
    g_autoptr(json_t) preset = name ? preset_spec(name) : NULL;
    if (name && !preset)
        report_unknown(json_object_get(value, "preset"), list);
    return schema_merge(job_schema(), preset, value);
}

bool has_part(const json_t *given, const char *name) {
    const json_t *own = json_object_get(given, name);
    g_autoptr(json_t) preset =
        !own && string_at(given, "preset") ? preset_spec(string_at(given, "preset")) : NULL;
    return json_is_object(own ? own : json_object_get(preset, name));
}

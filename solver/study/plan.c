#include "study/plan.h"

#include "core/base/text.h"
#include "core/spec/faults.h"

enum { LONGEST_NAME = 200 };

bool plan_field_is_seed(const json_t *plan, int field) {
    return g_str_has_suffix(plan_field(plan, field), ".seed");
}

double plan_conditions(const json_t *plan) {
    double runs = 1;
    for (int field = 0; field < (plan_is_paired(plan) ? MIN(plan_fields(plan), 1) : plan_fields(plan));
         field++)
        runs *= (double)json_array_size(plan_values(plan, field));
    return runs;
}

int plan_place(const json_t *plan, int run, int field) {
    run /= plan_replicate_count(plan);
    for (int later = plan_fields(plan) - 1; later > field && !plan_is_paired(plan); later--)
        run /= (int)json_array_size(plan_values(plan, later));
    return run % (int)json_array_size(plan_values(plan, field));
}

char *value_text(const json_t *value) {
    if (json_is_number(value)) {
        GString *text = g_string_new(NULL);
        append_number(text, "%.5g", json_number_value(value));
        return g_string_free(text, FALSE);
    }
    g_autofree char *quote = quote_value(value);
    return json_is_string(value)
               ? g_strndup(quote + 1, strlen(quote) - (g_str_has_suffix(quote, "\"") ? 2 : 1))
               : g_steal_pointer(&quote);
}

char *plan_describe(const json_t *plan, int run) {
    GString *text = g_string_new(NULL);
    for (int field = 0; field < plan_fields(plan); field++) {
        g_autofree char *value = value_text(plan_value(plan, run, field));
        g_string_append_printf(text, "%s%s = %s", field > 0 ? ", " : "", plan_field(plan, field), value);
    }
    if (plan_has_replicates(plan))
        g_string_append_printf(text, "%sreplicate %d", text->len > 0 ? ", " : "", plan_replicate(plan, run));
    return g_string_free(text, FALSE);
}

void plan_name_run(const json_t *plan, int run, const char *title, json_t *spec) {
    g_autofree char *values = plan_describe(plan, run),
                    *name = g_strconcat(title, *title ? ": " : "", values, NULL);
    if (g_utf8_strlen(name, -1) > LONGEST_NAME)
        *g_utf8_offset_to_pointer(name, LONGEST_NAME) = '\0';
    json_object_set_new(spec, "name", json_string(name));
}

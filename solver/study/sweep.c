#include "study/sweep.h"

#include "core/base/text.h"
#include "core/spec/schema.h"
#include "study/field_paths.h"

static const char REQUEST[] =
    "{\"type\": \"object\", \"required\": [\"vary\"], \"properties\": {"
    "\"name\": {\"type\": \"string\", \"maxLength\": 200}, \"base\": {\"type\": \"object\"}, \"vary\": {\"type\": \"object\"},"
    "\"combine\": {\"type\": \"string\", \"enum\": [\"cross\", \"pair\"], \"default\": \"cross\"}}}";

static const char RANGE[] =
    "{\"type\": \"object\", \"required\": [\"from\", \"to\"], \"properties\": {"
    "\"from\": {\"type\": \"number\", \"minimum\": -1e9, \"maximum\": 1e9},"
    "\"to\": {\"type\": \"number\", \"minimum\": -1e9, \"maximum\": 1e9},"
    "\"count\": {\"type\": \"integer\", \"minimum\": 2, \"maximum\": 10000},"
    "\"step\": {\"type\": \"number\", \"exclusiveMinimum\": 0, \"maximum\": 1e9},"
    "\"scale\": {\"type\": \"string\", \"enum\": [\"linear\", \"log\"], \"default\": \"linear\"}}}";

void sweep_clear(sweep *s) {
    json_decref(s->plan);
    json_decref(s->base);
    json_decref(s->filled);
    g_clear_pointer(&s->pointers, g_ptr_array_unref);
    g_clear_pointer(&s->cache, list_cache_free);
    g_free(s->name);
}

/* Without the noise that adding up steps leaves, next to zero too. */
static json_t *tidy(double value, double size) {
    return json_rounded(fabs(value) < 1e-12 * size ? 0 : value, 12);
}

static json_t *expand_range(const json_t *given, const char *pointer, faults *errors) {
    g_autoptr(json_t) schema = json_parse(RANGE), range = schema_fill_at(schema, given, pointer, errors);
    double from = number_at(range, "from"), to = number_at(range, "to"), step = number_at(range, "step");
    double count = step > 0 ? floor(fabs(to - from) / step + 1e-9) + 1 : number_at(range, "count");
    bool logarithmic = g_strcmp0(string_at(range, "scale"), "log") == 0;
    if (!is_sound(errors, pointer))
        return NULL;
    if (!json_object_get(range, "count") == !json_object_get(range, "step"))
        fault_at(errors, pointer, "needs either count or step, as in {\"from\": 0, \"to\": 3, \"count\": 7}");
    else if (logarithmic && (step > 0 || from * to <= 0))
        fault_at(
            errors, pointer,
            "is a log range, which needs a count, and a from and a to that have the same sign and are not 0");
    else if (count > MOST_RUNS)
        fault_at(errors, pointer, "has %.0f values; a sweep holds at most %d jobs", count, MOST_RUNS);
    if (!is_sound(errors, pointer))
        return NULL;
    json_t *values = json_array();
    step = step > 0 ? copysign(step, to - from) : (to - from) / (count - 1);
    for (int k = 0; k < count; k++)
        json_array_append_new(values, logarithmic ? tidy(from * pow(to / from, k / (count - 1)), 0)
                                                  : tidy(from + k * step, fabs(step)));
    return values;
}

static void read_field(sweep *s, const char *path, json_t *given, faults *errors) {
    g_autoptr(GString) at = g_string_new("/vary");
    g_autofree char *pointer = pointer_of(path), *quote = quote_value(given);
    pointer_append(at, path);
    if (!*pointer)
        fault_at(errors, at->str, "names no field");
    for (guint k = 0; k < s->pointers->len; k++)
        if (is_sound(errors, at->str) && (pointer_contains(s->pointers->pdata[k], pointer) ||
                                          pointer_contains(pointer, s->pointers->pdata[k])))
            fault_at(errors, at->str, "overlaps %.60s, which is varied too; keep one",
                     plan_field(s->plan, (int)k));
    if (!json_is_object(given) && json_array_size(given) == 0)
        fault_at(
            errors, at->str,
            "is %s; it must be a list of values, or a range such as {\"from\": 0, \"to\": 3, \"count\": 7}",
            quote);
    json_t *values = json_is_object(given) ? expand_range(given, at->str, errors) : json_incref(given);
    json_array_append_new(json_object_get(s->plan, "fields"), json_string(path));
    json_array_append_new(json_object_get(s->plan, "values"), values ? values : json_array());
    json_array_append_new(json_object_get(s->plan, "scales"),
                          json_string(g_strcmp0(string_at(given, "scale"), "log") == 0 ? "log" : "linear"));
    g_ptr_array_add(s->pointers, g_steal_pointer(&pointer));
}

static void check_size(const json_t *plan, faults *errors) {
    for (int field = 1; plan_is_paired(plan) && field < plan_fields(plan); field++)
        if (json_array_size(plan_values(plan, field)) != json_array_size(plan_values(plan, 0)))
            fault_at(errors, "/vary",
                     "has %zu values of %.60s but %zu of %.60s; paired fields need as many each",
                     json_array_size(plan_values(plan, 0)), plan_field(plan, 0),
                     json_array_size(plan_values(plan, field)), plan_field(plan, field));
    if (plan_runs(plan) > MOST_RUNS)
        fault_at(errors, "/vary", "makes %.0f jobs; a sweep holds at most %d", plan_runs(plan), MOST_RUNS);
}

/* The base under a preset, without the preset's name. */
static json_t *filled_under(const sweep *s, json_t *preset) {
    g_autoptr(json_t) given = json_copy(s->base);
    json_object_set(given, "preset", preset);
    g_autoptr(kerato_spec) spec = spec_of_cached(given, NULL, s->cache);
    json_t *filled = json_is_object(spec->filled) && spec->errors->len == 0 ? json_copy(spec->filled) : NULL;
    json_object_del(filled, "preset");
    if (json_is_object(json_object_get(filled, "start")))
        json_object_del(filled, "cell");
    return filled;
}

static bool presets_are_overridden(const sweep *s, const json_t *presets) {
    g_autoptr(json_t) first = filled_under(s, json_array_get(presets, 0));
    bool several = false;
    for (size_t k = 1; k < json_array_size(presets); k++) {
        if (json_equal(json_array_get(presets, k), json_array_get(presets, k - 1)))
            continue;
        g_autoptr(json_t) other = filled_under(s, json_array_get(presets, k));
        if (!json_equal(first, other))
            return false;
        several = true;
    }
    return several;
}

/* Whether a field lies within a cell that only the filled-in spec lists: one of a preset, or a scattered one.
 */
static bool needs_filled_cells(const sweep *s, const char *pointer) {
    return g_str_has_prefix(pointer, "/cells/") && !json_is_array(json_object_get(s->base, "cells"));
}

/* Those cells are taken as they were filled in, and so no longer follow `cell` or `scatter`. */
static void check_filled_cells(const sweep *s, const char *at, faults *errors) {
    for (guint k = 0; k < s->pointers->len; k++)
        if (pointer_contains("/cell", s->pointers->pdata[k]) ||
            pointer_contains("/scatter", s->pointers->pdata[k]))
            fault_at(errors, at,
                     "cannot be varied together with %.60s, unless the base lists that cell in cells",
                     plan_field(s->plan, (int)k));
}

static bool varies_within(const sweep *s, const char *const *parts) {
    for (; *parts; parts++)
        for (guint k = 0; k < s->pointers->len; k++)
            if (pointer_contains(*parts, s->pointers->pdata[k]))
                return true;
    return false;
}

/* Why the base's `GROUP.NAME` never acts, or NULL. */
static const char *why_coefficient_is_idle(const json_t *filled, const char *group, const char *name) {
    const json_t *cells = json_object_get(filled, "cells"), *protocol = json_object_get(filled, "protocol");
    size_t with_their_own = 0;
    for (size_t k = 0; k < json_array_size(cells); k++)
        with_their_own +=
            json_is_number(json_object_get(json_object_get(json_array_get(cells, k), group), name));
    if (with_their_own > 0 && with_their_own == json_array_size(cells))
        return "every cell has a value of its own";
    g_autofree char *path = g_strconcat(group, ".", name, NULL);
    double begin = number_at(json_object_get(filled, "start"), "t");
    for (size_t k = 0; k < json_array_size(protocol); k++) {
        const json_t *event = json_array_get(protocol, k);
        if (number_at(event, "t") + number_at(event, "ramp") <= begin &&
            json_object_get(json_object_get(event, "set"), path))
            return "the protocol sets it from the start";
    }
    bool can_touch = json_array_size(cells) > 1 || json_array_size(json_object_get(filled, "obstacles")) > 0;
    return g_str_equal(name, "contact_range") && !can_touch ? "there is nothing for the cell to touch" : NULL;
}

static bool names_word(const char *text, const char *word) {
    g_autofree char *escaped = g_regex_escape_string(word, -1),
                    *pattern = g_strdup_printf("\\b%s\\b", escaped);
    return g_regex_match_simple(pattern, text, 0, 0);
}

/* Whether the base's laws leave no part to a parameter, or to a coefficient of the paper's. */
static bool is_left_out_of_laws(const json_t *filled, const char *group, const char *name) {
    const json_t *laws = json_object_get(filled, "laws");
    const char *protrusion = string_at(laws, "protrusion"), *traction = string_at(laws, "traction");
    bool needs_law =
        g_str_equal(group, "parameters") || g_str_equal(name, "K") || g_str_equal(name, "sigma0");
    return needs_law && !names_word(protrusion ? protrusion : "sigma0", name) &&
           !names_word(traction ? traction : "K", name);
}

static void check_coefficient(const sweep *s, const char *pointer, const char *at, faults *errors) {
    static const char *const BEARING[] = {"/preset",   "/cells", "/scatter", "/obstacles",
                                          "/protocol", "/start", "/laws",    NULL};
    g_auto(GStrv) steps = g_strsplit(pointer + 1, "/", 2);
    if (varies_within(s, BEARING))
        return;
    const char *cause = is_left_out_of_laws(s->filled, steps[0], steps[1])
                            ? "no law uses it"
                            : why_coefficient_is_idle(s->filled, steps[0], steps[1]);
    if (cause)
        fault_at(errors, at, "would change nothing, since %s", cause);
}

/* Equal runs under different labels would pass for a finding. */
static void check_effect(const sweep *s, int field, faults *errors) {
    const char *pointer = s->pointers->pdata[field];
    g_autoptr(GString) at = g_string_new("/vary");
    pointer_append(at, plan_field(s->plan, field));
    bool shapes_a_cell = pointer_contains("/cell", pointer) || pointer_contains("/scatter", pointer) ||
                         (g_str_has_prefix(pointer, "/cells/") && !strstr(pointer, "/model") &&
                          !strstr(pointer, "/parameters"));
    if (shapes_a_cell && json_is_object(json_object_get(s->filled, "start")))
        fault_at(errors, at->str, "would change nothing, since the base's start takes the place of its cell");
    if (g_str_has_prefix(pointer, "/model/") || g_str_has_prefix(pointer, "/parameters/"))
        check_coefficient(s, pointer, at->str, errors);
    if (needs_filled_cells(s, pointer))
        check_filled_cells(s, at->str, errors);
    if (g_str_equal(pointer, "/preset") && presets_are_overridden(s, plan_values(s->plan, field)))
        fault_at(
            errors, at->str,
            "would change nothing, since the base sets every field in which these presets differ; leave those out of it");
}

bool sweep_read(sweep *s, const json_t *request, faults *errors) {
    json_t *base = json_object_get(request, "base"), *vary = json_object_get(request, "vary"), *given = NULL;
    g_autoptr(json_t) schema = json_parse(REQUEST), shell = json_copy((json_t *)request);
    if (json_is_object(base)) /* what these two hold is not for the schema to judge */
        json_object_set_new(shell, "base", json_object());
    if (json_is_object(vary))
        json_object_set_new(shell, "vary", json_object());
    g_autoptr(json_t) options = schema_fill(schema, shell, errors);
    if (is_sound(errors, "/vary") && (json_object_size(vary) == 0 || json_object_size(vary) > MOST_FIELDS))
        fault_at(errors, "/vary", "has %zu fields; it must have 1 to %d, as in {\"model.e\": [0, 1, 3]}",
                 json_object_size(vary), MOST_FIELDS);
    if (errors->len > 0)
        return false;
    s->base = base ? json_incref(base) : json_object();
    s->cache = list_cache_new((json_t *)request);
    g_autoptr(kerato_spec) alone = spec_of_cached(s->base, NULL, s->cache);
    s->filled = json_incref(alone->filled);
    s->name = g_strdup(string_at(json_object_get(options, "name") ? options : s->filled, "name"));
    s->pointers = g_ptr_array_new_with_free_func(g_free);
    s->plan = json_pack("{sO s[] s[] s[] sO?}", "combine", json_object_get(options, "combine"), "fields",
                        "values", "scales", "units", json_object_get(s->filled, "units"));
    /* The unit of energy depends on it, and units can be given later. */
    json_object_set(s->plan, "nu", json_object_get(json_object_get(s->filled, "substrate"), "nu"));
    const char *path = NULL;
    json_object_foreach (vary, path, given) {
        read_field(s, path, given, errors);
        const char *pointer = g_ptr_array_index(s->pointers, s->pointers->len - 1);
        if (g_str_has_prefix(pointer, "/units"))
            json_object_set_new(s->plan, "units", json_null());
        if (pointer_contains(pointer, "/substrate/nu") || g_str_equal(pointer, "/preset"))
            json_object_del(s->plan, "nu");
    }
    if (errors->len == 0)
        check_size(s->plan, errors);
    for (int field = 0; errors->len == 0 && field < plan_fields(s->plan); field++)
        check_effect(s, field, errors);
    return errors->len == 0;
}

kerato_spec *sweep_spec(const sweep *s, int run) {
    g_autoptr(json_t) spec = json_copy(s->base);
    g_autoptr(kerato_spec) own_base = NULL;
    faults *errors = faults_new();
    guint preset = 0;
    bool varies_preset = g_ptr_array_find_with_equal_func(s->pointers, "/preset", g_str_equal, &preset);
    if (varies_preset) { /* its lists are this run's */
        json_object_set(spec, "preset", plan_value(s->plan, run, (int)preset));
        own_base = spec_of_cached(spec, NULL, s->cache);
    }
    if (!json_object_get(spec, "name") || json_is_string(json_object_get(spec, "name")))
        plan_name_run(s->plan, run, s->name, spec);
    for (int field = 0; field < plan_fields(s->plan); field++)
        if (needs_filled_cells(s, s->pointers->pdata[field]))
            json_object_set_new(spec, "scatter", json_null()); /* or its cells would come twice */
    for (int field = 0; field < plan_fields(s->plan); field++)
        if (!set_field(spec, own_base ? own_base->filled : s->filled, s->pointers->pdata[field],
                       plan_value(s->plan, run, field)))
            fault_at(
                errors, s->pointers->pdata[field],
                "names no field of the base; a list needs an index that it has, as in needles[0].force[1]");
    return spec_of_cached(spec, errors, s->cache);
}

static bool mentions(const faults *list, const char *detail) {
    for (guint k = 0; k < list->len; k++)
        if (g_str_has_prefix(g_array_index(list, kerato_fault, k).detail, detail))
            return true;
    return false;
}

void sweep_blame(const sweep *s, int run, const faults *found, faults *list) {
    for (guint k = 0; k < found->len; k++) {
        const kerato_fault *fault = &g_array_index(found, kerato_fault, k);
        if (list->len > MAX_FAULTS || mentions(list, fault->detail))
            continue;
        g_autoptr(GString) pointer = g_string_append(g_string_new("/base"), fault->pointer);
        for (int field = 0; field < plan_fields(s->plan); field++)
            if (pointer_contains(s->pointers->pdata[field], fault->pointer) ||
                (pointer_contains(fault->pointer, s->pointers->pdata[field]) &&
                 strstr(fault->detail, "not a known field")))
                pointer_append(g_string_assign(pointer, "/vary"), plan_field(s->plan, field));
        g_autofree char *values = plan_describe(s->plan, run),
                        *detail = g_strdup_printf("%s (first with %s)", fault->detail, values);
        fault_in_text(list, pointer->str, 0, 0, detail);
    }
}

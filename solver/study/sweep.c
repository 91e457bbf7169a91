#include "study/sweep.h"

#include "core/base/text.h"
#include "core/spec/presets.h"
#include "core/spec/schema.h"
#include "study/field_paths.h"
#include "study/replicates.h"
#include "study/sweep_rules.h"

static const char REQUEST[] =
    "{\"type\": \"object\", \"properties\": {"
    "\"name\": {\"type\": \"string\", \"maxLength\": 200}, \"base\": {\"type\": \"object\"}, \"vary\": {\"type\": \"object\"},"
    "\"replicates\": {\"type\": \"integer\", \"minimum\": 1, \"maximum\": 10000}, \"draw\": {\"type\": \"object\"},"
    "\"seed\": {\"type\": \"integer\", \"minimum\": 0, \"maximum\": 1000000000},"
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
    g_clear_pointer(&s->places, g_ptr_array_unref);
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

/* `part` is "/vary" or "/draw". Returns the field's place in the request. */
static const char *add_pointer(sweep *s, const char *part, const char *path, faults *errors) {
    GString *at = g_string_new(part);
    char *pointer = pointer_of(path);
    pointer_append(at, path);
    if (!*pointer)
        fault_at(errors, at->str, "names no field");
    for (guint k = 0; k < s->pointers->len; k++)
        if (is_sound(errors, at->str) && (pointer_contains(s->pointers->pdata[k], pointer) ||
                                          pointer_contains(pointer, s->pointers->pdata[k])))
            fault_at(errors, at->str, "overlaps %.60s, which is varied too; keep one", sweep_path(s, k));
    if (g_str_has_prefix(pointer, "/units"))
        json_object_set_new(s->plan, "units", json_null());
    if (pointer_contains(pointer, "/substrate/nu") || g_str_equal(pointer, "/preset"))
        json_object_del(s->plan, "nu");
    g_ptr_array_add(s->pointers, pointer);
    g_ptr_array_add(s->places, g_string_free(at, FALSE));
    return s->places->pdata[s->places->len - 1];
}

static void read_field(sweep *s, const char *path, json_t *given, faults *errors) {
    const char *at = add_pointer(s, "/vary", path, errors);
    g_autofree char *quote = quote_value(given);
    if (!json_is_object(given) && json_array_size(given) == 0)
        fault_at(
            errors, at,
            "is %s; it must be a list of values, or a range such as {\"from\": 0, \"to\": 3, \"count\": 7}",
            quote);
    json_t *values = json_is_object(given) ? expand_range(given, at, errors) : json_incref(given);
    json_array_append_new(json_object_get(s->plan, "fields"), json_string(path));
    json_array_append_new(json_object_get(s->plan, "values"), values ? values : json_array());
    json_array_append_new(json_object_get(s->plan, "scales"),
                          json_string(g_strcmp0(string_at(given, "scale"), "log") == 0 ? "log" : "linear"));
}

bool sweep_read(sweep *s, const json_t *request, faults *errors) {
    json_t *base = json_object_get(request, "base"), *vary = json_object_get(request, "vary"), *given = NULL;
    g_autoptr(json_t) schema = json_parse(REQUEST), shell = json_copy((json_t *)request);
    static const char *const OWN_RULES[] = {"base", "vary",
                                            "draw"}; /* what these hold is not for the schema to judge */
    for (size_t k = 0; k < G_N_ELEMENTS(OWN_RULES); k++)
        if (json_is_object(json_object_get(request, OWN_RULES[k])))
            json_object_set_new(shell, OWN_RULES[k], json_object());
    g_autoptr(json_t) options = schema_fill(schema, shell, errors);
    size_t fields = json_object_size(vary);
    if (is_sound(errors, "/vary") &&
        (fields > MOST_FIELDS || (fields == 0 && !json_object_get(request, "replicates"))))
        fault_at(
            errors, "/vary",
            "has %zu fields; it must have 1 to %d, as in {\"model.e\": [0, 1, 3]}, or none with replicates",
            fields, MOST_FIELDS);
    if (errors->len > 0)
        return false;
    s->base = base ? json_incref(base) : json_object();
    s->cache = list_cache_new((json_t *)request);
    g_autoptr(kerato_spec) alone = spec_of_cached(s->base, NULL, s->cache);
    s->filled = json_incref(alone->filled);
    s->name = g_strdup(string_at(json_object_get(options, "name") ? options : s->filled, "name"));
    s->pointers = g_ptr_array_new_with_free_func(g_free);
    s->places = g_ptr_array_new_with_free_func(g_free);
    s->plan = json_pack("{sO s[] s[] s[] sO?}", "combine", json_object_get(options, "combine"), "fields",
                        "values", "scales", "units", json_object_get(s->filled, "units"));
    /* The unit of energy depends on it, and units can be given later. */
    json_object_set(s->plan, "nu", json_object_get(json_object_get(s->filled, "substrate"), "nu"));
    const char *path = NULL;
    json_object_foreach (vary, path, given)
        read_field(s, path, given, errors);
    int usual_seed = (int)number_at(json_object_get(s->filled, "noise"), "seed");
    plan_replicates(s->plan, options, json_object_get(request, "draw"), usual_seed, errors);
    json_object_foreach (json_object_get(s->plan, "drawn"), path, given)
        add_pointer(s, "/draw", path, errors);
    if (errors->len == 0)
        check_sweep_rules(s, errors);
    return errors->len == 0;
}

/* Of the field of that index in `pointers`. */
static json_t *value_in_run(const sweep *s, int run, int field) {
    json_t *drawn = json_object_get(s->plan, "drawn");
    void *own = json_object_iter(drawn);
    for (int k = plan_fields(s->plan); k < field; k++)
        own = json_object_iter_next(drawn, own);
    return field < plan_fields(s->plan)
               ? plan_value(s->plan, run, field)
               : json_array_get(json_object_iter_value(own), (size_t)plan_replicate(s->plan, run));
}

static void seed_replicate(const sweep *s, int run, json_t *spec) {
    g_autoptr(json_t) seed = json_integer(replicate_seed(s->plan, run));
    if (has_part(spec, "noise"))
        set_field(spec, NULL, "/noise/seed", seed);
    if (has_part(spec, "scatter"))
        set_field(spec, NULL, "/scatter/seed", seed);
}

kerato_spec *sweep_spec(const sweep *s, int run) {
    g_autoptr(json_t) spec = json_copy(s->base);
    g_autoptr(kerato_spec) own_base = NULL;
    faults *errors = faults_new();
    guint preset = 0;
    bool varies_preset = g_ptr_array_find_with_equal_func(s->pointers, "/preset", g_str_equal, &preset);
    if (varies_preset) { /* its lists are this run's */
        json_object_set(spec, "preset", value_in_run(s, run, (int)preset));
        own_base = spec_of_cached(spec, NULL, s->cache);
    }
    if (!json_object_get(spec, "name") || json_is_string(json_object_get(spec, "name")))
        plan_name_run(s->plan, run, s->name, spec);
    for (int field = 0; field < (int)s->pointers->len; field++)
        if (needs_filled_cells(s, s->pointers->pdata[field]))
            json_object_set_new(spec, "scatter", json_null()); /* or its cells would come twice */
    for (int field = 0; field < (int)s->pointers->len; field++)
        if (!set_field(spec, own_base ? own_base->filled : s->filled, s->pointers->pdata[field],
                       value_in_run(s, run, field)))
            fault_at(
                errors, s->pointers->pdata[field],
                "names no field of the base; a list needs an index that it has, as in needles[0].force[1]");
    if (plan_has_replicates(s->plan))
        seed_replicate(s, run, spec);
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
        for (guint field = 0; field < s->pointers->len; field++)
            if (pointer_contains(s->pointers->pdata[field], fault->pointer) ||
                (pointer_contains(fault->pointer, s->pointers->pdata[field]) &&
                 strstr(fault->detail, "not a known field")))
                g_string_assign(pointer, s->places->pdata[field]);
        bool is_drawn = g_str_has_prefix(pointer->str, "/draw/");
        if (is_drawn &&
            !is_sound(list, pointer->str)) /* each draw has a value of its own, and so another text */
            continue;
        g_autofree char *values = plan_describe(s->plan, run),
                        *detail = g_strdup_printf(
                            "%s (first with %s)%s", fault->detail, values,
                            is_drawn ? ". No draw is clipped: narrow it, or let it be lognormal" : "");
        fault_in_text(list, pointer->str, 0, 0, detail);
    }
}

#include "study/sweep_rules.h"

#include "core/spec/presets.h"

static void check_size(const json_t *plan, faults *errors) {
    for (int field = 1; plan_is_paired(plan) && field < plan_fields(plan); field++)
        if (json_array_size(plan_values(plan, field)) != json_array_size(plan_values(plan, 0)))
            fault_at(errors, "/vary",
                     "has %zu values of %.60s but %zu of %.60s; paired fields need as many each",
                     json_array_size(plan_values(plan, 0)), plan_field(plan, 0),
                     json_array_size(plan_values(plan, field)), plan_field(plan, field));
    if (plan_runs(plan) > MOST_RUNS)
        fault_at(errors, plan_conditions(plan) > MOST_RUNS ? "/vary" : "/replicates",
                 "makes %.0f jobs; a sweep holds at most %d", plan_runs(plan), MOST_RUNS);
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

/* Those cells are taken as they were filled in, and so no longer follow `cell` or `scatter`. */
static void check_filled_cells(const sweep *s, const char *at, faults *errors) {
    for (guint k = 0; k < s->pointers->len; k++)
        if (pointer_contains("/cell", s->pointers->pdata[k]) ||
            pointer_contains("/scatter", s->pointers->pdata[k]))
            fault_at(errors, at,
                     "cannot be varied together with %.60s, unless the base lists that cell in cells",
                     sweep_path(s, k));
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
    const char *pointer = s->pointers->pdata[field], *at = s->places->pdata[field];
    bool shapes_a_cell = pointer_contains("/cell", pointer) || pointer_contains("/scatter", pointer) ||
                         (g_str_has_prefix(pointer, "/cells/") && !strstr(pointer, "/model") &&
                          !strstr(pointer, "/parameters"));
    if (shapes_a_cell && json_is_object(json_object_get(s->filled, "start")))
        fault_at(errors, at, "would change nothing, since the base's start takes the place of its cell");
    if (g_str_has_prefix(pointer, "/model/") || g_str_has_prefix(pointer, "/parameters/"))
        check_coefficient(s, pointer, at, errors);
    if (needs_filled_cells(s, pointer))
        check_filled_cells(s, at, errors);
    if (g_str_equal(pointer, "/preset") && field < plan_fields(s->plan) &&
        presets_are_overridden(s, plan_values(s->plan, field)))
        fault_at(
            errors, at,
            "would change nothing, since the base sets every field in which these presets differ; leave those out of it");
}

static void check_replicates(const sweep *s, faults *errors) {
    static const char *const RANDOM[] = {"/noise", "/scatter", "/preset", NULL};
    for (guint k = 0; k < s->pointers->len; k++)
        if (g_str_has_suffix(s->pointers->pdata[k], "/seed"))
            fault_at(errors, s->places->pdata[k],
                     "is chosen for each replicate; give the sweep's own seed in its place");
    bool differ = json_object_size(json_object_get(s->plan, "draw")) > 0 || has_part(s->base, "noise") ||
                  has_part(s->base, "scatter") || varies_within(s, RANDOM);
    if (!differ && plan_replicate_count(s->plan) > 1)
        fault_at(errors, "/replicates",
                 "would all be the same; give the base noise or scatter, or draw a field");
}

void check_sweep_rules(const sweep *s, faults *errors) {
    check_size(s->plan, errors);
    for (guint field = 0; errors->len == 0 && field < s->pointers->len; field++)
        check_effect(s, (int)field, errors);
    if (errors->len == 0 && plan_has_replicates(s->plan))
        check_replicates(s, errors);
}

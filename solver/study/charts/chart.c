#include "core/base/text.h"
#include "study/charts/parts.h"
#include "study/charts/titles.h"

const char *const CHART_NAMES[] = {
    [CURVES] = "plot", [REGIME_MAP] = "regimes", [CONTACT_SHEET] = "shapes", NULL};

static int by_value(const void *a, const void *b, void *values) {
    int one = *(const int *)a, other = *(const int *)b;
    double first = json_number_value(json_array_get(values, (size_t)one));
    double second = json_number_value(json_array_get(values, (size_t)other));
    return first != second ? (first > second) - (first < second) : one - other;
}

/* Values that are no numbers keep their order. */
static void rank_values(chart *c, int field) {
    int count = count_of(c, field), *order = c->order[field] = g_new(int, count);
    c->rank[field] = g_new(int, count);
    for (int k = 0; k < count; k++)
        order[k] = k;
    qsort_r(order, (size_t)count, sizeof *order, by_value, plan_values(c->results, field));
    for (int k = 0; k < count; k++)
        c->rank[field][order[k]] = k;
}

void chart_init(chart *c, chart_kind kind, const json_t *results) {
    *c = (chart){.kind = kind, .results = results, .view = kerato_view_new(), .x = -1, .y = -1};
    for (int field = 0; field < MOST_FIELDS; field++)
        c->held[field] = -1;
    for (int field = 0; field < plan_fields(results); field++) {
        rank_values(c, field);
        const char *path = plan_field(results, field);
        const char *note = results_have_units(results) && is_in_model_units(path) ? MODEL_UNITS_NOTE : "";
        g_autofree char *title = field_title(path), *short_title = short_field_title(path);
        c->titles[field] = g_strconcat(title, note, NULL);
        c->short_titles[field] = g_strconcat(short_title, note, NULL);
    }
}

void chart_clear(chart *c) {
    kerato_view_free(c->view);
    json_decref(c->of_cell);
    for (int field = 0; field < MOST_FIELDS; field++) {
        g_free(c->order[field]);
        g_free(c->rank[field]);
        g_free(c->titles[field]);
        g_free(c->short_titles[field]);
    }
}

/* Free the list alone. */
static const char **field_names(const json_t *plan) {
    const char **names = g_new0(const char *, MOST_FIELDS + 1);
    for (int field = 0; field < plan_fields(plan); field++)
        names[field] = plan_field(plan, field);
    return names;
}

static bool read_axis(void *target, const option_row *row, const char *value, kerato_error *error) {
    g_autofree const char **fields = field_names(((chart *)target)->results);
    return choose_word("varied field", value, fields, option_field(target, row), error);
}

static bool read_panels(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                        kerato_error *error) {
    chart *c = target;
    const char *names[64] = {0};
    for (const measure *m = MEASURES; m->name; m++)
        names[m - MEASURES] = m->name;
    g_auto(GStrv) wanted = g_strsplit(value, ",", -1);
    if (g_strv_length(wanted) > MOST_PANELS)
        return fail(error, KERATO_INVALID, "y names %u measures; a plot holds at most %d",
                    g_strv_length(wanted), MOST_PANELS);
    c->panel_count = 0;
    for (char **name = wanted; *name; name++) {
        int index = 0;
        if (!choose_word("measure", g_strstrip(*name), names, &index, error))
            return false;
        c->panels[c->panel_count++] = &MEASURES[index];
    }
    return true;
}

static bool hold_field(chart *c, int field, const char *wanted, kerato_error *error) {
    const json_t *values = plan_values(c->results, field);
    g_autoptr(GString) all = g_string_new(NULL);
    double number = NAN;
    parse_number(wanted, &number);
    for (size_t k = 0; k < json_array_size(values); k++) {
        const json_t *value = json_array_get(values, k);
        g_autofree char *text = value_text(value);
        if (g_str_equal(text, wanted) ||
            (json_is_number(value) && *wanted && json_number_value(value) == number)) {
            c->held[field] = (int)k;
            return true;
        }
        g_string_append_printf(all, "%s%s", k > 0 ? ", " : "", text);
    }
    return fail(error, KERATO_INVALID, "%.60s is \"%.60s\"; this sweep has the values %.300s",
                plan_field(c->results, field), wanted, all->str);
}

static bool read_cell(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                      kerato_error *error) {
    chart *c = target;
    if (c->of_cell)
        return fail(error, KERATO_INVALID, "cell is given more than once; keep one");
    c->of_cell = results_of_cell(c->results, value, &c->view->cell, error);
    if (c->of_cell)
        c->results = c->of_cell;
    return c->of_cell;
}

const option_row CHART_OPTIONS[] = {
    {"x", "FIELD", FOR_CHARTS,
     "The varied field along x. Any further field is held at its first value, or at one that you name, as in `model.K=3`.",
     TEXT_READ_BY(read_axis), .offset = offsetof(chart, x), .otherwise = "the first"},
    {"y", "LIST", FOR_CURVES, "Up to four measures, with commas between.", TEXT_READ_BY(read_panels),
     .otherwise = "speed"},
    {"y", "FIELD", FOR_REGIME_MAP | FOR_CONTACT_SHEET, "The varied field along y.", TEXT_READ_BY(read_axis),
     .offset = offsetof(chart, y), .otherwise = "the second"},
    {"cell", "N", FOR_CHARTS, "One cell of each job, in place of the whole group.", .type = A_WHOLE_NUMBER,
     .high = G_MAXINT, .read = read_cell, .otherwise = "the means over the cells"},
    {0}};

bool chart_set(void *target, const char *name, const char *value, kerato_error *error) {
    static const option_use USES[] = {
        [CURVES] = FOR_CURVES, [REGIME_MAP] = FOR_REGIME_MAP, [CONTACT_SHEET] = FOR_CONTACT_SHEET};
    chart *c = target;
    g_autofree const char **fields = field_names(c->results);
    const option_row *own = find_option(CHART_OPTIONS, USES[c->kind], name),
                     *of_view = find_option(VIEW_OPTIONS, USES[c->kind], name);
    if (own || word_index(name, fields) >= 0)
        view_note(c->view, name, value);
    if (word_index(name, fields) >= 0) /* first, since a sweep can vary the field `cell` */
        return hold_field(c, word_index(name, fields), value, error);
    if (own)
        return read_option(c, own, value, error);
    if (of_view)
        return view_set(c->view, of_view, value, error);
    return fail_unknown_option(name, USES[c->kind],
                               (const option_row *const[]){CHART_OPTIONS, VIEW_OPTIONS, NULL}, fields, error);
}

static int first_free_field(const chart *c) {
    for (int field = 0; field < plan_fields(c->results); field++)
        if (field != c->x && field != c->y && c->held[field] < 0)
            return field;
    return -1;
}

/* Settles what the options left open. */
static bool choose_axes(chart *c, kerato_error *error) {
    bool paired = plan_is_paired(c->results);
    if (!chart_suits(c->kind, c->results)) {
        fail(error, KERATO_INVALID, "this sweep varies no field, so it has no such chart");
        return suggest(error, "See its conditions.csv, and its figure measures.");
    }
    if (plan_fields(c->results) == 0)
        return true;
    if (c->x < 0)
        c->x = MAX(first_free_field(c), 0);
    if (c->y >= 0 && paired)
        return fail(error, KERATO_INVALID, "y has no effect here: paired fields change together, along x");
    if (c->y == c->x)
        return fail(error, KERATO_INVALID, "y is %.60s, which lies along x; name another varied field",
                    plan_field(c->results, c->y));
    if (c->y < 0 && !paired)
        c->y = first_free_field(c);
    for (int field = 0; !paired && field < plan_fields(c->results); field++)
        if (field != c->x && field != c->y && c->held[field] < 0)
            c->held[field] = 0;
    return true;
}

GString *chart_draw(chart *c, const char *folders, kerato_format format, kerato_error *error) {
    if (!view_check_size(c->view, error) || !choose_axes(c, error))
        return NULL;
    if (c->panel_count == 0)
        c->panels[c->panel_count++] = &MEASURES[0];
    g_autoptr(json_t) origin =
        json_pack("{ss so*}", "picture", CHART_NAMES[c->kind], "request", request_of(c->results));
    c->view->origin = origin;
    GString *file = c->kind == CURVES       ? draw_curves(c, format, error)
                    : c->kind == REGIME_MAP ? draw_regime_map(c, format, error)
                                            : draw_contact_sheet(c, folders, format, error);
    c->view->origin = NULL;
    return file;
}

#include "study/diagram/options.h"

#include "core/base/decimal.h"
#include "io/system/files.h"

static bool read_range(void *request, const option_row *row, const char *text, kerato_error *error) {
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    steady_range range = {0};
    if (g_strv_length(parts) != 3 || !*parts[0])
        return fail(error, KERATO_INVALID, "%s is \"%.80s\"; it must be FIELD:FROM:TO, as in model.e:0:3",
                    row->name, text);
    if (!read_number(row->name, parts[1], -1e9, 1e9, &range.from, error) ||
        !read_number(row->name, parts[2], -1e9, 1e9, &range.to, error))
        return false;
    if (fabs(range.to - range.from) <= 1e-6 * fmax(fabs(range.from), 1))
        return fail(error, KERATO_INVALID, "%s goes from %g to %g; the two must differ", row->name,
                    range.from, range.to);
    g_autofree char *path = g_utf8_substring(parts[0], 0, MIN(g_utf8_strlen(parts[0], -1), 60));
    g_strlcpy(range.field.path, g_str_is_ascii(path) ? path : "?", sizeof range.field.path);
    *(steady_range *)option_field(request, row) = range;
    return true;
}

const option_row DIAGRAM_OPTIONS[] = {
    {"vary", "FIELD:FROM:TO", FOR_STEADY,
     "Follows the branch over a coefficient, a parameter, `substrate.nu`, `substrate.mu` or `size`, which is the first area.",
     TEXT_READ_BY(read_range), .offset = offsetof(diagram_request, vary), .otherwise = "one state"},
    {"across", "FIELD:FROM:TO", FOR_STEADY, "Also draws the borders in the plane of `vary` and this field.",
     TEXT_READ_BY(read_range), .offset = offsetof(diagram_request, across)},
    {"slices", "N", FOR_STEADY, "At so many values of `across` the branch is followed.",
     WHOLE_NUMBER_IN(diagram_request, slices, 2, 101), .initial = "9"},
    {"runs", "N", FOR_STEADY,
     "Runs are stepped through so many values of `vary`, and back. 0 leaves them out.",
     WHOLE_NUMBER_IN(diagram_request, runs, 0, 101), .initial = "9"},
    {"dwell", "TIME", FOR_STEADY, "How long each of those runs lasts, in model units.",
     NUMBER_IN(diagram_request, dwell, 5, 1000), .initial = "30"},
    {0}};

diagram_request diagram_request_new(void) {
    diagram_request request = {.given = json_object()};
    set_initial_options(&request, DIAGRAM_OPTIONS);
    return request;
}

void diagram_request_clear(diagram_request *request) {
    json_decref(request->given);
    kerato_spec_free(request->spec);
}

bool diagram_option_set(void *request, const char *name, const char *value, kerato_error *error) {
    const option_row *row = find_option(DIAGRAM_OPTIONS, FOR_STEADY, name);
    g_autofree char *text = g_utf8_make_valid(value, -1);
    if (!row)
        return fail_unknown_option(name, FOR_STEADY, (const option_row *const[]){DIAGRAM_OPTIONS, NULL}, NULL,
                                   error);
    json_object_set_new(((diagram_request *)request)->given, name, json_string(text));
    return read_option(request, row, text, error);
}

double value_along(const steady_range *range, int k, int count) {
    return k == 0 || k == count - 1
               ? (k == 0 ? range->from : range->to)
               : round_significant(range->from + (range->to - range->from) * k / (count - 1), 12);
}

static bool find_field(const kerato_spec *spec, steady_range *range, kerato_error *error) {
    steady_field named = range->field;
    return !is_given(range) || find_steady_field(spec, named.path, &range->field, error);
}

/* At the corners and the middles of the ranges. */
static bool check_ranges(const diagram_request *r, kerato_error *error) {
    for (int k = 0; k < (is_given(&r->across) ? 12 : 3) && is_given(&r->vary); k++) {
        steady_setting setting = r->setting;
        double value = *value_in(&setting, &r->vary.field) = value_along(&r->vary, k % 3, 3);
        if (k >= 3)
            *value_in(&setting, &r->across.field) = value_along(&r->across, k / 3 - 1, 3);
        kerato_error cause;
        if (check_setting(&setting, &cause))
            continue;
        const steady_field *field = k >= 3 ? &r->across.field : &r->vary.field;
        fail(error, cause.code, "with %s = %g, %s", field->path,
             k >= 3 ? field_value(&setting, field) : value, cause.message);
        return suggest(error, "%s", cause.remedy);
    }
    return true;
}

static bool check_options(diagram_request *r, kerato_error *error) {
    static const char *const NEEDS[][2] = {
        {"across", "vary"}, {"runs", "vary"}, {"dwell", "vary"}, {"slices", "across"}};
    for (size_t k = 0; k < G_N_ELEMENTS(NEEDS); k++)
        if (json_object_get(r->given, NEEDS[k][0]) && !json_object_get(r->given, NEEDS[k][1]))
            return fail(error, KERATO_INVALID, "%s needs %s", NEEDS[k][0], NEEDS[k][1]);
    if (r->runs == 1)
        return fail(error, KERATO_INVALID, "runs must be 0, or at least 2");
    if (is_given(&r->across) && g_str_equal(r->vary.field.path, r->across.field.path))
        return fail(error, KERATO_INVALID, "vary and across must name two different fields");
    return find_field(r->spec, &r->vary, error) && find_field(r->spec, &r->across, error) &&
           check_ranges(r, error);
}

/* NULL for a folder of several files. Free it. */
static char *file_at(const char *path) {
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder)
        return g_strdup(g_str_equal(path, "-") ? "/dev/stdin" : path);
    g_autofree char *only = NULL;
    for (const char *name = NULL; (name = g_dir_read_name(folder));) {
        if (*name == '.')
            continue;
        if (only)
            return NULL;
        only = g_build_filename(path, name, NULL);
    }
    return g_steal_pointer(&only);
}

bool read_diagram_spec(diagram_request *request, const char *path, kerato_error *error) {
    g_autofree char *file = file_at(path);
    if (!file)
        return fail(error, KERATO_INVALID, "%s is a folder; name a spec, such as a run's spec.json", path);
    size_t size = 0;
    g_autofree char *text = read_file(file, &size, error);
    if (!text)
        return false;
    request->spec = kerato_spec_parse(text, size);
    return read_setting(request->spec, &request->setting, error) && check_options(request, error) &&
           dense_load(error);
}

int count_parts(const diagram_request *r) {
    return 1 + (is_given(&r->vary) ? MAX(2 * r->runs - 1, 0) : 0) + (is_given(&r->across) ? r->slices : 0);
}

double diagram_seconds(const diagram_request *r) {
    const double BRANCH_SECONDS = 4, SECONDS_PER_TIME = 0.02;
    double fineness = pow(0.08 / r->setting.spacing, 3);
    if (!is_given(&r->vary))
        return fineness;
    return fineness * (BRANCH_SECONDS * (1 + (is_given(&r->across) ? r->slices : 0)) +
                       2 * r->runs * r->dwell * SECONDS_PER_TIME);
}

#include "study/fit/parameters.h"

#include "core/base/text.h"
#include "core/spec/initial.h"
#include "core/spec/resolution.h"
#include "core/spec/schema.h"
#include "study/charts/titles.h"

#include <pthread.h>

/* Of FIELD_SIZE, which is no field of a spec. */
static const double USUAL_SIZE = 30;
static const interval SIZE_BOUNDS = {16, 100}, ALLOWED_SIZES = {1, 2000};

/* Those that are usually varied come first. */
static const char *names[MOST_FIT_FIELDS + 1] = {"size", "model.sigma0", "model.e"};
static int name_count = 3;

static void add_fields_of(const char *group) {
    const char *member = NULL;
    json_t *schema = NULL;
    json_object_foreach (json_object_get(job_field(group), "properties"), member, schema) {
        g_autofree char *path = g_strconcat(group, ".", member, NULL);
        if (!json_object_get(schema, "x-fit") || word_index(path, names) >= 0)
            continue;
        g_assert(name_count < MOST_FIT_FIELDS);
        names[name_count++] = g_steal_pointer(&path);
    }
}

static void find_fields(void) {
    add_fields_of("model");
    add_fields_of("substrate");
}

const char *const *fit_field_names(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_fields);
    return names;
}

int fit_field_count(void) {
    fit_field_names();
    return name_count;
}

/* The user's `laws` with the sheet's `mu`, or NULL; and their parameters' usual values. */
static json_t *own_laws_spec;
static fit_values own_values;

static const char PARAMETER[] = "parameters.";

bool is_own_parameter(int field) {
    return g_str_has_prefix(fit_field_names()[field], PARAMETER);
}

int fit_field_named(const char *name) {
    int field = word_index(name, fit_field_names());
    if (field >= 0 || !g_str_has_prefix(name, PARAMETER) || name_count == MOST_FIT_FIELDS)
        return field;
    own_values.of[name_count] = NAN;
    names[name_count] = g_strdup(name);
    return name_count++;
}

void fit_set_law(const char *name, const char *text) {
    if (!own_laws_spec)
        own_laws_spec = json_pack("{s{}}", "laws");
    json_object_set_new(json_object_get(own_laws_spec, "laws"), name, json_string(text));
}

void fit_set_usual(int field, double value) {
    own_values.of[field] = value;
}

void fit_take_laws(const json_t *filled) {
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(filled, "laws"), name, value)
        if (json_is_string(value) && !json_object_get(json_object_get(own_laws_spec, "laws"), name))
            fit_set_law(name, json_string_value(value));
    json_object_foreach (json_object_get(filled, "parameters"), name, value) {
        g_autofree char *path = g_strconcat(PARAMETER, name, NULL);
        if (fit_field_named(path) >= 0)
            fit_set_usual(fit_field_named(path), json_number_value(value));
    }
    if (own_laws_spec)
        json_object_set(own_laws_spec, "mu", json_object_get(json_object_get(filled, "substrate"), "mu"));
}

static const json_t *schema_of(int field) {
    g_assert(field != FIELD_SIZE);
    return is_own_parameter(field) ? json_object_get(job_field("parameters"), "additionalProperties")
                                   : job_field(fit_field_names()[field]);
}

fit_values usual_values(void) {
    fit_values values = {{[FIELD_SIZE] = USUAL_SIZE}};
    for (int field = FIELD_SIZE + 1; field < fit_field_count(); field++)
        values.of[field] = is_own_parameter(field)
                               ? own_values.of[field]
                               : number_at(json_object_get(schema_of(field), "x-fit"), "usual");
    return values;
}

interval usual_bounds(int field) {
    if (field == FIELD_SIZE)
        return SIZE_BOUNDS;
    const json_t *fit = json_object_get(schema_of(field), "x-fit");
    return (interval){number_at(fit, "from"), number_at(fit, "to")};
}

interval allowed_values(int field) {
    if (field == FIELD_SIZE)
        return ALLOWED_SIZES;
    return (interval){number_at(schema_of(field), "minimum"), number_at(schema_of(field), "maximum")};
}

/* The group and the member, as "model" and "e". */
static GStrv steps_to(int field) {
    return g_strsplit(fit_field_names()[field], ".", 2);
}

fit_values values_in_spec(const json_t *filled) {
    g_autoptr(json_t) spec = with_implied(job_schema(), filled);
    g_auto(outline) shape = {0};
    initial_outline(json_object_get(spec, "cell"), DEFAULT_SPACING, &shape);
    fit_values values = {{[FIELD_SIZE] = outline_measure(&shape).area}};
    for (int field = FIELD_SIZE + 1; field < fit_field_count(); field++) {
        g_auto(GStrv) steps = steps_to(field);
        values.of[field] = number_at(json_object_get(spec, steps[0]), steps[1]);
    }
    return values;
}

json_t *values_as_spec(const fit_values *values) {
    json_t *spec = json_pack("{s{} s{}}", "model", "substrate");
    for (int field = FIELD_SIZE + 1; field < fit_field_count(); field++) {
        g_auto(GStrv) steps = steps_to(field);
        if (!json_object_get(spec, steps[0]))
            json_object_set_new(spec, steps[0], json_object());
        json_object_set_new(json_object_get(spec, steps[0]), steps[1], json_real(values->of[field]));
    }
    if (own_laws_spec) { /* copied, since threads count no references together */
        json_object_set_new(spec, "laws", json_deep_copy(json_object_get(own_laws_spec, "laws")));
        json_object_set_new(json_object_get(spec, "substrate"), "mu",
                            json_deep_copy(json_object_get(own_laws_spec, "mu")));
    }
    return spec;
}

char *fit_field_title(int field) {
    return field == FIELD_SIZE ? g_strdup("Size") : field_title(fit_field_names()[field]);
}

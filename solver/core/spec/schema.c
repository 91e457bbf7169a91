#include "core/spec/schema.h"

#include "core/base/embedded.h"
#include "core/base/text.h"
#include "core/spec/unknown_fields.h"

#include <pthread.h>

extern const embedded_file schema_files[];

static json_t *parsed_schema;

/* `reference` is of the form "#/properties/cell". */
static json_t *follow_reference(const char *reference) {
    g_auto(GStrv) steps = g_strsplit(reference + strlen("#/"), "/", -1);
    json_t *found = parsed_schema;
    for (char **step = steps; *step; step++)
        found = json_object_get(found, *step);
    g_assert(found);
    return found;
}

static void resolve_references(json_t *schema) {
    for (void *at = json_object_iter(schema); at; at = json_object_iter_next(schema, at)) {
        const char *reference = string_at(json_object_iter_value(at), "$ref");
        if (reference)
            json_object_iter_set_new(schema, at, json_deep_copy(follow_reference(reference)));
        else
            resolve_references(json_object_iter_value(at));
    }
}

static void parse_schema(void) {
    parsed_schema = json_parse(embedded_text(schema_files, "job.schema.json"));
    resolve_references(parsed_schema);
}

const json_t *job_schema(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, parse_schema);
    return parsed_schema;
}

static char *printed_schema;

static void print_schema(void) {
    printed_schema = json_pretty(job_schema());
}

const char *job_schema_text(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, print_schema);
    return printed_schema;
}

const json_t *job_field(const char *path) {
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    const json_t *schema = job_schema();
    for (char **step = steps; *step; step++)
        schema = json_object_get(json_object_get(schema, "properties"), *step);
    return schema;
}

static bool lists(const json_t *words, const char *word) {
    for (size_t k = 0; k < json_array_size(words); k++)
        if (g_strcmp0(json_string_value(json_array_get(words, k)), word) == 0)
            return true;
    return false;
}

static bool allows(const json_t *schema, const char *type) {
    return g_strcmp0(string_at(schema, "type"), type) == 0 || lists(json_object_get(schema, "type"), type);
}

static double limit(const json_t *schema, const char *keyword, double otherwise) {
    return json_object_get(schema, keyword) ? number_at(schema, keyword) : otherwise;
}

static char *list_of(const json_t *array) {
    g_autofree const char **words = g_new0(const char *, json_array_size(array) + 1);
    for (size_t k = 0; k < json_array_size(array); k++)
        words[k] = json_string_value(json_array_get(array, k));
    return list_words(words);
}

static char *what_is_allowed(const json_t *schema) {
    if (json_object_get(schema, "enum"))
        return list_of(json_object_get(schema, "enum"));
    if (allows(schema, "boolean"))
        return g_strdup("true or false");
    if (allows(schema, "object"))
        return g_strdup("an object");
    if (allows(schema, "string"))
        return g_strdup_printf("text of %g to %g characters", limit(schema, "minLength", 0),
                               number_at(schema, "maxLength"));
    if (allows(schema, "array")) {
        double least = limit(schema, "minItems", 0), most = number_at(schema, "maxItems");
        return least == most ? g_strdup_printf("a list of %g numbers", most)
                             : g_strdup_printf("a list of %g to %g items", least, most);
    }
    const char *kind = allows(schema, "integer") ? "a whole number" : "a number";
    double most = number_at(schema, "maximum");
    if (json_object_get(schema, "exclusiveMinimum"))
        return g_strdup_printf("%s above %g and at most %g", kind, number_at(schema, "exclusiveMinimum"),
                               most);
    double least = number_at(schema, "minimum");
    return least == most ? g_strdup_printf("%g", most)
                         : g_strdup_printf("%s from %g to %g", kind, least, most);
}

static bool within(double value, const json_t *schema, const char *low, const char *high) {
    return value >= limit(schema, low, -INFINITY) && value <= limit(schema, high, INFINITY);
}

/* Looks at the value itself, not at its members. */
static bool fits(const json_t *schema, const json_t *value) {
    if (json_is_object(value))
        return allows(schema, "object");
    if (json_is_array(value))
        return allows(schema, "array") &&
               within((double)json_array_size(value), schema, "minItems", "maxItems");
    if (json_is_string(value)) {
        const json_t *choices = json_object_get(schema, "enum");
        return allows(schema, "string") && (!choices || lists(choices, json_string_value(value))) &&
               within((double)g_utf8_strlen(json_string_value(value), -1), schema, "minLength", "maxLength");
    }
    if (json_is_number(value)) {
        double number = json_number_value(value);
        return (allows(schema, "number") || (allows(schema, "integer") && number == floor(number))) &&
               within(number, schema, "minimum", "maximum") &&
               number > limit(schema, "exclusiveMinimum", -INFINITY);
    }
    return allows(schema, json_is_null(value) ? "null" : "boolean");
}

typedef struct {
    GString *pointer; /* to the value at hand */
    faults *list;
    list_cache *cache; /* or NULL */
} filling;

static json_t *fill(const json_t *schema, const json_t *value, const filling *f);

/* The kind that an object has or defaults to. NULL if it has no kinds, or names one that does not exist. */
static const char *kind_of(const json_t *schema, const json_t *value) {
    const char *selector = string_at(schema, "x-selector");
    if (!selector)
        return NULL;
    const json_t *field = json_object_get(json_object_get(schema, "properties"), selector);
    const json_t *given = json_object_get(value, selector);
    if (!given)
        return string_at(field, "default");
    return fits(field, given) ? json_string_value(given) : NULL;
}

static json_t *fill_object(const json_t *schema, const json_t *value, const filling *f) {
    json_t *properties = json_object_get(schema, "properties"), *filled = json_object(), *field = NULL;
    const char *kind = kind_of(schema, value), *key = NULL;
    GString *pointer = f->pointer;
    faults *list = f->list;
    size_t length = pointer->len;
    bool partial = json_is_true(json_object_get(schema, "x-partial"));
    json_object_foreach (properties, key, field) {
        const json_t *given = json_object_get(value, key), *when = json_object_get(field, "x-when");
        const json_t *chosen = given || partial ? given : json_object_get(field, "default");
        pointer_append(pointer, key);
        if (when && kind && !lists(when, kind)) {
            g_autofree char *kinds = list_of(when);
            if (given)
                fault_at(list, pointer->str, "belongs to the %s %s, but this one is %s",
                         string_at(schema, "x-selector"), kinds, kind);
        } else if (chosen) {
            json_object_set_new(filled, key, fill(field, chosen, f));
        } else if (lists(json_object_get(schema, "required"), key)) {
            g_autofree char *allowed = what_is_allowed(field);
            fault_at(list, pointer->str, "is missing; it must be %s", allowed);
        }
        g_string_truncate(pointer, length);
    }
    json_object_foreach ((json_t *)value, key, field) {
        pointer_append(pointer, key);
        if (!json_object_get(properties, key) && list->len <= MAX_FAULTS)
            report_unknown_field(schema, key, pointer->str, list);
        g_string_truncate(pointer, length);
    }
    return filled;
}

/* An object whose members the user names, and which are all numbers. */
static json_t *fill_numbers(const json_t *schema, const json_t *value, const filling *f) {
    json_t *filled = json_object(), *member = NULL;
    const char *key = NULL;
    size_t length = f->pointer->len;
    json_object_foreach ((json_t *)value, key, member) {
        pointer_append(f->pointer, key);
        if (!json_is_null(member)) /* which takes away one of the preset's */
            json_object_set_new(filled, key, fill(schema, member, f));
        g_string_truncate(f->pointer, length);
    }
    return filled;
}

static json_t *fill_array(const json_t *schema, const json_t *value, const filling *f) {
    json_t *known = list_cache_find(f->cache, value, schema);
    if (known)
        return json_incref(known);
    json_t *filled = json_array();
    size_t length = f->pointer->len;
    guint earlier_faults = f->list->len;
    for (size_t k = 0; k < json_array_size(value); k++) {
        append_digits(g_string_append_c(f->pointer, '/'), (gint64)k, 1);
        json_array_append_new(filled, fill(json_object_get(schema, "items"), json_array_get(value, k), f));
        g_string_truncate(f->pointer, length);
    }
    if (f->list->len == earlier_faults && earlier_faults < MAX_FAULTS)
        list_cache_keep(f->cache, value, schema, filled);
    return filled;
}

/* For a value that only has the wrong form. */
static const char *advice_for(const json_t *schema, const json_t *value) {
    if (!json_is_string(value) || allows(schema, "string"))
        return "";
    g_autofree char *text = g_ascii_strdown(json_string_value(value), -1);
    g_autoptr(json_t) meant = json_parse(text);
    if (meant && fits(schema, meant))
        return ". In quotes it is text: leave them out";
    g_autoptr(json_t) with_point = json_parse(g_strdelimit(text, ",", '.'));
    if (json_is_number(with_point) && !meant && allows(schema, "number"))
        return ". Write it with a decimal point, and without quotes";
    if (allows(schema, "number") && g_ascii_isdigit(*text) && json_object_get(schema, "x-unit") && !meant)
        return ". Leave out the unit: the spec is in model units, which `units` relates to yours";
    return "";
}

static json_t *fill(const json_t *schema, const json_t *value, const filling *f) {
    if (!fits(schema, value)) {
        g_autofree char *quote = quote_value(value), *allowed = what_is_allowed(schema);
        fault_at(f->list, f->pointer->str, "is %s; it must be %s%s%s", quote, allowed,
                 allows(schema, "null") ? ", or null" : "", advice_for(schema, value));
        value = json_object_get(schema, "default");
    }
    const json_t *members = json_object_get(schema, "additionalProperties");
    if (json_is_object(value) && json_object_get(members, "maximum"))
        return fill_numbers(members, value, f);
    if (json_is_object(value)) /* one without properties takes any, and a rule checks them */
        return json_object_get(schema, "properties") ? fill_object(schema, value, f) : json_deep_copy(value);
    if (json_is_array(value))
        return fill_array(schema, value, f);
    return value ? json_deep_copy(value) : json_null();
}

json_t *schema_fill_at(const json_t *schema, const json_t *value, const char *at, faults *list) {
    g_autoptr(GString) pointer = g_string_new(at);
    return fill(schema, value, &(filling){pointer, list, NULL});
}

json_t *schema_fill_cached(const json_t *schema, const json_t *value, list_cache *cache, faults *list) {
    g_autoptr(GString) pointer = g_string_new(NULL);
    return fill(schema, value, &(filling){pointer, list, cache});
}

static json_t *list_with_implied(const json_t *items, const json_t *list) {
    json_t *whole = json_array();
    for (size_t k = 0; k < json_array_size(list); k++)
        json_array_append_new(whole, with_implied(items, json_array_get(list, k)));
    return whole;
}

json_t *with_implied(const json_t *schema, const json_t *filled) {
    const json_t *items = json_object_get(schema, "items");
    if (json_is_array(filled) && json_object_get(items, "properties"))
        return list_with_implied(items, filled);
    if (!json_is_object(filled) || json_is_true(json_object_get(schema, "x-partial")))
        return json_incref((json_t *)filled);
    json_t *whole = json_copy((json_t *)filled), *field = NULL;
    const char *kind = kind_of(schema, filled), *key = NULL;
    json_object_foreach (json_object_get(schema, "properties"), key, field) {
        const json_t *given = json_object_get(filled, key), *when = json_object_get(field, "x-when");
        const json_t *implied = !when || lists(when, kind) ? json_object_get(field, "x-implied") : NULL;
        g_autoptr(json_t) own = given ? NULL : json_deep_copy(implied); // all threads share the schema
        if (given || own)
            json_object_set_new(whole, key, with_implied(field, given ? given : own));
    }
    return whole;
}

json_t *copy_objects(const json_t *value) {
    if (!json_is_object(value))
        return json_incref((json_t *)value);
    json_t *copy = json_object(), *member = NULL;
    const char *key = NULL;
    json_object_foreach ((json_t *)value, key, member)
        json_object_set_new(copy, key, copy_objects(member));
    return copy;
}

json_t *schema_merge(const json_t *schema, const json_t *base, const json_t *value) {
    const char *selector = string_at(schema, "x-selector"), *key = NULL;
    if (!json_is_object(base) || !json_is_object(value) || (selector && json_object_get(value, selector)))
        return copy_objects(value);
    json_t *merged = copy_objects(base), *member = NULL;
    json_object_foreach ((json_t *)value, key, member) {
        const json_t *field = json_object_get(json_object_get(schema, "properties"), key);
        json_object_set_new(merged, key, schema_merge(field, json_object_get(base, key), member));
    }
    return merged;
}

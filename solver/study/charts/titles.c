#include "study/charts/titles.h"

#include "core/base/text.h"
#include "core/spec/schema.h"

/* The titles of these objects' members are clear alone. */
static const char *const GROUPS[] = {"model", "numerics", "time", "output", "substrate", NULL};

static void append_title(GString *out, const char *title) {
    if (out->len == 0)
        g_string_append(out, title);
    else
        g_string_append_printf(out, " %c%s", g_ascii_tolower(*title), title + 1);
}

/* An item of a list of objects has its number, from 0 as in its path, and one of a pair its axis. */
static void append_index(GString *out, const json_t *list, long index) {
    static const char *const STRESSES[] = {" Sxx", " Sxy", " Syy"};
    if (number_at(list, "maxItems") == 3 && index < 3) {
        g_string_append(out, STRESSES[index]);
    } else if (number_at(list, "maxItems") != 2) {
        if (g_str_has_suffix(out->str, "s"))
            g_string_truncate(out, out->len - 1);
        g_string_append_printf(out, " %ld", index);
    } else if (g_str_has_suffix(out->str, "range")) {
        g_string_append(out, index == 0 ? " start" : " end");
    } else {
        g_string_append(out, index == 0 ? " x" : " y");
    }
}

/* Also finds the unit of the field, or else of the nearest one around it; NULL for none. */
static char *describe_field(const char *path, const char **unit) {
    *unit = NULL;
    g_auto(GStrv) steps = g_strsplit_set(path, ".[]/", -1);
    g_autoptr(GString) title = g_string_new(NULL);
    const json_t *schema = job_schema();
    for (char **step = steps; *step; step++) {
        const json_t *member = json_object_get(json_object_get(schema, "properties"), *step);
        long index = 0;
        if (member && step[1] && g_str_equal(*step, "set")) { /* a protocol's keys are paths again */
            schema = job_schema();
        } else if (string_at(member, "title")) {
            if (!step[1] || word_index(*step, GROUPS) < 0)
                append_title(title, string_at(member, "title"));
            schema = member;
        } else if (step > steps && g_str_equal(step[-1], "parameters")) {
            g_string_truncate(title, title->len - MIN(title->len, strlen("s")));
            g_string_append_printf(title, " %s", *step);
        } else if (json_object_get(schema, "items") && parse_integer(*step, 0, G_MAXINT, &index)) {
            append_index(title, schema, index);
            schema = json_object_get(schema, "items");
        } else if (**step) {
            *unit = NULL;
            return g_strdup(path);
        }
        if (string_at(schema, "x-unit"))
            *unit = string_at(schema, "x-unit");
    }
    if (g_strcmp0(string_at(schema, "x-unit"), "degree") == 0)
        g_string_append(title, " (°)");
    return g_strdup(title->len > 0 ? title->str : path);
}

char *field_title(const char *path) {
    const char *unit = NULL;
    return describe_field(path, &unit);
}

bool is_in_model_units(const char *path) {
    const char *unit = NULL;
    g_free(describe_field(path, &unit));
    return unit && (strstr(unit, "length") || strstr(unit, "time") || strstr(unit, "stress"));
}

char *short_field_title(const char *path) {
    g_autofree char *title = field_title(path);
    const char *space = strrchr(title, ' ');
    bool has_symbol = g_str_has_prefix(path, "model") && space && g_utf8_strlen(space + 1, -1) <= 2;
    return g_strdup(has_symbol ? space + 1 : title);
}

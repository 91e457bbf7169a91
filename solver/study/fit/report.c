#include "study/fit/report.h"

#include "study/csv.h"
#include "study/fit/verdict.h"

typedef struct {
    double value;
    int row;
} ranked;

static int by_value(const void *a, const void *b) {
    const ranked *one = a, *other = b;
    if (one->value == other->value)
        return one->row - other->row;
    return one->value > other->value ? 1 : -1;
}

static double median_of(const json_t *cells, const char *name) {
    size_t count = json_array_size(cells);
    g_autofree ranked *all = g_new0(ranked, count);
    for (size_t k = 0; k < count; k++)
        all[k].value = number_at(json_array_get(cells, k), name);
    qsort(all, count, sizeof *all, by_value);
    return (all[(count - 1) / 2].value + all[count / 2].value) / 2;
}

static int count_verdicts(const json_t *cells, int verdict) {
    int count = 0;
    for (size_t k = 0; k < json_array_size(cells); k++)
        count += g_str_equal(string_at(json_array_get(cells, k), "verdict"), VERDICT_NAMES[verdict]);
    return count;
}

/* The row with the median aspect ratio, among those with the best verdict that any has. */
static int typical_row(const json_t *cells) {
    int verdict = 0;
    while (count_verdicts(cells, verdict) == 0)
        verdict++;
    g_autofree ranked *all = g_new0(ranked, json_array_size(cells));
    size_t count = 0;
    for (size_t k = 0; k < json_array_size(cells); k++) {
        const json_t *cell = json_array_get(cells, k);
        if (g_str_equal(string_at(cell, "verdict"), VERDICT_NAMES[verdict]))
            all[count++] = (ranked){number_at(json_object_get(cell, "measures"), "aspect_ratio"), (int)k + 1};
    }
    qsort(all, count, sizeof *all, by_value);
    return all[(count - 1) / 2].row;
}

static json_t *count_caveats(const json_t *cells) {
    json_t *counts = json_object();
    for (int caveat = 0; caveat < CAVEATS; caveat++) {
        int count = 0;
        for (size_t k = 0; k < json_array_size(cells); k++)
            count += has_caveat(json_array_get(cells, k), caveat);
        json_object_set_new(counts, CAVEAT_NAMES[caveat], json_integer(count));
    }
    return counts;
}

json_t *fit_report(const fit_options *options, json_t *cells, const specimens *all) {
    g_assert(json_array_size(cells) > 0);
    for (guint k = 0; k < all->cells->len; k++)
        if (g_array_index(all->cells, specimen, k).group)
            json_object_set_new(json_array_get(cells, k), "group",
                                json_string(g_array_index(all->cells, specimen, k).group));
    json_t *fields = json_array(), *held = json_object(), *verdicts = json_object();
    for (int field = 0; field < fit_field_count(); field++)
        json_object_set_new(held, fit_field_names()[field], json_real(options->held.of[field]));
    for (int axis = 0; axis < options->varied_count; axis++) {
        const char *name = fit_field_names()[options->varied[axis]];
        g_autofree char *title = fit_field_title(options->varied[axis]);
        json_array_append_new(fields, json_pack("{ss ss sf sf}", "field", name, "title", title, "from",
                                                options->bounds[axis].from, "to", options->bounds[axis].to));
        if (options->varied[axis] == FIELD_SIZE)
            json_object_set_new(json_array_get(fields, (size_t)axis), "caveat", json_string(SIZE_CAVEAT));
        json_object_del(held, name);
    }
    for (int verdict = 0; verdict < VERDICTS; verdict++)
        json_object_set_new(verdicts, VERDICT_NAMES[verdict], json_integer(count_verdicts(cells, verdict)));
    int typical = typical_row(cells);
    json_t *report = json_pack("{si ss so so so}", "format", FIT_FORMAT, "kerato", KERATO_VERSION, "overlap",
                               json_rounded(median_of(cells, "overlap"), 5), "ellipse_overlap",
                               json_rounded(median_of(cells, "ellipse_overlap"), 5), "verdicts", verdicts);
    json_object_update_new(report,
                           json_pack("{so ss sf so so sO sO}", "caveats", count_caveats(cells), "compare",
                                     COMPARE_NAMES[options->compare], "margin", options->margin, "fields",
                                     fields, "held", held, "notes", all->notes, "read", all->read));
    json_object_update_new(report,
                           json_pack("{si sO sO}", "typical", typical, "spec",
                                     json_object_get(json_array_get(cells, (size_t)typical - 1), "spec"),
                                     "cells", cells));
    return report;
}

/* Writes the column's `title` if `names` is set, and else its value. */
static void put_column(GString *out, bool names, const char *title, const json_t *value) {
    if (names)
        csv_text(out, title);
    else if (json_is_boolean(value))
        csv_text(out, json_is_true(value) ? "true" : "false");
    else if (json_is_number(value))
        csv_number(out, json_number_value(value));
    else
        csv_text(out, json_string_value(value));
}

static void put_members(GString *out, bool names, const json_t *object, const char *const *members) {
    for (; *members; members++)
        put_column(out, names, *members, json_object_get(object, *members));
}

/* Its items with spaces between. */
static void put_list(GString *out, bool names, const json_t *cell, const char *member) {
    const json_t *list = json_object_get(cell, member);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t k = 0; k < json_array_size(list); k++)
        g_string_append_printf(text, "%s%s", k > 0 ? " " : "", json_string_value(json_array_get(list, k)));
    csv_text(out, names ? member : text->str);
}

static void put_row(GString *out, bool names, const json_t *cell) {
    static const char *const PARTS[][2] = {
        {"value", ""}, {"low", "_low"}, {"high", "_high"}, {"fixed", "_fixed"}};
    put_members(out, names, cell,
                (const char *const[]){"file", "cell", "name", "frames", "verdict", "overlap",
                                      "ellipse_overlap", "coverage", NULL});
    const char *field = NULL;
    json_t *parameter = NULL;
    json_object_foreach (json_object_get(cell, "parameters"), field, parameter)
        for (size_t k = 0; k < G_N_ELEMENTS(PARTS); k++) {
            g_autofree char *title = g_strconcat(field, PARTS[k][1], NULL);
            put_column(out, names, title, json_object_get(parameter, PARTS[k][0]));
        }
    put_members(out, names, json_object_get(cell, "measures"),
                (const char *const[]){"area", "length", "width", "aspect_ratio", NULL});
    put_members(out, names, cell, (const char *const[]){"heading", "pixel_size", "model_speed", NULL});
    static const char *const SCALED[][2] = {
        {"area", "area_um2"}, {"length", "length_um"}, {"width", "width_um"}};
    for (size_t k = 0; k < G_N_ELEMENTS(SCALED); k++) {
        double factor = pow(number_or(cell, "pixel_size", NAN), k == 0 ? 2 : 1);
        g_autoptr(json_t) value =
            json_rounded(factor * number_at(json_object_get(cell, "measures"), SCALED[k][0]), 4);
        put_column(out, names, SCALED[k][1], value);
    }
    put_column(out, names, "speed_um_per_s", json_object_get(cell, "speed"));
    put_members(out, names, json_object_get(cell, "units"),
                (const char *const[]){"micrometres", "seconds", NULL});
    put_list(out, names, cell, "warnings");
    put_list(out, names, cell, "caveats");
    if (json_object_get(cell, "group"))
        put_column(out, names, "group", json_object_get(cell, "group"));
    g_string_append_c(out, '\n');
}

GString *fit_csv(const json_t *report) {
    const json_t *cells = json_object_get(report, "cells");
    GString *out = g_string_new("row");
    put_row(out, true, json_array_get(cells, 0));
    for (size_t k = 0; k < json_array_size(cells); k++) {
        g_string_append_printf(out, "%zu", k + 1);
        put_row(out, false, json_array_get(cells, k));
    }
    return out;
}

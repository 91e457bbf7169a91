#include "study/diagram/folder.h"

#include "core/steady/report.h"
#include "io/system/files.h"
#include "study/charts/figures.h"
#include "study/csv.h"
#include "study/workplace.h"

#include <errno.h>

const char *const DIAGRAM_OUTPUTS[] = {
    "steady.json", "states",      "slices",      "states.csv",  "points.csv",  "runs.csv",
    "borders.csv", "diagram.png", "diagram.svg", "diagram.pdf", "borders.png", "borders.svg",
    "borders.pdf", "state.png",   "state.svg",   "state.pdf",   "status.json", NULL};

/* An eigenvalue takes two columns. */
static GString *table_of(const json_t *rows, const char *columns) {
    g_auto(GStrv) names = g_strsplit(columns, " ", -1);
    GString *out = g_string_new("row");
    for (char **name = names; *name; name++)
        if (json_is_array(json_object_get(json_array_get(rows, 0), *name)))
            g_string_append_printf(out, ",%s_real,%s_imaginary", *name, *name);
        else
            csv_text(out, *name);
    for (size_t k = 0; k < json_array_size(rows); k++) {
        g_string_append_printf(out, "\n%zu", k);
        for (char **name = names; *name; name++) {
            const json_t *value = json_object_get(json_array_get(rows, k), *name);
            for (size_t part = 0; part < MAX(json_array_size(value), 1); part++)
                csv_value(out, json_is_array(value) ? json_array_get(value, part) : value);
        }
    }
    return g_string_append_c(out, '\n');
}

static json_t *points_of_slices(const json_t *slices) {
    json_t *rows = json_array();
    for (size_t k = 0; k < json_array_size(slices); k++) {
        const json_t *slice = json_array_get(slices, k), *points = json_object_get(slice, "points");
        for (size_t own = 0; own < json_array_size(points); own++) {
            json_t *row = json_copy(json_array_get(points, own));
            json_object_set(row, "across", json_object_get(slice, "value"));
            json_array_append_new(rows, row);
        }
    }
    return rows;
}

static bool write_tables(const char *folder, const json_t *report, kerato_error *error) {
    g_autoptr(json_t) borders = points_of_slices(json_object_get(report, "slices"));
    const struct {
        const char *name, *columns, *needs;
        const json_t *rows;
    } tables[] = {
        {"states.csv", "value speed area length width stable even odd markers", "states",
         json_object_get(report, "states")},
        {"points.csv", "kind symmetry value speed period unstable text", "vary",
         json_object_get(report, "points")},
        {"runs.csv", "direction value regime speed period", "vary", json_object_get(report, "runs")},
        {"borders.csv", "across kind symmetry value speed period unstable", "across", borders}};
    for (size_t k = 0; k < G_N_ELEMENTS(tables); k++)
        if (json_object_get(report, tables[k].needs) &&
            !publish_in(folder, tables[k].name, table_of(tables[k].rows, tables[k].columns), error))
            return false;
    return true;
}

static bool write_specs(const char *folder, const json_t *states, const GArray *branch, kerato_error *error) {
    g_autofree char *own = g_build_filename(folder, "states", NULL);
    if (g_mkdir_with_parents(own, 0777) != 0)
        return fail(error, KERATO_IO, "cannot make %s: %s", own, g_strerror(errno));
    for (guint k = 0; k < branch->len; k++) {
        g_autofree char *name = g_strdup_printf("states/%u.json", k),
                        *path = g_build_filename(folder, name, NULL);
        g_autoptr(json_t) spec = spec_of_shape(&g_array_index(branch, branch_state, k).state.shape);
        g_autofree char *text = json_pretty(spec);
        json_object_set_new(json_array_get(states, k), "spec", json_string(name));
        if (!publish_file(path, text, strlen(text), VISIBLE, error))
            return false;
    }
    return true;
}

bool write_diagram(const char *folder, json_t *report, const GArray *branch, kerato_error *error) {
    return write_specs(folder, json_object_get(report, "states"), branch, error) &&
           write_tables(folder, report, error) && publish_figures(folder, "steady.json", report, error) &&
           publish_json_in(folder, "steady.json", report, error);
}

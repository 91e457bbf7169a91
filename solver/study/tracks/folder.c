#include "study/tracks/folder.h"

#include "core/base/decimal.h"
#include "core/base/text.h"
#include "study/charts/figures.h"
#include "study/csv.h"
#include "study/workplace.h"

const char *const TRACK_OUTPUTS[] = {
    "tracks.json",     "tracks.csv", "cells.csv",           "cell_lags.csv",    "groups.csv",
    "differences.csv", "msd.csv",    "autocorrelation.csv", "directedness.csv", "origin.png",
    "rose.png",        "msd.png",    "measures.png",        "status.json",      NULL};

/* For a table whose rows were written with a comma before every cell. */
static GString *without_first_commas(GString *rows) {
    gsize kept = 0;
    bool is_quoted = false, begins_row = true;
    for (gsize k = 0; k < rows->len; k++) {
        char letter = rows->str[k];
        if (!begins_row)
            rows->str[kept++] = letter;
        is_quoted ^= letter == '"';
        begins_row = letter == '\n' && !is_quoted;
    }
    return g_string_truncate(rows, kept);
}

/* A null is an empty cell. */
static void put_member(GString *out, const json_t *value) {
    if (json_is_null(value) || !value)
        csv_text(out, NULL);
    else
        csv_value(out, value);
}

static GString *curve_csv(const json_t *report, const char *name, const char *const *columns) {
    GString *out = g_string_new(",group");
    for (const char *const *column = columns; *column; column++)
        csv_text(out, *column);
    const json_t *groups = json_object_get(report, "groups");
    for (size_t k = 0; k < json_array_size(groups); k++) {
        const json_t *group = json_array_get(groups, k),
                     *curve = json_object_get(json_object_get(group, "curves"), name);
        for (size_t row = 0; row < json_array_size(json_object_get(curve, *columns)); row++) {
            csv_text(g_string_append_c(out, '\n'), string_at(group, "name"));
            for (const char *const *column = columns; *column; column++)
                put_member(out, json_array_get(json_object_get(curve, *column), row));
        }
    }
    return without_first_commas(g_string_append_c(out, '\n'));
}

static GString *differences_csv(const json_t *report) {
    GString *out = g_string_new(",group,control,measure,difference,low,high,paired\n");
    const json_t *rows = json_object_get(report, "differences");
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const char *name = NULL;
        json_t *value = NULL;
        json_object_foreach (json_array_get(rows, k), name, value)
            put_member(out, value);
        g_string_append_c(out, '\n');
    }
    return without_first_commas(out);
}

/* Each member of the object, or with `title` their names. */
static void put_parts(GString *out, json_t *object, const char *title) {
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (object, name, value)
        if (title)
            g_string_append_printf(out, ",%s%s%s", title, g_str_equal(name, "value") ? "" : "_",
                                   g_str_equal(name, "value") ? "" : name);
        else
            put_member(out, value);
}

static void put_group(GString *out, const json_t *group, bool as_header) {
    static const char *const PLAIN_MEMBERS[] = {"name",           "simulated",  "cells",
                                                "frame_interval", "rayleigh_p", "mean_direction"};
    for (size_t k = 0; k < G_N_ELEMENTS(PLAIN_MEMBERS); k++)
        if (as_header)
            csv_text(out, k == 0 ? "group" : PLAIN_MEMBERS[k]);
        else
            put_member(out, json_object_get(group, PLAIN_MEMBERS[k]));
    for (int measure = 0; measure < PATH_MEASURES; measure++) {
        const char *name = PATH_MEASURE_NAMES[measure];
        put_parts(
            out,
            json_object_get(measure < AVERAGED_MEASURES ? json_object_get(group, "measures") : group, name),
            as_header ? name : NULL);
    }
    g_string_append_c(out, '\n');
}

static GString *groups_csv(const json_t *report) {
    const json_t *groups = json_object_get(report, "groups");
    GString *out = g_string_new(NULL);
    put_group(out, json_array_get(groups, 0), true);
    for (size_t k = 0; k < json_array_size(groups); k++)
        put_group(out, json_array_get(groups, k), false);
    return without_first_commas(out);
}

/* In the order of columns that celltrackR expects. The ids are those of cells.csv. */
static GString *points_csv(const path_groups *all) {
    const char *length = group_at(all, 0)->length_unit == IN_MICROMETRES ? "_um" : "";
    GString *out = g_string_new(NULL);
    g_string_printf(out, "id,t%s,x%s,y%s,group\n", group_at(all, 0)->time_unit == IN_SECONDS ? "_s" : "",
                    length, length);
    gint64 id = 1;
    for (guint k = 0; k < all->groups->len; k++) {
        const path_group *group = group_at(all, k);
        g_autoptr(GString) ending = g_string_new(NULL);
        csv_text(ending, group->name);
        g_string_append_c(ending, '\n');
        for (const cell_path *path = path_at(group, 0); path < path_at(group, 0) + group->paths->len;
             path++, id++)
            for (const path_point *p = points_of(group, path); p < points_of(group, path) + path->count;
                 p++) {
                append_digits(out, id, 1);
                append_significant(g_string_append_c(out, ','), p->t, 12);
                append_significant(g_string_append_c(out, ','), p->x.x, 9);
                append_significant(g_string_append_c(out, ','), p->x.y, 9);
                append_bytes(out, ending->str, ending->len);
            }
    }
    return out;
}

#define LIST(...)                                                                                            \
    (const char *const[]) {                                                                                  \
        __VA_ARGS__, NULL                                                                                    \
    }

/* tracks.json comes last, so that a folder which has it has everything. */
json_t *write_tracks(const path_groups *all, const track_options *options, const char *folder,
                     kerato_error *error) {
    cell_tables tables;
    g_autoptr(json_t) report = track_report(all, options, &tables);
    bool has_cells = publish_in(folder, "cells.csv", tables.cells, error),
         has_lags = publish_in(folder, "cell_lags.csv", tables.lags, error);
    bool ok =
        has_cells && has_lags && publish_in(folder, "tracks.csv", points_csv(all), error) &&
        publish_in(folder, "groups.csv", groups_csv(report), error) &&
        publish_in(folder, "differences.csv", differences_csv(report), error) &&
        publish_in(
            folder, "msd.csv",
            curve_csv(report, "msd", LIST("lag", "pooled", "by_cell", "low", "high", "cells", "windows")),
            error) &&
        publish_in(folder, "autocorrelation.csv",
                   curve_csv(report, "autocorrelation", LIST("lag", "mean", "low", "high", "cells")),
                   error) &&
        publish_in(folder, "directedness.csv",
                   curve_csv(report, "directedness", LIST("t", "mean", "low", "high", "cells")), error) &&
        publish_figures(folder, "tracks.json", report, error) &&
        publish_json_in(folder, "tracks.json", report, error);
    return ok ? g_steal_pointer(&report) : NULL;
}

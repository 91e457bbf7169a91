#include "study/tracks/runs.h"

#include "io/folder/layout.h"
#include "io/folder/reader.h"
#include "study/results.h"

enum { T, X, Y, AREA_OF_CELL, CELL, COLUMNS };

typedef struct {
    GArray *points;
    path_point last; /* its time is NaN before the first row */
} sampled_cell;

typedef struct {
    double length, time; /* of the model's units */
    double start, interval, to;
    int cell_count;
    bool has_cells; /* as a column */
    sampled_cell *cells;
} sampler;

static void take_row(void *context, const double *row) {
    const sampler *s = context;
    int index = s->has_cells ? (int)row[CELL] : 0;
    if (index < 0 || index >= s->cell_count || !(row[AREA_OF_CELL] > 0))
        return;
    sampled_cell *cell = &s->cells[index];
    path_point now = {s->time * row[T], {s->length * row[X], s->length * row[Y]}};
    for (;;) {
        double t = s->start + cell->points->len * s->interval;
        if (t > fmin(now.t, s->to) + 1e-7 * s->interval)
            break;
        path_point point = {t, now.t > cell->last.t
                                   ? lerp(cell->last.x, now.x, (t - cell->last.t) / (now.t - cell->last.t))
                                   : now.x};
        g_array_append_val(cell->points, point);
    }
    cell->last = now;
}

static double chosen(double option, double own) {
    return isnan(option) ? own : option;
}

typedef struct {
    const char *group, *pairing, *name; /* the last of its path, to which a cell's number is added */
    bool pooled;
    const json_t *units; /* of its sweep, or NULL */
} run_place;

static bool add_cells(sampling *how, const sampler *s, path_group like, run_place place,
                      kerato_error *error) {
    path_group *group = enter_group(how->all, like, place.pooled, error);
    bool ok = group;
    for (int k = 0; k < s->cell_count && ok; k++) {
        const GArray *points = s->cells[k].points;
        g_autofree char *name = s->has_cells
                                    ? g_strdup_printf("%s%scell %d", place.name, *place.name ? ", " : "", k)
                                    : g_strdup(*place.name ? place.name : "0");
        ok = add_path(how->all, group, name, (const path_point *)points->data, points->len, error);
    }
    return ok;
}

static bool sample_folder(sampling *how, const char *path, run_place place, kerato_error *error) {
    const track_options *o = how->options;
    g_autoptr(kerato_folder) folder = kerato_folder_open(path, error);
    if (!folder)
        return false;
    const problem_spec *problem = &folder->problem;
    g_autoptr(json_t) of_sweep = json_pack("{sO?}", "units", place.units);
    units_spec units = json_object_size(place.units) > 0 ? units_of(of_sweep) : problem->units;
    double length = chosen(o->micrometres, units.micrometres), time = chosen(o->seconds, units.seconds);
    sampler s = {length > 0 ? length : 1, time > 0 ? time : 1, .cell_count = problem->cell_count,
                 .has_cells = problem->group};
    how->interval = chosen(how->interval, s.time * problem->frame_interval);
    s.interval = how->interval;
    s.start = fmax(s.time * problem->begin, o->from);
    s.to = fmin(s.time * problem->end, o->to);
    if (s.cell_count * (s.to - s.start) / s.interval > MOST_PATH_POINTS)
        return fail_too_many_points(error);
    g_autofree sampled_cell *cells = s.cells = g_new(sampled_cell, s.cell_count);
    for (int k = 0; k < s.cell_count; k++)
        cells[k] = (sampled_cell){g_array_new(FALSE, FALSE, sizeof(path_point)), {.t = NAN}};
    g_autofree char *track = path_in(path, TABLE_NAMES[TRACK_FILE]);
    const char *const names[COLUMNS + 1] = {"t", "x", "y", "area", s.has_cells ? "cell" : NULL};
    path_group like = {(char *)place.group,
                       .length_unit = length > 0 ? IN_MICROMETRES : IN_MODEL_UNITS,
                       .time_unit = time > 0 ? IN_SECONDS : IN_MODEL_UNITS,
                       .interval = s.interval,
                       .simulated = true,
                       .pairing = (char *)place.pairing};
    bool ok = table_scan(track, names, -INFINITY, s.to / s.time + 1, take_row, &s, error) &&
              add_cells(how, &s, like, place, error);
    for (int k = 0; k < s.cell_count; k++)
        g_array_unref(cells[k].points);
    return ok;
}

bool sample_run(sampling *how, const char *folder, const char *group, bool pooled, kerato_error *error) {
    g_autofree char *summary = path_in(folder, "summary.json"),
                    *name = pooled ? g_path_get_basename(folder) : g_strdup("");
    if (!g_file_test(summary, G_FILE_TEST_EXISTS))
        say(how->all->warnings, "%s has not run to its end.", group);
    return sample_folder(how, folder, (run_place){group, NULL, name, pooled, NULL}, error);
}

/* The values of the fields that are seeds, or of the others. Free it. */
static char *describe_values(const json_t *results, int run, bool seeds) {
    GString *text = g_string_new(NULL);
    for (int field = 0; field < plan_fields(results); field++) {
        g_autofree char *value = value_text(plan_value(results, run, field));
        const char *path = plan_field(results, field);
        if (plan_field_is_seed(results, field) == seeds)
            g_string_append_printf(text, "%s%s = %s", text->len ? ", " : "",
                                   g_str_has_prefix(path, "model.") || g_str_has_prefix(path, "parameters.")
                                       ? strchr(path, '.') + 1
                                       : path,
                                   value);
    }
    if (seeds && plan_has_replicates(results))
        g_string_append_printf(text, "%d", plan_replicate(results, run));
    return g_string_free(text, FALSE);
}

bool sample_sweep(sampling *how, const json_t *results, const char *folders, const char *title,
                  kerato_error *error) {
    const json_t *jobs = json_object_get(results, "jobs");
    g_autofree char *pairing = g_strdup_printf("seed %g", number_or(results, "seed", NAN));
    g_autoptr(json_t) entered = json_object(); /* the name that each condition's group has got */
    size_t missing = 0;
    json_array_append_new(how->all->requests, request_of(results));
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        const json_t *job = json_array_get(jobs, k);
        if (g_strcmp0(string_at(job, "state"), "succeeded") != 0) {
            missing++;
            continue;
        }
        int run = (int)number_at(job, "run");
        g_autofree char *values = describe_values(results, run, false),
                        *name = describe_values(results, run, true),
                        *folder = path_in(folders, string_at(job, "id"));
        g_autofree char *group =
            g_strconcat(title, *title && *values ? ": " : "", *title || *values ? values : "all", NULL);
        const char *known = string_at(entered, group);
        if (!sample_folder(how, folder,
                           (run_place){known ? known : group, *name ? pairing : NULL, name, known,
                                       json_object_get(results, "units")},
                           error))
            return false;
        if (!known)
            json_object_set_new(entered, group,
                                json_string(group_at(how->all, how->all->groups->len - 1)->name));
    }
    if (missing > 0)
        say(how->all->warnings, "%zu of the %zu runs of %s have not succeeded, and are left out.", missing,
            json_array_size(jobs), *title ? title : "the sweep");
    return true;
}

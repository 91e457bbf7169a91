#include "study/tracks/sources.h"

#include "io/folder/layout.h"
#include "io/import/file_names.h"
#include "io/import/track_files.h"
#include "io/system/files.h"
#include "io/system/uploads.h"
#include "study/results.h"
#include "study/tracks/runs.h"

static bool holds(const char *folder, const char *name) {
    g_autofree char *path = path_in(folder, name);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static bool is_sweep(const char *path) {
    return holds(path, "results.json") && holds(path, RUNS_FOLDER);
}

static bool is_run(const char *path) {
    return holds(path, "spec.json") && holds(path, "frames.csv");
}

/* A sweep goes by its conditions alone, unless there is another. */
static bool add_sweep(sampling *how, const json_t *results, const char *folders, const char *name, int sweeps,
                      kerato_error *error) {
    return sample_sweep(how, results, folders, sweeps > 1 || plan_fields(results) == 0 ? name : "", error);
}

static bool add_listed_runs(sampling *how, const char *path, kerato_error *error) {
    g_autofree char *list_path = path_in(path, RUNS_FILE);
    g_autoptr(json_t) list = read_json(list_path, error);
    const json_t *sources = json_object_get(list, "sources");
    int sweeps = 0;
    for (size_t k = 0; k < json_array_size(sources); k++)
        sweeps += json_object_get(json_array_get(sources, k), "results") != NULL;
    how->all->order = -1; /* before the files beside it */
    for (size_t k = 0; k < json_array_size(sources); k++) {
        const json_t *source = json_array_get(sources, k), *results = json_object_get(source, "results");
        const char *name = string_at(source, "name"), *folders = string_at(list, "folders");
        g_autofree char *folder = results ? NULL : path_in(folders, string_at(source, "id"));
        if (!(results ? add_sweep(how, results, folders, name, sweeps, error)
                      : sample_run(how, folder, name, false, error)))
            return false;
    }
    return list;
}

static bool add_simulated(sampling *how, const char *path, int sweeps, kerato_error *error) {
    g_autofree char *name = name_of_path(path), *group = NULL;
    if (is_run(path))
        return group_of_path(path, &how->options->import, &group, error) &&
               sample_run(how, path, group ? group : name, group, error);
    if (!is_sweep(path))
        return !holds(path, RUNS_FILE) || add_listed_runs(how, path, error);
    g_autoptr(json_t) results = read_study_results(path, error);
    g_autofree char *runs = path_in(path, RUNS_FOLDER);
    return results && add_sweep(how, results, runs, name, sweeps, error);
}

static bool holds_files(const char *path, const track_options *options) {
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    if (holds(path, RUNS_FILE))
        return list_files(path, &options->import, files, NULL);
    return !is_run(path) && !is_sweep(path);
}

/* Returns how many paths it drops, for having fewer than two points there. */
static guint keep_span(path_group *group, double from, double to) {
    double slack = 1e-6 * group->interval;
    guint kept = 0, before = group->paths->len;
    for (guint k = 0; k < before; k++) {
        cell_path *paths = (cell_path *)group->paths->data, path = paths[k];
        for (; path.count > 0 && points_of(group, &path)->t < from - slack; path.count--)
            path.first++;
        while (path.count > 0 && points_of(group, &path)[path.count - 1].t > to + slack)
            path.count--;
        if (path.count >= 2) { /* the dropped ones move to the end, where they are cleared */
            paths[k] = paths[kept];
            paths[kept++] = path;
        }
    }
    g_array_set_size(group->paths, kept);
    return before - kept;
}

static bool is_same_unit(path_unit a, path_unit b) {
    return a == b || (MIN(a, b) == IN_PIXELS && MAX(a, b) == IN_FILE_UNITS);
}

static bool check_units(const path_group *first, const path_group *other, kerato_error *error) {
    bool lengths = !is_same_unit(first->length_unit, other->length_unit);
    if (!lengths && first->time_unit == other->time_unit)
        return true;
    fail(error, KERATO_INVALID, "the %s of \"%.60s\" are in %s, and those of \"%.60s\" in %s",
         lengths ? "lengths" : "times", first->name,
         PATH_UNIT_NAMES[lengths ? first->length_unit : first->time_unit], other->name,
         PATH_UNIT_NAMES[lengths ? other->length_unit : other->time_unit]);
    return suggest(error, lengths
                              ? "Give pixel_size for a file, or micrometres for runs that have no units."
                              : "Give frame_interval for a file, or seconds for runs that have no units.");
}

static int by_order(const void *a, const void *b) {
    return (*(path_group *const *)a)->order - (*(path_group *const *)b)->order;
}

static bool settle_groups(path_groups *all, const track_options *options, kerato_error *error) {
    g_ptr_array_sort(all->groups, by_order);
    if (all->groups->len == 0)
        return fail(error, KERATO_INVALID, "no run has succeeded so far, so there are no tracks");
    for (guint k = 0; k < all->groups->len; k++)
        if (!check_units(group_at(all, 0), group_at(all, k), error))
            return false;
    for (guint k = 0; k < all->groups->len; k++) {
        path_group *group = group_at(all, k);
        guint dropped = keep_span(group, options->from, options->to);
        if (group->paths->len == 0) {
            fail(error, KERATO_INVALID, "no track of \"%.60s\" has two points within the span of time",
                 group->name);
            return suggest(error, "Widen from and to, which are in %s, or shorten frame_interval.",
                           PATH_UNIT_NAMES[group->time_unit]);
        }
        if (dropped > 0)
            say(all->notes,
                "%s: Tracks with fewer than two points in the span of time are left out: there are %u.",
                group->name, dropped);
        if (fabs(group->interval / group_at(all, 0)->interval - 1) > 0.02)
            say(all->warnings,
                "The groups are not all sampled at the same interval, on which speed and straightness depend.");
        if (group->simulated)
            say(all->notes, "Runs are sampled every %.5g %s.", group->interval,
                PATH_UNIT_NAMES[group->time_unit]);
    }
    return true;
}

bool read_track_sources(const char *const *paths, const track_options *options, path_groups *all,
                        kerato_error *error) {
    path_groups_init(all);
    int sweeps = 0;
    for (all->order = 0; paths[all->order]; all->order++) {
        const char *path = paths[all->order];
        sweeps += is_sweep(path);
        if (holds_files(path, options) && !read_track_files(path, &options->import, all, error))
            return false;
    }
    sampling how = {options, all,
                    all->groups->len > 0 ? group_at(all, 0)->interval : options->import.frame_interval};
    for (int k = 0; paths[k]; k++) {
        all->order = k;
        if (!add_simulated(&how, paths[k], sweeps, error))
            return false;
    }
    return settle_groups(all, options, error);
}

bool read_sweep_tracks(const json_t *results, const char *folders, const track_options *options,
                       path_groups *all, kerato_error *error) {
    path_groups_init(all);
    sampling how = {options, all, options->import.frame_interval};
    return sample_sweep(&how, results, folders, "", error) && settle_groups(all, options, error);
}

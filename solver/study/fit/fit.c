#include "study/fit/fit.h"

#include "io/folder/layout.h"
#include "io/system/files.h"
#include "io/system/tasks.h"
#include "study/charts/figures.h"
#include "study/fit/journal.h"
#include "study/fit/pictures.h"
#include "study/fit/report.h"
#include "study/fit/result.h"

#include <pthread.h>
#include <unistd.h>

static const char *const OUTPUTS[] = {
    "fit.json",    "status.json", "results.csv", "spec.json", "journal.jsonl", "overlay.png", "overlay.svg",
    "overlay.pdf", "cells.png",   "cells.svg",   "cells.pdf", "cells",         NULL};

const work_names FIT_NAMES = {"fit", "cells", FIT_FORMAT, OUTPUTS};

/* Seconds on one core, by the number of varied fields. */
static const double ATLAS_SECONDS[MOST_VARIED + 1] = {0, 0.3, 1.5, 6, 10, 20};
static const double CELL_SECONDS[MOST_VARIED + 1] = {0, 0.3, 0.7, 1.5, 3, 5}, PICTURE_SECONDS = 0.03;

enum { STATUS_MICROSECONDS = 200000 };

double fit_seconds(const fit_options *options, int cells) {
    return ATLAS_SECONDS[options->varied_count] +
           cells * (CELL_SECONDS[options->varied_count] + PICTURE_SECONDS);
}

typedef struct {
    const specimens *all;
    const fit_options *options;
    const char *folder;
    study_options how;
    int count, journal;
    gint64 began;
    GPtrArray *atlas;
    const json_t *report;
    double weight;        /* the seconds that a whole piece of the present stage counts for */
    pthread_mutex_t lock; /* of all below */
    json_t *results;      /* null for a row that is still to do */
    int done;
    double seconds_done;
    gint64 status_time;
    kerato_error failure;
} fit_work;

static double share_done(const fit_work *w) {
    return w->count == 0 ? 0 : fmin(w->seconds_done / fit_seconds(w->options, w->count), 1);
}

static bool write_status(const fit_work *w, const char *state, kerato_error *error) {
    return publish_status(w->folder,
                          &(work_status){&FIT_NAMES, share_done(w), w->count, w->done, w->began, w->failure},
                          state, error);
}

static bool advance(void *context, double share) {
    fit_work *w = context;
    pthread_mutex_lock(&w->lock);
    w->seconds_done += share * w->weight;
    if (w->failure.code == KERATO_OK && !w->how.on_progress(w->how.context, share_done(w), w->done, w->count))
        fail(&w->failure, KERATO_STOPPED, "the fit was stopped with %d of %d cells done", w->done, w->count);
    if (w->failure.code == KERATO_OK && g_get_monotonic_time() >= w->status_time + STATUS_MICROSECONDS) {
        w->status_time = g_get_monotonic_time();
        write_status(w, "running", &w->failure);
    }
    bool going = w->failure.code == KERATO_OK;
    pthread_mutex_unlock(&w->lock);
    return going;
}

static bool fit_row(void *context, int index) {
    fit_work *w = context;
    if (!json_is_null(json_array_get(w->results, (size_t)index))) /* no other thread sets this row */
        return true;
    g_autoptr(json_t) result =
        fit_specimen(w->options, w->atlas, &g_array_index(w->all->cells, specimen, index), index + 1,
                     (work_watcher){advance, w});
    if (!result)
        return false;
    pthread_mutex_lock(&w->lock);
    bool kept = journal_append(w->journal, result, &w->failure);
    json_array_set(w->results, (size_t)index, result);
    w->done += kept;
    pthread_mutex_unlock(&w->lock);
    return advance(w, 0);
}

static bool fit_rows(fit_work *w) {
    int axes = w->options->varied_count;
    for (int k = 0; k < w->count; k++)
        w->done += !json_is_null(json_array_get(w->results, (size_t)k));
    w->seconds_done = w->done * CELL_SECONDS[axes] + (w->done == w->count ? ATLAS_SECONDS[axes] : 0);
    if (w->done == w->count)
        return true;
    w->weight = ATLAS_SECONDS[axes];
    kerato_error error;
    g_autoptr(GPtrArray) atlas = make_atlas(w->options, w->how.threads, (work_watcher){advance, w}, &error);
    if (!atlas && w->failure.code == KERATO_OK)
        w->failure = error;
    w->atlas = atlas;
    w->weight = CELL_SECONDS[axes];
    return atlas && run_tasks(w->how.threads, w->count, fit_row, w);
}

static bool write_rows(fit_work *w) {
    g_autofree char *folder = path_in(w->folder, "cells");
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return fail_errno(&w->failure, "create", folder);
    w->weight = PICTURE_SECONDS;
    for (int row = 1; row <= w->count; row++) {
        g_autofree char *spec = g_strdup_printf("%d.json", row), *picture = g_strdup_printf("%d.png", row);
        const json_t *result = json_array_get(w->results, (size_t)row - 1);
        if (!publish_json_in(folder, spec, json_object_get(result, "spec"), &w->failure) ||
            !publish_in(folder, picture, draw_overlay(w->report, row, KERATO_PNG, &w->failure),
                        &w->failure) ||
            !advance(w, 1))
            return false;
    }
    return true;
}

/* fit.json comes last, so that a folder which has it has everything. */
static bool write_report(const char *folder, const json_t *report, kerato_error *error) {
    int typical = (int)number_at(report, "typical");
    return publish_in(folder, "overlay.png", draw_overlay(report, typical, KERATO_PNG, error), error) &&
           publish_in(folder, "overlay.svg", draw_overlay(report, typical, KERATO_SVG, error), error) &&
           publish_in(folder, "overlay.pdf", draw_overlay(report, typical, KERATO_PDF, error), error) &&
           publish_in(folder, "cells.png", draw_fit_sheet(report, KERATO_PNG, error), error) &&
           publish_in(folder, "cells.svg", draw_fit_sheet(report, KERATO_SVG, error), error) &&
           publish_in(folder, "cells.pdf", draw_fit_sheet(report, KERATO_PDF, error), error) &&
           publish_figures(folder, "fit.json", report, error) &&
           publish_in(folder, "results.csv", fit_csv(report), error) &&
           publish_json_in(folder, "spec.json", json_object_get(report, "spec"), error) &&
           publish_json_in(folder, "fit.json", report, error);
}

static json_t *make_report(fit_work *w, const char *journal_path) {
    g_autoptr(json_t) results = json_array();
    for (int k = 0; k < w->count; k++)
        json_array_append_new(results, json_null());
    w->results = results;
    w->journal = journal_open(journal_path, results, &w->failure);
    if (w->journal < 0)
        return NULL;
    for (int k = 0; k < w->count; k++)
        if (!adopt_result(json_array_get(results, (size_t)k), &g_array_index(w->all->cells, specimen, k)))
            json_array_set_new(results, (size_t)k, json_null());
    g_autoptr(json_t) report = fit_rows(w) ? fit_report(w->options, results, w->all) : NULL;
    close(w->journal);
    w->report = report;
    return report && write_rows(w) && write_report(w->folder, report, &w->failure) ? g_steal_pointer(&report)
                                                                                   : NULL;
}

static json_t *finish_fit(fit_work *w) {
    g_autofree char *report_path = path_in(w->folder, "fit.json"),
                    *journal_path = path_in(w->folder, "journal.jsonl");
    g_autoptr(json_t) report = read_json(report_path, NULL);
    if (!report)
        report = make_report(w, journal_path);
    if (report) {
        w->done = w->count;
        w->seconds_done = INFINITY;
        unlink(journal_path);
        return write_status(w, "finished", &w->failure) ? g_steal_pointer(&report) : NULL;
    }
    write_status(w, w->failure.code == KERATO_STOPPED ? "stopped" : "failed", NULL);
    if (w->failure.code == KERATO_NUMERICAL)
        give_up_workplace(w->folder);
    return NULL;
}

json_t *run_fit(const specimens *all, const fit_options *options, const char *folder, study_options how,
                kerato_error *error) {
    g_autoptr(json_t) request = json_pack("{sO sO}", "files", all->files, "options", options->given);
    int lock = claim_workplace(folder, "fit", request, OUTPUTS, error);
    if (lock < 0)
        return NULL;
    fit_work w = {.all = all,
                  .options = options,
                  .folder = folder,
                  .how = how,
                  .count = (int)all->cells->len,
                  .began = g_get_monotonic_time(),
                  .lock = PTHREAD_MUTEX_INITIALIZER};
    json_t *report = finish_fit(&w);
    close(lock);
    if (!report)
        *error = w.failure;
    return report;
}

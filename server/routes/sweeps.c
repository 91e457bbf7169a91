/* The routes that read and change sweeps. */
#include "store/sweeps.h"
#include "common/clock.h"
#include "http/content.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "routes/pictures.h"
#include "routes/replies.h"
#include "store/sweep_listing.h"
#include "study/conditions.h"

#include <kerato/kerato.h>

void cancel_sweep(request *r) {
    kerato_error error;
    g_autoptr(GArray) running = store_cancel_sweep(r->service->store, r->work.id, &error);
    for (guint k = 0; running && k < running->len; k++)
        scheduler_interrupt(r->service->scheduler, g_array_index(running, job_id, k));
    scheduler_wake(r->service->scheduler); /* for the queued jobs that Slurm holds */
    if (running)
        reply_work(r, MHD_HTTP_OK, r->work, CANCEL_SECONDS);
    else
        reply_error(r, &error);
}

void retry_sweep(request *r) {
    double wait = 0;
    bool cancelled = false;
    kerato_error error;
    if (!number_parameter(r, "wait", 0, LONGEST_WAIT, &wait) || !flag_parameter(r, "cancelled", &cancelled))
        return;
    if (!store_retry_sweep(r->service->store, r->work.id, cancelled, &error)) {
        reply_error(r, &error);
        return;
    }
    scheduler_wake(r->service->scheduler);
    reply_work(r, MHD_HTTP_OK, r->work, wait);
}

/* The janitor removes the folders of the jobs that were not running. */
void delete_sweep(request *r) {
    kerato_error error;
    g_autoptr(GArray) running = store_delete_sweep(r->service->store, r->work.id, &error);
    if (!running) {
        reply_error(r, &error);
        return;
    }
    for (guint k = 0; k < running->len; k++)
        scheduler_discard(r->service->scheduler, g_array_index(running, job_id, k), NULL);
    exports_drop(r->service->exports, r->work);
    reply_empty(r, MHD_HTTP_NO_CONTENT);
}

static GString *require_results(request *r) {
    kerato_error error;
    GString *text = store_sweep_results(r->service->store, r->work.id, &error);
    if (!text)
        reply_error(r, &error);
    return text;
}

/* Of the cell that the request names, if it names one. */
static GString *require_table(request *r, const char *text, bool csv) {
    const char *wanted = parameter(r, "cell");
    if (!csv && !wanted && !strstr(text, "\"replicates\":"))
        return g_string_new(text);
    kerato_error error;
    int cell = 0;
    g_autoptr(json_t) all = json_parse(text),
                      results = wanted ? results_of_cell(all, wanted, &cell, &error) : json_incref(all);
    if (!results) {
        reply_error(r, &error);
        return NULL;
    }
    if (csv)
        return g_str_equal(last_step(r), "conditions.csv") ? conditions_csv(results) : results_csv(results);
    add_conditions(results);
    g_autofree char *json = json_compact(results);
    return g_string_new(json);
}

void get_results(request *r) {
    g_autoptr(GString) text = require_results(r);
    if (!text)
        return;
    bool csv = g_str_has_suffix(last_step(r), ".csv");
    GString *body = require_table(r, text->str, csv);
    if (!body)
        return;
    g_autofree char *etag = etag_for(body->str);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(body);
    reply_bytes(r, csv ? CSV_TYPE : JSON_TYPE, bytes, etag);
    name_download(r, last_step(r));
}

/* `asked` is the question for kerato-tools, and `subject` the name of the picture. */
static void reply_from_runs(request *r, const char *asked, const char *subject, const char *remedy) {
    g_autoptr(GString) results = require_results(r);
    if (!results)
        return;
    g_autofree char *folders = g_build_filename(r->service->config->data, "jobs", NULL),
                    *file = g_strconcat(subject, strrchr(last_step(r), '.'), NULL);
    bool changing = g_str_equal(subject, "shapes") && strstr(results->str, "\"state\":\"running\"");
    g_autoptr(GString) key = g_string_new(results->str);
    g_string_append_printf(key, "%s %s %s %s %.0f", KERATO_VERSION, kerato_commit(), asked, file,
                           changing ? steady_clock() : 0);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, asked, folders, subject, NULL);
    reply_drawing(r, words, key, results, remedy);
    name_download(r, file);
}

void get_chart(request *r) {
    g_autofree char *kind = g_strndup(last_step(r), strcspn(last_step(r), "."));
    reply_from_runs(r, "chart", kind, "Hold more of the varied fields at a value.");
}

void get_population(request *r) {
    reply_from_runs(r, "population", format_of(r) == KERATO_JSON ? "tracks" : r->captures[1],
                    "Queue it with POST /tracks.");
}

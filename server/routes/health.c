/* The routes that tell how the server is doing. */
#include "core/base/text.h"
#include "http/traffic.h"
#include "routes/handlers.h"
#include "routes/pictures.h"
#include "store/quota.h"

#include <kerato/kerato.h>

static bool read_tally_or_reply(request *r, const char *owner, job_tally *tally) {
    kerato_error error;
    if (!store_tally(r->service->store, owner, tally, &error))
        reply_error(r, &error);
    return !r->response;
}

static bool is_paused(const scheduler_status *queue) {
    return *queue->pause;
}

/* A paused server still answers, and must not be restarted for it: so that is a 200 too. */
void get_health(request *r) {
    scheduler_status queue = scheduler_get_status(r->service->scheduler);
    job_tally tally;
    if (read_tally_or_reply(r, NULL, &tally))
        reply_json(r, MHD_HTTP_OK,
                   json_pack("{ss ss ss ss*}", "status", is_paused(&queue) ? "paused" : "ok", "version",
                             KERATO_VERSION, "commit", kerato_commit(), "detail",
                             is_paused(&queue) && (r->open || *r->who.name) ? queue.pause : NULL));
}

static json_t *tally_json(const job_tally *tally) {
    json_t *json = json_object();
    for (int state = 0; state < STATES; state++)
        json_object_set_new(json, STATE_NAMES[state], json_integer(tally->jobs[state]));
    json_object_set_new(json, "disk_bytes", json_integer(tally->disk_bytes));
    return json;
}

void get_status(request *r) {
    scheduler_status queue = scheduler_get_status(r->service->scheduler);
    job_tally all, own;
    g_autofree char *warning = store_quota_warning(r->service->store, r->who.name, 0, 0);
    if (read_tally_or_reply(r, NULL, &all) && read_tally_or_reply(r, r->who.name, &own))
        reply_json(r, MHD_HTTP_OK,
                   json_pack("{ss? ss si si si so so so so ss?}", "paused",
                             is_paused(&queue) ? queue.pause : NULL, "executor", r->service->config->executor,
                             "workers", queue.workers, "busy", queue.busy, "threads_each", queue.threads_each,
                             "free_disk_bytes", json_measure(queue.free_bytes), "all", tally_json(&all),
                             "own", tally_json(&own), "limits", config_limits(r->service->config),
                             "quota_warning", warning));
}

static void describe(GString *out, const char *name, const char *type, const char *help) {
    g_string_append_printf(out, "# HELP kerato_%s %s\n# TYPE kerato_%s %s\n", name, help, name, type);
}

static void put_metric(GString *out, const char *name, const char *help, double value) {
    describe(out, name, g_str_has_suffix(name, "_total") ? "counter" : "gauge", help);
    g_string_append_printf(out, "kerato_%s ", name);
    append_exact(out, value);
    g_string_append_c(out, '\n');
}

static void put_traffic(GString *out, const traffic *t) {
    put_metric(out, "http_connections", "Open connections.", (double)t->connections);
    put_metric(out, "event_streams", "Open event streams.", (double)t->streams);
    describe(out, "http_requests_total", "counter", "Requests answered, by the class of the status.");
    for (int digit = 2; digit < STATUS_CLASSES; digit++)
        g_string_append_printf(out, "kerato_http_requests_total{status=\"%dxx\"} %ld\n", digit,
                               (long)t->replies[digit]);
    describe(out, "http_request_seconds", "histogram",
             "The time until a reply begins, waiting for a job included.");
    long count = 0;
    for (int k = 0; k < DURATION_BOUNDS; k++)
        g_string_append_printf(out, "kerato_http_request_seconds_bucket{le=\"%g\"} %ld\n",
                               DURATION_SECONDS[k], count += t->durations[k]);
    count += t->durations[DURATION_BOUNDS];
    g_string_append_printf(
        out,
        "kerato_http_request_seconds_bucket{le=\"+Inf\"} %ld\nkerato_http_request_seconds_sum %.6f\nkerato_http_request_seconds_count %ld\n",
        count, (double)t->microseconds / 1e6, count);
}

void get_metrics(request *r) {
    job_tally tally;
    if (!read_tally_or_reply(r, NULL, &tally))
        return;
    scheduler_status queue = scheduler_get_status(r->service->scheduler);
    picture_counts cache = pictures_count(r->service->pictures);
    GString *out = g_string_new(NULL);
    describe(out, "jobs", "gauge", "Stored jobs, by state.");
    for (int state = 0; state < STATES; state++)
        g_string_append_printf(out, "kerato_jobs{state=\"%s\"} %" G_GINT64_FORMAT "\n", STATE_NAMES[state],
                               tally.jobs[state]);
    put_metric(out, "job_disk_bytes", "The run folders, with the estimates for unfinished jobs.",
               (double)tally.disk_bytes);
    put_metric(out, "free_disk_bytes", "Free space for the data folder.", queue.free_bytes);
    put_metric(out, "workers", "Worker threads.", queue.workers);
    put_metric(out, "workers_busy", "Workers that have a job.", queue.busy);
    put_metric(out, "queue_paused", "1 while the queue is paused.", is_paused(&queue));
    put_metric(out, "solver_crashes_total", "Solvers that ended unasked.", (double)queue.crashes);
    put_metric(out, "picture_cache_bytes", "The pictures kept in memory.", (double)cache.bytes);
    put_metric(out, "picture_cache_hits_total", "Pictures served from memory.", (double)cache.hits);
    put_metric(out, "pictures_drawn_total", "Pictures drawn.", (double)cache.drawn);
    put_metric(out, "pictures_waiting", "Pictures and imports that wait for a process.",
               tools_waiting(r->service->tools));
    put_metric(out, "sweeps_checking", "Sweeps whose jobs are being checked.",
               lane_count(r->service->sweep_checks).running);
    lane_load previewing = previews_count(r->service->previews);
    put_metric(out, "previews_running", "Previews that have a process.", previewing.running);
    put_metric(out, "previews_waiting", "Previews that wait for one.", previewing.waiting);
    put_traffic(out, r->service->traffic);
    reply_text(r, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", out);
}

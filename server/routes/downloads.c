/* The routes that export a job or a sweep. */
#include "routes/downloads.h"
#include "common/clock.h"
#include "http/content.h"
#include "io/draw/cost.h"
#include "io/export/options.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "routes/replies.h"
#include "store/labels.h"
#include "store/lookup.h"
#include "store/sweep_listing.h"

typedef struct {
    export_options *options;
    GStrvBuilder *arguments;
} export_arguments;

static bool set_option(void *context, const char *name, const char *value, kerato_error *error) {
    const export_arguments *reader = context;
    if (g_str_equal(name, "wait"))
        return true;
    g_autofree char *argument = g_strconcat(name, "=", value, NULL);
    g_strv_builder_add(reader->arguments, argument);
    return export_options_set(reader->options, name, value, error);
}

/* All that would fail at once is refused here, before a process starts. */
static bool check_export(request *r, const export_options *options, const kerato_folder *folder) {
    kerato_error error;
    export_grid grid = {0};
    g_autoptr(GArray) frames = export_options_frames(options, folder, &error);
    g_autofree char *ffmpeg = frames && options->kind == EXPORT_MP4 ? find_ffmpeg(&error) : NULL;
    if (!frames ||
        (export_options_has_grid(options) && !export_options_grid(options, folder, frames, &grid, &error)))
        reply_error(r, &error);
    else if (options->kind == EXPORT_MP4 && !ffmpeg)
        reply_problem(r, MHD_HTTP_NOT_IMPLEMENTED, "%s. %s", error.message, error.remedy);
    else if (options->kind == EXPORT_FIELDS && FIELD_BYTES * (double)grid.columns * grid.rows * frames->len >
                                                   r->service->config->export_mb * MEGABYTE)
        reply_problem(
            r, MHD_HTTP_BAD_REQUEST,
            "%u frames of %d by %d nodes take more than limits.export_mb, %g MB. Choose fewer frames, or raise spacing.",
            frames->len, grid.columns, grid.rows, r->service->config->export_mb);
    return !r->response;
}

static void reply_export(request *r, const char *type, const export_request *wanted, double wait) {
    kerato_error error;
    asker who = asker_of(r);
    export_state state = exports_await(r->service->exports, wanted, &who, steady_clock() + wait, &error);
    if (state.stage == EXPORT_FAILED) {
        reply_error(r, &error);
    } else if (state.stage == EXPORT_CANCELLED) {
        reply_problem(r, MHD_HTTP_GONE, "the export was cancelled. Ask again to start it anew.");
    } else if (state.stage == EXPORT_READY) {
        reply_descriptor(r, type, state.file, -1);
        name_download(r, last_step(r));
    } else {
        reply_json(r, MHD_HTTP_ACCEPTED,
                   json_pack("{ss sf}", "state", state.stage == EXPORT_RUNNING ? "running" : "queued",
                             "progress", state.progress));
        reply_header(r, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    }
}

static export_options options_of_route(const request *r) {
    int kind = word_index(last_step(r), EXPORT_NAMES);
    g_assert(kind >= 0);
    export_options options = export_options_new((export_kind)kind);
    view_limit_side(options.view, (int)r->service->config->image_pixels);
    return options;
}

/* For the job as `status` finds it. */
static void reply_export_of_job(request *r, const json_t *status, const char *type, const char *key,
                                GStrvBuilder *words, double wait) {
    g_auto(GStrv) arguments = g_strv_builder_end(words);
    g_autofree char *version = version_of(r, status),
                    *state = g_strconcat(string_at(status, "state"), string_at(status, "labels"), NULL);
    reply_export(r, type,
                 &(export_request){r->work, key, state, version, (const char *const *)arguments, NULL}, wait);
}

void get_export(request *r) {
    static const char *const TYPES[EXPORT_KINDS] = {"image/gif",       "video/mp4",  "application/x-netcdf",
                                                    "application/zip", "image/tiff", "application/zip"};
    double wait = LONGEST_WAIT;
    g_autoptr(json_t) status = number_parameter(r, "wait", 0, LONGEST_WAIT, &wait) ? require_status(r) : NULL;
    g_autoptr(kerato_folder) folder = status ? require_folder(r) : NULL;
    if (!folder)
        return;
    g_auto(export_options) options = options_of_route(r);
    g_autofree char *path = folder_of(r);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "export", path, last_step(r), NULL);
    g_autoptr(GString) key = g_string_new(last_step(r));
    if (!each_parameter(r, set_option, &(export_arguments){&options, builder}, key) ||
        !check_export(r, &options, folder))
        return;
    reply_export_of_job(r, status, TYPES[options.kind], key->str, builder, wait);
}

void reply_table_in_units(request *r, const json_t *status) {
    const char *name = g_str_equal(last_step(r), "track.csv") ? "track-units.csv" : "outlines-units.csv";
    g_autofree char *path = folder_of(r);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "export", path, name, NULL);
    reply_export_of_job(r, status, CSV_TYPE, name, words, INFINITY);
}

void cancel_export(request *r) {
    g_auto(export_options) options = options_of_route(r);
    g_autoptr(GStrvBuilder) unused = g_strv_builder_new();
    g_autoptr(GString) key = g_string_new(last_step(r));
    if (!each_parameter(r, set_option, &(export_arguments){&options, unused}, key))
        return;
    exports_cancel(r->service->exports, r->work, key->str, r->who.name, r->who.admin);
    reply_empty(r, MHD_HTTP_NO_CONTENT);
}

static const char *key_of_archive(const request *r) {
    return parameter(r, "units") ? "units=true" : "units=false";
}

void get_sweep_archive(request *r) {
    double wait = LONGEST_WAIT;
    bool in_units = false;
    if (!number_parameter(r, "wait", 0, LONGEST_WAIT, &wait) || !flag_parameter(r, "units", &in_units))
        return;
    kerato_error error;
    state_and_owner current;
    g_autofree char *labels = store_state_and_owner(r->service->store, r->work, &current, &error)
                                  ? store_publish_labels_of_sweep(r->service->store, r->work.id, &error)
                                  : NULL;
    g_autoptr(GString) results = labels ? store_sweep_results(r->service->store, r->work.id, &error) : NULL;
    if (!results) {
        reply_error(r, &error);
        return;
    }
    g_autofree char *folders = g_build_filename(r->service->config->data, "jobs", NULL),
                    *digest = etag_for(results->str);
    g_autofree char *state = g_strconcat(STATE_NAMES[current.state], labels, NULL);
    g_autofree char *version = g_strdup_printf(
        "%s %.0f", digest, is_over(current.state) ? 0 : steady_clock()); /* running jobs grow */
    const char *const arguments[] = {"bundle", folders, key_of_archive(r), NULL};
    reply_export(r, "application/zip",
                 &(export_request){r->work, key_of_archive(r), state, version, arguments, results->str},
                 wait);
}

void cancel_sweep_archive(request *r) {
    bool in_units = false;
    if (!flag_parameter(r, "units", &in_units))
        return;
    exports_cancel(r->service->exports, r->work, key_of_archive(r), r->who.name, r->who.admin);
    reply_empty(r, MHD_HTTP_NO_CONTENT);
}

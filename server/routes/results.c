/* The routes that serve the files of a run folder, and parts of them as JSON. */
#include "http/content.h"
#include "io/folder/tables.h"
#include "routes/downloads.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "runs/folder.h"
#include "store/lookup.h"

#include <unistd.h>

enum { MOST_FRAMES_AT_ONCE = 100, MOST_ROWS = 100000, LATEST_TIME = 100000 };

static void reply_table(request *r, const char *path, long size) {
    kerato_error error;
    int file = table_open_for_reading(path, size, &error);
    if (file >= 0)
        reply_descriptor(r, CSV_TYPE, file, size);
    else
        reply_error(r, &error);
}

void get_file(request *r) {
    g_autofree char *folder = folder_of(r), *path = g_build_filename(folder, last_step(r), NULL);
    bool in_units = false;
    g_autoptr(json_t) status = flag_parameter(r, "units", &in_units) ? require_status(r) : NULL;
    if (!status)
        return;
    if (in_units) {
        reply_table_in_units(r, status);
        return;
    }
    if (g_str_has_suffix(path, ".csv"))
        reply_table(r, path, (long)number_at(json_object_get(status, "bytes"), last_step(r)));
    else if (access(path, F_OK) == 0)
        reply_file(r, JSON_TYPE, path);
    else
        reply_problem(r, MHD_HTTP_NOT_FOUND, "job %s has no %s, since it has not reached its end",
                      r->captures[0], last_step(r));
    name_download(r, last_step(r));
}

void get_spec(request *r) {
    bool relabelled = false;
    if (!flag_parameter(r, "labels", &relabelled))
        return;
    if (!relabelled) {
        get_file(r);
        return;
    }
    kerato_error error;
    g_autofree char *text = store_spec(r->service->store, r->work.id, true, &error);
    if (!text) {
        reply_error(r, &error);
        return;
    }
    reply_json(r, MHD_HTTP_OK, json_parse(text));
    name_download(r, last_step(r));
}

void get_result_file(request *r) {
    reply_result_file(r, last_step(r));
}

void get_log(request *r) {
    g_autofree char *folder = folder_of(r), *path = g_build_filename(folder, "run.log", NULL);
    if (access(path, F_OK) == 0)
        reply_file(r, TEXT_TYPE, path);
    else
        reply_text(r, MHD_HTTP_OK, TEXT_TYPE, g_string_new(NULL));
}

static void reply_made(request *r, GString *json, const kerato_error *error) {
    if (json)
        reply_text(r, MHD_HTTP_OK, JSON_TYPE, json);
    else
        reply_error(r, error);
}

void list_frames(request *r) {
    g_autofree char *path = folder_of(r);
    g_autoptr(json_t) status = read_status(path, &(job_progress){0});
    g_autoptr(kerato_folder) folder = number_at(status, "frames") > 0 ? require_folder(r) : NULL;
    if (!r->response)
        reply_text(r, MHD_HTTP_OK, JSON_TYPE, playback_frames(folder));
}

void get_outlines(request *r) {
    long first = 0, count = MOST_FRAMES_AT_ONCE;
    if (!integer_parameter(r, "first", 0, G_MAXINT, &first) ||
        !integer_parameter(r, "count", 1, MOST_FRAMES_AT_ONCE, &count))
        return;
    g_autoptr(kerato_folder) folder = require_folder(r);
    kerato_error error;
    if (folder)
        reply_made(r, playback_outlines(folder, first, count, &error), &error);
}

void get_track(request *r) {
    const char *columns = parameter(r, "columns");
    long rows = 2000;
    double from = 0, to = LATEST_TIME;
    if (!integer_parameter(r, "rows", 2, MOST_ROWS, &rows) ||
        !number_parameter(r, "from", 0, LATEST_TIME, &from) ||
        !number_parameter(r, "to", from, LATEST_TIME, &to))
        return;
    g_autoptr(kerato_folder) folder = require_folder(r);
    kerato_error error;
    if (folder)
        reply_made(r, playback_track(folder, columns ? columns : "x,y,speed", from, to, (int)rows, &error),
                   &error);
}

/* The routes that serve a job's run folder, finished or not. */
#include "base/text.h"
#include "folder/layout.h"
#include "folder/reader.h"
#include "http/content.h"
#include "render/view.h"
#include "routes/pictures.h"
#include "routes/routes.h"
#include "scheduler/solver.h"

#include <unistd.h>

static char *folder_of(const request *r) {
    return job_folder(r->service->config->data, r->job);
}

/* How far the folder is complete. Replies and returns NULL if it holds nothing yet. */
static json_t *require_status(request *r, const char *folder) {
    json_t *status = read_status(folder, &(job_progress){0});
    if (number_at(status, "frames") > 0)
        return status;
    json_decref(status);
    reply_problem(r, MHD_HTTP_NOT_FOUND,
                  "job %s has no results, since it has not run so far; its state says why", r->captures[0]);
    return NULL;
}

/* The name holds nothing that a user wrote. */
static void name_download(request *r, const char *name) {
    if (r->status < MHD_HTTP_MULTIPLE_CHOICES)
        reply_header(r, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                     "inline; filename=\"job-%" G_GINT64_FORMAT "-%s\"", r->job, name);
}

static const char *last_step(const request *r) {
    return strrchr(r->route->pattern, '/') + 1;
}

void get_table(request *r) {
    g_autofree char *folder = folder_of(r), *path = path_in(folder, last_step(r));
    g_autoptr(json_t) status = require_status(r, folder);
    if (!status)
        return;
    reply_file(r, "text/csv; charset=utf-8", path, number_at(json_object_get(status, "bytes"), last_step(r)));
    name_download(r, last_step(r));
}

void get_log(request *r) {
    g_autofree char *folder = folder_of(r), *path = path_in(folder, "run.log");
    if (access(path, F_OK) == 0)
        reply_file(r, TEXT_TYPE, path, -1);
    else
        reply_text(r, MHD_HTTP_OK, TEXT_TYPE, g_string_new(NULL));
}

void list_frames(request *r) {
    g_autofree char *path = folder_of(r);
    g_autoptr(json_t) status = read_status(path, &(job_progress){0});
    kerato_error error;
    g_autoptr(kerato_folder) folder = status ? kerato_folder_open(path, &error) : NULL;
    if (status && !folder) {
        reply_error(r, &error);
        return;
    }
    GString *json = g_string_new("{\"frames\":[");
    for (int k = 0; folder && k < MIN(folder->frame_count, (int)number_at(status, "frames")); k++) {
        g_autoptr(json_t) frame = json_pack("{si sf so}", "frame", k, "t", folder->frames[k].t, "centroid",
                                            json_point(folder->frames[k].centroid));
        g_autofree char *text = json_compact(frame);
        g_string_append(g_string_append(json, k > 0 ? "," : ""), text);
    }
    reply_text(r, MHD_HTTP_OK, JSON_TYPE, g_string_append(json, "]}\n"));
}

typedef struct {
    request *request;
    kerato_view *view;
    GString *key;
} view_reader;

static enum MHD_Result read_option(void *context, G_GNUC_UNUSED enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    view_reader *reader = context;
    kerato_error error;
    if (*name && !kerato_view_set(reader->view, name, value ? value : "", &error)) {
        reply_error(reader->request, &error);
        return MHD_NO;
    }
    g_string_append_printf(reader->key, "&%s=%s", name, value ? value : "");
    return MHD_YES;
}

static void reply_picture(request *r, const char *folder, const json_t *status, kerato_subject subject,
                          int frame) {
    static const char *const ENDINGS[] = {
        [KERATO_PNG] = ".png", [KERATO_SVG] = ".svg", [KERATO_JSON] = ".json", NULL};
    static const char *const TYPES[] = {
        [KERATO_PNG] = "image/png", [KERATO_SVG] = "image/svg+xml", [KERATO_JSON] = JSON_TYPE};
    kerato_format format = (kerato_format)word_index(strrchr(last_step(r), '.'), ENDINGS);
    g_autofree char *name = subject == KERATO_FRAME ? g_strdup_printf("frame-%d%s", frame, ENDINGS[format])
                                                    : g_strdup(last_step(r));
    g_autoptr(kerato_view) view = kerato_view_new();
    g_autoptr(GString) key = g_string_new(NULL);
    /* The cameras look at all frames, so a picture may change for as long as the run grows. */
    g_string_printf(key, "%s %s %s %.0f %.0f", KERATO_VERSION, folder, name, number_at(status, "steps"),
                    number_at(json_object_get(status, "bytes"), "track.csv"));
    view->largest_side = (int)r->service->config->image_pixels;
    MHD_get_connection_values(r->connection, MHD_GET_ARGUMENT_KIND, read_option,
                              &(view_reader){r, view, key});
    g_autofree char *etag = etag_for(key->str);
    if (r->response || reply_if_unchanged(r, etag))
        return;
    kerato_error error;
    g_autoptr(GBytes) bytes = pictures_get(
        r->service->pictures, &(picture_order){etag, folder, subject, frame, format, view}, &error);
    if (bytes)
        reply_bytes(r, TYPES[format], bytes, etag);
    else
        reply_error(r, &error);
    name_download(r, name);
}

void get_frame(request *r) {
    g_autofree char *folder = folder_of(r);
    g_autoptr(json_t) status = require_status(r, folder);
    if (!status)
        return;
    long last = (long)number_at(status, "frames") - 1, frame = last;
    if (g_str_equal(r->captures[1], "latest") || parse_integer(r->captures[1], 0, last, &frame))
        reply_picture(r, folder, status, KERATO_FRAME, (int)frame);
    else
        reply_problem(r, MHD_HTTP_NOT_FOUND,
                      "there is no frame \"%.60s\"; job %s has the frames 0 to %ld, and latest",
                      r->captures[1], r->captures[0], last);
}

static void reply_whole_run(request *r, kerato_subject subject) {
    g_autofree char *folder = folder_of(r);
    g_autoptr(json_t) status = require_status(r, folder);
    if (status)
        reply_picture(r, folder, status, subject, 0);
}

void get_overview(request *r) {
    reply_whole_run(r, KERATO_OVERVIEW);
}

void get_kymograph(request *r) {
    reply_whole_run(r, KERATO_KYMOGRAPH);
}

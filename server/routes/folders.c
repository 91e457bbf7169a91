#include "routes/folders.h"

#include "http/content.h"
#include "runs/folder.h"
#include "store/labels.h"
#include "store/lookup.h"

#include <kerato/kerato.h>
#include <unistd.h>

char *folder_of(const request *r) {
    return job_folder(r->service->config->data, r->work.id);
}

static bool add_labels(request *r, json_t *status) {
    kerato_error error;
    g_autofree char *labels = store_publish_labels(r->service->store, r->work.id, &error);
    if (labels)
        json_object_set_new(status, "labels", json_string(labels));
    else
        reply_error(r, &error);
    return labels;
}

json_t *require_status(request *r) {
    g_autofree char *folder = folder_of(r);
    state_and_owner current = {0};
    store_state_and_owner(r->service->store, r->work, &current,
                          NULL); /* first, since the job may finish meanwhile */
    g_autoptr(json_t) status = read_status(folder, &(job_progress){0});
    if (number_at(status, "frames") > 0)
        return add_labels(r, status) ? g_steal_pointer(&status) : NULL;
    if (current.state == SUCCEEDED)
        reply_problem(
            r, MHD_HTTP_NOT_FOUND,
            "job %s succeeded, but its files are missing from the server's data folder. Restore them from a backup, or submit its spec again.",
            r->captures[0]);
    else
        reply_problem(r, MHD_HTTP_NOT_FOUND,
                      "job %s has no results, since it has not run so far; its state says why",
                      r->captures[0]);
    return NULL;
}

kerato_folder *require_folder(request *r) {
    g_autofree char *path = folder_of(r);
    g_autoptr(json_t) status = require_status(r);
    kerato_error error;
    kerato_folder *folder = status ? playback_open(path, (int)number_at(status, "frames"), &error) : NULL;
    if (status && !folder)
        reply_error(r, &error);

    return folder;
}

bool require_frame(request *r, const char *text, int count, int *frame) {
    long index = count - 1;
    if (!g_str_equal(text, "latest") && !parse_integer(text, 0, count - 1, &index))
        reply_problem(r, MHD_HTTP_NOT_FOUND,
                      "there is no frame \"%.60s\"; job %s has the frames 0 to %d, and latest", text,
                      r->captures[0], count - 1);
    *frame = (int)index;
    return !r->response;
}

char *version_of(const request *r, const json_t *status) {
    return g_strdup_printf("%s %s %s %" G_GINT64_FORMAT " %s %s %.0f %.0f", KERATO_VERSION, kerato_commit(),
                           r->service->config->data, r->work.id, string_at(status, "state"),
                           string_at(status, "labels"), number_at(status, "steps"),
                           number_at(json_object_get(status, "bytes"), "track.csv"));
}

void name_download(request *r, const char *name) {
    if (r->status < MHD_HTTP_MULTIPLE_CHOICES)
        reply_header(r, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                     "inline; filename=\"%s-%" G_GINT64_FORMAT "-%s\"", KINDS[r->work.kind].name, r->work.id,
                     name);
}

static const char *type_of_result(const char *name) {
    static const char *const TYPES[][2] = {
        {".csv", CSV_TYPE}, {".png", "image/png"}, {".svg", "image/svg+xml"}, {".pdf", "application/pdf"}};
    for (size_t k = 0; k < G_N_ELEMENTS(TYPES); k++)
        if (g_str_has_suffix(name, TYPES[k][0]))
            return TYPES[k][1];
    return JSON_TYPE;
}

bool require_success(request *r) {
    state_and_owner current = {0};
    store_state_and_owner(r->service->store, r->work, &current, NULL);
    if (current.state != SUCCEEDED)
        reply_problem(r, MHD_HTTP_NOT_FOUND, "%s %s has no results, since its state is %s",
                      KINDS[r->work.kind].name, r->captures[0], STATE_NAMES[current.state]);
    return current.state == SUCCEEDED;
}

void reply_result_file(request *r, const char *name) {
    if (!require_success(r))
        return;
    g_autofree char *folder = folder_of(r), *path = g_build_filename(folder, name, NULL),
                    *flat = g_strdelimit(g_strdup(name), "/", '-');
    if (access(path, F_OK) != 0)
        reply_problem(r, MHD_HTTP_NOT_FOUND, "%s %s has no file %s", KINDS[r->work.kind].name, r->captures[0],
                      name);
    else
        reply_file(r, type_of_result(name), path);
    name_download(r, flat);
}

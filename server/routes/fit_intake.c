/* The routes that queue a fit. */
#include "io/system/files.h"
#include "routes/handlers.h"
#include "routes/intake.h"
#include "routes/uploads.h"
#include "runs/folder.h"

enum { MOST_FILES = 10000, LONGEST_NAME = 200 };

/* What a fit writes, for its owner's quota. */
static const double BYTES_OF_A_CELL = 1e5;

/* All other parameters are options of the fit. */
static const char *const OWN_PARAMETERS[] = {"name", "file", "wait", "priority", NULL};

static bool add_option(void *options, const char *name, const char *value, kerato_error *error) {
    if (!g_utf8_validate(name, -1, NULL) || !g_utf8_validate(value, -1, NULL))
        return fail(error, KERATO_INVALID, "the parameters must be text in UTF-8");
    if (g_str_equal(name, "name") && g_utf8_strlen(value, -1) > LONGEST_NAME)
        return fail(error, KERATO_INVALID, "name is longer than %d characters", LONGEST_NAME);
    if (json_object_get(options, name))
        return fail(error, KERATO_INVALID, "the parameter %.60s is given more than once; keep one", name);
    if (word_index(name, OWN_PARAMETERS) < 0)
        json_object_set_new(options, name, json_string(value));
    return true;
}

/* Has the files and the options read as the fit will read them. Returns {"cells", "seconds", "notes"}, or
 * replies and returns NULL. */
static json_t *check_fit(request *r, const char *staged, json_t *options) {
    g_autofree char *input = g_build_filename(staged, UPLOADS_FOLDER, NULL),
                    *prefix = g_strconcat(input, "/", NULL);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "fit", input, NULL);
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (options, name, value)
        g_strv_builder_add_many(words, name, json_string_value(value), NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(words);
    question q = {(const char *const *)arguments, NULL, "reading the files",
                  "Crop them to the cells, or send fewer."};
    asker who = asker_of(r);
    kerato_error error;
    g_autoptr(json_t) details = NULL;
    g_autoptr(GBytes) answer = tools_ask(r->service->tools, &q, &who, &details, &error);
    json_t *found =
        answer ? json_loadb(g_bytes_get_data(answer, NULL), g_bytes_get_size(answer), 0, NULL) : NULL;
    if (answer && !found)
        fail(&error, KERATO_IO, "kerato-tools gave no answer about the files");
    if (found)
        return found;
    g_autoptr(GString) message = g_string_new(error.message);
    g_string_replace(message, prefix, "", 0); /* the member knows the files by their names alone */
    g_strlcpy(error.message, message->str, sizeof error.message);
    reply_import_error(r, &error, details);
    return NULL;
}

/* Tells a repeated request from another. Free it. */
static char *digest_of(const GArray *files, const json_t *names, const json_t *options) {
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autoptr(json_t) sizes = json_array();
    for (guint k = 0; k < files->len; k++) {
        const GString *bytes = g_array_index(files, upload, k).bytes;
        g_checksum_update(sum, (const guchar *)bytes->str, (gssize)bytes->len);
        json_array_append_new(sizes, json_integer((json_int_t)bytes->len));
    }
    g_autoptr(json_t) rest = json_pack("[OOO]", sizes, names, options);
    g_autofree char *text = json_compact(rest);
    g_checksum_update(sum, (const guchar *)text, -1);
    return g_strdup(g_checksum_get_string(sum));
}

/* Without a name, that of its first file. Free it. */
static char *name_of_fit(const request *r, const json_t *names) {
    const char *first = json_string_value(json_array_get(names, 0));
    if (parameter(r, "name"))
        return g_strdup(parameter(r, "name"));
    return json_array_size(names) > 1 ? g_strdup_printf("%zu files", json_array_size(names))
                                      : g_strdup(first);
}

static void queue_fit(request *r, const char *staged, const GArray *files, json_t *names, json_t *options) {
    g_autoptr(json_t) found = check_fit(r, staged, options);
    if (!found)
        return;
    double cells = number_at(found, "cells"), seconds = number_at(found, "seconds");
    if (is_too_long(seconds, r->service->config)) {
        reply_problem(
            r, MHD_HTTP_UNPROCESSABLE_CONTENT,
            "fitting %.0f cells takes about %.0f s; limits.wall_seconds is %g on this server. Send fewer at a time.",
            cells, seconds, r->service->config->wall_seconds);
        return;
    }
    double bytes = (double)folder_bytes(staged) + (cells + 1) * BYTES_OF_A_CELL;
    g_autoptr(GArray) warnings = faults_new();
    warn_of_quota(r, 1, bytes, "", warnings);
    const json_t *notes = json_object_get(found, "notes"); /* such as of a file that is passed over */
    for (size_t k = 0; k < json_array_size(notes); k++)
        fault_in_text(warnings, "", 0, 0, json_string_value(json_array_get(notes, k)));
    g_autofree char *digest = digest_of(files, names, options);
    g_autoptr(json_t) listed = faults_json(warnings),
                      stored = json_pack("{si sO sO si sf ss}", "format", 1, "files", names, "options",
                                         options, "cells", (int)cells, "seconds", seconds, "digest", digest);
    new_job fit = {.spec = json_compact(stored),
                   .name = name_of_fit(r, names),
                   .tags = g_strdup("[]"),
                   .warnings = json_compact(listed),
                   .end = 1,
                   .disk_bytes = (gint64)bytes};
    g_autoptr(GArray) jobs = new_jobs();
    g_array_append_val(jobs, fit);
    queue_submission(r, (submission){.kind = A_FIT, .jobs = jobs, .staged = staged});
}

static void stage_and_queue(request *r, const GArray *files, json_t *options) {
    kerato_error error;
    g_autoptr(json_t) names = json_array();
    g_autofree char *staged = stage_uploads(r->service->store, files, options, names, &error);
    if (!staged) {
        reply_error(r, &error);
        return;
    }
    queue_fit(r, staged, files, names, options);
    remove_tree(staged, NULL);
}

void submit_fit(request *r) {
    g_autoptr(json_t) options = json_object();
    g_autoptr(GArray) files =
        each_parameter(r, add_option, options, NULL) ? require_uploads(r, MOST_FILES) : NULL;
    if (files)
        stage_and_queue(r, files, options);
}

void repeat_fit(request *r) {
    kerato_error error;
    g_autoptr(json_t) options = json_object();
    if (!each_parameter(r, add_option, options, NULL))
        return;
    g_autoptr(GArray) files = read_adopted_uploads(r->service->store, r->work.id, &error);
    if (files)
        stage_and_queue(r, files, options);
    else
        reply_error(r, &error);
}

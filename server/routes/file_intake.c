/* The routes that queue work on uploaded files. */
#include "io/system/files.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "routes/intake.h"
#include "routes/run_sources.h"
#include "routes/uploads.h"
#include "runs/folder.h"

enum { LONGEST_NAME = 200 };

/* All other parameters are options of the work. */
static const char *const OWN_PARAMETERS[] = {"name", "file", "wait", "priority", NULL};

typedef struct {
    work_kind kind;
    const GArray *files;
    json_t *names;           /* that the files have got */
    json_t *given, *options; /* the former with the jobs and the sweeps */
    json_t *runs;            /* may be NULL */
    const char *staged;
} intake;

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

/* Has the files and the options read as the work will read them. Returns {"items", "seconds", "notes"} and
 * perhaps a "name", or replies and returns NULL. */
static json_t *check_input(request *r, const intake *in) {
    const process_traits *process = KINDS[in->kind].process;
    g_autofree char *input = g_build_filename(in->staged, process->input, NULL),
                    *prefix = g_strconcat(in->staged, "/" UPLOADS_FOLDER "/", NULL);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, process->command, input, NULL);
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (in->options, name, value)
        g_strv_builder_add_many(words, name, json_string_value(value), NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(words);
    question q = {(const char *const *)arguments, NULL, "reading the files", process->if_too_large};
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

/* Without a name, the one that its input proposes, or else that of its source, if it has only one. Free it.
 */
static char *name_of_work(const request *r, const intake *in, const char *proposed) {
    const json_t *runs = json_object_get(in->runs, "sources");
    size_t count = json_array_size(in->names) + json_array_size(runs);
    if (parameter(r, "name") || proposed)
        return g_strdup(parameter(r, "name") ? parameter(r, "name") : proposed);
    if (count > 1)
        return g_strdup_printf("%zu %s", count, json_array_size(runs) > 0 ? "sources" : "files");
    return g_strdup(json_array_size(runs) > 0 ? string_at(json_array_get(runs, 0), "name")
                                              : json_string_value(json_array_get(in->names, 0)));
}

static void queue_work(request *r, const intake *in) {
    const process_traits *process = KINDS[in->kind].process;
    g_autoptr(json_t) found = check_input(r, in);
    if (!found)
        return;
    double items = number_at(found, "items"), seconds = number_at(found, "seconds");
    if (is_too_long(seconds, r->service->config)) {
        reply_problem(
            r, MHD_HTTP_UNPROCESSABLE_CONTENT,
            "%.0f %s take about %.0f s; limits.wall_seconds is %g on this server. Ask for fewer at a time.",
            items, process->items, seconds, r->service->config->wall_seconds);
        return;
    }
    double bytes = (double)folder_bytes(in->staged) + process->own_bytes + items * process->item_bytes;
    g_autoptr(GArray) warnings = faults_new();
    warn_of_quota(r, 1, bytes, "", warnings);
    const json_t *notes = json_object_get(found, "notes"); /* such as of a file that is passed over */
    for (size_t k = 0; k < json_array_size(notes); k++)
        fault_in_text(warnings, "", 0, 0, json_string_value(json_array_get(notes, k)));
    g_autofree char *digest = digest_of(in->files, in->names, in->given);
    g_autoptr(json_t)
        listed = faults_json(warnings),
        stored = json_pack("{si sO sO si sf ss}", "format", 1, "files", in->names, "options", in->given,
                           process->items, (int)items, "seconds", seconds, "digest", digest);
    new_job work = {.spec = json_compact(stored),
                    .name = name_of_work(r, in, string_at(found, "name")),
                    .tags = g_strdup("[]"),
                    .warnings = json_compact(listed),
                    .end = 1,
                    .disk_bytes = (gint64)bytes};
    g_autoptr(GArray) jobs = new_jobs();
    g_array_append_val(jobs, work);
    queue_submission(r, (submission){.kind = in->kind, .jobs = jobs, .staged = in->staged});
}

static bool names_runs(const request *r, work_kind kind) {
    return KINDS[kind].process->takes_runs && (parameter(r, "jobs") || parameter(r, "sweeps"));
}

static void stage_and_queue(request *r, work_kind kind, const GArray *files) {
    kerato_error error;
    g_autoptr(json_t) given = json_object(), names = json_array();
    if (!each_parameter(r, add_option, given, NULL))
        return;
    g_autoptr(json_t) options = json_copy(given), runs = names_runs(r, kind) ? require_run_sources(r) : NULL;
    if (r->response)
        return;
    if (runs) {
        json_object_del(options, "jobs");
        json_object_del(options, "sweeps");
    }
    g_autofree char *staged = stage_uploads(r->service->store, files, runs, options, names, &error);
    if (!staged) {
        reply_error(r, &error);
        return;
    }
    queue_work(r, &(intake){kind, files, names, given, options, runs, staged});
    remove_tree(staged, NULL);
}

void submit_files(request *r) {
    work_kind kind = kind_of_collection(last_step(r));
    g_autoptr(GArray) files = names_runs(r, kind) && r->body->len == 0
                                  ? uploads_new()
                                  : require_uploads(r, KINDS[kind].process->most_files);
    if (files)
        stage_and_queue(r, kind, files);
}

void repeat_work(request *r) {
    kerato_error error;
    g_autoptr(GArray) files = read_adopted_uploads(r->service->store, r->work.id, &error);
    if (files)
        stage_and_queue(r, r->work.kind, files);
    else
        reply_error(r, &error);
}

#include "study/workplace.h"

#include "io/folder/layout.h"
#include "io/system/files.h"

#include <unistd.h>

static bool holds(const char *folder, const char *name) {
    g_autofree char *path = path_in(folder, name);
    return access(path, F_OK) == 0;
}

/* Work that has begun in a folder, and so has an inputs.json, may go on there. */
static bool check_not_a_run(const char *folder, kerato_error *error) {
    if (!holds(folder, "spec.json") || !holds(folder, "track.csv") || holds(folder, "inputs.json"))
        return true;
    fail(error, KERATO_INVALID, "%s holds a run", folder);
    return suggest(error, "Choose another folder with -o.");
}

static bool check_unused(const char *folder, const char *const *outputs, kerato_error *error) {
    for (; *outputs; outputs++) {
        g_autofree char *path = path_in(folder, *outputs);
        if (access(path, F_OK) == 0) {
            fail(error, KERATO_INVALID, "%s exists already, and would be written over", path);
            return suggest(error, "Choose another folder with -o.");
        }
    }
    return true;
}

static bool check_same(const char *folder, const json_t *stored, const json_t *wanted, kerato_error *error) {
    if (number_at(stored, "format") > STUDY_FORMAT)
        return fail(error, KERATO_INVALID, "%s has format %g, from a newer Kerato", folder,
                    number_at(stored, "format"));
    g_autofree char *text = json_compact(wanted);
    g_autoptr(json_t) as_stored = json_parse(text);
    if (json_equal(stored, as_stored))
        return true;
    fail(error, KERATO_INVALID, "%s holds other work, which its inputs.json describes", folder);
    return suggest(error, "Choose another folder with -o, or remove this one.");
}

static bool record_request(const char *folder, const json_t *wanted, const char *const *outputs,
                           kerato_error *error) {
    g_autofree char *path = path_in(folder, "inputs.json");
    if (access(path, F_OK) != 0)
        return check_unused(folder, outputs, error) && publish_json(path, wanted, DURABLE, error);
    g_autoptr(json_t) stored = read_json(path, error);
    if (stored && json_is_true(json_object_get(stored, "given_up")))
        return publish_json(path, wanted, DURABLE, error);
    return stored && check_same(folder, stored, wanted, error);
}

int claim_workplace(const char *folder, const char *kind, json_t *request, const char *const *outputs,
                    kerato_error *error) {
    if (!check_not_a_run(folder, error))
        return -1;
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        fail_errno(error, "create", folder);
        return -1;
    }
    g_autofree char *lock_path = path_in(folder, ".lock");
    int lock = lock_file(lock_path, error);
    g_autoptr(json_t) wanted =
        json_pack("{si ss sO}", "format", STUDY_FORMAT, "kind", kind, "request", request);
    if (lock < 0 || record_request(folder, wanted, outputs, error))
        return lock;
    close(lock);
    return -1;
}

void give_up_workplace(const char *folder) {
    g_autofree char *path = path_in(folder, "inputs.json");
    g_autoptr(json_t) stored = read_json(path, NULL);
    if (json_object_set_new(stored, "given_up", json_true()) == 0)
        publish_json(path, stored, DURABLE, NULL);
}

bool publish_in(const char *folder, const char *name, GString *bytes, kerato_error *error) {
    g_autoptr(GString) owned = bytes;
    g_autofree char *path = path_in(folder, name);
    return owned && publish_file(path, owned->str, owned->len, DURABLE, error);
}

bool publish_json_in(const char *folder, const char *name, const json_t *value, kerato_error *error) {
    g_autofree char *path = path_in(folder, name);
    return publish_json(path, value, DURABLE, error);
}

bool publish_status(const char *folder, const work_status *status, const char *state, kerato_error *error) {
    const kerato_error *cause = &status->failure;
    const char *items = status->names->items;
    bool failed = cause->code != KERATO_OK && cause->code != KERATO_STOPPED;
    g_autoptr(json_t) written = json_pack(
        "{si ss so si s+i sI so so}", "format", status->names->format, "state", state, "progress",
        json_rounded(status->share, 3), items, status->count, items, "_done", status->done, "written",
        (json_int_t)(g_get_real_time() / 1000), "seconds",
        json_rounded((double)(g_get_monotonic_time() - status->began) / G_USEC_PER_SEC, 4), "error",
        failed ? json_pack("{ss ss}", "message", cause->message, "remedy", cause->remedy) : json_null());
    g_autofree char *path = path_in(folder, "status.json");
    return publish_json(path, written, g_str_equal(state, "running") ? VISIBLE : DURABLE, error);
}

void record_refusal(const char *folder, const work_names *names, const kerato_error *cause) {
    int lock = claim_workplace(folder, names->kind, json_null(), names->outputs, NULL);
    if (lock < 0)
        return;
    publish_status(folder, &(work_status){names, .began = g_get_monotonic_time(), .failure = *cause},
                   "failed", NULL);
    give_up_workplace(folder);
    close(lock);
}

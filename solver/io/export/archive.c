/* A run folder as it stands, with the versions that made it and its overview. Unpacked, it is a run folder
 * again. */
#include "io/export/export.h"
#include "io/export/zipper.h"
#include "io/folder/layout.h"
#include "io/folder/tables.h"
#include "io/system/files.h"

#include <unistd.h>

static void add_json(zipper *z, const char *name, const json_t *value) {
    char *text = json_pretty(value);
    zipper_add(z, name, text, strlen(text));
}

/* As far as the status says, and safe from a run that resumes meanwhile. */
static bool add_tables(zipper *z, const char *folder, const json_t *status, kerato_error *error) {
    for (int k = 0; k < TABLE_FILES; k++) {
        g_autofree char *path = path_in(folder, TABLE_NAMES[k]);
        long size = (long)number_at(json_object_get(status, "bytes"), TABLE_NAMES[k]);
        int descriptor = table_open_for_reading(path, size, error);
        if (descriptor < 0)
            return false;
        zipper_add_part(z, TABLE_NAMES[k], descriptor, size);
    }
    return true;
}

bool write_archive(const export_task *task, kerato_error *error) {
    static const char *const WHOLE[] = {"labels.json", "summary.json", "run.log"};
    const char *folder = task->folder->path;
    g_autofree char *status_path = path_in(folder, "status.json"),
                    *summary_path = path_in(folder, "summary.json");
    g_autoptr(json_t) status = read_json(status_path, error), summary = read_json(summary_path, NULL);
    size_t size = 0;
    char *overview =
        status ? kerato_render(task->folder, KERATO_OVERVIEW, 0, KERATO_PNG, NULL, &size, error) : NULL;
    if (!overview)
        return false;
    zipper z = zipper_begin(task->path);
    zipper_add(&z, "overview.png", overview, size);
    g_autoptr(json_t) versions = json_pack(
        "{ss? ss so si}", "run_by", string_at(json_object_get(summary, "versions"), "kerato"), "archived_by",
        KERATO_VERSION, "spec", json_rounded(number_at(task->folder->filled, "version"), 3), "folder",
        (int)number_at(status, "format"));
    add_json(&z, "versions.json", versions);
    add_json(&z, "status.json", status);
    g_autofree char *labels_path = path_in(folder, "labels.json"), *spec_path = path_in(folder, "spec.json");
    if (access(labels_path, F_OK) == 0) /* so that the spec alone repeats the run in its present units */
        add_json(&z, "spec.json", task->folder->filled);
    else
        zipper_add_file(&z, "spec.json", spec_path);
    for (size_t k = 0; k < G_N_ELEMENTS(WHOLE); k++) {
        g_autofree char *path = path_in(folder, WHOLE[k]);
        if (access(path, F_OK) == 0)
            zipper_add_file(&z, WHOLE[k], path);
    }
    return zipper_finish(&z, add_tables(&z, folder, status, error), task->path, error);
}

#include "study/local/bundle.h"

#include "io/export/zipper.h"
#include "io/folder/layout.h"
#include "study/field_paths.h"
#include "study/local/tables.h"
#include "study/results.h"

#include <fcntl.h>
#include <unistd.h>

enum { STACKS = 2 };

/* The rest of the time goes into compressing. */
static const double STACKING_SHARE = 0.3;

/* A file beside the zip that has no name, and so cannot be left behind. */
static FILE *scratch_file(const char *draft, kerato_error *error) {
    FILE *file = fopen(draft, "w+e");
    if (!file)
        fail_errno(error, "create", draft);
    unlink(draft);
    return file;
}

static void add_json(zipper *z, const char *name, const json_t *value) {
    char *text = json_pretty(value);
    zipper_add(z, name, text, strlen(text));
}

static bool varies_units(const json_t *results) {
    for (int field = 0; field < plan_fields(results); field++) {
        g_autofree char *pointer = pointer_of(plan_field(results, field));
        if (pointer && g_str_has_prefix(pointer, "/units"))
            return true;
    }
    return false;
}

/* The table is in the sweep's units, so the rest must be, whatever units a job was given later. The unit of
 * energy still follows the job's own Poisson ratio. */
static void use_units_of_sweep(kerato_folder *folder, const json_t *results) {
    if (!results_have_units(results))
        return;
    json_object_set(folder->filled, "units", json_object_get(results, "units"));
    folder->problem.units = units_of(folder->filled);
}

static bool add_job(const bundle_task *task, const char *id, zipper *z, table_writer *stacks,
                    kerato_error *error) {
    g_autofree char *path = path_in(task->folders, id), *name = g_strdup_printf("specs/%s.json", id);
    kerato_error cause;
    g_autoptr(kerato_folder) folder = kerato_folder_open(path, &cause);
    if (!folder && cause.code == KERATO_NOT_FOUND)
        return true;
    if (folder) {
        use_units_of_sweep(folder, task->results);
        add_json(z, name, folder->filled);
    }
    bool ok = folder;
    for (int k = 0; k < STACKS && ok; k++)
        ok = write_table_rows(&stacks[k], folder, id, &cause);
    if (ok)
        return true;
    fail(error, cause.code, "job %s: %s", id, cause.message);
    return suggest(error, "%s", cause.remedy);
}

static bool add_stack(zipper *z, const char *name, const table_writer *stack, kerato_error *error) {
    if (!stack->header)
        fputs("job,cell\n", stack->file);
    long size = fflush(stack->file) == 0 ? ftell(stack->file) : -1;
    int descriptor = size < 0 ? -1 : fcntl(fileno(stack->file), F_DUPFD_CLOEXEC, 0);
    if (descriptor < 0)
        return fail_errno(error, "write", stack->path);
    lseek(descriptor, 0, SEEK_SET);
    zipper_add_part(z, name, descriptor, size);
    return true;
}

static void on_compressed(G_GNUC_UNUSED zip_t *zip, double share, void *task) {
    ((const bundle_task *)task)->on_progress(STACKING_SHARE + 0.999 * (1 - STACKING_SHARE) * share);
}

static bool fill_zip(const bundle_task *task, zipper *z, table_writer *stacks, kerato_error *error) {
    GString *csv = results_csv(task->results);
    size_t size = csv->len;
    zipper_add(z, "results.csv", g_string_free(csv, FALSE), size);
    add_json(z, "results.json", task->results);
    g_autoptr(json_t) request = request_of(task->results);
    if (request)
        add_json(z, "request.json", request);
    const json_t *jobs = json_object_get(task->results, "jobs");
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        task->on_progress(STACKING_SHARE * (double)k / (double)json_array_size(jobs));
        if (!add_job(task, string_at(json_array_get(jobs, k), "id"), z, stacks, error))
            return false;
    }
    if (z->zip)
        zip_register_progress_callback_with_state(z->zip, 0.01, on_compressed, NULL, (void *)task);
    return add_stack(z, "tracks.csv", &stacks[0], error) && add_stack(z, "outlines.csv", &stacks[1], error);
}

bool write_bundle(const bundle_task *task, const char *path, kerato_error *error) {
    if (task->in_units && !results_have_units(task->results) && !varies_units(task->results)) {
        fail(error, KERATO_INVALID, "the sweep has no units");
        return suggest(error,
                       "Give it units.micrometres and units.seconds, or take the archive in model units.");
    }
    g_autofree char *draft = g_strconcat(path, ".part", NULL);
    table_writer stacks[STACKS];
    bool ok = true;
    for (int k = 0; k < STACKS; k++) {
        stacks[k] = (table_writer){ok ? scratch_file(draft, error) : NULL,
                                   path,
                                   k == 0 ? TRACK_FILE : OUTLINES_FILE,
                                   task->in_units,
                                   true,
                                   NULL};
        ok = stacks[k].file;
    }
    if (ok) {
        zipper z = zipper_begin(draft);
        ok = zipper_finish(&z, fill_zip(task, &z, stacks, error), path, error) &&
             (rename(draft, path) == 0 || fail_errno(error, "replace", path));
    }
    for (int k = 0; k < STACKS; k++) {
        if (stacks[k].file)
            fclose(stacks[k].file);
        table_writer_clear(&stacks[k]);
    }
    if (!ok)
        unlink(draft);
    return ok;
}

const option_row BUNDLE_OPTIONS[] = {{"units", NULL, FOR_SWEEP_ZIP,
                                      "Converts the tables to the sweep's units.",
                                      FLAG_IN(bundle_task, in_units), .otherwise = "false"},
                                     {0}};

bool bundle_set(void *task, const char *name, const char *value, kerato_error *error) {
    const option_row *row = find_option(BUNDLE_OPTIONS, FOR_SWEEP_ZIP, name);
    return row ? read_option(task, row, value, error)
               : fail_unknown_option(name, FOR_SWEEP_ZIP, (const option_row *const[]){BUNDLE_OPTIONS, NULL},
                                     NULL, error);
}

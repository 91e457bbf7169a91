#include "store/uploads.h"

#include "io/system/files.h"
#include "io/system/uploads.h"
#include "store/lookup.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

enum { LONGEST_NAME = 200 /* bytes */ };

static void clear_upload(void *item) {
    upload *file = item;
    g_free(file->name);
    g_string_free(file->bytes, TRUE);
}

GArray *uploads_new(void) {
    GArray *files = g_array_new(FALSE, FALSE, sizeof(upload));
    g_array_set_clear_func(files, clear_upload);
    return files;
}

/* Within jobs/, which may be another disk, so that a folder moves by a rename. Free it. */
static char *uploads_folder(const char *data) {
    return g_build_filename(data, "jobs", ".uploads", NULL);
}

/* The last step of the client's path, as a plain name that is not hidden. Free it. */
static char *plain_name(const char *given) {
    g_autofree char *path = g_strdelimit(g_utf8_make_valid(given ? given : "", -1), "\\", '/');
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    GString *name = g_string_new(NULL);
    for (const char *at = base + strspn(base, ". "); *at && name->len < LONGEST_NAME;
         at = g_utf8_next_char(at))
        g_string_append_unichar(name, g_unichar_iscntrl(g_utf8_get_char(at)) ? '_' : g_utf8_get_char(at));
    return g_string_free(g_string_append(name, name->len > 0 ? "" : "cell"), FALSE);
}

/* `taken` counts the files that have wanted each name. Free the result. */
static char *unused_name(const char *given, json_t *taken) {
    g_autofree char *wanted = plain_name(given);
    char *name = g_strdup(wanted);
    while (json_object_get(taken, name)) {
        double count = number_at(taken, wanted) + 1;
        json_object_set_new(taken, wanted, json_real(count));
        g_free(name);
        name = g_strdup_printf("%s (%.0f)", wanted, count);
    }
    json_object_set_new(taken, name, json_real(1));
    return name;
}

/* The step before the last of the client's path, or an empty text. Free it. */
static char *folder_in(const char *given) {
    g_autofree char *path = g_strdelimit(g_utf8_make_valid(given ? given : "", -1), "\\", '/');
    g_auto(GStrv) steps = g_strsplit(path, "/", -1);
    guint count = g_strv_length(steps);
    return count > 1 && steps[count - 2][strspn(steps[count - 2], ". ")] ? plain_name(steps[count - 2])
                                                                         : g_strdup("");
}

static bool write_new_file(const char *path, const GString *bytes, kerato_error *error) {
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return fail_errno(error, "create", path);
    bool ok = write_all(file, path, bytes->str, bytes->len, error) &&
              (fsync(file) == 0 || fail_errno(error, "write", path));
    close(file);
    return ok;
}

static bool write_files(const char *staged, const GArray *files, const json_t *runs, json_t *names,
                        kerato_error *error) {
    g_autofree char *input = g_build_filename(staged, UPLOADS_FOLDER, NULL);
    g_autoptr(json_t) taken = json_object(), folders = json_object();
    if (g_mkdir_with_parents(input, 0777) != 0)
        return fail_errno(error, "create the folder", input);
    for (guint k = 0; k < files->len; k++) {
        const upload *file = &g_array_index(files, upload, k);
        g_autofree char *name = unused_name(file->name, taken), *path = g_build_filename(input, name, NULL);
        g_autofree char *folder = folder_in(file->name);
        json_array_append_new(names, json_string(name));
        json_object_set_new(folders, name, json_string(folder));
        if (!write_new_file(path, file->bytes, error))
            return false;
    }
    g_autofree char *folders_path = g_build_filename(input, FOLDERS_FILE, NULL),
                    *runs_path = g_build_filename(input, RUNS_FILE, NULL);
    return publish_json(folders_path, folders, DURABLE, error) &&
           (!runs || publish_json(runs_path, runs, DURABLE, error)) && sync_folder(input, error);
}

char *stage_uploads(const store *s, const GArray *files, const json_t *runs, const json_t *options,
                    json_t *names, kerato_error *error) {
    g_autofree char *all = uploads_folder(s->config->data), *unique = g_uuid_string_random();
    g_autofree char *staged = g_build_filename(all, unique, NULL),
                    *options_path = g_build_filename(staged, OPTIONS_FILE, NULL);
    if (write_files(staged, files, runs, names, error) &&
        publish_json(options_path, options, DURABLE, error) && sync_folder(staged, error))
        return g_steal_pointer(&staged);
    remove_tree(staged, NULL);
    return NULL;
}

bool adopt_uploads(const store *s, const char *staged, job_id id, kerato_error *error) {
    g_autofree char *folder = job_folder(s->config->data, id), *jobs = g_path_get_dirname(folder);
    return (rename(staged, folder) == 0 || fail_errno(error, "create", folder)) && sync_folder(jobs, error);
}

GArray *read_adopted_uploads(store *s, job_id id, kerato_error *error) {
    g_autofree char *text = store_spec(s, id, false, error), *folder = job_folder(s->config->data, id);
    if (!text)
        return NULL;
    g_autoptr(json_t) request = json_parse(text);
    g_autoptr(GArray) files = uploads_new();
    g_autofree char *folders_path = g_build_filename(folder, UPLOADS_FOLDER, FOLDERS_FILE, NULL);
    g_autoptr(json_t) folders = read_json(folders_path, NULL);
    const json_t *names = json_object_get(request, "files");
    for (size_t k = 0; k < json_array_size(names); k++) {
        const char *name = json_string_value(json_array_get(names, k));
        size_t size = 0;
        g_autofree char *path = g_build_filename(folder, UPLOADS_FOLDER, name, NULL),
                        *bytes = read_file(path, &size, error);
        if (!bytes)
            return NULL;
        const char *from = string_at(folders, name);
        upload file = {g_strconcat(from ? from : "", "/", name, NULL), g_string_new_len(bytes, (gssize)size)};
        g_array_append_val(files, file);
    }
    return g_steal_pointer(&files);
}

void clear_uploads(const char *data) {
    g_autofree char *all = uploads_folder(data);
    remove_tree(all, NULL);
}

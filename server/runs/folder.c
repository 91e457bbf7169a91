#include "runs/folder.h"

#include "common/clock.h"
#include "common/log.h"
#include "io/system/files.h"

#include <fcntl.h>
#include <kerato/spec.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_spec(const char *stored, const char *wanted) {
    if (g_str_equal(stored, wanted))
        return true;
    kerato_spec *a = kerato_spec_parse(stored, strlen(stored)),
                *b = kerato_spec_parse(wanted, strlen(wanted));
    bool same = g_strcmp0(kerato_spec_json(a), kerato_spec_json(b)) == 0;
    kerato_spec_free(a);
    kerato_spec_free(b);
    return same;
}

static bool put_spec(const char *folder, const char *spec, kerato_error *error) {
    g_autofree char *path = g_build_filename(folder, "spec.json", NULL),
                    *stored = read_file(path, NULL, NULL);
    g_autoptr(json_t) value = json_parse(spec);
    g_autofree char *text = json_pretty(value),
                    *aside = g_strdup_printf("%s.other-%" G_GINT64_FORMAT, folder, wall_clock());
    if (stored && is_same_spec(stored, text))
        return true;
    if (stored && rename(folder, aside) != 0)
        return fail_errno(error, "move", folder);
    if (stored)
        log_line("%s held another run, which is now in %s", folder, aside);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return fail_errno(error, "create the folder", folder);
    return publish_file(path, text, strlen(text), VISIBLE, error);
}

bool prepare_folder(const char *folder, work_kind kind, const char *spec, kerato_error *error) {
    if (!KINDS[kind].process->runs_spec) /* if its files have been lost, the work fails and says so */
        return g_mkdir_with_parents(folder, 0777) == 0 || fail_errno(error, "create the folder", folder);
    return put_spec(folder, spec, error);
}

bool sync_spec(const char *folder, work_kind kind, kerato_error *error) {
    if (!KINDS[kind].process->runs_spec)
        return true;
    g_autofree char *path = g_build_filename(folder, "spec.json", NULL), *parent = g_path_get_dirname(folder);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool ok = (file >= 0 && fsync(file) == 0) || fail_errno(error, "write", path);
    if (file >= 0)
        close(file);
    return ok && sync_folder(parent, error);
}

json_t *read_status(const char *folder, job_progress *progress) {
    g_autofree char *path = g_build_filename(folder, "status.json", NULL);
    json_t *status = read_json(path, NULL);
    if (status) {
        progress->position = number_at(status, KINDS[progress->kind].process->position_key);
        progress->count = (int)number_at(status, KINDS[progress->kind].process->count_key);
    }
    return status;
}

status_stamp stamp_of(const json_t *status) {
    return (status_stamp){number_at(status, "written"), number_at(status, "seconds")};
}

gint64 folder_bytes(const char *folder) {
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    if (!files)
        return 0;
    gint64 total = 0;
    for (const char *name = g_dir_read_name(files); name; name = g_dir_read_name(files)) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        struct stat info;
        if (lstat(path, &info) == 0)
            total += S_ISDIR(info.st_mode) ? folder_bytes(path) : info.st_size;
    }
    return total;
}

void note_in_log(const char *folder, const char *text) {
    g_autofree char *path = g_build_filename(folder, "run.log", NULL);
    g_autoptr(GString) line = g_string_new(NULL);
    append_time(line, wall_clock());
    g_string_append_printf(line, " keratod: %s\n", text);
    int log = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (log >= 0) {
        write_all(log, path, line->str, line->len, NULL);
        close(log);
    }
}

gint64 time_of_file(const char *folder, const char *name) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    struct stat info;
    return stat(path, &info) == 0 ? info.st_mtim.tv_sec * 1000L + info.st_mtim.tv_nsec / 1000000 : 0;
}

gint64 checkpoint_mark(const char *folder, work_kind kind) {
    const process_traits *process = KINDS[kind].process;
    if (!process->appends_saved_work)
        return time_of_file(folder, process->saved_work);
    g_autofree char *path = g_build_filename(folder, process->saved_work, NULL);
    struct stat info;
    return stat(path, &info) == 0 ? info.st_size : 0;
}

place_text place_of(const job_progress *progress) {
    place_text place;
    const process_traits *process = KINDS[progress->kind].process;
    g_snprintf(place.text, sizeof place.text, process->position_format,
               process->position_scale * progress->position);
    return place;
}

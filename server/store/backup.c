/* The database is copied first, as of one moment. A run folder can only be further along than that, and a job
 * that was running resumes from whatever checkpoint the copy holds. */
#include "store/backup.h"

#include "io/folder/tables.h"
#include "io/system/files.h"
#include "store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* The permissions of a file or folder, which its copy gets too. */
static mode_t mode_of(const char *path) {
    struct stat info;
    return stat(path, &info) == 0 ? info.st_mode & 0777 : 0700;
}

/* Copies `from` if it exists. */
static bool copy_as(const char *from, const char *to_folder, const char *name, kerato_error *error) {
    g_autofree char *to = g_build_filename(to_folder, name, NULL);
    int in = open(from, O_RDONLY | O_CLOEXEC);
    if (in < 0)
        return errno == ENOENT || fail_errno(error, "open", from);
    int out = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode_of(from));
    bool ok = out >= 0 || fail_errno(error, "create", to);
    char block[1 << 16];
    for (ssize_t got = 1; ok && got != 0;) {
        got = read(in, block, sizeof block);
        ok = got >= 0 ? write_all(out, to, block, (size_t)got, error) : fail_errno(error, "read", from);
    }
    close(in);
    return out >= 0 && (close(out) == 0 || fail_errno(error, "write", to)) && ok;
}

static bool copy_file(const char *from_folder, const char *to_folder, const char *name, kerato_error *error) {
    g_autofree char *from = g_build_filename(from_folder, name, NULL);
    return copy_as(from, to_folder, name, error);
}

static bool has_result(const char *folder, const process_traits *process) {
    g_autofree char *result = g_build_filename(folder, process->result, NULL);
    return access(result, F_OK) == 0;
}

static bool is_whole(const char *draft, job_id id, const process_traits *process) {
    g_autofree char *folder = job_folder(draft, id);
    return process->runs_spec ? tables_are_whole(folder) : has_result(folder, process);
}

static bool copy_entry(const char *from, const char *to, const char *name, kerato_error *error);

/* Leaves out the locks, which are hidden. */
static bool copy_folder(const char *from, const char *to, kerato_error *error) {
    g_autoptr(GDir) files = g_dir_open(from, 0, NULL);
    bool ok = g_mkdir_with_parents(to, (int)mode_of(from)) == 0 || fail_errno(error, "create the folder", to);
    for (const char *name = files ? g_dir_read_name(files) : NULL; ok && name; name = g_dir_read_name(files))
        ok = *name == '.' || copy_entry(from, to, name, error);
    return ok;
}

/* A file or a folder, if it exists. */
static bool copy_entry(const char *from, const char *to, const char *name, kerato_error *error) {
    g_autofree char *source = g_build_filename(from, name, NULL), *target = g_build_filename(to, name, NULL);
    return g_file_test(source, G_FILE_TEST_IS_DIR) ? copy_folder(source, target, error)
                                                   : copy_file(from, to, name, error);
}

/* Other work than a run writes its result last, so with that it has all its files. */
static bool copy_run(const char *data, const char *draft, job_id id, const process_traits *process,
                     kerato_error *error) {
    g_autofree char *from = job_folder(data, id), *to = job_folder(draft, id);
    if (!process->runs_spec && has_result(from, process))
        return copy_folder(from, to, error);
    bool ok = g_mkdir_with_parents(to, (int)mode_of(from)) == 0 || fail_errno(error, "create the folder", to);
    for (const char *const *name = process->kept_files; ok && *name; name++)
        ok = copy_entry(from, to, *name, error);
    return ok;
}

/* All work that has a folder, as work_ref. An older database has no kinds. */
static GArray *work_with_folders(connection *c) {
    GArray *all = g_array_new(FALSE, FALSE, sizeof(work_ref));
    bool has_kinds =
        first_integer(c, query(c, "SELECT count(*) FROM pragma_table_info('jobs') WHERE name = 'kind'", ""));
    sqlite3_stmt *row =
        query(c,
              has_kinds ? "SELECT kind, id FROM jobs WHERE started IS NOT NULL OR kind != 'job'"
                        : "SELECT 'job', id FROM jobs WHERE started IS NOT NULL",
              "");
    while (next_row(c, row)) {
        work_ref work = {kind_named(text_of(row, 0)), sqlite3_column_int64(row, 1)};
        g_array_append_val(all, work);
    }
    return all;
}

static long copy_all(connection *live, const config *settings, const char *draft, GArray *incomplete,
                     kerato_error *error) {
    const char *data = settings->data;
    g_autofree char *path = g_build_filename(draft, DATABASE_NAME, NULL),
                    *original = g_build_filename(data, DATABASE_NAME, NULL);
    execute(live, query(live, "VACUUM INTO ?1", "s", path));
    g_autoptr(connection) copy =
        connection_finish(live, error) ? connection_open(path, SQLITE_OPEN_READWRITE, error) : NULL;
    if (!copy)
        return -1;
    chmod(path, mode_of(original));
    run_script(copy, "PRAGMA foreign_keys = ON; BEGIN");
    if (first_integer(copy, query(copy, "SELECT count(*) FROM sqlite_schema WHERE name = 'placements'", "")))
        run_script(copy, "DELETE FROM placements"); /* Slurm writes to the original's folders */
    g_autoptr(GArray) all = work_with_folders(copy);
    for (guint k = 0; k < all->len; k++) {
        job_id id = g_array_index(all, work_ref, k).id;
        const process_traits *process = KINDS[g_array_index(all, work_ref, k).kind].process;
        if (!copy_run(data, draft, id, process, error))
            return -1;
        /* A job that was deleted meanwhile may have lost files under the copy. */
        gint64 remains = first_integer(live, query(live, "SELECT count(*) FROM jobs WHERE id = ?1", "i", id));
        if (!connection_finish(live, error))
            return -1;
        if (!remains)
            execute(copy, query(copy, "DELETE FROM jobs WHERE id = ?1", "i", id));
        else if (first_integer(copy,
                               query(copy, "SELECT state = 'succeeded' FROM jobs WHERE id = ?1", "i", id)) &&
                 !is_whole(draft, id, process))
            g_array_append_val(incomplete, id);
    }
    long count = (long)first_integer(copy, query(copy, "SELECT count(*) FROM jobs", ""));
    run_script(copy, "COMMIT");
    return connection_finish(copy, error) && copy_file(data, draft, "accounts.json", error) &&
                   copy_as(settings->file, draft, "keratod.conf", error)
               ? count
               : -1;
}

static bool publish_folder(const char *draft, const char *target, kerato_error *error) {
    g_autofree char *parent = g_path_get_dirname(target);
    int folder = open(draft, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = (folder >= 0 && syncfs(folder) == 0) || fail_errno(error, "write", target);
    if (folder >= 0)
        close(folder);
    return ok && (rename(draft, target) == 0 || fail_errno(error, "create", target)) &&
           sync_folder(parent, error);
}

long back_up(const config *settings, const char *wanted, GArray *incomplete, kerato_error *error) {
    const char *data = settings->data;
    g_autofree char *path = g_build_filename(data, DATABASE_NAME, NULL),
                    *target = g_canonicalize_filename(wanted, NULL);
    g_autofree char *draft = g_strconcat(target, ".part-XXXXXX", NULL);
    if (access(target, F_OK) == 0) {
        fail(error, KERATO_INVALID, "%s exists already; a backup goes into a new folder", target);
        return -1;
    }
    if (g_str_has_prefix(target, data) && target[strlen(data)] == '/') {
        fail(error, KERATO_INVALID,
             "%s lies in the data folder, and would be lost with it; choose a place outside", target);
        return -1;
    }
    int version = 0;
    g_autoptr(connection) live = connection_open(path, SQLITE_OPEN_READONLY, error);
    if (!live || !check_version(live, path, &version, error))
        return -1;
    if (!g_mkdtemp_full(draft, (int)mode_of(data))) {
        fail_errno(error, "create", target);
        return -1;
    }
    long count = copy_all(live, settings, draft, incomplete, error);
    if (count >= 0 && publish_folder(draft, target, error))
        return count;
    remove_tree(draft, NULL);
    return -1;
}

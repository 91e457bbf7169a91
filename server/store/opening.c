#include "store/opening.h"

#include "common/log.h"
#include "core/base/text.h"
#include "io/system/files.h"
#include "store/reserve.h"
#include "store/uploads.h"

#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

/* A new database beside old runs is more likely a slip than a fresh start. */
static bool check_folder(const char *data, const char *database_path, const char *jobs, kerato_error *error) {
    struct statfs system;
    if (statfs(data, &system) == 0 && system.f_type == NFS_SUPER_MAGIC) {
        fail(error, KERATO_INVALID, "%s is on NFS, where the database is not safe", data);
        return suggest(error, "Put the data folder on a local disk. Its jobs/ may be a link to NFS.");
    }
    g_autoptr(GDir) folders = g_dir_open(jobs, 0, NULL);
    if (folders && g_dir_read_name(folders) && access(database_path, F_OK) != 0) {
        fail(error, KERATO_INVALID, "%s holds runs, but %s is missing", jobs, database_path);
        return suggest(error, "Restore the database, or move the runs away.");
    }
    return true;
}

/* After an older database has been put back, jobs/ holds runs that it does not know. They keep their ids. */
static bool skip_used_ids(database *d, const char *jobs, kerato_error *error) {
    g_autoptr(GDir) folders = g_dir_open(jobs, 0, NULL);
    long highest = 0, id = 0;
    for (const char *name = folders ? g_dir_read_name(folders) : NULL; name; name = g_dir_read_name(folders))
        highest = parse_integer(name, 1, G_MAXLONG / 2, &id) ? MAX(highest, id) : highest;
    connection *c = begin_write(d);
    gint64 known = first_integer(c, query(c, "SELECT seq FROM sqlite_sequence WHERE name = 'jobs'", ""));
    if (highest > known) {
        log_line("%s holds runs up to %ld, which the database does not know; they are left alone", jobs,
                 highest);
        execute(c, query(c, "DELETE FROM sqlite_sequence WHERE name = 'jobs'", ""));
        execute(c, query(c, "INSERT INTO sqlite_sequence VALUES ('jobs', ?1)", "i", (gint64)highest));
    }
    return end_write(d, error);
}

store *store_open(const config *settings, kerato_error *error) {
    g_autofree char *jobs = g_build_filename(settings->data, "jobs", NULL),
                    *lock = g_build_filename(settings->data, "keratod.lock", NULL);
    g_autofree char *path = g_build_filename(settings->data, DATABASE_NAME, NULL);
    if (g_mkdir_with_parents(jobs, 0777) != 0) {
        fail_errno(error, "create the folder", jobs);
        return NULL;
    }
    g_autoptr(store) s = g_new0(store, 1);
    *s = (store){.config = settings,
                 .lock = lock_file(lock, error),
                 .events = events_new(),
                 .live = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free)};
    pthread_mutex_init(&s->announcing, NULL);
    pthread_mutex_init(&s->labelling, NULL);
    pthread_mutex_init(&s->live_lock, NULL);
    if (s->lock < 0 && error->code == KERATO_BUSY) {
        fail(error, KERATO_BUSY, "another keratod is using %s", settings->data);
        suggest(error, "Stop it first, or choose another folder with --data.");
    }
    if (s->lock < 0 || !check_folder(settings->data, path, jobs, error))
        return NULL;
    clear_uploads(settings->data);
    release_reserve_if_short(settings->data);
    s->database = database_open(path, error);
    return s->database && skip_used_ids(s->database, jobs, error) ? g_steal_pointer(&s) : NULL;
}

void store_close(store *s) {
    if (!s)
        return;
    database_close(s->database);
    events_free(s->events);
    g_hash_table_unref(s->live);
    if (s->lock >= 0)
        close(s->lock);
    g_free(s);
}

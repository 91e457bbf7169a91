#include "store/jobs.h"

#include "common/clock.h"
#include "io/system/files.h"
#include "store/announcing.h"
#include "store/quota.h"
#include "store/reserve.h"
#include "store/sweep_listing.h"

enum { BATCH = 200 };

static bool try_to_cancel(store *s, job_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    execute(c, query(c, CANCEL_RUNNING " AND id = ?1", "i", id));
    int ended = execute(c, query(c, CANCEL_QUEUED " AND id = ?1", "ii", id, wall_clock()));
    if (!end_write(s->database, error))
        return false;
    if (ended)
        store_announce(s, id);
    return true;
}

bool store_cancel(store *s, job_id id, kerato_error *error) {
    return try_to_cancel(s, id, error) || (store_use_reserve(s, error) && try_to_cancel(s, id, error));
}

bool store_retry(store *s, job_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    sqlite3_stmt *row =
        query(c, "SELECT owner FROM jobs WHERE id = ?1 AND state IN ('failed', 'cancelled')", "i", id);
    bool allowed = next_row(c, row) ? is_within_quota(c, s->config, text_of(row, 0), 1, 0, error)
                                    : fail(error, KERATO_BUSY,
                                           "only a job that failed or was cancelled can be tried again");
    if (allowed)
        execute(c, query(c, QUEUE_AGAIN " AND id = ?1", "i", id));
    if (!end_write(s->database, error) || !allowed)
        return false;
    store_announce(s, id);
    return true;
}

static bool try_to_delete(store *s, job_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    keep_check_outcomes(c, query(c, "SELECT sweep FROM jobs WHERE id = ?1 AND sweep IS NOT NULL", "i", id));
    int deleted = execute(c, query(c, "DELETE FROM jobs WHERE id = ?1", "i", id));
    if (!end_write(s->database, error))
        return false;
    if (deleted)
        store_announce_id(s, "deleted", id);
    return deleted || fail_no_work(error, (work_ref){A_JOB, id});
}

bool store_delete(store *s, job_id id, kerato_error *error) {
    return try_to_delete(s, id, error) || (store_use_reserve(s, error) && try_to_delete(s, id, error)) ||
           (store_remove_folders_first(s, id, 0, error) && try_to_delete(s, id, error));
}

bool store_discard(store *s, job_id id, kerato_error *error) {
    g_autofree char *folder = job_folder(s->config->data, id);
    if (!remove_tree(folder, error))
        return false;
    connection *c = begin_lazy_write(s->database);
    execute(c, query(c, "DELETE FROM trash WHERE job = ?1", "i", id));
    return end_write(s->database, error);
}

#define EXPIRED "SELECT id FROM jobs WHERE finished < ?1 AND NOT pinned LIMIT ?2"

int store_expire(store *s, gint64 time) {
    kerato_error error;
    connection *c = begin_write(s->database);
    keep_check_outcomes(
        c, query(c, "SELECT DISTINCT sweep FROM jobs WHERE id IN (" EXPIRED ") AND sweep IS NOT NULL", "in",
                 time, BATCH));
    g_autoptr(GArray) ids = collect_integers(
        c, query(c, "DELETE FROM jobs WHERE id IN (" EXPIRED ") RETURNING id", "in", time, BATCH));
    if (!end_write(s->database, &error)) {
        store_use_reserve(s, &error); /* for the next call */
        return 0;
    }
    for (guint k = 0; k < ids->len; k++)
        store_announce_id(s, "deleted", g_array_index(ids, job_id, k));
    return (int)ids->len;
}

GArray *store_trash(store *s) {
    connection *c = begin_read(s->database);
    GArray *ids = collect_integers(
        c,
        query(c, "SELECT job FROM trash WHERE job NOT IN (SELECT job FROM placements) LIMIT ?1", "n", BATCH));
    end_read(s->database, c, NULL);
    return ids;
}

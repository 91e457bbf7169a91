#include "store/jobs.h"

#include "base/files.h"
#include "common/clock.h"

enum { BATCH = 200 };

static bool is_within_quota(connection *c, const config *limits, const submission *job, kerato_error *error) {
    job_tally tally = read_tally(c, job->owner);
    if ((double)tally.jobs[QUEUED] >= limits->queued_jobs) {
        fail(error, KERATO_BUSY, "you have %" G_GINT64_FORMAT " jobs queued, and limits.queued_jobs is %g",
             tally.jobs[QUEUED], limits->queued_jobs);
        return suggest(error, "Wait for some to start, or cancel some.");
    }
    if ((double)(tally.disk_bytes + job->disk_bytes) > limits->disk_mb * MEGABYTE) {
        fail(error, KERATO_BUSY,
             "your jobs take %.1f MB, this one needs about %.1f MB more, and limits.disk_mb is %g",
             (double)tally.disk_bytes / MEGABYTE, (double)job->disk_bytes / MEGABYTE, limits->disk_mb);
        return suggest(error, "Delete some jobs, or raise output.frame_interval.");
    }
    return true;
}

static job_id insert(connection *c, const submission *job, const char *spec, const char *tags,
                     const char *warnings) {
    execute(
        c,
        query(
            c,
            "INSERT INTO jobs (owner, state, name, preset, tags, priority, created, end_time, disk_bytes, warnings, idempotency_key) "
            "VALUES (?1, 'queued', ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)",
            "ssssnifiss", job->owner, string_at(job->spec, "name"), string_at(job->spec, "preset"), tags,
            job->priority, wall_clock(), number_at(json_object_get(job->spec, "time"), "end"),
            job->disk_bytes, warnings, job->idempotency_key));
    job_id id = sqlite3_last_insert_rowid(c->db);
    execute(c, query(c, "INSERT INTO specs VALUES (?1, ?2)", "is", id, spec));
    execute(c, query(c, "INSERT OR IGNORE INTO tags SELECT value, ?1 FROM json_each(?2)", "is", id, tags));
    return id;
}

admission store_submit(store *s, const submission *job, job_id *id, kerato_error *error) {
    g_autofree char *spec = json_compact(job->spec), *tags = json_compact(json_object_get(job->spec, "tags"));
    g_autofree char *warnings = json_compact(job->warnings);
    admission outcome = ACCEPTED;
    connection *c = begin_write(s->database);
    sqlite3_stmt *earlier = query(
        c, "SELECT id, spec = ?3 FROM jobs JOIN specs ON job = id WHERE owner = ?1 AND idempotency_key = ?2",
        "sss", job->owner, job->idempotency_key, spec);
    if (next_row(c, earlier)) {
        *id = sqlite3_column_int64(earlier, 0);
        outcome = sqlite3_column_int(earlier, 1) ? REPEATED : KEY_CONFLICT;
    } else if (is_within_quota(c, s->config, job, error)) {
        *id = insert(c, job, spec, tags, warnings);
    } else {
        outcome = OVER_QUOTA;
    }
    if (!end_write(s->database, error))
        return NOT_STORED;
    if (outcome == ACCEPTED)
        store_announce(s, *id);
    return outcome;
}

bool store_cancel(store *s, job_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    execute(c, query(c, "UPDATE jobs SET cancel_requested = 1 WHERE id = ?1 AND state = 'running'", "i", id));
    int ended = execute(
        c,
        query(
            c,
            "UPDATE jobs SET state = 'cancelled', finished = ?2, disk_bytes = iif(started IS NULL, 0, disk_bytes) "
            "WHERE id = ?1 AND state = 'queued'",
            "ii", id, wall_clock()));
    if (!end_write(s->database, error))
        return false;
    if (ended)
        store_announce(s, id);
    return true;
}

bool store_change(store *s, job_id id, const int *priority, const bool *pinned, kerato_error *error) {
    connection *c = begin_write(s->database);
    if (priority)
        execute(c, query(c, "UPDATE jobs SET priority = ?2 WHERE id = ?1", "in", id, *priority));
    if (pinned)
        execute(c, query(c, "UPDATE jobs SET pinned = ?2 WHERE id = ?1", "in", id, (int)*pinned));
    if (!end_write(s->database, error))
        return false;
    store_announce(s, id);
    return true;
}

static void announce_deletion(store *s, job_id id) {
    g_autofree char *data = g_strdup_printf("{\"id\":\"%" G_GINT64_FORMAT "\"}", id);
    HOLD(&s->announcing);
    events_publish(s->events, "deleted", data);
}

bool store_delete(store *s, job_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    int deleted = execute(c, query(c, "DELETE FROM jobs WHERE id = ?1", "i", id));
    if (!end_write(s->database, error))
        return false;
    if (deleted)
        announce_deletion(s, id);
    return deleted || fail_no_job(error, id);
}

bool store_discard(store *s, job_id id, kerato_error *error) {
    g_autofree char *folder = job_folder(s->config->data, id);
    if (!remove_tree(folder, error))
        return false;
    connection *c = begin_write(s->database);
    execute(c, query(c, "DELETE FROM trash WHERE job = ?1", "i", id));
    return end_write(s->database, error);
}

int store_expire(store *s, gint64 time, kerato_error *error) {
    connection *c = begin_write(s->database);
    g_autoptr(GArray) ids = collect_integers(
        c,
        query(
            c,
            "DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished < ?1 AND NOT pinned LIMIT ?2) "
            "RETURNING id",
            "in", time, BATCH));
    if (!end_write(s->database, error))
        return 0;
    for (guint k = 0; k < ids->len; k++)
        announce_deletion(s, g_array_index(ids, job_id, k));
    return (int)ids->len;
}

GArray *store_trash(store *s) {
    connection *c = begin_read(s->database);
    GArray *ids = collect_integers(c, query(c, "SELECT job FROM trash LIMIT ?1", "n", BATCH));
    end_read(s->database, c, NULL);
    return ids;
}

#include "store/queue.h"

#include "common/clock.h"

static const char NEXT_JOB[] =
    "SELECT id FROM jobs INDEXED BY jobs_to_run WHERE state = 'queued' AND owner = ("
    "    SELECT waiting.owner FROM tallies waiting"
    "    LEFT JOIN tallies busy ON busy.owner = waiting.owner AND busy.state = 'running'"
    "    LEFT JOIN turns ON turns.owner = waiting.owner"
    "    WHERE waiting.state = 'queued' AND waiting.jobs > 0"
    "    ORDER BY ifnull(busy.jobs, 0), ifnull(turn, 0) LIMIT 1) "
    "ORDER BY priority DESC, id LIMIT 1";

static void take(connection *c, const config *limits, claim *job) {
    enum { SPEC, CRASHES, T, SECONDS, FRAMES, OWNER, DISK_BYTES };
    execute(c, query(c, "UPDATE jobs SET state = 'running', started = ifnull(started, ?2) WHERE id = ?1",
                     "ii", job->id, wall_clock()));
    execute(c, query(c, "INSERT OR REPLACE INTO turns (owner) SELECT owner FROM jobs WHERE id = ?1", "i",
                     job->id));
    sqlite3_stmt *row = query(
        c,
        "SELECT spec, crashes, t, seconds, frames, owner, disk_bytes FROM jobs JOIN specs ON job = id WHERE id = ?1",
        "i", job->id);
    if (!next_row(c, row))
        return;
    job->spec = g_strdup(text_of(row, SPEC));
    job->crashes = sqlite3_column_int(row, CRASHES);
    job->progress = (job_progress){sqlite3_column_double(row, T), sqlite3_column_double(row, SECONDS),
                                   sqlite3_column_int(row, FRAMES)};
    gint64 spare = (gint64)(limits->disk_mb * MEGABYTE) - read_tally(c, text_of(row, OWNER)).disk_bytes;
    job->disk_allowance = sqlite3_column_int64(row, DISK_BYTES) + MAX(spare, 0);
}

bool store_claim(store *s, claim *job, kerato_error *error) {
    connection *c = begin_write(s->database);
    *job = (claim){.id = first_integer(c, query(c, NEXT_JOB, ""))};
    if (job->id)
        take(c, s->config, job);
    if (!end_write(s->database, error)) {
        job->id = 0;
        return false;
    }
    if (job->id)
        store_announce(s, job->id);
    return true;
}

static void leave_worker(connection *c, job_id id, job_state state, const job_progress *progress) {
    execute(
        c,
        query(
            c,
            "UPDATE jobs SET state = iif(?2 = 'queued' AND cancel_requested, 'cancelled', ?2), "
            "finished = iif(?2 = 'queued' AND NOT cancel_requested, NULL, ?3), t = ?4, frames = ?5, seconds = max(seconds, ?6) "
            "WHERE id = ?1 AND state = 'running'",
            "isifnf", id, STATE_NAMES[state], wall_clock(), progress->t, progress->frames,
            progress->seconds));
}

bool store_release(store *s, job_id id, const verdict *v, kerato_error *error) {
    connection *c = begin_write(s->database);
    leave_worker(c, id, v->state, &v->progress);
    execute(
        c,
        query(
            c,
            "UPDATE jobs SET crashes = ?2, summary = ?3, error = ?4, disk_bytes = iif(finished IS NULL, max(disk_bytes, ?5), ?5) WHERE id = ?1",
            "inssi", id, v->crashes, v->summary, v->error, v->disk_bytes));
    if (!end_write(s->database, error))
        return false;
    store_announce(s, id);
    return true;
}

GArray *store_running(store *s, kerato_error *error) {
    connection *c = begin_read(s->database);
    g_autoptr(GArray) ids = collect_integers(c, query(c, "SELECT id FROM jobs WHERE state = 'running'", ""));
    return end_read(s->database, c, error) ? g_steal_pointer(&ids) : NULL;
}

bool store_requeue(store *s, job_id id, const job_progress *progress, kerato_error *error) {
    leave_worker(begin_write(s->database), id, QUEUED, progress);
    return end_write(s->database, error);
}

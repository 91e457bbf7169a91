#include "store/queue.h"

#include "common/clock.h"
#include "store/announcing.h"
#include "store/quota.h"

#define OWNERS_IN_TURN                                                                                       \
    "SELECT waiting.owner FROM tallies waiting "                                                             \
    "LEFT JOIN tallies busy ON busy.owner = waiting.owner AND busy.state = 'running' "                       \
    "LEFT JOIN turns ON turns.owner = waiting.owner "                                                        \
    "WHERE waiting.state = 'queued' AND waiting.jobs > 0 ORDER BY ifnull(busy.jobs, 0), ifnull(turn, 0)"
#define WAITING_JOBS(conditions)                                                                             \
    "SELECT id FROM jobs INDEXED BY jobs_to_run WHERE state = 'queued' AND " conditions                      \
    " ORDER BY priority DESC, id"

static const char NEXT_JOB[] = WAITING_JOBS("owner = (" OWNERS_IN_TURN " LIMIT 1)") " LIMIT 1";

static void take(connection *c, claim *job) {
    enum { SPEC, CRASHES, T, SECONDS, FRAMES, DISK_BYTES, KIND };
    execute(c, query(c, START_JOB, "ii", job->id, wall_clock()));
    execute(c, query(c, TAKE_TURN, "i", job->id));
    sqlite3_stmt *row = query(
        c,
        "SELECT spec, crashes, t, seconds, frames, disk_bytes, kind FROM jobs JOIN specs ON job = id WHERE id = ?1",
        "i", job->id);
    if (!next_row(c, row))
        return;
    job->spec = g_strdup(text_of(row, SPEC));
    job->crashes = sqlite3_column_int(row, CRASHES);
    job->progress = (job_progress){sqlite3_column_double(row, T), sqlite3_column_double(row, SECONDS),
                                   sqlite3_column_int(row, FRAMES), kind_named(text_of(row, KIND))};
    job->disk_allowance = sqlite3_column_int64(row, DISK_BYTES);
}

bool store_claim(store *s, claim *job, kerato_error *error) {
    connection *c = begin_lazy_write(s->database);
    *job = (claim){.id = first_integer(c, query(c, NEXT_JOB, ""))};
    if (job->id)
        take(c, job);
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
            "finished = iif(?2 = 'queued' AND NOT cancel_requested, NULL, ?3), t = max(?4, begin_time), frames = ?5, seconds = max(seconds, ?6) "
            "WHERE id = ?1 AND state = 'running'",
            "isifnf", id, STATE_NAMES[state], wall_clock(), progress->position, progress->count,
            progress->seconds));
}

void record_verdict(connection *c, job_id id, const verdict *v) {
    g_assert(v->state == QUEUED || v->state == SUCCEEDED || v->state == FAILED);
    g_assert((v->summary != NULL) == (v->state == SUCCEEDED));
    g_assert((v->error != NULL) == (v->state == FAILED));
    leave_worker(c, id, v->state, &v->progress);
    execute(
        c,
        query(
            c,
            "UPDATE jobs SET crashes = ?2, summary = ?3, error = ?4, disk_bytes = iif(finished IS NULL, max(disk_bytes, ?5), ?5) WHERE id = ?1",
            "inssi", id, v->crashes, v->summary, v->error, v->disk_bytes));
}

bool store_release(store *s, job_id id, const verdict *v, kerato_error *error) {
    record_verdict(v->state == SUCCEEDED ? begin_lazy_write(s->database) : begin_write(s->database), id, v);
    if (!end_write(s->database, error))
        return false;
    store_announce(s, id);
    return true;
}

GArray *store_running(store *s, kerato_error *error) {
    connection *c = begin_read(s->database);
    g_autoptr(GArray) ids = collect_integers(
        c, query(c, "SELECT id FROM jobs WHERE state = 'running' AND id NOT IN (SELECT job FROM placements)",
                 ""));
    return end_read(s->database, c, error) ? g_steal_pointer(&ids) : NULL;
}

bool store_requeue(store *s, job_id id, const job_progress *progress, status_stamp last,
                   kerato_error *error) {
    connection *c = begin_write(s->database);
    sqlite3_stmt *row = query(c, "SELECT claimed FROM jobs WHERE id = ?1 AND claimed IS NOT NULL", "i", id);
    double seconds = next_row(c, row) ? seconds_of_try(last, sqlite3_column_int64(row, 0)) : 0;
    execute(c, query(c, "UPDATE jobs SET seconds = seconds + ?2 WHERE id = ?1", "if", id, seconds));
    leave_worker(c, id, QUEUED, progress);
    return end_write(s->database, error);
}

bool store_reserve(store *s, job_id id, gint64 bytes, gint64 *allowance) {
    connection *c = begin_write(s->database);
    sqlite3_stmt *row = query(c, "SELECT owner, disk_bytes FROM jobs WHERE id = ?1", "i", id);
    bool fits = true;
    if (next_row(c, row)) {
        gint64 most = (gint64)(s->config->disk_mb * MEGABYTE) - read_tally(c, text_of(row, 0)).disk_bytes +
                      sqlite3_column_int64(row, 1);
        fits = bytes <= most;
        *allowance = MAX(MIN(bytes + bytes / 4, most), bytes);
        execute(c, query(c, "UPDATE jobs SET disk_bytes = ?2 WHERE id = ?1", "ii", id, *allowance));
    }
    end_write(s->database, NULL);
    return fits;
}

GArray *store_forecast(store *s, int most, kerato_error *error) {
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    connection *c = begin_read(s->database);
    for (sqlite3_stmt *owner = query(c, OWNERS_IN_TURN, ""); next_row(c, owner);)
        g_ptr_array_add(lines, collect_integers(c, query(c, WAITING_JOBS("owner = ?1") " LIMIT ?2", "sn",
                                                         text_of(owner, 0), most)));
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(work_ref));
    for (guint round = 0; round < (guint)most; round++)
        for (guint k = 0; k < lines->len && order->len < (guint)most; k++) {
            const GArray *line = lines->pdata[k];
            if (round >= line->len)
                continue;
            job_id id = g_array_index(line, job_id, round);
            sqlite3_stmt *row = query(c, "SELECT kind FROM jobs WHERE id = ?1", "i", id);
            work_ref waiting = {kind_named(next_row(c, row) ? text_of(row, 0) : NULL), id};
            g_array_append_val(order, waiting);
        }
    return end_read(s->database, c, error) ? g_steal_pointer(&order) : NULL;
}

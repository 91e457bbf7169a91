#include "store/placements.h"

#include "common/clock.h"
#include "store/announcing.h"

#define UNPLACED                                                                                             \
    "FROM jobs INDEXED BY jobs_to_run WHERE state = 'queued' AND owner = ?1 AND id NOT IN (SELECT job FROM placements) ORDER BY priority DESC, id"

GArray *store_placements(store *s, kerato_error *error) {
    enum {
        JOB,
        BATCH,
        TASK,
        CHECKPOINT,
        STATE,
        CANCEL_REQUESTED,
        CRASHES,
        T,
        SECONDS,
        FRAMES,
        CLAIMED,
        DISK_BYTES,
        KIND
    };
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(placement));
    connection *c = begin_read(s->database);
    sqlite3_stmt *row = query(
        c,
        "SELECT job, batch, task, checkpoint, ifnull(state, 'cancelled'), cancel_requested, crashes, t, seconds, frames, claimed, disk_bytes, kind FROM placements LEFT JOIN jobs ON id = job",
        "");
    while (next_row(c, row)) {
        placement p = {sqlite3_column_int64(row, JOB),
                       "",
                       sqlite3_column_int(row, TASK),
                       sqlite3_column_int64(row, CHECKPOINT),
                       state_named(text_of(row, STATE)),
                       sqlite3_column_int(row, CANCEL_REQUESTED),
                       sqlite3_column_int(row, CRASHES),
                       {sqlite3_column_double(row, T), sqlite3_column_double(row, SECONDS),
                        sqlite3_column_int(row, FRAMES), kind_named(text_of(row, KIND))},
                       sqlite3_column_int64(row, CLAIMED),
                       sqlite3_column_int64(row, DISK_BYTES)};
        g_strlcpy(p.batch, text_of(row, BATCH), sizeof p.batch);
        g_array_append_val(all, p);
    }
    return end_read(s->database, c, error) ? g_steal_pointer(&all) : NULL;
}

/* Up to `most` of a member's next jobs, as far as they are of one sweep. Returns whether those are all of
 * that kind. */
static bool take_jobs_of_one_sweep(connection *c, const char *owner, int most, GArray *ids) {
    sqlite3_stmt *row = query(c, "SELECT id, sweep " UNPLACED " LIMIT ?2", "sn", owner, most + 1);
    for (gint64 sweep = 0; next_row(c, row); sweep = sqlite3_column_int64(row, 1)) {
        job_id id = sqlite3_column_int64(row, 0);
        if (ids->len > 0 && sqlite3_column_int64(row, 1) != sweep)
            return true;
        if ((int)ids->len == most)
            return false;
        g_array_append_val(ids, id);
    }
    return true;
}

GArray *store_next_batch(store *s, int room, int longest, kerato_error *error) {
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(job_id));
    connection *c = begin_read(s->database);
    int free = room - (int)first_integer(c, query(c, "SELECT count(*) FROM placements", ""));
    sqlite3_stmt *member = query(
        c,
        "SELECT owner, (SELECT count(*) FROM placements CROSS JOIN jobs ON id = job WHERE jobs.owner = tallies.owner) AS placed, count(*) OVER () "
        "FROM tallies LEFT JOIN turns USING (owner) WHERE state = 'queued' AND jobs > 0 ORDER BY placed, ifnull(turn, 0)",
        "");
    while (free > 0 && ids->len == 0 && next_row(c, member)) {
        int placed = sqlite3_column_int(member, 1), share = MAX(room / sqlite3_column_int(member, 2), 1);
        int most = MIN(MIN(free, longest),
                       MAX(share - placed, free == room || sqlite3_column_int(member, 2) == 1 ? 1 : 0));
        bool all = most > 0 && take_jobs_of_one_sweep(c, text_of(member, 0), most, ids);
        if (!all && placed > 0 && most < MIN(share / 4, longest))
            g_array_set_size(ids, 0);
    }
    return end_read(s->database, c, error) ? g_steal_pointer(&ids) : NULL;
}

bool store_place(store *s, const GArray *jobs, kerato_error *error) {
    g_assert(jobs->len > 0);
    const placement *all = (const placement *)jobs->data;
    connection *c = begin_write(s->database);
    for (const placement *p = all; p < all + jobs->len; p++)
        execute(c, query(c, "INSERT INTO placements VALUES (?1, ?2, ?3, ?4)", "isni", p->id, p->batch,
                         p->task, p->checkpoint));
    execute(c, query(c, TAKE_TURN, "i", all->id));
    return end_write(s->database, error);
}

bool store_begin(store *s, job_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    execute(c, query(c, START_JOB " AND state = 'queued'", "ii", id, wall_clock()));
    if (!end_write(s->database, error))
        return false;
    store_announce(s, id);
    return true;
}

bool store_unplace(store *s, job_id id, const verdict *v, kerato_error *error) {
    connection *c = begin_write(s->database);
    execute(c, query(c, "DELETE FROM placements WHERE job = ?1", "i", id));
    if (v->state != QUEUED || v->progress.count > 0) /* it ran between two looks */
        execute(c, query(c, START_JOB " AND state = 'queued'", "ii", id, wall_clock()));
    execute(
        c,
        query(
            c,
            "UPDATE jobs SET started = ifnull(started, finished), t = ?2, frames = ?3, disk_bytes = ?4 WHERE id = ?1 AND state = 'cancelled' AND ?3 > 0",
            "ifni", id, v->progress.position, v->progress.count, v->disk_bytes));
    if (first_integer(c, query(c, "SELECT state IN ('queued', 'running') FROM jobs WHERE id = ?1", "i", id)))
        record_verdict(c, id, v);
    if (!end_write(s->database, error))
        return false;
    store_announce(s, id);
    return true;
}

int store_forget_placements(store *s, kerato_error *error) {
    connection *c = begin_write(s->database);
    int count = execute(
        c, query(c, "DELETE FROM placements WHERE true", "")); /* which writes nothing if none is there */
    return end_write(s->database, error) ? count : -1;
}

bool store_is_placed(store *s, job_id id) {
    connection *c = begin_read(s->database);
    bool placed = first_integer(c, query(c, "SELECT count(*) FROM placements WHERE job = ?1", "i", id));
    return !end_read(s->database, c, NULL) || placed;
}

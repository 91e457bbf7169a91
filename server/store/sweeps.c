#include "store/sweeps.h"

#include "common/clock.h"
#include "store/announcing.h"
#include "store/jobs.h"
#include "store/lookup.h"
#include "store/reserve.h"
#include "store/sweep_listing.h"

static GArray *finish_change(store *s, sweep_id id, GArray *running, kerato_error *error) {
    if (!end_write(s->database, error)) {
        g_array_unref(running);
        return NULL;
    }
    store_announce_sweep(s, id);
    return running;
}

static GArray *try_to_cancel(store *s, sweep_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    execute(c, query(c, CANCEL_RUNNING " AND sweep = ?1", "i", id));
    execute(c, query(c, CANCEL_QUEUED " AND sweep = ?1", "ii", id, wall_clock()));
    return finish_change(s, id, collect_integers(c, query(c, RUNNING_JOBS, "i", id)), error);
}

GArray *store_cancel_sweep(store *s, sweep_id id, kerato_error *error) {
    GArray *running = try_to_cancel(s, id, error);
    if (!running && store_use_reserve(s, error))
        running = try_to_cancel(s, id, error);
    return running;
}

static GArray *try_to_delete(store *s, sweep_id id, kerato_error *error) {
    connection *c = begin_write(s->database);
    GArray *running = collect_integers(c, query(c, RUNNING_JOBS, "i", id));
    keep_check_outcomes(c, query(c, "SELECT ?1", "i", id));
    execute(c, query(c, "DELETE FROM jobs WHERE sweep = ?1", "i", id));
    return finish_change(s, id, running, error);
}

GArray *store_delete_sweep(store *s, sweep_id id, kerato_error *error) {
    job_id checked = store_checked_job(s, id);
    GArray *running = try_to_delete(s, id, error);
    if (!running && store_use_reserve(s, error))
        running = try_to_delete(s, id, error);
    if (!running && store_remove_folders_first(s, 0, id, error))
        running = try_to_delete(s, id, error);
    if (running && checked)
        store_announce(s, checked);
    return running;
}

bool store_retry_sweep(store *s, sweep_id id, bool cancelled, kerato_error *error) {
    connection *c = begin_write(s->database);
    job_tally tally = count_jobs(c, id);
    sqlite3_stmt *row = query(c, "SELECT owner FROM sweeps WHERE id = ?1", "i", id);
    bool allowed =
        next_row(c, row)
            ? is_within_quota(c, s->config, text_of(row, 0),
                              tally.jobs[FAILED] + (cancelled ? tally.jobs[CANCELLED] : 0), 0, error)
            : fail_no_work(error, (work_ref){A_SWEEP, id});
    if (allowed)
        execute(c,
                query(c, QUEUE_AGAIN " AND sweep = ?1 AND (state = 'failed' OR (?2 AND state = 'cancelled'))",
                      "in", id, (int)cancelled));
    g_autoptr(GArray) none = finish_change(s, id, g_array_new(FALSE, FALSE, sizeof(job_id)), error);
    return none && allowed;
}

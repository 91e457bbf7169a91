#include "store/lookup.h"

#include "store/sweep_listing.h"

static bool read_process(connection *c, job_id id, state_and_owner *current) {
    sqlite3_stmt *row = query(c, "SELECT owner, state, kind FROM jobs WHERE id = ?1", "i", id);
    if (!next_row(c, row))
        return false;
    g_strlcpy(current->owner, text_of(row, 0), sizeof current->owner);
    current->state = state_named(text_of(row, 1));
    current->kind = kind_named(text_of(row, 2));
    return true;
}

static bool read_group(connection *c, sweep_id id, state_and_owner *current) {
    sqlite3_stmt *row = query(c, "SELECT owner, checks FROM sweeps WHERE id = ?1", "i", id);
    if (!next_row(c, row))
        return false;
    job_tally tally = count_jobs(c, id);
    g_strlcpy(current->owner, text_of(row, 0), sizeof current->owner);
    current->state = state_of_group(&tally);
    current->kind = text_of(row, 1) ? A_CHECK : A_SWEEP;
    return true;
}

bool store_state_and_owner(store *s, work_ref work, state_and_owner *current, kerato_error *error) {
    connection *c = begin_read(s->database);
    bool found = is_group(work.kind) ? read_group(c, work.id, current) : read_process(c, work.id, current);
    return end_read(s->database, c, error) && (found || fail_no_work(error, work));
}

bool store_await(store *s, work_ref work, double deadline) {
    for (;;) {
        gint64 seen = events_latest(s->events);
        state_and_owner current = {0};
        if (!store_state_and_owner(s, work, &current, NULL) || is_over(current.state))
            return true;
        if (!events_wait(s->events, seen, deadline))
            return events_closed(s->events);
        g_usleep(5000); /* a busy server has many events, and this looks once for all of them */
    }
}

char *store_spec(store *s, job_id id, bool relabelled, kerato_error *error) {
    connection *c = begin_read(s->database);
    sqlite3_stmt *row =
        query(c,
              !relabelled ? "SELECT spec FROM specs WHERE job = ?1"
                          : "SELECT " SPEC_WITH_LABELS " FROM jobs JOIN specs ON job = id WHERE id = ?1",
              "i", id);
    g_autofree char *spec = next_row(c, row) ? g_strdup(text_of(row, 0)) : NULL;
    if (!end_read(s->database, c, error) || (!spec && !fail_no_work(error, (work_ref){A_JOB, id})))
        return NULL;
    return g_steal_pointer(&spec);
}

job_id store_checked_job(store *s, sweep_id id) {
    connection *c = begin_read(s->database);
    job_id checked = first_integer(c, query(c, "SELECT checks FROM sweeps WHERE id = ?1", "i", id));
    end_read(s->database, c, NULL);
    return checked;
}

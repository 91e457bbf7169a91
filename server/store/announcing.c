#include "store/announcing.h"

#include "common/clock.h"
#include "common/log.h"
#include "store/listing.h"
#include "store/lookup.h"

/* Returns the job that this one helps to check, if it has ended; otherwise 0. */
static job_id publish_job(store *s, job_id id) {
    g_autoptr(GString) job = g_string_new(NULL);
    work_kind kind = A_JOB;
    job_id checked = 0;
    HOLD(&s->announcing); /* so that a job's last event is its latest state */
    connection *c = begin_read(s->database);
    sqlite3_stmt *row =
        query(c,
              "SELECT " JOB_COLUMNS
              ", (SELECT checks FROM sweeps WHERE sweeps.id = sweep AND finished) FROM jobs WHERE id = ?1",
              "i", id);
    if (next_row(c, row)) {
        put_listed_job(s, c, row, false, job);
        kind = kind_of_row(row);
        checked = sqlite3_column_int64(row, JOB_COLUMN_COUNT);
    }
    if (end_read(s->database, c, NULL) && job->len > 0)
        events_publish(s->events, KINDS[kind].name, job->str);
    return checked;
}

void store_announce(store *s, job_id id) {
    job_id checked = publish_job(s, id);
    if (checked)
        publish_job(s, checked);
}

void store_announce_id(store *s, const char *type, gint64 id) {
    g_autofree char *data = g_strdup_printf("{\"id\":\"%" G_GINT64_FORMAT "\"}", id);
    HOLD(&s->announcing);
    events_publish(s->events, type, data);
}

void store_announce_pause(store *s, const char *reason) {
    log_line(*reason ? "the queue is paused: %s" : "the queue goes on%s", reason);
    g_autoptr(json_t) data = json_pack("{ss?}", "paused", *reason ? reason : NULL);
    g_autofree char *text = json_compact(data);
    events_publish(s->events, "queue", text);
}

void store_announce_sweep(store *s, sweep_id id) {
    store_announce_id(s, "sweep", id);
    job_id checked = store_checked_job(s, id);
    if (checked)
        store_announce(s, checked);
}

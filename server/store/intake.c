#include "store/intake.h"

#include "common/clock.h"
#include "io/system/files.h"
#include "store/announcing.h"
#include "store/quota.h"
#include "store/repeats.h"
#include "store/uploads.h"

#include <unistd.h>

static void clear_new_job(void *item) {
    new_job *job = item;
    g_free(job->spec);
    g_free(job->name);
    g_free(job->preset);
    g_free(job->tags);
    g_free(job->units);
    g_free(job->warnings);
}

GArray *new_jobs(void) {
    GArray *jobs = g_array_new(FALSE, FALSE, sizeof(new_job));
    g_array_set_clear_func(jobs, clear_new_job);
    return jobs;
}

void add_new_job(GArray *jobs, const kerato_spec *spec, double disk_bytes, const faults *warnings,
                 json_printer *printer) {
    g_assert(!kerato_spec_error(spec, 0));
    json_t *json = spec->filled;
    const json_t *units =
        json_object_size(json_object_get(json, "units")) > 0 ? json_object_get(json, "units") : NULL;
    g_autoptr(json_t) listed = faults_json(warnings);
    new_job job = {printer ? print_json(printer, json) : json_compact(json),
                   g_strdup(string_at(json, "name")),
                   g_strdup(string_at(json, "preset")),
                   json_compact(json_object_get(json, "tags")),
                   units ? json_compact(units) : NULL,
                   json_compact(listed),
                   number_at(json_object_get(json, "start"), "t"),
                   number_at(json_object_get(json, "time"), "end"),
                   (gint64)disk_bytes};
    g_array_append_val(jobs, job);
}

static job_id insert_job(connection *c, const submission *submitted, gint64 sweep, guint run) {
    const new_job *job = &g_array_index(submitted->jobs, new_job, run);
    execute(
        c,
        query(
            c,
            "INSERT INTO jobs (owner, state, name, preset, tags, priority, created, t, begin_time, end_time, disk_bytes, warnings, "
            "idempotency_key, sweep, run, parent, parent_frame, units, kind) "
            "VALUES (?1, 'queued', ?2, ?3, ?4, ?5, ?6, ?7, ?7, ?8, ?9, ?10, ?11, nullif(?12, 0), iif(?12, ?13, NULL), nullif(?14, 0), iif(?14, ?15, NULL), ?16, ?17)",
            "ssssniffissininss", submitted->owner, job->name, job->preset, job->tags, submitted->priority,
            wall_clock(), job->begin, job->end, job->disk_bytes, job->warnings,
            sweep ? NULL : submitted->idempotency_key, sweep, (int)run, submitted->parent, submitted->frame,
            job->units, KINDS[sweep ? A_JOB : submitted->kind].name));
    job_id id = sqlite3_last_insert_rowid(c->db);
    execute(c, query(c, "INSERT INTO specs VALUES (?1, ?2)", "is", id, job->spec));
    execute(c,
            query(c, "INSERT OR IGNORE INTO tags SELECT value, ?1 FROM json_each(?2)", "is", id, job->tags));
    return id;
}

static gint64 insert_sweep(connection *c, const submission *submitted) {
    execute(
        c,
        query(
            c,
            "INSERT INTO sweeps (owner, name, checks, created, idempotency_key, plan, base, tags, units) "
            "VALUES (?1, ?2, nullif(?3, 0), ?4, ?5, ?6, ?7, ifnull(json_extract(?7, '$.tags'), '[]'), json_extract(?6, '$.units'))",
            "ssiisss", submitted->owner, submitted->name, submitted->checked, wall_clock(),
            submitted->idempotency_key, submitted->plan, submitted->base));
    gint64 id = sqlite3_last_insert_rowid(c->db);
    for (guint run = 0; run < submitted->jobs->len; run++)
        insert_job(c, submitted, id, run);
    return id;
}

/* Before the commit, so that no work is ever without its files. Without them, the row is taken back. */
static bool give_folder(store *s, connection *c, const char *staged, job_id id, kerato_error *error) {
    if (c->failure.code != KERATO_OK || adopt_uploads(s, staged, id, error))
        return true;
    execute(c, query(c, "DELETE FROM jobs WHERE id = ?1", "i", id));
    return false;
}

admission store_submit(store *s, const submission *submitted, gint64 *id, kerato_error *error) {
    g_assert(submitted->jobs->len == 1 || (is_group(submitted->kind) && submitted->jobs->len > 0));
    gint64 bytes = 0;
    for (guint k = 0; k < submitted->jobs->len; k++)
        bytes += g_array_index(submitted->jobs, new_job, k).disk_bytes;
    admission outcome = ACCEPTED;
    connection *c = begin_write(s->database);
    bool same = false;
    *id = find_earlier_submission(c, submitted, &same);
    if (*id) {
        outcome = same ? REPEATED : KEY_CONFLICT;
    } else if (is_within_quota(c, s->config, submitted->owner, submitted->jobs->len, bytes, error)) {
        *id = is_group(submitted->kind) ? insert_sweep(c, submitted) : insert_job(c, submitted, 0, 0);
        if (submitted->staged && !give_folder(s, c, submitted->staged, *id, error))
            outcome = NOT_STORED;
    } else {
        outcome = OVER_QUOTA;
    }
    if (!end_write(s->database, error)) {
        g_autofree char *folder = job_folder(s->config->data, *id);
        if (submitted->staged && outcome == ACCEPTED && access(submitted->staged, F_OK) != 0)
            remove_tree(folder, NULL); /* it was moved there in vain */
        return NOT_STORED;
    }
    if (outcome == ACCEPTED && is_group(submitted->kind))
        store_announce_sweep(s, *id);
    else if (outcome == ACCEPTED)
        store_announce(s, *id);
    return outcome;
}

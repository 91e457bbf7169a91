#include "store/labels.h"

#include "common/clock.h"
#include "io/system/files.h"
#include "store/announcing.h"

#include <unistd.h>

/* ?2 is the changes. Units that set nothing are none. */
#define CHANGED(column) #column " = ifnull(json_extract(?2, '$." #column "'), " #column ")"
#define GIVEN(column) "(json_type(?2, '$." #column "') IS NOT NULL)"
#define CHANGED_UNITS "units = iif(" GIVEN(units) ", nullif(json_extract(?2, '$.units'), '{}'), units)"

static const char CHANGE_JOB[] =
    "UPDATE jobs SET " CHANGED(name) ", " CHANGED(tags) ", " CHANGED(notes) ", " CHANGED(
        priority) ", " CHANGED(pinned) ", " CHANGED_UNITS
                                       ", relabelled = relabelled OR " GIVEN(name) " OR " GIVEN(
                                           tags) " OR " GIVEN(units) " WHERE id = ?1";

static const char CHANGE_SWEEP[] =
    "UPDATE sweeps SET " CHANGED(name) ", " CHANGED(tags) ", " CHANGED(notes) ", " CHANGED_UNITS
                                                                              " WHERE id = ?1";

static const char RETAG_JOBS_OF_SWEEP[] =
    "UPDATE jobs SET relabelled = 1, tags = (SELECT json_group_array(value) FROM ("
    "SELECT value FROM json_each(?2, '$.tags') UNION ALL SELECT value FROM json_each(jobs.tags) "
    "WHERE value NOT IN (SELECT value FROM json_each(?2, '$.tags')) "
    "AND value NOT IN (SELECT value FROM sweeps, json_each(sweeps.tags) WHERE sweeps.id = ?1))) WHERE sweep = ?1";

static const char VARIES_UNITS[] =
    "SELECT count(*) FROM sweeps, json_each(plan, '$.fields') WHERE sweeps.id = ?1 AND ltrim(value, '/') LIKE 'units%'";

bool store_change(store *s, job_id id, const json_t *changes, kerato_error *error) {
    g_autofree char *text = json_compact(changes);
    connection *c = begin_write(s->database);
    execute(c, query(c, CHANGE_JOB, "is", id, text));
    if (json_object_get(changes, "units")) /* its checks give their verdicts in the same units */
        execute(c, query(c, "UPDATE sweeps SET " CHANGED_UNITS " WHERE checks = ?1", "is", id, text));
    if (!end_write(s->database, error))
        return false;
    g_free(store_publish_labels(s, id, NULL)); /* for those who read the folder itself */
    store_announce(s, id);
    return true;
}

bool store_change_sweep(store *s, gint64 id, const json_t *changes, kerato_error *error) {
    g_autofree char *text = json_compact(changes);
    bool sets_units = json_object_get(changes, "units");
    connection *c = begin_write(s->database);
    bool allowed = !sets_units || first_integer(c, query(c, VARIES_UNITS, "i", id)) == 0;
    if (allowed && json_object_get(changes, "tags"))
        execute(c, query(c, RETAG_JOBS_OF_SWEEP, "is", id, text));
    if (allowed && sets_units)
        execute(c, query(c, "UPDATE jobs SET relabelled = 1, " CHANGED_UNITS " WHERE sweep = ?1", "is", id,
                         text));
    if (allowed)
        execute(c, query(c, CHANGE_SWEEP, "is", id, text));
    if (!end_write(s->database, error))
        return false;
    if (!allowed)
        return fail(error, KERATO_BUSY, "the sweep varies its units, so it cannot have one set of them");
    store_announce_sweep(s, id);
    return true;
}

static char *read_labels(store *s, job_id id, kerato_error *error) {
    connection *c = begin_read(s->database);
    sqlite3_stmt *row = query(
        c,
        "SELECT json_object('format', 1, 'name', name, 'tags', json(tags), 'units', json(units)) || char(10) "
        "FROM jobs WHERE id = ?1 AND relabelled AND kind = 'job'",
        "i", id);
    g_autofree char *text = g_strdup(next_row(c, row) ? text_of(row, 0) : "");
    return end_read(s->database, c, error) ? g_steal_pointer(&text) : NULL;
}

char *store_publish_labels(store *s, job_id id, kerato_error *error) {
    g_autofree char *folder = job_folder(s->config->data, id),
                    *path = g_build_filename(folder, "labels.json", NULL);
    HOLD(&s->labelling);
    g_autofree char *wanted = read_labels(s, id, error), *present = read_file(path, NULL, NULL);
    if (!wanted || g_str_equal(wanted, present ? present : "") || access(folder, F_OK) != 0)
        return g_steal_pointer(&wanted);
    if (!*wanted) /* an older database has been put back */
        unlink(path);
    else if (!publish_file(path, wanted, strlen(wanted), VISIBLE, error))
        return NULL;
    return g_steal_pointer(&wanted);
}

char *store_publish_labels_of_sweep(store *s, gint64 id, kerato_error *error) {
    connection *c = begin_read(s->database);
    g_autoptr(GArray) jobs = collect_integers(
        c, query(c, "SELECT id FROM jobs WHERE sweep = ?1 AND relabelled ORDER BY id", "i", id));
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    sqlite3_stmt *row = query(c, "SELECT ifnull(units, '') FROM sweeps WHERE id = ?1", "i", id);
    if (next_row(c, row))
        g_checksum_update(sum, (const guchar *)text_of(row, 0), -1);
    if (!end_read(s->database, c, error))
        return NULL;
    for (guint k = 0; k < jobs->len; k++) {
        g_autofree char *text = store_publish_labels(s, g_array_index(jobs, job_id, k), error);
        if (!text)
            return NULL;
        g_checksum_update(sum, (const guchar *)text, -1);
    }
    return g_strdup(g_checksum_get_string(sum));
}

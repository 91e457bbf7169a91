#include "store/repeats.h"

#include "core/spec/spec.h"

/* What the first release filled in for a request that named no scheme. */
static const char FIRST_DEFAULT_SCHEME[] = "weno5";

static bool is_same_job(const char *stored, const submission *submitted) {
    const char *wanted = g_array_index(submitted->jobs, new_job, 0).spec;
    if (g_str_equal(stored, wanted))
        return true;
    if (!KINDS[submitted->kind].process->runs_spec) { /* its estimate is a release's own */
        g_autoptr(json_t) first = json_parse(stored), second = json_parse(wanted);
        return json_equal(json_object_get(first, "digest"), json_object_get(second, "digest"));
    }
    g_autoptr(kerato_spec) earlier = kerato_spec_parse(stored, strlen(stored)); /* with any newer fields */
    g_autoptr(json_t) before = json_parse(kerato_spec_json(earlier)), now = json_parse(wanted);
    const char *scheme = string_at(json_object_get(before, "numerics"), "scheme");
    if (submitted->default_scheme && g_strcmp0(scheme, FIRST_DEFAULT_SCHEME) == 0)
        json_object_set_new(json_object_get(now, "numerics"), "scheme", json_string(scheme));
    return json_equal(before, now);
}

/* A sweep's base is stored as it was sent, but its warnings and its nu are a release's own. So is all of a
 * check, except for the job that it checks. */
static const char EARLIER_SWEEP[] =
    "SELECT id, iif(?5, checks IS ?5, checks IS NULL AND base = ?4 AND "
    "json_remove(plan, '$.warnings', '$.nu') = json_remove(?3, '$.warnings', '$.nu')) "
    "FROM sweeps WHERE owner = ?1 AND idempotency_key = ?2";

static const char EARLIER_JOB[] =
    "SELECT id, spec FROM jobs JOIN specs ON job = id WHERE owner = ?1 AND idempotency_key = ?2";

gint64 find_earlier_submission(connection *c, const submission *submitted, bool *same) {
    sqlite3_stmt *row =
        query(c, is_group(submitted->kind) ? EARLIER_SWEEP : EARLIER_JOB, "ssssi", submitted->owner,
              submitted->idempotency_key, submitted->plan, submitted->base, submitted->checked);
    if (!next_row(c, row))
        return 0;
    *same = is_group(submitted->kind) ? sqlite3_column_int(row, 1) : is_same_job(text_of(row, 1), submitted);
    return sqlite3_column_int64(row, 0);
}

#include "store/sweep_listing.h"

#include "common/clock.h"
#include "common/writer.h"
#include "core/base/text.h"
#include "study/plan.h"

#define COLUMNS "id, nullif(owner, ''), name, checks, created, tags, notes, units, plan"

enum { ID, OWNER, NAME, CHECKS, CREATED, TAGS, NOTES, UNITS, PLAN, BASE };

job_tally count_jobs(connection *c, sweep_id id) {
    job_tally tally = {0};
    for (sqlite3_stmt *row = query(c, "SELECT state, jobs FROM sweep_tallies WHERE sweep = ?1", "i", id);
         next_row(c, row);)
        tally.jobs[state_named(text_of(row, 0))] = sqlite3_column_int64(row, 1);
    return tally;
}

job_state state_of_group(const job_tally *tally) {
    const gint64 *n = tally->jobs;
    if (n[QUEUED] + n[RUNNING] > 0)
        return n[RUNNING] + n[SUCCEEDED] + n[FAILED] > 0 ? RUNNING : QUEUED;
    if (n[FAILED] > 0)
        return FAILED;
    return n[CANCELLED] > 0 ? CANCELLED : SUCCEEDED;
}

/* In jobs: the parts that the running ones have done. */
static double running_progress(store *s, connection *c, sweep_id id) {
    double sum = 0;
    for (sqlite3_stmt *row =
             query(c, "SELECT id, begin_time, end_time FROM jobs WHERE id IN (" RUNNING_JOBS ")", "i", id);
         next_row(c, row);) {
        job_progress progress = {0};
        store_get_progress(s, sqlite3_column_int64(row, 0), &progress);
        sum += share_done(progress.position, sqlite3_column_double(row, 1), sqlite3_column_double(row, 2));
    }
    return sum;
}

static json_t *links_of(const store *s, const kind_traits *kind, const char *id, bool in_full) {
    g_autofree char *self = g_strdup_printf("%s/api/v1/%s/%s", s->config->base_path, kind->collection, id);
    json_t *links = json_pack("{ss}", "self", self);
    for (const work_link *link = kind->links; in_full && link->name; link++)
        json_object_set_new(links, link->name, json_sprintf("%s%s", self, link->path));
    return links;
}

/* NULL if there is no such sweep. `verdicts` has those of its jobs' own checks, by their ids; or is NULL. */
static GString *read_results(connection *c, sweep_id id, const json_t *verdicts) {
    enum { JOB, RUN, STATE, SUMMARY, ERROR };
    sqlite3_stmt *row = query(
        c,
        "SELECT json_set(plan, '$.units', json(units), '$.base', json(base), '$.checks', checks) FROM sweeps WHERE id = ?1",
        "i", id);
    if (!next_row(c, row))
        return NULL;
    GString *out = g_string_new(NULL);
    begin_object_with(out, text_of(row, 0));
    begin_list(out, "jobs");
    sqlite3_stmt *job =
        query(c, "SELECT id, run, state, summary, error FROM jobs WHERE sweep = ?1 ORDER BY id", "i", id);
    while (next_row(c, job)) {
        begin_object(out, NULL);
        put_text(out, "id", text_of(job, JOB));
        put_json_text(out, "run", text_of(job, RUN));
        put_text(out, "state", text_of(job, STATE));
        put_json_text(out, "summary", text_of(job, SUMMARY));
        put_json_text(out, "error", text_of(job, ERROR));
        if (string_at(verdicts, text_of(job, JOB)))
            put_text(out, "check", string_at(verdicts, text_of(job, JOB)));
        end_object(out);
    }
    end_list(out);
    end_object(out);
    return g_string_append_c(out, '\n');
}

static json_t *read_verdict(connection *c, const kind_traits *kind, sweep_id id) {
    g_autoptr(GString) text = read_results(c, id, NULL);
    g_autoptr(json_t) results = text ? json_parse(text->str) : NULL;
    return results ? kind->judge(results) : NULL;
}

static json_t *sweep_json(store *s, connection *c, sqlite3_stmt *row, bool in_full) {
    sweep_id id = sqlite3_column_int64(row, ID);
    const kind_traits *kind = &KINDS[text_of(row, CHECKS) ? A_CHECK : A_SWEEP];
    job_tally tally = count_jobs(c, id);
    json_t *counts = json_object();
    double total = 0, done = running_progress(s, c, id);
    for (int state = 0; state < STATES; state++) {
        json_object_set_new(counts, STATE_NAMES[state], json_integer(tally.jobs[state]));
        total += (double)tally.jobs[state];
        done += is_over((job_state)state) ? (double)tally.jobs[state] : 0;
    }
    g_autoptr(GString) created = g_string_new(NULL);
    append_time(created, sqlite3_column_int64(row, CREATED));
    g_autoptr(json_t) plan = json_parse(text_of(row, PLAN));
    json_t *sweep = json_pack(
        "{ss ss so ss so ss so? ss? sf so sO ss? s{ss} so}", "id", text_of(row, ID), "state",
        STATE_NAMES[state_of_group(&tally)], "progress", json_rounded(fmin(done / fmax(total, 1), 1), 6),
        "name", text_of(row, NAME), "tags", json_parse(text_of(row, TAGS)), "notes", text_of(row, NOTES),
        "units", json_parse(text_of(row, UNITS)), "owner", text_of(row, OWNER), "total", total, "counts",
        counts, "fields", json_object_get(plan, "fields"), "checks", text_of(row, CHECKS), "times", "created",
        created->str, "links", links_of(s, kind, text_of(row, ID), in_full));
    json_object_set(sweep, "replicates", json_object_get(plan, "replicates"));
    if (kind->judge)
        json_object_set_new(sweep, "check", read_verdict(c, kind, id));
    if (!in_full)
        return sweep;
    json_t *jobs = json_array();
    for (sqlite3_stmt *job = query(c, "SELECT id FROM jobs WHERE sweep = ?1 ORDER BY id", "i", id);
         next_row(c, job);)
        json_array_append_new(jobs, json_string(text_of(job, 0)));
    json_object_update_new(sweep, json_pack("{sO sO so so}", "combine", json_object_get(plan, "combine"),
                                            "values", json_object_get(plan, "values"), "base",
                                            json_parse(text_of(row, BASE)), "jobs", jobs));
    if (plan_has_replicates(plan))
        json_object_update_new(sweep, json_pack("{sO sO}", "seed", json_object_get(plan, "seed"), "draw",
                                                json_object_get(plan, "draw")));
    json_t *warnings = json_object_get(plan, "warnings");
    json_object_set_new(sweep, "warnings", warnings ? json_incref(warnings) : json_array());
    return sweep;
}

json_t *store_describe_sweep(store *s, sweep_id id, kerato_error *error) {
    connection *c = begin_read(s->database);
    sqlite3_stmt *row = query(c, "SELECT " COLUMNS ", base FROM sweeps WHERE id = ?1", "i", id);
    g_autoptr(json_t) sweep = next_row(c, row) ? sweep_json(s, c, row, true) : NULL;
    if (!end_read(s->database, c, error) || (!sweep && !fail_no_work(error, (work_ref){A_SWEEP, id})))
        return NULL;
    return g_steal_pointer(&sweep);
}

json_t *read_listed_sweep(store *s, connection *c, sweep_id id) {
    sqlite3_stmt *row = query(c, "SELECT " COLUMNS " FROM sweeps WHERE id = ?1", "i", id);
    return next_row(c, row) ? sweep_json(s, c, row, false) : NULL;
}

static const char LIST_SWEEPS[] =
    "SELECT " COLUMNS " FROM sweeps WHERE id < ?1 AND (?2 IS NULL OR owner = ?2) "
    "AND (?3 IS NULL OR has_words(?3, name, notes, json_extract(plan, '$.fields'), (SELECT group_concat(value, ' ') FROM json_each(tags)))) "
    "AND (?4 IS NULL OR ?4 IN (SELECT value FROM json_each(tags))) ORDER BY id DESC";

json_t *store_list_sweeps(store *s, const job_filter *f, kerato_error *error) {
    g_auto(page_end) last = {0};
    if (!read_cursor(f, &last, error))
        return NULL;
    g_autoptr(json_t) sweeps = json_array();
    const char *next = NULL;
    connection *c = begin_read(s->database);
    sqlite3_stmt *row =
        query(c, LIST_SWEEPS, "isss", last.id ? last.id : G_MAXINT64, f->owner, f->text, f->tag);
    while (!next && next_row(c, row))
        if (json_array_size(sweeps) < (size_t)f->limit)
            json_array_append_new(sweeps, sweep_json(s, c, row, false));
        else
            next = string_at(json_array_get(sweeps, (size_t)f->limit - 1), "id");
    return end_read(s->database, c, error) ? json_pack("{sO ss?}", "sweeps", sweeps, "next", next) : NULL;
}

GString *store_sweep_results(store *s, sweep_id id, kerato_error *error) {
    connection *c = begin_read(s->database);
    g_autoptr(GArray) checked =
        collect_integers(c, query(c, "SELECT id FROM jobs WHERE sweep = ?1 AND " HAS_CHECK, "i", id));
    g_autoptr(json_t) verdicts = json_object();
    for (guint k = 0; k < checked->len; k++) {
        g_autofree char *job = g_strdup_printf("%" G_GINT64_FORMAT, g_array_index(checked, job_id, k));
        g_autoptr(json_t) outcome = read_check_outcome(c, g_array_index(checked, job_id, k));
        json_object_set(verdicts, job, json_object_get(outcome, "verdict"));
    }
    g_autoptr(GString) text = read_results(c, id, verdicts);
    return end_read(s->database, c, error) && (text || fail_no_work(error, (work_ref){A_SWEEP, id}))
               ? g_steal_pointer(&text)
               : NULL;
}

static bool is_conclusive(const json_t *outcome) {
    static const char *const VERDICTS[] = {"holds", "depends_on_grid", NULL};
    return outcome && word_index(string_at(outcome, "verdict"), VERDICTS) >= 0;
}

static json_t *outcome_of_check(connection *c, sweep_id id) {
    g_autoptr(json_t) check = read_verdict(c, &KINDS[A_CHECK], id);
    if (!check)
        return NULL;
    return json_pack("{so sO sO}", "sweep", json_sprintf("%" G_GINT64_FORMAT, id), "verdict",
                     json_object_get(check, "verdict"), "explanation", json_object_get(check, "explanation"));
}

json_t *read_check_outcome(connection *c, job_id id) {
    g_autoptr(GArray) checks =
        collect_integers(c, query(c, "SELECT id FROM sweeps WHERE checks = ?1 ORDER BY id DESC", "i", id));
    g_autoptr(json_t) newest = NULL;
    for (guint k = 0; k < checks->len; k++) {
        g_autoptr(json_t) outcome = outcome_of_check(c, g_array_index(checks, sweep_id, k));
        if (is_conclusive(outcome))
            return g_steal_pointer(&outcome);
        if (k == 0)
            newest = g_steal_pointer(&outcome);
    }
    sqlite3_stmt *row = query(
        c,
        "SELECT json_set(kept_check, '$.runs_deleted', json('true')) FROM jobs WHERE id = ?1 AND kept_check IS NOT NULL",
        "i", id);
    return next_row(c, row) ? json_parse(text_of(row, 0)) : g_steal_pointer(&newest);
}

void keep_check_outcomes(connection *c, sqlite3_stmt *sweeps) {
    g_autoptr(GArray) ids = collect_integers(c, sweeps);
    for (guint k = 0; k < ids->len; k++) {
        sweep_id id = g_array_index(ids, sweep_id, k);
        job_id checked = first_integer(c, query(c, "SELECT checks FROM sweeps WHERE id = ?1", "i", id));
        g_autoptr(json_t) outcome = checked ? outcome_of_check(c, id) : NULL;
        if (!is_conclusive(outcome))
            continue;
        g_autofree char *text = json_compact(outcome);
        execute(c, query(c, "UPDATE jobs SET kept_check = ?2 WHERE id = ?1", "is", checked, text));
    }
}

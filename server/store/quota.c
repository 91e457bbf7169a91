#include "store/quota.h"

/* Of a quota, from which on its member is warned. */
static const double WARNING_SHARE = 0.8;

job_tally read_tally(connection *c, const char *owner) {
    job_tally tally = {0};
    sqlite3_stmt *row =
        query(c, "SELECT state, jobs, disk_bytes FROM tallies WHERE ?1 IS NULL OR owner = ?1", "s", owner);
    while (next_row(c, row)) {
        tally.jobs[state_named(text_of(row, 0))] += sqlite3_column_int64(row, 1);
        tally.disk_bytes += sqlite3_column_int64(row, 2);
    }
    return tally;
}

bool store_tally(store *s, const char *owner, job_tally *tally, kerato_error *error) {
    connection *c = begin_read(s->database);
    *tally = read_tally(c, owner);
    return end_read(s->database, c, error);
}

static bool fits_quota(job_tally tally, const config *limits, gint64 jobs, gint64 bytes,
                       kerato_error *error) {
    if ((double)(tally.jobs[QUEUED] + jobs) > limits->queued_jobs) {
        fail(error, KERATO_BUSY,
             "you have %" G_GINT64_FORMAT " jobs queued, this adds %" G_GINT64_FORMAT
             ", and limits.queued_jobs is %g",
             tally.jobs[QUEUED], jobs, limits->queued_jobs);
        return suggest(error, (double)jobs > limits->queued_jobs ? "Split it into smaller sweeps."
                                                                 : "Wait for some to start, or cancel some.");
    }
    if ((double)(tally.disk_bytes + bytes) > limits->disk_mb * MEGABYTE) {
        fail(error, KERATO_BUSY,
             "your jobs take %.1f MB, this needs about %.1f MB more, and limits.disk_mb is %g",
             (double)tally.disk_bytes / MEGABYTE, (double)bytes / MEGABYTE, limits->disk_mb);
        return suggest(error, (double)bytes > limits->disk_mb * MEGABYTE
                                  ? "Submit less, or raise a job's output.frame_interval."
                                  : "Delete some jobs or fits, or raise a job's output.frame_interval.");
    }
    return true;
}

bool is_within_quota(connection *c, const config *limits, const char *owner, gint64 jobs, gint64 bytes,
                     kerato_error *error) {
    return fits_quota(read_tally(c, owner), limits, jobs, bytes, error);
}

bool store_has_room(store *s, const char *owner, gint64 jobs, kerato_error *error) {
    job_tally tally;
    bool known = store_tally(s, owner, &tally, NULL);
    tally.disk_bytes = 0;
    return !known || fits_quota(tally, s->config, jobs, 0, error);
}

char *store_quota_warning(store *s, const char *owner, gint64 jobs, gint64 bytes) {
    const config *limits = s->config;
    job_tally tally;
    kerato_error refusal;
    if (!store_tally(s, owner, &tally, NULL))
        return NULL;
    if (jobs > 0 && !fits_quota(tally, limits, jobs, bytes, &refusal))
        return g_strdup_printf("this will be refused: %s. %s", refusal.message, refusal.remedy);
    double megabytes = (double)(tally.disk_bytes + bytes) / MEGABYTE,
           queued = (double)(tally.jobs[QUEUED] + jobs);
    const char *start = jobs > 0 ? "with this, " : "";
    if (megabytes >= WARNING_SHARE * limits->disk_mb)
        return g_strdup_printf(
            "%syour jobs take %.0f%% of your quota: %.1f MB, and limits.disk_mb is %g. Delete some jobs before it is used up.",
            start, floor(100 * megabytes / limits->disk_mb), megabytes, limits->disk_mb);
    if (queued >= WARNING_SHARE * limits->queued_jobs)
        return g_strdup_printf(
            "%syou have %.0f jobs queued, and limits.queued_jobs is %g. Past that, jobs are refused until some have started.",
            start, queued, limits->queued_jobs);
    return NULL;
}

#include "store/listing.h"

#include "common/writer.h"
#include "store/lookup.h"

enum {
    ID,
    STATE,
    NAME,
    OWNER,
    PRESET,
    TAGS,
    SUMMARY,
    ERROR,
    PRIORITY,
    DISK_BYTES,
    PINNED,
    CREATED,
    STARTED,
    FINISHED,
    T,
    END_TIME,
    FRAMES,
    SECONDS,
    BEGIN_TIME,
    SWEEP,
    PARENT,
    PARENT_FRAME,
    KIND,
    NOTES,
    UNITS,
    CHECK,
    WARNINGS,
    SPEC
};

G_STATIC_ASSERT((int)WARNINGS == (int)JOB_COLUMN_COUNT);

work_kind kind_of_row(sqlite3_stmt *row) {
    return kind_named(text_of(row, KIND));
}

static void put_time_of(GString *out, const char *key, sqlite3_stmt *row, int column) {
    if (sqlite3_column_type(row, column) == SQLITE_NULL)
        put_text(out, key, NULL);
    else
        put_time(out, key, sqlite3_column_int64(row, column));
}

static void put_links(GString *out, const char *base, const kind_traits *kind, const char *id, bool in_full) {
    g_autofree char *self = g_strconcat(base, "/api/v1/", kind->collection, "/", id, NULL);
    begin_object(out, "links");
    put_text(out, "self", self);
    for (const work_link *link = kind->links; in_full && link->name; link++) {
        g_autofree char *address = g_strconcat(self, link->path, NULL);
        put_text(out, link->name, address);
    }
    end_object(out);
}

static void put_parent(GString *out, sqlite3_stmt *row) {
    if (!text_of(row, PARENT)) {
        put_json(out, "parent", NULL);
        return;
    }
    begin_object(out, "parent");
    put_text(out, "id", text_of(row, PARENT));
    put_json_text(out, "frame", text_of(row, PARENT_FRAME));
    put_decimal(out, "t", sqlite3_column_double(row, BEGIN_TIME));
    end_object(out);
}

static void put_simulation(connection *c, sqlite3_stmt *row, const job_progress *progress, GString *out) {
    put_decimal(out, "t", progress->position);
    put_decimal(out, "frames", progress->count);
    put_json_text(out, "units", text_of(row, UNITS));
    put_text(out, "preset", text_of(row, PRESET));
    put_text(out, "sweep", text_of(row, SWEEP));
    put_parent(out, row);
    put_json_text(out, "summary", text_of(row, SUMMARY));
    g_autoptr(json_t) outcome =
        sqlite3_column_int(row, CHECK) ? read_check_outcome(c, sqlite3_column_int64(row, ID)) : NULL;
    put_json(out, "check", outcome);
}

static void put_other_work(connection *c, sqlite3_stmt *row, const job_progress *progress, GString *out) {
    const process_traits *process = KINDS[progress->kind].process;
    g_autoptr(json_t) summary = json_parse(text_of(row, SUMMARY));
    gint64 items =
        first_integer(c, query(c, "SELECT json_extract(spec, '$.' || ?2) FROM specs WHERE job = ?1", "is",
                               (gint64)sqlite3_column_int64(row, ID), process->items));
    put_decimal(out, process->items, (double)items);
    put_decimal(out, process->count_key, progress->count);
    for (const char *const *member = process->listed_members; member && *member; member++)
        put_json(out, *member, json_object_get(summary, *member));
}

static void put_members(store *s, connection *c, sqlite3_stmt *row, bool in_full, GString *out) {
    job_progress progress = {sqlite3_column_double(row, T), sqlite3_column_double(row, SECONDS),
                             sqlite3_column_int(row, FRAMES), kind_of_row(row)};
    const kind_traits *kind = &KINDS[progress.kind];
    job_state state = state_named(text_of(row, STATE));
    if (state == RUNNING)
        store_get_progress(s, sqlite3_column_int64(row, ID), &progress);
    double share = share_done(progress.position, sqlite3_column_double(row, BEGIN_TIME),
                              sqlite3_column_double(row, END_TIME));
    put_text(out, "id", text_of(row, ID));
    put_text(out, "state", STATE_NAMES[state]);
    put_decimal(out, "progress", state == SUCCEEDED ? 1 : share);
    put_text(out, "name", text_of(row, NAME));
    put_json_text(out, "tags", text_of(row, TAGS));
    put_text(out, "notes", text_of(row, NOTES));
    put_text(out, "owner", text_of(row, OWNER));
    put_json_text(out, "priority", text_of(row, PRIORITY));
    put_flag(out, "pinned", sqlite3_column_int(row, PINNED));
    put_json_text(out, "disk_bytes", text_of(row, DISK_BYTES));
    begin_object(out, "times");
    put_time_of(out, "created", row, CREATED);
    put_time_of(out, "started", row, STARTED);
    put_time_of(out, "finished", row, FINISHED);
    put_decimal(out, "running_seconds", round(progress.seconds * 1000) / 1000);
    end_object(out);
    put_json_text(out, "error", text_of(row, ERROR));
    if (kind->process->runs_spec)
        put_simulation(c, row, &progress, out);
    else
        put_other_work(c, row, &progress, out);
    put_links(out, s->config->base_path, kind, text_of(row, ID), in_full);
    if (in_full) {
        put_json_text(out, "warnings", text_of(row, WARNINGS));
        put_json_text(out, kind->process->runs_spec ? "spec" : "request", text_of(row, SPEC));
    }
}

void put_listed_job(store *s, connection *c, sqlite3_stmt *row, bool folds, GString *out) {
    begin_object(out, NULL);
    put_members(s, c, row, false, out);
    if (folds && text_of(row, SWEEP)) {
        g_autoptr(json_t) sweep = read_listed_sweep(s, c, sqlite3_column_int64(row, SWEEP));
        put_json(out, "folded", sweep);
    }
    end_object(out);
}

bool store_describe(store *s, work_ref work, GString *out, kerato_error *error) {
    connection *c = begin_read(s->database);
    sqlite3_stmt *row = query(c,
                              "SELECT " JOB_COLUMNS ", warnings, " SPEC_WITH_LABELS
                              " FROM jobs JOIN specs ON job = id WHERE id = ?1",
                              "i", work.id);
    bool found = next_row(c, row);
    if (found) {
        begin_object(out, NULL);
        put_members(s, c, row, true, out);
        end_object(out);
    }
    return end_read(s->database, c, error) && (found || fail_no_work(error, work));
}

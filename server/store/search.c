#include "store/search.h"

#include "common/writer.h"
#include "core/base/text.h"
#include "store/listing.h"

/* A job's key is spelled as in its index. A folded sweep has a name and an owner, but no speed or regime. */
typedef struct {
    const char *of_job, *of_sweep, *index;
} key_spelling;

static key_spelling key_of(const job_filter *f) {
    static const key_spelling KEYS[][2] = {
        /* descending, ascending */
        [BY_CREATION] = {{"id", "id", NULL}, {"id", "id", NULL}},
        [BY_NAME] = {{"name COLLATE NOCASE", "title COLLATE NOCASE", "jobs_by_name"},
                     {"name COLLATE NOCASE", "title COLLATE NOCASE", "jobs_by_name"}},
        [BY_SPEED] = {{"ifnull(speed, -1)", "(-1.0)", "jobs_fastest_first"},
                      {"ifnull(speed, 1e300)", "1e300", "jobs_slowest_first"}},
        [BY_REGIME] = {{"ifnull(regime, '')", "''", "jobs_by_regime_backwards"},
                       {"ifnull(regime, '~')", "'~'", "jobs_by_regime"}},
        [BY_OWNER] = {{"owner", "owner", "jobs_by_owner"}, {"owner", "owner", "jobs_by_owner"}}};
    return KEYS[f->sort][f->ascending];
}

/* The statement's parameters, in the order in which store_list binds them. */
#define LAST_ID "?1"
#define LIMIT "?2"
#define TAG "?3"
#define OWNER "?4"
#define PRESET "?5"
#define TEXT "?6"
#define SWEEP "?7"
#define PARENT "?8"
#define LAST_WORD "?9"
#define LAST_NUMBER "?10"

/* The column of tags is a quick first look, but its quotes and commas are in no tag. */
static const char MENTIONS_TEXT[] =
    " AND (id = " TEXT " OR has_words(" TEXT ", name, preset, notes) OR (has_words(" TEXT ", tags) AND "
    "EXISTS (SELECT 1 FROM tags AS own WHERE own.job = id AND has_words(" TEXT ", own.tag))) OR "
    "sweep IN (SELECT sweeps.id FROM sweeps WHERE has_words(" TEXT ", sweeps.name, sweeps.notes)))";

/* Several words may each stand in another place, which takes longer to find. */
#define OWN_AND_SWEEP_LABELS                                                                                 \
    "name, preset, notes, (SELECT sweeps.name || ' ' || ifnull(sweeps.notes, '') FROM sweeps WHERE sweeps.id = sweep)"
static const char MENTIONS_WORDS[] =
    " AND (id = " TEXT " OR (has_words(" TEXT ", " OWN_AND_SWEEP_LABELS ", tags) AND has_words(" TEXT
    ", " OWN_AND_SWEEP_LABELS ", (SELECT group_concat(value, ' ') FROM json_each(jobs.tags)))))";

/* A run that is found by labels of its own, and not by its sweep's, is not folded away. */
static const char STANDS_ALONE[] =
    "((relabelled OR notes != '' OR id IS " TEXT
    ") AND NOT EXISTS (SELECT 1 FROM sweeps WHERE sweeps.id = sweep "
    "AND has_words(" TEXT ", sweeps.name, sweeps.notes, sweeps.tags) "
    "AND (" TAG " IS NULL OR " TAG " IN (SELECT value FROM json_each(sweeps.tags)))))";

static void add_unfolded(GString *sql, const job_filter *f) {
    if (f->folds && (f->text || f->tag))
        g_string_append_printf(sql, " (sweep IS NULL OR %s) AND", STANDS_ALONE);
    else if (f->folds)
        g_string_append(sql, " sweep IS NULL AND");
}

static void add_states(GString *sql, unsigned states) {
    const char *before = " AND state IN (";
    for (unsigned state = 0; state < STATES; state++)
        if (states & 1U << state) {
            g_string_append_printf(sql, "%s'%s'", before, STATE_NAMES[state]);
            before = ", ";
        }
    g_string_append(sql, states ? ")" : "");
}

/* Only the filters in use are in the statement, so that SQLite picks the index that fits. The tag is not
 * among them. */
static void add_filters(GString *sql, const job_filter *f) {
    g_string_append_printf(sql, " kind = '%s'", KINDS[f->kind].name);
    g_string_append(sql, f->kind != A_JOB ? " AND kind != 'job'" : ""); /* as jobs_by_kind spells it */
    g_string_append(sql, f->owner ? " AND owner = " OWNER : "");
    g_string_append(sql, f->preset ? " AND preset = " PRESET : "");
    if (f->text)
        g_string_append(sql, strchr(f->text, ' ') ? MENTIONS_WORDS : MENTIONS_TEXT);
    g_string_append(sql, f->sweep ? " AND sweep = " SWEEP : "");
    g_string_append(sql, f->parent ? " AND parent = " PARENT : "");
    g_string_append(sql, f->pinned ? " AND pinned" : "");
    add_states(sql, f->states);
}

static void add_order(GString *sql, const job_filter *f, const char *key, const char *id) {
    const char *direction = f->ascending ? "ASC" : "DESC";
    g_string_append(sql, " ORDER BY ");
    if (f->sort != BY_CREATION)
        g_string_append_printf(sql, "%s %s, ", key, direction);
    g_string_append_printf(sql, "%s %s LIMIT " LIMIT, id, direction);
}

/* Ends a WHERE with the start of the page, and adds the order. */
static void add_page(GString *sql, const job_filter *f, const char *key, const char *id) {
    const char *after = f->ascending ? ">" : "<", *last = f->sort == BY_SPEED ? LAST_NUMBER : LAST_WORD;
    if (f->cursor && f->sort == BY_CREATION)
        g_string_append_printf(sql, " AND %s %s " LAST_ID, id, after);
    else if (f->cursor)
        g_string_append_printf(sql, " AND %s %s= %s AND (%s %s %s OR %s %s " LAST_ID ")", key, after, last,
                               key, after, last, id, after);
    add_order(sql, f, key, id);
}

#define HAS_TAG " AND EXISTS (SELECT 1 FROM tags AS own WHERE own.tag = " TAG " AND own.job = id)"

/* From the jobs that pass all filters, found by whichever filter's index SQLite likes. */
static void add_source(GString *sql, const job_filter *f) {
    g_string_append(sql, f->tag ? " FROM tags CROSS JOIN jobs ON id = job WHERE tag = " TAG " AND"
                                : " FROM jobs WHERE");
    add_unfolded(sql, f);
    add_filters(sql, f);
}

/* Selects `columns` and the key of a page of jobs, each by itself. If `few` pass the filters, those are found
 * first and then sorted. Otherwise it walks through all jobs in order, and soon has a page. */
static void add_single_jobs(GString *sql, const job_filter *f, bool few, const char *columns) {
    key_spelling key = key_of(f);
    g_string_append_printf(sql, "SELECT %s, %s AS sorted_by", columns, key.of_job);
    if (key.index && !few) {
        g_string_append_printf(sql, " FROM jobs INDEXED BY %s WHERE", key.index);
        add_unfolded(sql, f);
        add_filters(sql, f);
        add_page(g_string_append(sql, f->tag ? HAS_TAG : ""), f, key.of_job, "id");
    } else {
        g_autofree char *unindexed = g_strconcat("+", key.of_job, NULL);
        add_source(sql, f);
        add_page(sql, f, unindexed, f->tag ? "job" : "id");
    }
}

/* The same for the job that stands for each sweep. A sweep's jobs have successive ids, so sweeps come in the
 * order of their jobs. */
static void add_folded_sweeps(GString *sql, const job_filter *f) {
    const char *key = key_of(f).of_sweep;
    g_string_append_printf(
        sql, "SELECT id, %s AS sorted_by FROM (SELECT sweeps.id AS number, sweeps.name AS title FROM sweeps",
        key);
    if (f->states) { /* spares looking through the jobs of a sweep that has none in these states */
        g_string_append(sql,
                        " WHERE EXISTS (SELECT 1 FROM sweep_tallies WHERE sweep = sweeps.id AND jobs > 0");
        add_states(sql, f->states);
        g_string_append_c(sql, ')');
    }
    g_string_append(
        sql,
        ") CROSS JOIN jobs ON id = (SELECT id FROM jobs INDEXED BY jobs_by_sweep WHERE sweep = number AND");
    add_filters(sql, f);
    if (f->text || f->tag)
        g_string_append_printf(sql, " AND NOT %s", STANDS_ALONE);
    g_string_append_printf(sql, "%s ORDER BY id DESC LIMIT 1) WHERE true", f->tag ? HAS_TAG : "");
    if (f->cursor && f->sort == BY_CREATION)
        g_string_append(sql, f->ascending ? " AND id > " LAST_ID : " AND id < " LAST_ID);
    if (f->sort == BY_CREATION)
        add_order(sql, f, NULL, "number");
    else
        add_page(sql, f, key, "id");
}

static char *list_statement(const job_filter *f, bool few) {
    GString *sql = g_string_new(NULL);
    if (!f->folds) {
        add_single_jobs(sql, f, few, JOB_COLUMNS);
        return g_string_free(sql, FALSE);
    }
    g_string_append(sql,
                    "SELECT " JOB_COLUMNS ", sorted_by, is_folded FROM (SELECT *, 0 AS is_folded FROM (");
    add_single_jobs(sql, f, few, "id");
    g_string_append(sql, ") UNION ALL SELECT *, 1 FROM (");
    add_folded_sweeps(sql, f);
    g_string_append(sql, ")) CROSS JOIN jobs USING (id)");
    add_order(sql, f, f->sort == BY_NAME ? "sorted_by COLLATE NOCASE" : "sorted_by", "id");
    return g_string_free(sql, FALSE);
}

static void write_cursor(const job_filter *f, sqlite3_stmt *row, GString *cursor) {
    g_string_printf(cursor, f->sort == BY_CREATION ? "%s" : "%s.", text_of(row, 0));
    g_autoptr(GString) key = g_string_new(NULL);
    if (f->sort == BY_SPEED)
        append_exact(key, sqlite3_column_double(row, JOB_COLUMN_COUNT));
    else if (f->sort != BY_CREATION)
        g_string_append(key, text_of(row, JOB_COLUMN_COUNT));
    for (size_t k = 0; k < key->len; k++)
        g_string_append_printf(cursor, "%02x", (unsigned char)key->str[k]);
}

static sqlite3_stmt *bind_filter(connection *c, const char *sql, const job_filter *f, const page_end *last,
                                 int limit) {
    return query(c, sql, "inssssiisf", last->id, limit, f->tag, f->owner, f->preset, f->text, f->sweep,
                 f->parent, last->key, last->key ? g_ascii_strtod(last->key, NULL) : 0);
}

static bool passes_few(connection *c, const job_filter *f) {
    enum { FEW = 1000 };
    bool filters = f->kind != A_JOB || f->owner || f->tag || f->preset || f->text || f->states || f->pinned ||
                   f->sweep || f->parent;
    if (f->sort == BY_CREATION || !filters)
        return false;
    g_autoptr(GString) sql = g_string_new("SELECT count(*) FROM (SELECT 1");
    add_source(sql, f);
    g_string_append(sql, " LIMIT " LIMIT ")");
    return first_integer(c, bind_filter(c, sql->str, f, &(page_end){0}, FEW)) < FEW;
}

bool store_list(store *s, const job_filter *f, GString *out, kerato_error *error) {
    g_auto(page_end) last = {0};
    if (!read_cursor(f, &last, error))
        return false;

    g_autoptr(GString) cursor = g_string_new(NULL);
    connection *c = begin_read(s->database);
    g_autofree char *sql = list_statement(f, passes_few(c, f));
    sqlite3_stmt *row = bind_filter(c, sql, f, &last, f->limit + 1);
    int count = 0;
    begin_object(out, NULL);
    begin_list(out, KINDS[f->kind].collection);
    while (next_row(c, row)) {
        count++;
        if (count > f->limit)
            break;
        put_listed_job(s, c, row, f->folds && sqlite3_column_int(row, JOB_COLUMN_COUNT + 1), out);
        if (count == f->limit)
            write_cursor(f, row, cursor);
    }
    end_list(out);
    put_text(out, "next", count > f->limit ? cursor->str : NULL);
    end_object(out);
    return end_read(s->database, c, error);
}

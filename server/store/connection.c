#include "store/connection.h"

#include <errno.h>
#include <string.h>

static bool is_sound(const connection *c) {
    return c->failure.code == KERATO_OK;
}

static bool check(connection *c, int status) {
    if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE)
        return true;
    int cause = sqlite3_system_errno(c->db);
    bool full = status == SQLITE_FULL || (status == SQLITE_IOERR && (cause == ENOSPC || cause == EDQUOT));
    return is_sound(c) && fail(&c->failure, full ? KERATO_DISK_FULL : KERATO_IO, "the database reports: %s",
                               sqlite3_errmsg(c->db));
}

static void finalize(void *statement) {
    sqlite3_finalize(statement);
}

/* In upper or lower case. SQLite's own lower() knows ASCII alone. */
static bool is_part_of(const char *part, int count, sqlite3_value **texts) {
    g_autofree char *folded = g_str_is_ascii(part) ? NULL : g_utf8_casefold(part, -1);
    bool found = false;
    for (int k = 0; k < count && !found; k++) {
        const char *text = (const char *)sqlite3_value_text(texts[k]);
        g_autofree char *folded_text =
            text && folded && !g_str_is_ascii(text) ? g_utf8_casefold(text, -1) : NULL;
        found = text && (folded_text ? strstr(folded_text, folded) : strcasestr(text, part));
    }
    return found;
}

/* Whether each word of the first argument is a part of some other. The words are kept from row to row. */
static void has_words(sqlite3_context *context, int count, sqlite3_value **values) {
    const char *wanted = (const char *)sqlite3_value_text(values[0]);
    char **kept = sqlite3_get_auxdata(context, 0),
         **words = kept ? kept : g_strsplit(wanted ? wanted : "", " ", -1);
    bool found = true;
    for (char **word = words; *word && found; word++)
        found = !**word || is_part_of(*word + (**word == '#' && (*word)[1]), count - 1,
                                      values + 1); /* lists write a tag as #tag */
    sqlite3_result_int(context, found);
    if (!kept)
        sqlite3_set_auxdata(context, 0, (void *)words, (GDestroyNotify)g_strfreev);
}

connection *connection_open(const char *path, int flags, kerato_error *error) {
    g_autoptr(connection) c = g_new0(connection, 1);
    c->statements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, finalize);
    c->used = g_ptr_array_new();
    if (sqlite3_open_v2(path, &c->db, flags | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK) {
        fail(error, KERATO_IO, "cannot open %s: %s", path, sqlite3_errmsg(c->db));
        return NULL;
    }
    sqlite3_busy_timeout(c->db, 5000);
    sqlite3_create_function(c->db, "has_words", -1, SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL, has_words, NULL,
                            NULL);
    return g_steal_pointer(&c);
}

void connection_close(connection *c) {
    if (!c)
        return;
    g_hash_table_unref(c->statements);
    g_ptr_array_unref(c->used);
    sqlite3_close(c->db);
    g_free(c);
}

sqlite3_stmt *query(connection *c, const char *sql, const char *types, ...) {
    sqlite3_stmt *statement = g_hash_table_lookup(c->statements, sql);
    if (!statement) {
        if (!check(c, sqlite3_prepare_v3(c->db, sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, NULL)))
            return NULL;
        g_hash_table_insert(c->statements, g_strdup(sql), statement);
    }
    g_ptr_array_add(c->used, statement);
    sqlite3_reset(statement);
    g_assert(types[strspn(types, "sfni")] == '\0');
    g_assert(strlen(types) >= (size_t)sqlite3_bind_parameter_count(statement));
    va_list values;
    va_start(values, types);
    for (int k = 1; k <= sqlite3_bind_parameter_count(statement); k++) {
        if (types[k - 1] == 's')
            check(c, sqlite3_bind_text(statement, k, va_arg(values, const char *), -1, SQLITE_STATIC));
        else if (types[k - 1] == 'f')
            check(c, sqlite3_bind_double(statement, k, va_arg(values, double)));
        else if (types[k - 1] == 'n')
            check(c, sqlite3_bind_int(statement, k, va_arg(values, int)));
        else
            check(c, sqlite3_bind_int64(statement, k, va_arg(values, gint64)));
    }
    va_end(values);
    return statement;
}

bool next_row(connection *c, sqlite3_stmt *statement) {
    int status = is_sound(c) ? sqlite3_step(statement) : SQLITE_DONE;
    return check(c, status) && status == SQLITE_ROW;
}

int execute(connection *c, sqlite3_stmt *statement) {
    while (next_row(c, statement))
        continue;
    return is_sound(c) ? sqlite3_changes(c->db) : 0;
}

gint64 first_integer(connection *c, sqlite3_stmt *statement) {
    gint64 value = next_row(c, statement) ? sqlite3_column_int64(statement, 0) : 0;
    check(c, sqlite3_reset(statement));
    return value;
}

GArray *collect_integers(connection *c, sqlite3_stmt *statement) {
    GArray *values = g_array_new(FALSE, FALSE, sizeof(gint64));
    while (next_row(c, statement)) {
        gint64 value = sqlite3_column_int64(statement, 0);
        g_array_append_val(values, value);
    }
    return values;
}

void run_script(connection *c, const char *sql) {
    if (is_sound(c))
        check(c, sqlite3_exec(c->db, sql, NULL, NULL, NULL));
}

bool connection_finish(connection *c, kerato_error *error) {
    for (guint k = 0; k < c->used->len; k++) {
        sqlite3_reset(c->used->pdata[k]);
        sqlite3_clear_bindings(c->used->pdata[k]);
    }
    g_ptr_array_set_size(c->used, 0);
    bool ok = is_sound(c);
    if (!ok && error)
        *error = c->failure;
    c->failure.code = KERATO_OK;
    return ok;
}

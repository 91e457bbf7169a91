#include "store/filter.h"

#include "core/base/text.h"

const char *const SORT_NAMES[] = {[BY_CREATION] = "created", [BY_NAME] = "name",   [BY_SPEED] = "speed",
                                  [BY_REGIME] = "regime",    [BY_OWNER] = "owner", NULL};

bool read_cursor(const job_filter *f, page_end *end, kerato_error *error) {
    if (!f->cursor)
        return true;
    g_auto(GStrv) parts = g_strsplit(f->cursor, ".", 2);
    long id = 0;
    bool ok = g_strv_length(parts) == (f->sort == BY_CREATION ? 1 : 2) &&
              parse_integer(parts[0], 1, G_MAXLONG, &id);
    GString *key = g_string_new(NULL);
    for (const char *digits = ok && parts[1] ? parts[1] : ""; ok && *digits; digits += 2) {
        ok = g_ascii_isxdigit(digits[0]) && g_ascii_isxdigit(digits[1]);
        g_string_append_c(key,
                          (char)(16 * g_ascii_xdigit_value(digits[0]) + g_ascii_xdigit_value(digits[1])));
    }
    *end = (page_end){id, g_string_free(key, FALSE)};
    return ok ||
           fail(error, KERATO_INVALID,
                "cursor is \"%.60s\"; it must be the next of the page before, in the same order", f->cursor);
}

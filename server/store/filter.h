/* Which work a list shows, in which order, and from where on. */
#pragma once

#include "store/store.h"

typedef enum { BY_CREATION, BY_NAME, BY_SPEED, BY_REGIME, BY_OWNER } sort_key;

/* As the API calls them, with NULL at the end. */
extern const char *const SORT_NAMES[];

/* NULL, 0 and false leave a filter out. */
typedef struct {
    work_kind kind;
    const char *owner, *tag, *preset, *text;
    unsigned states; /* a bit for each */
    bool pinned;
    job_id sweep, parent;

    bool folds; /* of each sweep, only the newest job that passes the filters is listed */
    sort_key sort;
    bool ascending;
    const char *cursor;
    int limit;
} job_filter;

/* Where the page before ended. A cursor is its last id, and in a sorted list also a dot and that job's key in
 * hexadecimal. */
typedef struct {
    gint64 id; /* 0 for the first page */
    char *key;
} page_end;

static inline void page_end_clear(page_end *end) {
    g_free(end->key);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(page_end, page_end_clear)

bool read_cursor(const job_filter *filter, page_end *end, kerato_error *error);

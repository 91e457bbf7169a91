/* Work that is no group, as the API shows them. */
#pragma once

#include "store/sweep_listing.h"

#define JOB_COLUMNS                                                                                          \
    "id, state, name, nullif(owner, ''), preset, tags, summary, error, priority, disk_bytes, pinned, created, started, finished, t, end_time, frames, seconds, begin_time, sweep, parent, parent_frame, kind, notes, units, " HAS_CHECK

enum { JOB_COLUMN_COUNT = 26 };

work_kind kind_of_row(sqlite3_stmt *row);

/* Appends a row that begins with those columns. With `folds`, a job of a sweep carries that sweep. */
void put_listed_job(store *s, connection *c, sqlite3_stmt *row, bool folds, GString *out);

/* Appends it in full: with its warnings, the links to its files, and its spec or else its "request". */
bool store_describe(store *s, work_ref work, GString *out, kerato_error *error);

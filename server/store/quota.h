/* How much each member has queued and stored, and whether that is allowed. */
#pragma once

#include "store/store.h"

typedef struct {
    gint64 jobs[STATES], disk_bytes;
} job_tally;

/* Of one member, or of all for NULL. */
bool store_tally(store *s, const char *owner, job_tally *tally, kerato_error *error);
job_tally read_tally(connection *c, const char *owner);

/* Whether a member may queue this much more. */
bool is_within_quota(connection *c, const config *limits, const char *owner, gint64 jobs, gint64 bytes,
                     kerato_error *error);

/* A first look, by the number of jobs alone. store_submit has the last word. */
bool store_has_room(store *s, const char *owner, gint64 jobs, kerato_error *error);

/* What to tell a member who would queue this much more: that it will be refused, or that a quota is nearly
 * used up. With 0 jobs, it tells how things are now. NULL if there is nothing to tell. Free it. */
char *store_quota_warning(store *s, const char *owner, gint64 jobs, gint64 bytes);

/* Jobs as the API shows them. */
#pragma once

#include "store/store.h"

/* Appends the job's JSON. A job in a list or an event has no spec and no links to its files. */
bool store_describe(store *s, job_id id, bool in_full, GString *out, kerato_error *error);

/* Publishes the job as it is now. */
void store_announce(store *s, job_id id);

typedef struct {
    job_state state;
    char owner[64];
} job_standing;

bool store_standing(store *s, job_id id, job_standing *standing, kerato_error *error);

/* Returns true when the job is over or gone or the server stops, and false at the deadline. */
bool store_await(store *s, job_id id, double deadline);

/* NULL, 0 and false leave a filter out. */
typedef struct {
    const char *owner, *tag, *preset, *text;
    unsigned states; /* a bit for each */
    bool pinned;
    job_id before;
    int limit;
} job_filter;

/* Appends {"jobs": [...], "next": cursor}, newest first. */
bool store_list(store *s, const job_filter *filter, GString *out, kerato_error *error);

typedef struct {
    gint64 jobs[STATES], disk_bytes;
} job_tally;

/* Of one member, or of all for NULL. */
bool store_tally(store *s, const char *owner, job_tally *tally, kerato_error *error);
job_tally read_tally(connection *c, const char *owner);

/* One export, and the members who wish for it. The caller holds a lock.
 *
 *     QUEUED ── item_begin ──> RUNNING ── item_succeed ──> READY
 *        └─────────────────────────┴───── item_fail ─────> FAILED
 *
 * A member has a wish from asking until hearing the outcome. An export fails once no wish is left for it. */
#pragma once

#include "core/base/error.h"
#include "work/kinds.h"

typedef struct {
    work_ref subject;
    const char *key;              /* names the kind and the options */
    const char *run_state;        /* with the labels: no export of another state will do */
    const char *version;          /* changes as the run grows */
    const char *const *arguments; /* of kerato-tools, without the output */
    const char *input;            /* may be NULL */
} export_request;

/* EXPORT_CANCELLED is only what a member hears whose wish has been ended. */
typedef enum { EXPORT_QUEUED, EXPORT_RUNNING, EXPORT_READY, EXPORT_FAILED, EXPORT_CANCELLED } export_stage;

/* It has a count of references. */
typedef struct {
    int open_requests;
    double expected_until; /* by steady_clock, after a reply that it was not ready */
    bool cancelled;
} wish;

/* It has a count of references, and its file goes with the last. */
typedef struct {
    work_ref subject;
    char *key, *run_state, *version, *path, *first_asker;
    GStrv arguments;
    GString *input; /* or NULL */
    export_stage stage;
    bool has_thread; /* for a moment after it has failed too, while its child is ended */
    double progress, bytes;
    double touched;       /* when it ended, or was last fetched */
    kerato_error failure; /* once it has failed */
    GHashTable *wishes;   /* by the member's name */
} export_item;

/* Takes over `path`. */
export_item *item_new(const export_request *wanted, const char *member, char *path);
void item_release(void *item);

static inline bool is_unfinished(const export_item *it) {
    return it->stage == EXPORT_QUEUED || it->stage == EXPORT_RUNNING;
}

/* Each does nothing to an export that has ended. */
void item_begin(export_item *it);
void item_succeed(export_item *it);
void item_fail(export_item *it, const kerato_error *cause);

/* `key` is NULL for any. */
bool item_is_of(const export_item *it, work_ref subject, const char *key);

/* Whether it is the one to answer this request, if only to say that the member's wish was cancelled. */
bool item_answers(const export_item *it, const export_request *wanted, const char *member);

/* Fails it if nobody waits for it. Returns whether it is of any more use. */
bool item_review(export_item *it);

/* Whether a request for it is open. */
bool is_being_fetched(const export_item *it);

/* Around each request. `heard` says that the member has been told the outcome. */
wish *open_wish(export_item *it, const char *member);
void close_wish(export_item *it, const char *member, wish *own, bool heard);

/* Ends the wish of `member`, or everyone's. */
void cancel_wishes(export_item *it, const char *member, bool for_everyone);

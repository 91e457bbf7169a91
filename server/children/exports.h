/* Exports: written in the background for as long as someone waits for them, and then kept for a while in the
 * data folder. They can be made again, so they are the first to go when the disk is short of room. */
#pragma once

#include "children/export_item.h"
#include "children/lane.h"
#include "config/config.h"

typedef struct exports exports;

/* Clears out what the last daemon left. `program` is the path of `kerato`. */
exports *exports_start(const config *settings, const char *program);

/* Ends the processes, and all waiting. */
void exports_stop(exports *e);
void exports_free(exports *e);

typedef struct {
    export_stage stage;
    double progress;
    int file; /* if it is ready, a descriptor for the caller to close */
} export_state;

/* Starts the export unless it is there or on its way, and waits for it until the deadline. `error` says why
 * it has failed. An asker who stays until the deadline is expected back within limits.export_idle_seconds. */
export_state exports_await(exports *e, const export_request *wanted, const asker *who, double deadline,
                           kerato_error *error);

/* Ends a member's waiting for an unfinished export, or everyone's. It stops if nobody else waits. Each other
 * member whose waiting ends gets EXPORT_CANCELLED once: now, or from the next exports_await. */
void exports_cancel(exports *e, work_ref subject, const char *key, const char *member, bool for_everyone);

/* Stops and removes the exports of deleted work. */
void exports_drop(exports *e, work_ref subject);

/* Also removes what has expired. While the disk has less free than limits.free_disk_mb, removes finished
 * exports and then stops the others. Returns the bytes that those which are stopping will free. */
double exports_yield_disk(exports *e);

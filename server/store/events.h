/* The latest changes, kept in memory as server-sent events, and a way to wait for the next. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct events events;

events *events_new(void);
void events_free(events *e);

/* `data` is one line of JSON. */
void events_publish(events *e, const char *type, const char *data);

/* The id of the newest event. Ids go on rising across restarts. */
gint64 events_latest(events *e);

/* Waits for an event after `seen`. Returns false at the deadline, or once the hub is closed. */
bool events_wait(events *e, gint64 seen, double deadline);

/* Appends events after `*seen` and advances it. If some are forgotten, it appends a `reset` event in their
 * place. */
void events_read(events *e, gint64 *seen, GString *out);

/* Ends all waiting, for good. */
void events_close(events *e);
bool events_closed(events *e);

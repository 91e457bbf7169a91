/* Publishing changes as events. */
#pragma once

#include "store/store.h"

/* Publishes the job as it is now. */
void store_announce(store *s, job_id id);

/* Publishes an event that holds only an id. */
void store_announce_id(store *s, const char *type, gint64 id);

/* Logs and publishes why the queue is paused; "" says that it goes on. */
void store_announce_pause(store *s, const char *reason);

/* Also the job that it checks, if it is a check. */
void store_announce_sweep(store *s, sweep_id id);

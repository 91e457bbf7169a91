/* What members do to sweeps and checks. What happens to all of its jobs at once is one event, `sweep`. */
#pragma once

#include "store/store.h"

/* Each returns the jobs that were running, as job_id, or NULL on failure. */
GArray *store_cancel_sweep(store *s, sweep_id id, kerato_error *error);
GArray *store_delete_sweep(store *s, sweep_id id, kerato_error *error);

/* Queues its failed jobs again, and with `cancelled` those too. */
bool store_retry_sweep(store *s, sweep_id id, bool cancelled, kerato_error *error);

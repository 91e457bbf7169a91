/* One try at a job: start its solver, watch it against the limits, and judge how it ended. */
#pragma once

#include "store/queue.h"

#include <stdatomic.h>

/* In rising order of urgency. */
typedef enum {
    KEEP_GOING,
    STOP_AT_CHECKPOINT,
    STOP_AT_ONCE,
} stop_request;

typedef struct {
    store *store;
    const char *program;
    int threads;
    const claim *job;
    const atomic_int *stop; /* a stop_request, which other threads may raise */
} attempt;

/* What keeps any job from running, whatever it is. */
typedef enum { NO_OUTAGE, DISK_FULL, CANNOT_START, FOLDER_BUSY } outage;

/* With an outage, the verdict is to try again, and `cause` describes it. */
outage attempt_job(const attempt *a, verdict *v, kerato_error *cause);

/* Replying with work of any kind, or with a list of it. */
#pragma once

#include "http/request.h"

enum {
    LONGEST_WAIT = 3600,
    CANCEL_SECONDS = 8 /* longer than a solver may take to stop */
};

/* First waits up to `wait` seconds for its end. */
void reply_work(request *r, unsigned status, work_ref work, double wait);

/* By the filters in the request's query. */
void reply_list(request *r, work_kind kind);

/* Knowing a request again by its Idempotency-Key, also after an upgrade has changed how it is filled in. */
#pragma once

#include "store/submission.h"

/* The job or sweep that the member submitted with this key, or 0. `same` says whether by the same request. */
gint64 find_earlier_submission(connection *c, const submission *submitted, bool *same);

/* Finding work that is no group: filtered, sorted and in pages. */
#pragma once

#include "store/filter.h"

/* Appends {"jobs": [...], "next": cursor}, with the name of the filter's kind. */
bool store_list(store *s, const job_filter *filter, GString *out, kerato_error *error);

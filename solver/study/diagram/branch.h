/* The whole branch within a range, with its points in words. */
#pragma once

#include "core/steady/report.h"

/* Fills `branch`, in order from range->from, and sets "states", "points" and "ends" of the report. Returns
 * false only if it is interrupted. */
bool report_branch(const steady_setting *setting, const steady_range *range, const steady_watch *watch,
                   GArray *branch, json_t *report);

/* As "e = 2.2". Free it. */
char *value_in_words(const steady_field *field, double value);

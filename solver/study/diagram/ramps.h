/* Runs with the field stepped through its range and back, each from where the last ended. */
#pragma once

#include "core/steady/report.h"
#include "study/diagram/options.h"

/* Sets "runs" of a report that has its branch, and adds what they show to its points and warnings. The
 * watch's share counts runs. Returns false only if it is interrupted. */
bool report_ramps(const diagram_request *request, const GArray *branch, const steady_watch *watch,
                  json_t *report);

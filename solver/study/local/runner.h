/* Running a sweep or a convergence check with no server, into a folder. docs/studies.md describes its files.
 */
#pragma once

#include "study/sweep.h"
#include "study/workplace.h"

/* Each goes on from what the folder holds of the same study. It returns the content of results.json, to which
 * a check adds "check"; or NULL. A run that goes numerically wrong is a row of the results, and no failure.
 * Pictures that had to be left out are told of in "notes". */
json_t *run_sweep(const sweep *s, json_t *request, const char *folder, study_options how,
                  kerato_error *error);
json_t *run_check(const kerato_spec *original, const char *folder, study_options how, kerato_error *error);

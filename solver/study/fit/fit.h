/* Fitting the model to a user's cells, into a folder. docs/fit.md describes the method and the files. */
#pragma once

#include "study/fit/specimens.h"
#include "study/workplace.h"

extern const work_names FIT_NAMES;

/* Roughly, on one core. */
double fit_seconds(const fit_options *options, int cells);

/* Goes on from what the folder holds of the same fit. Returns the content of fit.json, or NULL. */
json_t *run_fit(const specimens *all, const fit_options *options, const char *folder, study_options how,
                kerato_error *error);

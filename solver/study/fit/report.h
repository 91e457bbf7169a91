/* A finished fit, as JSON and as a table. */
#pragma once

#include "study/fit/specimens.h"

enum { FIT_FORMAT = 1 };

/* The content of fit.json. `cells` are the results of the rows, in order. */
json_t *fit_report(const fit_options *options, json_t *cells, const specimens *all);

/* A row for each cell. */
GString *fit_csv(const json_t *report);

/* One cell's fit, as an item of "cells" in fit.json. docs/fit.md describes it. */
#pragma once

#include "study/fit/atlas.h"
#include "study/fit/specimens.h"

/* `row` counts from 1. NULL if the watcher stops it. */
json_t *fit_specimen(const fit_options *options, const GPtrArray *atlas, const specimen *cell, int row,
                     work_watcher watcher);

/* Whether a row of the journal stands. One from a release without caveats gets them, unless that release may
 * have read the cell otherwise. */
bool adopt_result(json_t *result, const specimen *cell);

/* The groups of a fit side by side, from the content of fit.json. */
#pragma once

#include "io/draw/plot.h"

/* Fails for a fit without groups. */
GString *draw_fit_groups(const json_t *report, const kerato_view *view, kerato_format format,
                         kerato_error *error);

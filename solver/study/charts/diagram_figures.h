/* The figures of steady.json. Each fails with KERATO_NOT_FOUND if the report has nothing for it. */
#pragma once

#include "io/draw/plot.h"

/* Speed against the field, with the shapes along the branch, and the runs. */
GString *draw_diagram(const json_t *report, const kerato_view *view, kerato_format format,
                      kerato_error *error);

/* The borders in the plane of two fields. */
GString *draw_borders(const json_t *report, const kerato_view *view, kerato_format format,
                      kerato_error *error);

/* A single state with its leading mode, and its eigenvalues. */
GString *draw_state(const json_t *report, const kerato_view *view, kerato_format format, kerato_error *error);

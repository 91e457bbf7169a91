/* The figures that are drawn from a result's JSON alone. */
#pragma once

#include "io/draw/plot.h"

typedef struct {
    const char *name;
    const char *result, *items; /* the file that it is drawn from, and what may not be empty in that */
    GString *(*draw)(const json_t *result, const kerato_view *view, kerato_format format,
                     kerato_error *error);
} figure;

/* NULL if there is none of that name. */
const figure *figure_named(const char *name);

/* The result in a study's folder, or in that of a sweep's tracks. */
json_t *read_result_of(const figure *f, const char *folder, kerato_error *error);

/* With what the result was made from in its metadata. */
GString *draw_figure(const figure *f, const json_t *result, const kerato_view *view, kerato_format format,
                     kerato_error *error);

/* An option_setter for a kerato_view. */
bool figure_set(void *view, const char *name, const char *value, kerato_error *error);

/* Writes each figure of a result as PNG, SVG and PDF. One that has nothing to show is left out. */
bool publish_figures(const char *folder, const char *file, const json_t *result, kerato_error *error);

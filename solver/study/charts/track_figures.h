/* The figures of track statistics, from the content of tracks.json. */
#pragma once

#include "io/draw/plot.h"

GString *draw_origin(const json_t *report, const kerato_view *view, kerato_format format,
                     kerato_error *error);
GString *draw_rose(const json_t *report, const kerato_view *view, kerato_format format, kerato_error *error);
GString *draw_msd(const json_t *report, const kerato_view *view, kerato_format format, kerato_error *error);
GString *draw_autocorrelation(const json_t *report, const kerato_view *view, kerato_format format,
                              kerato_error *error);
GString *draw_directedness(const json_t *report, const kerato_view *view, kerato_format format,
                           kerato_error *error);
GString *draw_measures(const json_t *report, const kerato_view *view, kerato_format format,
                       kerato_error *error);

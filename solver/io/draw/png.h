#pragma once

#include <cairo.h>
#include <glib.h>
#include <stdbool.h>

/* Appends an RGB24 image surface as a PNG, which states `dpi` unless that is 0. cairo's own writer takes
 * longer than all the drawing. */
bool encode_png(cairo_surface_t *image, double dpi, const char *description, GString *out);

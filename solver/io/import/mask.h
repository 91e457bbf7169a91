/* Finding the cells in one plane of an image. */
#pragma once

#include "io/import/findings.h"

/* Row by row from the top. A colour is one number, and a transparent pixel is -1. Floats would merge large
 * labels. */
typedef struct {
    int width, height;
    double *values;
} plane;

static inline void plane_clear(plane *p) {
    g_free(p->values);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(plane, plane_clear)

/* Each fails for an image that is too large. */
bool check_image_size(guint32 width, guint32 height, kerato_error *error);
bool plane_init(plane *p, guint32 width, guint32 height, kerato_error *error);

/* `channels` are grey, grey and alpha, RGB or RGBA. */
double pixel_value(const double *channels, int count);

/* Fails if the option `channel` names one beyond an image's `count`. */
bool check_channel(const findings *f, int count, kerato_error *error);

/* Uses up the plane. `slice` names it, unless it is 0. */
bool read_mask(findings *f, plane *p, int slice, kerato_error *error);

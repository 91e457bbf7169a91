/* The user's cells, from their files. */
#pragma once

#include "core/geometry/outline.h"
#include "study/fit/options.h"

/* A number that is NaN is not known. */
typedef struct {
    char *file, *name;
    char *group; /* may be NULL */
    int number, frames;
    outline shape;  /* in the file's units, with y up */
    double heading; /* in radians */
    double pixel;   /* the micrometres in one of the file's units */
    double speed;   /* in the file's units for each second */
    bool pixels;    /* it comes from a mask */
    bool clipped;
    bool resting;     /* in its film */
    json_t *warnings; /* about how its file was read */
} specimen;

/* Zero-initialize. */
typedef struct {
    GArray *cells; /* of specimen */
    json_t *files; /* [{"name", "sha256"}] */
    json_t *notes;
    json_t *
        read; /* for each series of each file, what describe_series gives, and "file", "cells", "linked_by" */
} specimens;

void specimens_clear(specimens *all);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(specimens, specimens_clear)

/* `paths` are as for read_sources. */
bool read_specimens(const char *const *paths, const fit_options *options, specimens *all,
                    kerato_error *error);

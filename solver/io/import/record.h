/* What every reader gives: outlines in the file's own coordinates, each with its place in a series. */
#pragma once

#include "core/geometry/outline.h"

#include <math.h>

/* A number that a file states. */
typedef struct {
    double value;       /* 0 if it states none */
    const char *source; /* as in "from OME's PhysicalSizeX" */
} stated;

/* One field of view, through time. Most files hold one. */
typedef struct {
    char name[64];            /* empty for a file's only one */
    stated pixel;             /* the micrometres in one unit of the coordinates */
    double image_pixel;       /* where the coordinates are lengths already: the image's pixel, in µm; or 0 */
    stated interval;          /* the seconds from one frame to the next */
    const char *time_source;  /* of the records' own `seconds`, or NULL */
    const char *track_source; /* of the records' `track`, or NULL */
    bool is_tracked;          /* and the tracks are not mere labels, which each frame may deal out anew */
    bool has_lengths;         /* its coordinates are lengths, and no pixels */
    bool is_hyperstack;       /* its slices run over more than one of time, depth and channel */
    const char *doubt;        /* a warning about its times, or NULL */
} series;

typedef struct {
    int series;         /* its index */
    int frame, depth;   /* from 1, or 0 */
    double seconds;     /* NaN if the file gives the frame no time of its own */
    char track[40];     /* empty if it has no identity */
    const char *hidden; /* what the file does not show, as in "Invisible spots"; or NULL */
} record_place;

#define NO_PLACE ((record_place){.seconds = NAN})

typedef struct {
    char *name;
    outline shape; /* filled by the even-odd rule; of a mask, a rectangle for each run of pixels */
    record_place place;
    bool pixels;  /* it comes from a mask */
    bool stairs;  /* it follows the edges of pixels */
    bool chain;   /* it steps from pixel to pixel */
    bool clipped; /* by the border of its image */
} record;

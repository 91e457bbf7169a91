/* How a file of cells is read, and what is made of them. */
#pragma once

#include "core/base/options.h"

/* A number that is NaN was not given, and neither was a word that is -1. */
typedef struct {
    int cell, slice, channel; /* from 1; 0 if not given */
    double area, pixel_size, frame_interval, micrometres, smooth, background, threshold;
    double heading; /* in degrees */
    int y, decimal, center, holes, trial, as, link;
    bool names_trial; /* and does not leave it at its initial value */
    char columns[128], group[256];
} import_options;

enum { AS_CELL, AS_OBSTACLES, AS_LANES };
enum { Y_DOWN, Y_UP };
enum { DECIMAL_POINT, DECIMAL_COMMA };
enum { LINK_AUTO, LINK_FILE, LINK_DISTANCE };
enum { HOLES_KEEP, HOLES_FILL };

/* Its target is an import_options. Fits take some of its rows too. */
extern const option_row IMPORT_OPTIONS[];

import_options import_defaults(void);

/* An option_setter, for the options of `kerato shape`. */
bool import_set(void *target, const char *name, const char *value, kerato_error *error);

/* The size of a pixel and the time between frames, as files state them. */
#pragma once

#include "io/import/findings.h"

/* The micrometres or the seconds in a unit, however it is spelled. 0 for one that is not known. */
double micrometres_in(const char *unit);
double seconds_in(const char *unit);

/* A resolution as image formats have it. */
typedef struct {
    vec2 pixels;        /* in one unit, across and down; 0 if there is none */
    double micrometres; /* in that unit; 0 if it has no name */
} resolution;

/* Takes the series' calibration from ImageJ's description, which may be empty, and from the resolution. What
 * the series has already stays. Fails if pixels are not square. */
bool read_calibration(findings *f, const char *description, resolution given, kerato_error *error);

/* Drops what cannot be a pixel's size or an interval. Fails if `tallness`, a pixel's height over its width,
 * is known and is not 1. */
bool settle_calibration(findings *f, double tallness, kerato_error *error);

/* Whether a stack of so many slices runs over more than one of time, depth and channel, by the description
 * that ImageJ or tifffile wrote. */
bool is_hyperstack(const char *description, guint slices);

/* The seconds of each frame, which Kerato adds to the description where they are uneven. Empty otherwise. */
GArray *listed_times(const char *description);

/* The number after "\nKEY=" in ImageJ's description, or 0. */
double imagej_number(const char *description, const char *key);

/* Colour scales that are straight lines in Oklab, so that equal steps of a value look equal. */
#pragma once

typedef struct {
    double red, green, blue; /* sRGB, from 0 to 1 */
} color;

typedef enum {
    DIVERGING,  /* blue, through near white, to red: both halves have the same lightness */
    SEQUENTIAL, /* light green to dark violet */
    GREYS,
} palette;

/* `share` is clamped to the range from 0 to 1. */
color palette_color(palette p, double share);

/* Halfway to white. */
static inline color paler(color c) {
    return (color){(c.red + 1) / 2, (c.green + 1) / 2, (c.blue + 1) / 2};
}

/* They repeat after the seventh cell. Most are Okabe and Ito's, which the colour-blind can tell apart. */
color cell_color(int cell);

static const color INK = {0.11, 0.13, 0.16}, FAINT_INK = {0.45, 0.48, 0.52}, WHITE = {1, 1, 1};
static const color CELL_GREEN = {0.0, 0.62, 0.45}, PATH_BLUE = {0.0, 0.40, 0.70},
                   NEEDLE_ORANGE = {0.84, 0.37, 0.0};
static const color PURPLE = {0.48, 0.22, 0.62}, BROWN = {0.55, 0.33, 0.05};

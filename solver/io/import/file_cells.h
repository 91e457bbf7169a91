/* Every cell of a file, for work that takes them all, such as a fit to each. */
#pragma once

#include "io/import/import.h"
#include "io/import/record.h"

typedef struct {
    int number; /* that the option `cell` chooses it by */
    char *name;
    record_place place;
    outline shape; /* cleaned and smoothed, in the file's pixels or units; the outer contour is the first */
    bool pixels;   /* it comes from a mask */
    bool clipped;  /* by the border of its image */
} file_cell;

typedef struct {
    series facts;
    GArray *cells; /* of file_cell; never empty */
} cell_series;

/* Zero-initialize. */
typedef struct {
    const char *format;
    GArray *series; /* of cell_series */
    bool y_down;    /* as in an image. The outlines are not flipped. */
    json_t *notes;
} file_cells;

void file_cells_clear(file_cells *all);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(file_cells, file_cells_clear)

static inline cell_series *series_at(const file_cells *all, guint index) {
    return &g_array_index(all->series, cell_series, index);
}

/* The options `cell` and `slice` narrow the list; those of scale and place do not apply. An outline that is
 * hidden, or is no cell, is left out with a note. Fails if none is left. */
bool import_cells(const char *bytes, size_t size, const import_options *options, file_cells *all,
                  kerato_error *error);

/* Of record_place, for each cell. */
GArray *places_of(const cell_series *s);

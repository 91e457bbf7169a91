/* Where one outline of a table ends and the next begins. */
#pragma once

#include "io/import/table_places.h"

/* What begins at a row. */
typedef enum { SAME_CONTOUR, NEW_CONTOUR, NEW_CELL } boundary;

typedef struct {
    boundary *at;             /* for each row; free it */
    bool names[MOST_COLUMNS]; /* the columns that tell the cells apart */
} boundaries;

/* `points` has one for each row. A row of NaN is no longer among them: it has become `after_nan` of the next.
 */
boundaries find_boundaries(const point_table *t, place_columns columns, const vec2 *points);

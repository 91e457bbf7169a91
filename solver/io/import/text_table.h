/* Text as a table of cells, whatever separates them, and the numbers in those cells. */
#pragma once

#include "io/import/findings.h"

typedef struct {
    int line; /* from 1 */
    GStrv cells;
    bool after_blank; /* a blank row, a comment or a heading stands above it */
    bool after_nan;   /* set by the reader of points */
} text_row;

/* The first `most` of the rows that are neither blank nor comments, as text_row. */
GArray *split_table(const char *text, guint most);

/* Returns whether to go on. It may take the row's cells, and leave NULL. */
typedef bool row_visitor(void *context, text_row *row);

/* Passes on each of those rows, and keeps none. */
void scan_table(const char *text, row_visitor *visit, void *context);

/* "" past the end of the row. */
const char *cell_at(const text_row *row, int column);

/* Reads a number with either decimal mark. If it has both, the first groups thousands. `mark` says what a
 * lone one means: DECIMAL_POINT or DECIMAL_COMMA, or -1 to take it as the decimal mark. */
bool cell_number(const char *cell, int mark, double *value);

int count_numbers(const text_row *row);

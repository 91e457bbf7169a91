/* The cells of a table for a spreadsheet. Each function writes the comma before its cell. */
#pragma once

#include "core/spec/units.h"

/* NULL is an empty cell. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
void csv_text(GString *out, const char *text);

/* NaN is an empty cell. */
void csv_number(GString *out, double value);

/* To seven digits, as a measure is given. */
void csv_rounded(GString *out, double value);

/* A number, a string, or anything else as JSON. */
void csv_value(GString *out, const json_t *value);

/* The name with its unit, if it has one: "speed_um_per_s". Free it. */
char *csv_column_name(const char *name, const quantity *unit);

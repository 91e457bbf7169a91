/* Writing JSON straight into text, where building values first would be too slow, as for a page of jobs.
 *
 * `key` is the member's name, which must need no escaping, or NULL for an item of a list or a whole document.
 * The writer puts the commas. */
#pragma once

#include "core/base/json.h"

void begin_object(GString *out, const char *key);

/* A document that begins with the members of the compact `object`. */
void begin_object_with(GString *out, const char *object);

void end_object(GString *out);
void begin_list(GString *out, const char *key);
void end_list(GString *out);

/* Each writes null for NULL. */
void put_text(GString *out, const char *key, const char *text);
void put_json_text(GString *out, const char *key, const char *json);
void put_json(GString *out, const char *key, const json_t *value);

void put_flag(GString *out, const char *key, bool value);

/* To six decimal places. `value` is not negative. */
void put_decimal(GString *out, const char *key, double value);

/* Of wall_clock. */
void put_time(GString *out, const char *key, gint64 milliseconds);

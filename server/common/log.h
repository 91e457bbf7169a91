/* The daemon's log, on standard error. */
#pragma once

#include <glib.h>

/* Writes one line, whatever the arguments hold: control characters and invalid UTF-8 are escaped. */
void log_line(const char *format, ...) G_GNUC_PRINTF(1, 2);

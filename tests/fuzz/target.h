/* A fuzz target takes any bytes, and aborts if a property of our parser does not hold. */
#pragma once

#include <glib.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void check_property(gboolean holds, const char *text, const char *place) {
    if (!holds)
        g_error("%s: not true: %s", place, text);
}

#define PROPERTY(condition) check_property(!!(condition), #condition, G_STRLOC)

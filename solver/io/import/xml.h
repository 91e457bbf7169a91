/* Reading XML by GLib's parser. */
#pragma once

#include "core/base/error.h"

#include <glib.h>

typedef struct {
    const char **names, **values;
} attributes;

/* "" and `otherwise` for one that is absent. */
const char *attribute_text(attributes all, const char *name);
double attribute_number(attributes all, const char *name, double otherwise);

/* Elements come without the prefix of their namespace. A function that returns false has filled the error,
 * and ends the reading. */
typedef struct {
    bool (*open)(void *context, const char *element, attributes all, kerato_error *error);

    /* `text` is what has come since the last element was opened. */
    bool (*close)(void *context, const char *element, char *text, kerato_error *error);
} xml_reader;

bool read_xml(const char *text, xml_reader reader, void *context, kerato_error *error);

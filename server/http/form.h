/* The files of a multipart/form-data body (RFC 7578). libmicrohttpd's own reader takes all that follows
 * "boundary=" for the boundary, and so refuses a header that goes on with another parameter. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *file_name;   /* NULL for a field that is no file */
    const char *bytes; /* within the body */
    size_t size;
} form_part;

/* `type` is the request's Content-Type, or NULL. */
bool is_form(const char *type);

/* Of form_part. NULL if the body is no whole form, or has more than `most` parts. */
GArray *read_form(const char *type, const GString *body, guint most);

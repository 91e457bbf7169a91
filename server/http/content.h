/* Replies with content that has an ETag and may be asked for in part. */
#pragma once

#include "http/request.h"

typedef enum { WHOLE, PART, UNSATISFIABLE } range_kind;

/* Reads a Range header for content of `size` bytes. All but one well-formed byte range means the whole. */
range_kind parse_range(const char *text, guint64 size, guint64 *start, guint64 *length);

/* A quoted tag for whatever `key` names. Free it. */
char *etag_for(const char *key);

/* Replies 304 and returns true if the client has this version. */
bool reply_if_unchanged(request *r, const char *etag);

void reply_bytes(request *r, const char *type, GBytes *bytes, const char *etag);

/* The first `most` bytes of a file that only grows, or all of it if `most` is negative. */
void reply_file(request *r, const char *type, const char *path, double most);

/* Drawing on behalf of requests: only a few pictures at once, and the latest ones kept in memory. */
#pragma once

#include "http/request.h"

#include <kerato/folder.h>

pictures *pictures_new(const config *limits);
void pictures_free(pictures *p);

typedef struct {
    const char *key; /* names the result for good */
    const char *folder;
    kerato_subject subject;
    int frame;
    kerato_format format;
    const kerato_view *view;
} picture_order;

/* Fails with KERATO_STOPPED if too many are waiting already. */
GBytes *pictures_get(pictures *p, const picture_order *order, kerato_error *error);

typedef struct {
    size_t bytes;
    long hits, drawn;
} picture_counts;

picture_counts pictures_count(pictures *p);

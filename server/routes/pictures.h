/* Replying with pictures, of which the latest are kept in memory. */
#pragma once

#include "http/request.h"

#include <kerato/folder.h>

pictures *pictures_new(const config *limits);
void pictures_free(pictures *p);

typedef struct {
    size_t bytes;
    long hits, drawn;
} picture_counts;

picture_counts pictures_count(pictures *p);

/* Returns the picture, or NULL. */
typedef GBytes *picture_drawer(request *r, void *context, kerato_error *error);

/* Replies with the picture that `key` names for good, or with why there is none. It is drawn only if neither
 * the client nor the cache has it. */
void reply_picture(request *r, const char *key, picture_drawer *draw, void *context);

/* The same for one that kerato-tools draws. The format, the largest side and the request's parameters are
 * added to the `words` of the question, and the last also to `key`. `input` may be NULL. */
void reply_drawing(request *r, GStrvBuilder *words, GString *key, const GString *input, const char *remedy);

/* For a picture that is sure to be cheap: runs `draw` in this process at low priority, a few at once. */
GBytes *draw_in_daemon(request *r, picture_drawer *draw, void *context, kerato_error *error);

/* The format that ends the route's pattern. */
kerato_format format_of(const request *r);

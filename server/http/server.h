/* The HTTP server. Each connection has a thread, so a handler may simply wait. */
#pragma once

#include "http/router.h"

typedef struct http_server http_server;

/* Returns a listening socket, or -1. It fills in the port if that was 0. */
int open_listener(struct sockaddr_storage *address, kerato_error *error);

/* Takes over the listener. */
http_server *http_start(service *s, const route *routes, int listener, kerato_error *error);

/* Lets the replies under way go out, then closes all connections. */
void http_stop(http_server *server);

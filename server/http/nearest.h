/* What a path that has no route was meant to be. */
#pragma once

#include "http/route.h"

/* The path of the API that is nearest to `path`, or NULL if none is near. Free it. */
char *nearest_path(const char *path, const route *routes);

/* The table of routes. schema/api.json describes each. */
#pragma once

#include "http/router.h"

extern const route ROUTES[];

/* Finding the route of a request. */
#pragma once

#include "http/request.h"

typedef enum {
    ANYONE,
    MEMBERS,
    OWNER, /* of the job or sweep in the path, or an admin */
    ADMINS,
} audience;

struct route {
    const char *method;
    const char
        *pattern; /* `*` matches within one step of the path; the first after /jobs/ or /sweeps/ is an id */
    audience audience;
    const char *parameters; /* those allowed, with spaces between; NULL if the handler checks them */
    void (*handle)(request *r);
};

/* Sets the request's route, from a table that ends with a NULL method. Otherwise it replies and returns
 * false. */
bool find_route(request *r, const route *routes);

/* Replies and returns false for a parameter that the route does not have, or one that is given twice. */
bool check_parameters(request *r);

/* Lets the route's handler reply. */
void follow_route(request *r);

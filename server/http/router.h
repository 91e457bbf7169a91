/* Finding the route of a request. */
#pragma once

#include "http/route.h"

/* Whether a row of the table can work: an owner needs a subject, and a subject needs a `*`. */
bool is_well_formed(const route *candidate);

/* Sets the request's route, from a table that ends with a NULL method. Otherwise it replies and returns
 * false. */
bool find_route(request *r, const route *routes);

/* Replies and returns false for a parameter that the route does not have, or one that is given twice. */
bool check_parameters(request *r);

/* Lets the route's handler reply. */
void follow_route(request *r);

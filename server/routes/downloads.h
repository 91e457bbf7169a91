#pragma once

#include "http/request.h"

/* Exports the table that ends the route in the job's units. `status` is from require_status. */
void reply_table_in_units(request *r, const json_t *status);

/* What laws, parameters and noise must fit, beyond each by itself. */
#pragma once

#include "core/spec/laws.h"

void check_laws(const json_t *filled, const problem_spec *problem, faults *errors, faults *warnings);

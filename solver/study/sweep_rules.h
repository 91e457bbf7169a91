/* What a sweep may not ask for: too many runs, or runs that would not differ. */
#pragma once

#include "study/sweep.h"

void check_sweep_rules(const sweep *s, faults *errors);

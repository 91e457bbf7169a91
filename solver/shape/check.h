/* Whether the cell of a spec is a shape, and one that the grid and the box can hold. */
#pragma once

#include "spec/faults.h"
#include "spec/job.h"

void check_cell(const job_spec *job, faults *errors, faults *warnings);

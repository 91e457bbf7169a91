/* The rules that join several fields of a spec. Those about the cell's outline are in shape/check.h. */
#pragma once

#include "spec/faults.h"
#include "spec/job.h"

/* Skips each rule whose fields already have a fault. */
void check_rules(const job_spec *job, faults *errors, faults *warnings);

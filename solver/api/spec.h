/* What a kerato_spec is. */
#pragma once

#include "spec/faults.h"
#include "spec/job.h"

struct kerato_spec {
    faults *errors, *warnings;
    job_spec job;
    char *text; /* NULL unless the spec is valid */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(kerato_spec, kerato_spec_free)

/* Model values as pictures and exports show them: in micrometres and seconds, where the spec gives those. */
#pragma once

#include "spec/job.h"

typedef enum { PLAIN, LENGTH, TIME, SPEED, AREA, FREQUENCY, TURNING } dimension;

typedef struct {
    double factor;      /* from the model's unit */
    const char *symbol; /* "µm/s"; empty for the model's unit */
    const char *ascii;  /* "um/s"; "1" for the model's unit */
    char label[160];    /* "speed (µm/s)" */
} quantity;

quantity quantity_in(double micrometres, double seconds, const char *name, dimension kind);

static inline quantity quantity_of(const job_spec *job, const char *name, dimension kind) {
    return quantity_in(job->micrometres, job->seconds, name, kind);
}

/* A paragraph for a paper's methods. */
#pragma once

#include "core/spec/spec.h"

typedef struct {
    const kerato_spec *spec; /* valid */
    const json_t *versions;  /* with "kerato", and perhaps "commit": of the build that did the work */
    const json_t *sweep;     /* the results of a sweep, whose base the spec is; or NULL */
    const json_t *steady;    /* the content of steady.json; or NULL */
    const json_t *check;     /* with "verdict", and perhaps "explanation"; or NULL */
} methods_subject;

GString *methods_text(const methods_subject *subject);

/* The spec of a sweep's results, before anything is varied, with the versions of its first summary. It
 * borrows those. NULL for results that were stored without their base. */
kerato_spec *base_of_sweep(const json_t *results, const json_t **versions);

/* The steady state of one cell on a uniform, unbounded sheet. All values are in model units. */
#ifndef KERATO_STEADY_H
#define KERATO_STEADY_H

#include <kerato/sim.h>

/* It crawls along +x, with its centroid at the origin. Later releases may add members at the end. */
typedef struct {
    double speed, area, length, width;
    bool stable;            /* to small disturbances */
    double even[2], odd[2]; /* the leading eigenvalue of each symmetry: its real and imaginary part */
    kerato_outline outline;
    const char *spec_json;   /* a spec that starts from it */
    const char *report_json; /* what steady.json would hold */
} kerato_steady;

/* Fails with KERATO_INVALID if the spec favours a place, a direction or a time, and with KERATO_NOT_FOUND,
 * which says what the cell does instead, if it finds no steady cell. `go_on`, which may be NULL, is called
 * often, and returns false to stop with KERATO_STOPPED. One block of memory: release it with free(). */
KERATO_API kerato_steady *kerato_steady_find(const kerato_spec *spec, bool (*go_on)(void *context),
                                             void *context, kerato_error *error);

#endif

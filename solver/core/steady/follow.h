/* A branch of steady states over one field, by pseudo-arclength continuation. */
#pragma once

#include "core/steady/state.h"

/* Called often, on the thread that works. `go_on` may be NULL; it returns false to stop. */
typedef struct {
    bool (*go_on)(void *context, double share);
    void *context;
} steady_watch;

static inline bool may_go_on(const steady_watch *watch, double share) {
    return !watch->go_on || watch->go_on(watch->context, share);
}

typedef struct {
    steady_field field;
    double from, to;
} steady_range;

/* A state, and whether an eigenvalue crosses the imaginary axis there. */
typedef struct {
    steady_state state;
    bool is_point;
    symmetry kind;
    double frequency; /* of that eigenvalue, in radians: 0 at a fold or a pitchfork */
    bool is_doubtful; /* more markers did not confirm its growing modes */
} branch_state;

typedef enum {
    AT_THE_LIMIT, /* of the range */
    AT_REST,
    TOUCHING_ITSELF,
    TOO_FINE,
    NOT_CONVERGING,
    TOO_LONG,
    TURNED_BACK, /* only on the way to one value */
    INTERRUPTED,
} branch_end;

/* An array of branch_state. */
GArray *branch_new(void);

/* Appends the states from `first` on, beginning toward range->to, until they leave the range. */
branch_end follow_branch(const steady_shape *first, const steady_range *range, const steady_watch *watch,
                         GArray *branch);

/* Takes `shape` along its branch to range->to, or as near as it can get without turning back. */
branch_end lead_shape(steady_shape *shape, const steady_range *range, const steady_watch *watch);

/* A steady shape with its linear stability. */
#pragma once

#include "core/base/dense.h"
#include "core/steady/newton.h"

enum { KEPT_EIGENVALUES = 16 };

/* Of one symmetry. It leaves out the zeros that come of shifting and turning the cell. */
typedef struct {
    double complex values[KEPT_EIGENVALUES]; /* as dense_eigenvalues orders them */
    int unstable;                            /* how many of these grow */
} spectrum;

/* Zero-initialize. */
typedef struct {
    steady_shape shape;
    spectrum spectra[SYMMETRIES];
    symmetry leading; /* that of the mode which grows fastest, or dies slowest */
    vec2 *mode[2];    /* the real and imaginary part of each marker's motion in it, at most 1 long */
} steady_state;

void steady_state_clear(steady_state *state);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(steady_state, steady_state_clear)

static inline int count_unstable(const steady_state *state) {
    return state->spectra[EVEN].unstable + state->spectra[ODD].unstable;
}

/* `l` must be of the state's very shape. Returns false if the eigenvalues cannot be found. */
bool find_modes(steady_state *state, const linearization *l);

/* Too few markers give the horns false modes that grow. So this solves the state on more, and takes the finer
 * one for as long as their growing modes differ. Returns false if they still differ at the finest. */
bool confirm_modes(steady_state *state, const steady_aim *aim);

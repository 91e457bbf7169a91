#include "core/steady/newton.h"

#include "core/base/dense.h"
#include "core/edge/markers/tuning.h"

/* Of a step's size: enough for a diagram; as near as round-off allows; and where that may stop it sooner. */
static const double ROUGH_STEP = 1e-8, FINE_STEP = 1e-13, ROUND_OFF = 1e-10;

/* Derivatives are renewed once they shrink the next step to no less than this share. */
static const double SLOW = 0.35;

enum { MOST_STEPS = 60, MOST_RENEWALS = 10, MOST_HALVINGS = 5 };

void linearization_clear(linearization *l) {
    g_free(l->derivatives);
    g_free(l->factors);
    g_free(l->pivots);
    *l = (linearization){0};
}

/* From results, or their derivatives, to the equations. */
static void take_equations(const double *results, int unknowns, const steady_aim *aim, double *equations) {
    memcpy(equations, results, (size_t)(unknowns - 1) * sizeof *results);
    equations[unknowns - 1] = 0;
    for (int k = 0; k < TRAITS; k++)
        equations[unknowns - 1] += aim->weights[k] * results[unknowns - 1 + k];
}

static bool differentiate(const steady_shape *shape, const steady_aim *aim, differencing how,
                          linearization *l) {
    linearization_clear(l);
    int n = count_unknowns(shape);
    *l = (linearization){n, even_derivatives(shape, &aim->field, how), g_new0(double, n *n), g_new0(int, n)};
    for (int j = 0; j < n; j++)
        take_equations(l->derivatives + (ptrdiff_t)j * count_results(shape), n, aim,
                       l->factors + (ptrdiff_t)j * n);
    if (!dense_factor(n, l->factors, l->pivots))
        l->unknowns = 0;
    return l->unknowns > 0;
}

bool linearize(const steady_shape *shape, const steady_aim *aim, linearization *l) {
    return differentiate(shape, aim, CENTRAL, l);
}

/* Returns its size, which is NaN if the equations give no numbers. */
static double find_step(const steady_shape *shape, const steady_aim *aim, const linearization *l,
                        double *step) {
    int n = l->unknowns;
    g_autofree double *results = g_new0(double, count_results(shape));
    find_results(shape, &aim->field, results);
    take_equations(results, n, aim, step);
    step[n - 1] -= aim->level;
    dense_solve(n, l->factors, l->pivots, step);
    double sum = 0;
    for (int k = 0; k < n; k++)
        sum += step[k] * step[k];
    return sqrt(sum / n);
}

/* Takes the greatest share of the step after which the next is shorter, and replaces `step` by that next.
 * Returns its size, or infinity if no share helps. */
static double take_step(steady_shape *shape, const steady_aim *aim, const linearization *l, double *step,
                        double size, int halvings) {
    g_autofree double *next = g_new0(double, l->unknowns);
    g_auto(steady_shape) trial = {0};
    for (int halving = 0; halving <= halvings; halving++) {
        double share = ldexp(1, -halving);
        double next_size = move_shape(shape, &aim->field, step, -share, &trial)
                               ? find_step(&trial, aim, l, next)
                               : (double)INFINITY;
        if (next_size < (1 - share / 4) * size) {
            steady_shape_copy(&trial, shape);
            memcpy(step, next, (size_t)l->unknowns * sizeof *step);
            return next_size;
        }
    }
    return INFINITY;
}

static bool converge(steady_shape *shape, const steady_aim *aim, linearization *l, double tolerance) {
    g_autofree double *step = g_new0(double, count_unknowns(shape));
    bool renew = l->unknowns != count_unknowns(shape);
    double size = renew ? 0 : find_step(shape, aim, l, step);
    for (int steps = 0, renewals = 0; steps < MOST_STEPS; steps++) {
        if (renew && (++renewals > MOST_RENEWALS || !differentiate(shape, aim, ONE_SIDED, l)))
            return false;
        size = renew ? find_step(shape, aim, l, step) : size;
        if (size < tolerance)
            return true;
        double next = take_step(shape, aim, l, step, size, renew ? MOST_HALVINGS : 0);
        if (next > SLOW * size && size < ROUND_OFF)
            return true;
        if (isinf(next) && renew)
            return false;
        renew = !(next < SLOW * size);
        size = next;
    }
    return false;
}

bool solve_shape(steady_shape *shape, const steady_aim *aim, linearization *l) {
    if (!converge(shape, aim, l, 1e4 * ROUGH_STEP))
        return false;
    double wanted = wanted_half(shape);
    if (!(wanted <= MOST_HALF))
        return false;
    lay_out_markers(shape,
                    fabs(wanted / half_of(shape) - 1) > COUNT_SLACK ? (int)lround(wanted) : half_of(shape));
    return converge(shape, aim, l, ROUGH_STEP);
}

static bool polish_with(steady_shape *shape, int half, const steady_aim *aim, linearization *l) {
    enum { MOST_ROUNDS = 80, CALM_ROUNDS = 3 };
    int calm = 0;
    for (int round = 0; round < MOST_ROUNDS && calm < CALM_ROUNDS; round++) {
        double before = shape->speed;
        lay_out_markers(shape, half);
        if (!converge(shape, aim, l, FINE_STEP))
            return false;
        calm = fabs(shape->speed - before) < 10 * FINE_STEP ? calm + 1 : 0;
    }
    return calm == CALM_ROUNDS;
}

/* The count is the least multiple of GRAIN that is enough by the measure of its own solution. A corner that
 * hops between two markers never settles, and gets a few more. */
bool polish_shape(steady_shape *shape, const steady_aim *aim, linearization *l) {
    enum { GRAIN = 8, MOST_TRIES = 4, GUESSES = 3 };
    shape->is_polished = true;
    for (int guess = 0; guess < GUESSES; guess++) {
        if (!(wanted_half(shape) <= MOST_HALF))
            return false;
        if (guess > 0 && fabs(wanted_half(shape) - half_of(shape) + GRAIN / 2.0) < GRAIN)
            break;
        lay_out_markers(shape, GRAIN * (int)ceil(wanted_half(shape) / GRAIN));
        if (!converge(shape, aim, l, 1e2 * ROUGH_STEP))
            return false;
    }
    int half = GRAIN * (int)ceil((wanted_half(shape) - 1) / GRAIN);
    for (int tries = 0; tries < MOST_TRIES; tries++, half += GRAIN)
        if (polish_with(shape, half, aim, l) && wanted_half(shape) <= half)
            return true;
    return false;
}

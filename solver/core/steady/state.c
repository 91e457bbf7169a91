#include "core/steady/state.h"

#include "core/spec/resolution.h"

/* A mode is confirmed on so many times the markers, and never on more than FINEST times the spec's. */
static const double REFINEMENT = 1.4, FINEST = 3;

void steady_state_clear(steady_state *state) {
    steady_shape_clear(&state->shape);
    g_free(state->mode[0]);
    g_free(state->mode[1]);
    *state = (steady_state){0};
}

/* The rates of the heights and of p, by those unknowns. */
typedef struct {
    int size;
    double *matrix;
    bool *pinned;
} linear_motion;

/* Takes out a motion that changes nothing, by adding so much of it that the unknown `pivot` stands still. */
static void pin(linear_motion *m, const double *motion, int pivot) {
    for (int j = 0; j < m->size; j++) {
        double *column = m->matrix + (ptrdiff_t)j * m->size, share = column[pivot] / motion[pivot];
        for (int i = 0; i < m->size; i++)
            column[i] -= share * motion[i];
    }
    m->pinned[pivot] = true;
}

static void pin_rigid_motions(linear_motion *m, const steady_shape *shape, symmetry kind) {
    g_autofree double *shift = g_new0(double, m->size), *turn = g_new0(double, m->size);
    int first = kind == EVEN ? 0 : 1, pivot = 0;
    for (int i = 0; i < m->size - 1; i++) {
        const vec2 *x = shape->edge.points + first + i, *normal = shape->edge.normals + first + i;
        shift[i] = kind == EVEN ? unit(*normal).x : unit(*normal).y;
        turn[i] = cross(*x, unit(*normal));
        pivot = fabs(shift[i]) * norm(*normal) > fabs(shift[pivot]) * norm(normal[pivot - i]) ? i : pivot;
    }
    pin(m, shift, pivot);
    if (kind == EVEN)
        return;
    turn[m->size - 1] = shape->polarization;
    double share = turn[pivot] / shift[pivot];
    for (int i = 0; i < m->size; i++)
        turn[i] -= share * shift[i];
    pin(m, turn, m->size - 1);
}

static double *motion_matrix(const steady_shape *shape, symmetry kind, const linearization *l, int size) {
    double *matrix = kind == ODD ? odd_derivatives(shape) : g_new0(double, size *size);
    marker_resolution resolution = resolution_of(shape->setting.spec->problem.spacing);
    for (int j = 0; j < size; j++) {
        double *column = matrix + (ptrdiff_t)j * size;
        if (kind == EVEN)
            memcpy(column, l->derivatives + (ptrdiff_t)j * count_results(shape),
                   (size_t)size * sizeof *column);
        column[size - 1] /= regularized(shape->setting.model, &resolution).polarization_lag;
    }
    return matrix;
}

/* Also gives the heights of all markers in the leading mode. */
static bool find_spectrum(const steady_shape *shape, symmetry kind, const linearization *l, spectrum *found,
                          double complex *heights) {
    int size = half_of(shape) + (kind == EVEN ? 2 : 0), count = 0;
    g_autofree double *matrix = motion_matrix(shape, kind, l, size);
    g_autofree bool *pinned = g_new0(bool, size);
    g_autofree int *kept = g_new0(int, size);
    pin_rigid_motions(&(linear_motion){size, matrix, pinned}, shape, kind);
    for (int i = 0; i < size; i++)
        if (!pinned[i])
            kept[count++] = i;
    for (int j = 0; j < count; j++)
        for (int i = 0; i < count; i++)
            matrix[(ptrdiff_t)j * count + i] = matrix[(ptrdiff_t)kept[j] * size + kept[i]];
    g_autofree double complex *values = g_new0(double complex, size + KEPT_EIGENVALUES),
                              *vector = g_new0(double complex, size);
    if (!dense_eigenvalues(count, matrix, values, vector))
        return false;
    found->unstable = 0;
    for (int k = 0; k < KEPT_EIGENVALUES; k++) {
        found->values[k] = values[MIN(k, count - 1)];
        found->unstable += creal(found->values[k]) > 0;
    }
    for (int k = 0; k < count && kept[k] < size - 1; k++) {
        int marker = kept[k] + (kind == ODD);
        heights[(shape->edge.count - marker) % shape->edge.count] = kind == ODD ? -vector[k] : vector[k];
        heights[marker] = vector[k];
    }
    return true;
}

/* Leaves what changes the shape: no shift of the centroid, and no turn. */
static void remove_rigid_motion(const outline *edge, double *heights) {
    for (int rigid = 0; rigid < 3; rigid++) {
        g_autofree double *own = g_new0(double, edge->count);
        double amount = 0, unit_amount = 0;
        for (int i = 0; i < edge->count; i++) {
            vec2 x = edge->points[i], n = unit(edge->normals[i]);
            const double motions[] = {cross(x, n), n.x, n.y}, gauges[] = {cross(x, n), x.x, x.y};
            own[i] = motions[rigid];
            amount += heights[i] * gauges[rigid] * norm(edge->normals[i]);
            unit_amount += own[i] * gauges[rigid] * norm(edge->normals[i]);
        }
        for (int i = 0; i < edge->count; i++)
            heights[i] -= own[i] * amount / unit_amount;
    }
}

static void keep_mode(steady_state *state, const double complex *heights) {
    int count = state->shape.edge.count, highest = 0;
    g_autofree double *part = g_new0(double, count);
    for (int i = 0; i < count; i++)
        highest = cabs(heights[i]) > cabs(heights[highest]) ? i : highest;
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i < count; i++)
            part[i] = k == 0 ? creal(heights[i] / heights[highest]) : cimag(heights[i] / heights[highest]);
        remove_rigid_motion(&state->shape.edge, part);
        state->mode[k] = g_renew(vec2, state->mode[k], count);
        ride(&state->shape, part, state->mode[k]);
    }
    double longest = 1e-300;
    for (int i = 0; i < count; i++)
        longest = fmax(longest, hypot(norm(state->mode[0][i]), norm(state->mode[1][i])));
    for (int i = 0; i < 2 * count; i++)
        state->mode[i % 2][i / 2] = scale(1 / longest, state->mode[i % 2][i / 2]);
}

bool find_modes(steady_state *state, const linearization *l) {
    g_autofree double complex *even = g_new0(double complex, state->shape.edge.count),
                              *odd = g_new0(double complex, state->shape.edge.count);
    if (!find_spectrum(&state->shape, EVEN, l, &state->spectra[EVEN], even) ||
        !find_spectrum(&state->shape, ODD, l, &state->spectra[ODD], odd))
        return false;
    state->leading =
        creal(state->spectra[ODD].values[0]) > creal(state->spectra[EVEN].values[0]) ? ODD : EVEN;
    keep_mode(state, state->leading == ODD ? odd : even);
    return true;
}

static bool grow_alike(const steady_state *a, const steady_state *b) {
    for (int kind = 0; kind < SYMMETRIES; kind++)
        for (int k = 0; k < MAX(a->spectra[kind].unstable, b->spectra[kind].unstable); k++) {
            double complex one = a->spectra[kind].values[k], other = b->spectra[kind].values[k];
            if (fabs(creal(one - other)) > 0.05 + 0.2 * fabs(creal(other)) + 0.01 * fabs(cimag(other)))
                return false;
        }
    return true;
}

bool confirm_modes(steady_state *state, const steady_aim *aim) {
    while (count_unstable(state) > 0) {
        g_auto(steady_state) finer = {0};
        g_auto(linearization) l = {0};
        steady_shape_copy(&state->shape, &finer.shape);
        double spacing = finer.shape.setting.spacing /= REFINEMENT;
        if (FINEST * spacing < fmin(finer.shape.setting.spec->problem.spacing, DEFAULT_SPACING) ||
            wanted_half(&finer.shape) > MOST_HALF)
            return false;
        lay_out_markers(&finer.shape, (int)lround(wanted_half(&finer.shape)));
        if (!solve_shape(&finer.shape, aim, &l) || !linearize(&finer.shape, aim, &l) ||
            !find_modes(&finer, &l))
            return false;
        if (grow_alike(state, &finer))
            break;
        steady_state coarser = *state;
        *state = finer;
        finer = coarser;
    }
    return true;
}

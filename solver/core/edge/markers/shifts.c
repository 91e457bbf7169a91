#include "core/edge/markers/shifts.h"

#include "core/base/simd.h"
#include "core/edge/markers/tuning.h"

typedef struct {
    sym2 normals; /* n⊗n */
    vec2 motion;  /* V n */
} shift_terms;

static inline shift_terms terms_plus(shift_terms a, double weight, shift_terms b) {
    return (shift_terms){sym_add(a.normals, sym_scale(weight, b.normals)),
                         add(a.motion, scale(weight, b.motion))};
}

/* The mean over `reach` neighbours to each side. */
static void average(const shift_terms *terms, int count, int reach, shift_terms *means) {
    double weight = 1.0 / (2 * reach + 1);
    shift_terms sum = {0};
    for (int m = -reach; m <= reach; m++)
        sum = terms_plus(sum, weight, terms[(m + count) % count]);
    for (int i = 0; i < count; i++) {
        means[i] = sum;
        int entering = i + reach + 1, leaving = i - reach;
        sum = terms_plus(sum, weight,
                         terms_plus(terms[entering - (entering >= count) * count], -1,
                                    terms[leaving + (leaving < 0) * count]));
    }
}

KERNEL static void solve_shifts(const shift_terms *means, int count, vec2 usual, vec2 *restrict shifts) {
    for (int i = 0; i < count; i++) {
        sym2 s = sym_add(means[i].normals, isotropic(CENTROID_WEIGHT));
        vec2 wanted = add(means[i].motion, scale(CENTROID_WEIGHT, usual));
        shifts[i] = scale(1 / (s.xx * s.yy - s.xy * s.xy), apply((sym2){s.yy, -s.xy, s.xx}, wanted));
    }
}

void fit_shifts(const vec2 *normals, const double *heights, int count, int reach, vec2 usual, vec2 *shifts) {
    g_autofree shift_terms *terms = g_new(shift_terms, count), *means = g_new(shift_terms, count);
    for (int i = 0; i < count; i++)
        terms[i] = (shift_terms){outer(normals[i], normals[i]), scale(heights[i], normals[i])};
    reach = MIN(reach, count / 2 - 1);
    average(terms, count, reach, means);
    average(means, count, reach, terms);
    average(terms, count, reach / 2, means);
    solve_shifts(means, count, usual, shifts);
}

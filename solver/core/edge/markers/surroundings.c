#include "core/edge/markers/surroundings.h"

#include "core/base/simd.h"

void surroundings_clear(surroundings *s) {
    g_free(s->stress[0]);
    g_free(s->stress[1]);
    g_free(s->gaps);
    *s = (surroundings){0};
}

KERNEL static void nearest_block(const vec2f *all, int count, const float *x, const float *y,
                                 int nearest[restrict LANES]) {
    float least[LANES];
    int best[LANES] = {0};
    EACH_LANE {
        least[lane] = 1e30f;
    }
    for (int k = 0; k < count; k++) {
        EACH_LANE {
            float square = squaref(all[k].x - x[lane]) + squaref(all[k].y - y[lane]);
            best[lane] = square < least[lane] ? k : best[lane];
            least[lane] = minf(square, least[lane]);
        }
    }
    memcpy(nearest, best, sizeof best);
}

static double share_at(const surroundings *s, double t) {
    return s->length > 0 ? (t - s->begin) / s->length : 0;
}

static inline vec2 place_at(const surroundings *s, int k, double share) {
    return lerp(s->edges[0]->points[k], s->edges[1]->points[k], share);
}

void find_samples(const surroundings *s, double t, int count, const vec2 *points, samples_near *samples) {
    const outline *edge = s->edges[0];
    g_autofree int *previous = g_new0(int, edge->count);
    g_autofree vec2f *all = g_new0(vec2f, edge->count);
    for (int k = 0; k < edge->count; k++) {
        previous[edge->next[k]] = k;
        all[k] = narrow(sub(place_at(s, k, share_at(s, t)), points[0]));
    }
    bool are_samples =
        count == edge->count && memcmp(points, edge->points, (size_t)count * sizeof *points) == 0;
    for (int first = 0; first < count; first += LANES) {
        float x[LANES], y[LANES];
        int nearest[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            vec2f own = narrow(sub(points[MIN(first + lane, count - 1)], points[0]));
            x[lane] = own.x;
            y[lane] = own.y;
            nearest[lane] = first + lane;
        }
        if (!are_samples)
            nearest_block(all, edge->count, x, y, nearest);
        for (int lane = 0; lane < MIN(LANES, count - first); lane++)
            samples[first + lane] =
                (samples_near){previous[nearest[lane]], nearest[lane], edge->next[nearest[lane]]};
    }
}

static inline sym2 stress_at(const surroundings *s, int k, double share) {
    return sym_add(sym_scale(1 - share, s->stress[0][k]), sym_scale(share, s->stress[1][k]));
}

KERNEL static void add_samples(const surroundings *s, double t, int count, const vec2 *points,
                               const samples_near *samples, sym2 *restrict stress) {
    double share = share_at(s, t);
    for (int i = 0; i < count; i++) {
        samples_near k = samples[i];
        vec2 before = place_at(s, k.before, share), here = place_at(s, k.nearest, share),
             after = place_at(s, k.after, share);
        vec2 tangent = scale(0.5, sub(after, before)), bend = add(sub(after, here), sub(before, here));
        double per_square = 1 / (dot(tangent, tangent) + 1e-30),
               u = dot(sub(points[i], here), tangent) * per_square;
        u = CLAMP(u, -1.5, 1.5);
        u -= u * u / 2 * dot(bend, tangent) * per_square;
        u = CLAMP(u, -1.5, 1.5);
        sym2 sum = sym_add(sym_scale(u * (u - 1) / 2, stress_at(s, k.before, share)),
                           sym_scale(u * (u + 1) / 2, stress_at(s, k.after, share)));
        stress[i] = sym_add(stress[i], sym_add(sum, sym_scale(1 - u * u, stress_at(s, k.nearest, share))));
    }
}

void add_surroundings(const surroundings *s, double t, int count, const vec2 *points,
                      const samples_near *samples, sym2 *stress) {
    add_samples(s, t, count, points, samples, stress);
}

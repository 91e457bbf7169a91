/* φ_t = H(x, ∇φ) = V(x, n) |∇φ|, with φ > 0 inside and n = -∇φ/|∇φ|.
 *
 * V depends on n, so H is not convex and upwinding on the sign of V picks wrong solutions at corners. We take
 * fifth-order WENO differences (Jiang and Peng) and the local Lax-Friedrichs flux: H and, for the
 * dissipation, the full ∂H/∂∇φ, both at the mean gradient. Edge tension uses central differences.
 *
 * A node takes S and v_s from its nearest point on the edge. ∇S jumps across the edge, so the values at the
 * nodes themselves would be only first-order accurate; and this choice keeps φ close to a distance. */
#include "levelset/stencil.h"

#define RIDGE_SLOPE 0.4f

/* The coefficients of the law at one point of the edge, and their change up to the next point. */
typedef struct {
    sym2f stress, stress_change;
    vec2f flow, flow_change;
} edge_sample;

/* The WENO correction to the central difference, from four second differences, farthest upwind first. */
static inline float weno_correction(float a, float b, float c, float d) {
    const float floor = 1e-6f;
    float s0 = squaref(floor + 13 * squaref(a - b) + 3 * squaref(a - 3 * b));
    float s1 = squaref(floor + 13 * squaref(b - c) + 3 * squaref(b + c));
    float s2 = squaref(floor + 13 * squaref(c - d) + 3 * squaref(3 * c - d));
    float w0 = s1 * s2, w1 = 6 * s0 * s2, w2 = 3 * s0 * s1, inverse = 1 / (w0 + w1 + w2);
    return w0 * inverse * (a - 2 * b + c) * (1.0f / 3) + (w2 * inverse - 0.5f) * (b - 2 * c + d) * (1.0f / 6);
}

typedef struct {
    float behind, ahead, mean;
} slopes;

/* Derivatives along the axis (ex, ey). */
static inline slopes slopes_along(const patch *p, int lane, int ex, int ey) {
    float d0 = at(p, lane, -2 * ex, -2 * ey) - at(p, lane, -3 * ex, -3 * ey);
    float d1 = at(p, lane, -ex, -ey) - at(p, lane, -2 * ex, -2 * ey);
    float d2 = at(p, lane, 0, 0) - at(p, lane, -ex, -ey);
    float d3 = at(p, lane, ex, ey) - at(p, lane, 0, 0);
    float d4 = at(p, lane, 2 * ex, 2 * ey) - at(p, lane, ex, ey);
    float d5 = at(p, lane, 3 * ex, 3 * ey) - at(p, lane, 2 * ex, 2 * ey);
    float smooth = (7 * (d2 + d3) - (d1 + d4)) * (1.0f / 12);
    float behind = smooth - weno_correction(d1 - d0, d2 - d1, d3 - d2, d4 - d3);
    float ahead = smooth + weno_correction(d5 - d4, d4 - d3, d3 - d2, d2 - d1);
    return (slopes){behind, ahead, (behind + ahead) / 2};
}

KERNEL static float tile_rates(const band *level, const band_tile *tile, const edge_sample *samples,
                               law_constants law, float *restrict rates) {
    EACH_LANE rates[lane] = BAND_REACH - tile->distance[lane];
    if (largest(rates, LANES) == 0) /* no node is within reach, and its rates are these zeros */
        return 0;
    patch p;
    patch_load(level, tile, &p);
    tile_fields f;
    EACH_LANE {
        int k = tile->segment[lane];
        float share = tile->share[lane];
        f.xx[lane] = samples[k].stress.xx + share * samples[k].stress_change.xx;
        f.xy[lane] = samples[k].stress.xy + share * samples[k].stress_change.xy;
        f.yy[lane] = samples[k].stress.yy + share * samples[k].stress_change.yy;
        f.flow_x[lane] = samples[k].flow.x + share * samples[k].flow_change.x;
        f.flow_y[lane] = samples[k].flow.y + share * samples[k].flow_change.y;
    }
    float speeds[LANES];
    EACH_LANE {
        slopes x = slopes_along(&p, lane, 1, 0), y = slopes_along(&p, lane, 0, 1);
        vec2f gradient = {x.mean, y.mean}, velocity = characteristic(law, &f, lane, gradient);
        /* On a ridge the mean gradient vanishes and says nothing of n: fall back on the bound for any n. */
        float ridge =
            maxf(1 - dotf(gradient, gradient) / squaref(RIDGE_SLOPE), 0) * (law.beta + fabsf(law.growth));
        float ax = maxf(fabsf(velocity.x), ridge), ay = maxf(fabsf(velocity.y), ridge);
        float rate = -dotf(velocity, gradient) + (ax * (x.ahead - x.behind) + ay * (y.ahead - y.behind)) / 2 +
                     law.diffusion * bending(&p, lane);
        rates[lane] = tile->distance[lane] < BAND_REACH ? rate * law.per_spacing : 0;
        speeds[lane] = tile->distance[lane] < 2 ? ax + ay : 0;
    }
    return largest(speeds, LANES);
}

static edge_sample sample_at(const outline *edge, const sym2 *stress, const edge_law *law, int k) {
    int next = edge->next[k];
    vec2 flow = actin_flow(law, edge->points[k]);
    return (edge_sample){sym_narrow(stress[k]), sym_narrow(sym_add(stress[next], sym_scale(-1, stress[k]))),
                         narrow(flow), narrow(sub(actin_flow(law, edge->points[next]), flow))};
}

static double weno_rates(const band *level, const sheet *substrate, const edge_law *law, tile_values *rates) {
    const outline *edge = substrate->load.cell.edge;
    g_autofree sym2 *stress = g_new(sym2, edge->count);
    g_autofree edge_sample *samples = g_new0(edge_sample, edge->count);
    g_autofree float *speeds = g_new(float, level->tile_count);
    law_constants constants = constants_of(law, level->spacing);
    sheet_stress(substrate, edge->count, edge->points, stress);
    FOR_EACH_SHARED(level->threads, k, edge->count, samples[k] = sample_at(edge, stress, law, k));
    FOR_EACH_SHARED(level->threads, t, level->tile_count,
                    speeds[t] = tile_rates(level, &level->tiles[t], samples, constants, rates[t].lanes));
    return inverse_step(largest(speeds, level->tile_count), law, level->spacing);
}

/* The nodes that fix the edge keep their values: resetting them would move it. */
static void reinitialize(band *level) {
    band_redistance(level, 2);
}

const scheme WENO5_SCHEME = {reinitialize, weno_rates, .second_order = true, .courant = 0.9};

/* φ_t = H(x, ∇φ) = V(x, n) |∇φ|, with φ > 0 inside and n = -∇φ/|∇φ|.
 *
 * V depends on n, so H is not convex and upwinding on the sign of V picks wrong solutions at corners. We take
 * fifth-order WENO differences (Jiang and Peng) and the local Lax-Friedrichs flux: H and, for the
 * dissipation, the full ∂H/∂∇φ, both at the mean gradient. Edge tension uses central differences.
 *
 * A node takes S and v_s from its nearest point on the edge. ∇S jumps across the edge, so the values at the
 * nodes themselves would be only first-order accurate; and this choice keeps φ close to a distance. */
#include "core/edge/levelset/stencil.h"

/* φ is nearly a distance, so a mean gradient below this lies on a ridge between two sides of the edge. */
#define RIDGE_SLOPE 0.4f

enum { BATCH = 8 }; /* tiles */

/* S and v_s at one point of the edge, and their change up to the next point. Each is padded to a vector. */
enum { XX, XY, YY, FLOW_X, FLOW_Y, COEFFICIENTS = 8 };
typedef struct {
    float value[COEFFICIENTS], change[COEFFICIENTS];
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

/* What a tile's rates are made of. */
typedef struct {
    float mean_x[LANES], mean_y[LANES]; /* of the differences ahead and behind */
    float jump_x[LANES], jump_y[LANES]; /* between them */
    float bend[LANES];
    tile_fields fields;
} tile_terms;

/* What a tile reads, in the order of its lanes. */
typedef struct {
    _Alignas(64) float nearest[LANES][COEFFICIENTS];
    patch around;
} tile_inputs;

static inline void gather_inputs(const band *level, const band_tile *tile, const edge_sample *samples,
                                 tile_inputs *restrict inputs) {
    patch_load(level, tile, &inputs->around);
    for (int lane = 0; lane < LANES; lane++) {
        const edge_sample *sample = &samples[tile->segment[lane]];
        float share = tile->share[lane];
#pragma GCC unroll 1
        for (int c = 0; c < COEFFICIENTS; c++)
            inputs->nearest[lane][c] = sample->value[c] + share * sample->change[c];
    }
}

static inline void take_terms(const tile_inputs *inputs, tile_terms *restrict terms) {
    tile_fields *f = &terms->fields;
    EACH_LANE {
        f->xx[lane] = inputs->nearest[lane][XX];
        f->xy[lane] = inputs->nearest[lane][XY];
        f->yy[lane] = inputs->nearest[lane][YY];
        f->flow_x[lane] = inputs->nearest[lane][FLOW_X];
        f->flow_y[lane] = inputs->nearest[lane][FLOW_Y];
    }
    const patch *p = &inputs->around;
    EACH_LANE {
        slopes x = slopes_along(p, lane, 1, 0), y = slopes_along(p, lane, 0, 1);
        terms->mean_x[lane] = x.mean;
        terms->mean_y[lane] = y.mean;
        terms->jump_x[lane] = x.ahead - x.behind;
        terms->jump_y[lane] = y.ahead - y.behind;
        terms->bend[lane] = bending(p, lane);
    }
}

static inline void combine_terms(const band_tile *tile, const tile_terms *terms, law_constants law,
                                 float *restrict rates, float *restrict speeds) {
    EACH_LANE {
        vec2f gradient = {terms->mean_x[lane], terms->mean_y[lane]};
        vec2f velocity = characteristic(law, &terms->fields, lane, gradient);
        /* On a ridge the mean gradient vanishes and says nothing of n: fall back on the bound for any n. */
        float ridge =
            maxf(1 - dotf(gradient, gradient) / squaref(RIDGE_SLOPE), 0) * greatest_normal_speed(law.terms);
        float ax = maxf(fabsf(velocity.x), ridge), ay = maxf(fabsf(velocity.y), ridge);
        float rate = -dotf(velocity, gradient) + (ax * terms->jump_x[lane] + ay * terms->jump_y[lane]) / 2 +
                     law.diffusion * terms->bend[lane];
        rates[lane] = tile->distance[lane] < BAND_REACH ? rate * law.per_spacing : 0;
        speeds[lane] = tile->distance[lane] < 2 ? ax + ay : 0;
    }
}

/* Each stage goes through a batch of tiles before the next begins. A stage then reads nothing that is still
 * on its way to the cache, and the processor overlaps the roots and divisions of several tiles. Returns the
 * speed of the fastest characteristic. */
KERNEL static float tile_rates(const band *level, int first, int end, const edge_sample *samples,
                               law_constants law, tile_values *rates) {
    tile_inputs inputs[BATCH];
    _Alignas(64) tile_terms terms[BATCH];
    _Alignas(64) float speeds[BATCH * LANES];
    int reached[BATCH], count = 0;
    for (int t = first; t < end; t++) {
        EACH_LANE rates[t].lanes[lane] = BAND_REACH - level->tiles[t].distance[lane];
        reached[count] = t;
        count +=
            largest(rates[t].lanes, LANES) > 0; /* if no node is within reach, its rates are these zeros */
    }
    for (int k = 0; k < count; k++)
        gather_inputs(level, &level->tiles[reached[k]], samples, &inputs[k]);
    for (int k = 0; k < count; k++)
        take_terms(&inputs[k], &terms[k]);
    for (ptrdiff_t k = 0; k < count; k++)
        combine_terms(&level->tiles[reached[k]], &terms[k], law, rates[reached[k]].lanes, speeds + k * LANES);
    return largest(speeds, count * LANES);
}

static void set_coefficients(float to[COEFFICIENTS], sym2 stress, vec2 flow) {
    memset(to, 0, COEFFICIENTS * sizeof *to);
    to[XX] = (float)stress.xx;
    to[XY] = (float)stress.xy;
    to[YY] = (float)stress.yy;
    to[FLOW_X] = (float)flow.x;
    to[FLOW_Y] = (float)flow.y;
}

static void sample_edge(const outline *edge, const sym2 *stress, const edge_law *law, int k,
                        edge_sample *sample) {
    int next = edge->next[k];
    vec2 flow = actin_flow(law, edge->points[k]);
    set_coefficients(sample->value, stress[k], flow);
    set_coefficients(sample->change, sym_sub(stress[next], stress[k]),
                     sub(actin_flow(law, edge->points[next]), flow));
}

static float strip_rates(const band *level, band_strip strip, const outline *edge, const sym2 *stress,
                         const edge_law *law, tile_values *rates) {
    g_autofree edge_sample *samples = g_new(edge_sample, edge->count);
    for (int k = 0; k < edge->count; k++) /* nodes out of reach look up the first */
        if (k == 0 || strip_reaches(level, strip, edge->points[k]))
            sample_edge(edge, stress, law, k, &samples[k]);
    law_constants constants = constants_of(law, level->spacing);
    float fastest = 0;
    for (int t = strip.tile; t < strip.end_tile; t += BATCH) {
        float speeds[] = {fastest,
                          tile_rates(level, t, MIN(t + BATCH, strip.end_tile), samples, constants, rates)};
        fastest = largest(speeds, 2);
    }
    return fastest;
}

static double weno_rates(const band *level, const sheet *substrate, const edge_law *law, tile_values *rates) {
    const outline *edge = substrate->load.cells->edge;
    g_autofree sym2 *stress = g_new(sym2, edge->count);
    g_autofree float *speeds = g_new(float, level->threads);
    sheet_stress(substrate, edge->count, edge->points, stress);
    FOR_EACH_SHARED(level->threads, part, level->threads,
                    speeds[part] = strip_rates(level, level->strips[part], edge, stress, law, rates));
    return inverse_step(largest(speeds, level->threads), law, level->spacing);
}

/* The nodes that fix the edge keep their values: resetting them would move it. */
static void reinitialize(band *level) {
    band_redistance(level, 2);
}

const scheme WENO5_SCHEME = {reinitialize, weno_rates, .second_order = true, .courant = 0.9};

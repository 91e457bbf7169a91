/* The integral of kelvin.c at the points of the edge itself.
 *
 * As complex numbers, with f the mean traction of two points and m the source's normal, the mean stress gains
 * (f·d) w and its deviator [(1-2ν) f + (f·d) d/|d|²] d w, where w = (d·m)/|d|². Only w tells the source from
 * the target, so a pair and its reverse share all else. */
#include "core/base/simd.h"
#include "core/substrate/kelvin.h"

/* Below this squared distance a source fades out, as the target itself must. */
#define COINCIDENT 1e-14f

typedef struct {
    float x[LANES], y[LANES], nx[LANES], ny[LANES], fx[LANES], fy[LANES]; /* f is b/2 */
} marker_block;

typedef struct {
    float mean[LANES], even[LANES], odd[LANES];
} block_sums;

typedef struct {
    vec2f d;
    float inverse;         /* of |d|² */
    float mean, even, odd; /* without w */
} pair_terms;

static inline pair_terms terms_of(const marker_block *sources, int k, const marker_block *targets, int lane,
                                  float plain) {
    vec2f d = {sources->x[k] - targets->x[lane], sources->y[k] - targets->y[lane]};
    vec2f f = {sources->fx[k] + targets->fx[lane], sources->fy[k] + targets->fy[lane]};
    float inverse = 1 / (dotf(d, d) + COINCIDENT), along = dotf(f, d), radial = along * inverse;
    vec2f turned = rotatef(f, d);
    return (pair_terms){d, inverse, along, plain * turned.x + radial * (d.x * d.x - d.y * d.y),
                        plain * turned.y + radial * (d.x * (d.y + d.y))};
}

static inline void add_terms(block_sums *sums, int lane, pair_terms terms, vec2f normal) {
    float weight = dotf(terms.d, normal) * terms.inverse;
    sums->mean[lane] += weight * terms.mean;
    sums->even[lane] += weight * terms.even;
    sums->odd[lane] += weight * terms.odd;
}

/* Adds neighbours until each list has become one number. */
static inline void fold_lanes(const block_sums *lists, block_sums *result) {
    enum { COUNT = 3 * LANES };
    float halves[COUNT * 8], quarters[COUNT * 4], eighths[COUNT * 2], sums[COUNT], all[COUNT * LANES];
    memcpy(all, lists, sizeof all);
    for (ptrdiff_t k = 0; k < COUNT * 8L; k++)
        halves[k] = all[2 * k] + all[2 * k + 1];
    for (ptrdiff_t k = 0; k < COUNT * 4L; k++)
        quarters[k] = halves[2 * k] + halves[2 * k + 1];
    for (ptrdiff_t k = 0; k < COUNT * 2L; k++)
        eighths[k] = quarters[2 * k] + quarters[2 * k + 1];
    for (ptrdiff_t k = 0; k < COUNT; k++)
        sums[k] = eighths[2 * k] + eighths[2 * k + 1];
    for (ptrdiff_t k = 0; k < LANES; k++) {
        result->mean[k] = sums[3 * k];
        result->even[k] = sums[3 * k + 1];
        result->odd[k] = sums[3 * k + 2];
    }
}

/* The pairs of one block of markers with itself and with all before it. */
KERNEL static void add_pairs(const marker_block *blocks, int last, float plain, block_sums *restrict sums) {
    const marker_block *own = &blocks[last];
    block_sums reverse[LANES] = {0}; /* for each of its markers, spread over the lanes */
    for (int block = 0; block < last; block++) {
        const marker_block other = blocks[block];
        block_sums forward = sums[block];
#pragma GCC unroll 1
        for (int k = 0; k < LANES; k++) {
            EACH_LANE {
                pair_terms terms = terms_of(own, k, &other, lane, plain);
                add_terms(&forward, lane, terms, (vec2f){own->nx[k], own->ny[k]});
                add_terms(&reverse[k], lane, terms, (vec2f){other.nx[lane], other.ny[lane]});
            }
        }
        sums[block] = forward;
    }
    block_sums within;
    fold_lanes(reverse, &within);
#pragma GCC unroll 1
    for (int k = 0; k < LANES; k++) {
        EACH_LANE {
            pair_terms terms = terms_of(own, k, own, lane, plain);
            add_terms(&within, lane, terms, (vec2f){own->nx[k], own->ny[k]});
        }
    }
    sums[last] = within;
}

/* A block that is not full is filled up with markers that weigh nothing. */
KERNEL static void fill_blocks(const cell_load *cell, marker_block *restrict blocks) {
    const outline *edge = cell->edge;
    sym2f half = sym_narrow(sym_scale(-0.5, cell->contractility));
    for (int first = 0; first < edge->count; first += LANES) {
        marker_block *b = &blocks[first / LANES];
        int lanes = MIN(LANES, edge->count - first);
        vec2 points[LANES] = {0}, normals[LANES] = {0};
        memcpy(points, edge->points + first, (size_t)lanes * sizeof *points);
        memcpy(normals, edge->normals + first, (size_t)lanes * sizeof *normals);
        for (int lane = lanes; lane < LANES; lane++)
            points[lane] = points[0];
        EACH_LANE {
            vec2f x = narrow(sub(points[lane], cell->centroid)), f = applyf(half, x);
            b->x[lane] = x.x;
            b->y[lane] = x.y;
            b->nx[lane] = (float)normals[lane].x;
            b->ny[lane] = (float)normals[lane].y;
            b->fx[lane] = f.x;
            b->fy[lane] = f.y;
        }
    }
}

void kelvin_own_stress(const cell_load *cell, double nu, sym2 *stress) {
    int count = cell->edge->count, block_count = (count + LANES - 1) / LANES;
    g_assert(cell->edge->smooth);
    g_autofree marker_block *blocks = g_new0(marker_block, block_count);
    g_autofree block_sums *sums = g_new0(block_sums, block_count);
    fill_blocks(cell, blocks);
    for (int last = 0; last < block_count; last++)
        add_pairs(blocks, last, (float)(1 - 2 * nu), sums);
    double factor = 1 / (4 * M_PI * (1 - nu));
    for (int k = 0; k < count; k++) {
        const block_sums *own = &sums[k / LANES];
        double mean = own->mean[k % LANES], even = own->even[k % LANES];
        stress[k] = sym_scale(factor, (sym2){mean + even, own->odd[k % LANES], mean - even});
    }
}

/* In double precision, for derivatives by differences. `half_tractions` is b/2 at each point of the edge. */
KERNEL static void exact_block(const outline *edge, const vec2 *half_tractions, int first, double nu,
                               sym2 stress[restrict LANES]) {
    double x[LANES], y[LANES], own_x[LANES], own_y[LANES], mean[LANES] = {0}, even[LANES] = {0},
                                                           odd[LANES] = {0};
    for (int lane = 0; lane < LANES; lane++) {
        int k = MIN(first + lane, edge->count - 1);
        x[lane] = edge->points[k].x;
        y[lane] = edge->points[k].y;
        own_x[lane] = half_tractions[k].x;
        own_y[lane] = half_tractions[k].y;
    }
    for (int k = 0; k < edge->count; k++) {
        vec2 position = edge->points[k], normal = edge->normals[k], traction = half_tractions[k];
        EACH_LANE {
            vec2 d = {position.x - x[lane], position.y - y[lane]};
            vec2 f = {traction.x + own_x[lane], traction.y + own_y[lane]};
            double inverse = 1 / (dot(d, d) + 1e-100), weight = dot(d, normal) * inverse;
            double along = dot(f, d) * weight, radial = along * inverse, plain = (1 - 2 * nu) * weight;
            vec2 mixed = rotate(d, add(scale(plain, f), scale(radial, d)));
            mean[lane] += along;
            even[lane] += mixed.x;
            odd[lane] += mixed.y;
        }
    }
    for (int lane = 0; lane < LANES; lane++)
        stress[lane] = sym_scale(1 / (4 * M_PI * (1 - nu)),
                                 (sym2){mean[lane] + even[lane], odd[lane], mean[lane] - even[lane]});
}

void kelvin_edge_stress(const cell_load *cell, double nu, int count, sym2 *stress) {
    g_assert(cell->edge->smooth);
    g_autofree vec2 *half_tractions = g_new0(vec2, cell->edge->count);
    for (int k = 0; k < cell->edge->count; k++)
        half_tractions[k] = scale(0.5, cell_traction(cell, cell->edge->points[k]));
    for (int first = 0; first < count; first += LANES) {
        sym2 block[LANES];
        exact_block(cell->edge, half_tractions, first, nu, block);
        memcpy(stress + first, block, (size_t)MIN(LANES, count - first) * sizeof *block);
    }
}

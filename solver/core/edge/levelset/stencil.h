/* What the kernels of both schemes share: φ around a tile, and the fields of the edge law on it. */
#pragma once

#include "core/edge/levelset/scheme.h"

#include <stdlib.h>

/* Column dx + 3 holds the rows -3 to 6 of the tile shifted by dx, so that every point of a stencil is 16
 * consecutive floats. It is filled for a cross of radius 3 and the diagonal neighbours. */
typedef struct {
    float columns[7][(TILE + 6) * TILE];
} patch;

static inline float at(const patch *p, int lane, int dx, int dy) {
    return p->columns[dx + 3][lane + TILE * (dy + 3)];
}

static inline void patch_load(const band *level, const band_tile *tile, patch *restrict p) {
    const float *corner = band_node(level, tile->i, tile->j);
    ptrdiff_t stride = level->nx;
#pragma GCC unroll 7
    for (int dx = -3; dx <= 3; dx++) {
        int extra = dx == 0 ? 3 : abs(dx) == 1;
#pragma GCC unroll 10
        for (ptrdiff_t row = -extra; row < TILE + extra; row++)
            memcpy(&p->columns[dx + 3][TILE * (row + 3)], corner + row * stride + dx, TILE * sizeof(float));
    }
}

/* -κ |∇φ| by central differences. Where the gradient vanishes, it takes the mean over all directions. */
static inline float bending(const patch *p, int lane) {
    float twice = 2 * at(p, lane, 0, 0);
    float x = (at(p, lane, 1, 0) - at(p, lane, -1, 0)) / 2,
          xx = (at(p, lane, 1, 0) + at(p, lane, -1, 0)) - twice;
    float y = (at(p, lane, 0, 1) - at(p, lane, 0, -1)) / 2,
          yy = (at(p, lane, 0, 1) + at(p, lane, 0, -1)) - twice;
    float xy = ((at(p, lane, 1, 1) + at(p, lane, -1, -1)) - (at(p, lane, 1, -1) + at(p, lane, -1, 1))) / 4;
    float x2 = x * x + 1e-6f, y2 = y * y + 1e-6f;
    return (xx * y2 - 2 * x * y * xy + yy * x2) / (x2 + y2);
}

typedef struct {
    narrow_law terms;
    float diffusion; /* tension / h */
    float per_spacing;
} law_constants;

static inline law_constants constants_of(const edge_law *law, double h) {
    return (law_constants){law_narrowed(law), (float)(speed_diffusion(law) / h), (float)(1 / h)};
}

/* S and v_s for each node of a tile. */
typedef struct {
    float xx[LANES], xy[LANES], yy[LANES], flow_x[LANES], flow_y[LANES];
} tile_fields;

/* -∂H/∂∇φ: the velocity of the characteristics. H is homogeneous, so H = -that·∇φ. */
static inline vec2f characteristic(law_constants law, const tile_fields *fields, int lane, vec2f gradient) {
    float inverse = -1 / sqrtf(dotf(gradient, gradient) + 1e-12f);
    return characteristic_velocity(law.terms, (vec2f){gradient.x * inverse, gradient.y * inverse},
                                   (sym2f){fields->xx[lane], fields->xy[lane], fields->yy[lane]},
                                   (vec2f){fields->flow_x[lane], fields->flow_y[lane]});
}

/* Characteristics at `fastest`, summed over both axes, and edge tension may each use up a part of the step.
 */
static inline double inverse_step(float fastest, const edge_law *law, double h) {
    return ((double)fastest + 2 * speed_diffusion(law) / h) / h;
}

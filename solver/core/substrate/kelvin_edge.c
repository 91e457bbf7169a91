/* The integral of kelvin.c in double precision, for derivatives by differences. */
#include "core/base/simd.h"
#include "core/substrate/kelvin.h"

/* `half_tractions` is b/2 at each point of the edge. */
KERNEL static void exact_block(const outline *edge, const vec2 *half_tractions, int first, double nu,
                               sym2 stress[restrict LANES]) {
    double x[LANES], y[LANES], own_x[LANES], own_y[LANES], mean[LANES] = {0}, even[LANES] = {0}, odd[LANES] = {0};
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

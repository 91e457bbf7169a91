#include "core/edge/markers/rates.h"

#include "core/base/simd.h"
#include "core/edge/markers/thresholds.h"
#include "core/geometry/curve.h"

static edge_point marker_point(const outline *edge, const sym2 *stress, const double *curvatures, int i) {
    return (edge_point){edge->points[i], scale(1 / norm(edge->normals[i]), edge->normals[i]), stress[i],
                        curvatures[i]};
}

static void add_extras(const edge_law *law, const cell_state *cell, const sym2 *stress, edge_rates *rates) {
    const outline *edge = &cell->edge;
    if (law->own && formula_can_jump(law->laws->protrusion)) {
        g_autofree edge_point *points = g_new(edge_point, edge->count);
        for (int i = 0; i < edge->count; i++)
            points[i] = marker_point(edge, stress, rates->curvatures, i);
        spread_thresholds(law, edge, points, rates->speeds);
    }
    if (cell->noise.amplitude > 0)
        add_noise(cell, &rates->noise, rates->speeds);
}

/* Without a formula the loop has no call, and becomes vector instructions. */
KERNEL static void find_papers_speeds(edge_law law, const outline *edge, const sym2 *stress,
                                      const double *curvatures, double *restrict speeds) {
    for (int i = 0, count = edge->count; i < count; i++) {
        edge_point at = marker_point(edge, stress, curvatures, i);
        speeds[i] = speed_with(&law, &at, papers_protrusion(&law, &at));
    }
}

KERNEL static void find_sweeps(const outline *edge, const double *speeds, vec2 centroid,
                               vec2 *restrict moments) {
    for (int i = 0, count = edge->count; i < count; i++)
        moments[i] = scale(speeds[i] * norm(edge->normals[i]), sub(edge->points[i], centroid));
}

void find_rates(const edge_law *law, const cell_state *cell, const sym2 *stress, const gap *gaps,
                edge_rates *rates) {
    const outline *edge = &cell->edge;
    curve_curvatures(edge, rates->curvatures);
    if (!law->own)
        find_papers_speeds(*law, edge, stress, rates->curvatures, rates->speeds);
    for (int i = 0; i < edge->count && law->own; i++) {
        edge_point at = marker_point(edge, stress, rates->curvatures, i);
        rates->speeds[i] = edge_speed(law, &at);
    }
    for (int i = 0; i < edge->count && gaps; i++) {
        rates->yielding[i] = 0;
        if (gaps[i].distance < law->model.contact_range)
            rates->speeds[i] -= yielding_speed(&law->model, gaps[i].distance, &rates->yielding[i]);
    }
    add_extras(law, cell, stress, rates);
    g_autofree vec2 *moments = g_new(vec2, edge->count);
    find_sweeps(edge, rates->speeds, law->centroid, moments);
    vec2 moment = {0, 0};
    for (int i = 0; i < edge->count; i++)
        moment = add(moment, moments[i]);
    rates->velocity = scale(1 / cell->measures.area, moment);
    vec2 behind = sub(rates->velocity, cell->polarization);
    double lag = law->model.polarization_lag;
    rates->polarization_rate = (vec2){behind.x / lag, behind.y / lag};
}

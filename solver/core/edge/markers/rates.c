#include "core/edge/markers/rates.h"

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

void find_rates(const edge_law *law, const cell_state *cell, const sym2 *stress, const gap *gaps,
                edge_rates *rates) {
    const outline *edge = &cell->edge;
    curve_curvatures(edge, rates->curvatures);
    for (int i = 0; i < edge->count; i++) {
        edge_point at = marker_point(edge, stress, rates->curvatures, i);
        rates->speeds[i] = edge_speed(law, &at);
        if (gaps)
            rates->speeds[i] -= yielding_speed(&law->model, gaps[i].distance, &rates->yielding[i]);
    }
    add_extras(law, cell, stress, rates);
    vec2 moment = {0, 0};
    for (int i = 0; i < edge->count; i++)
        moment = add(moment,
                     scale(rates->speeds[i] * norm(edge->normals[i]), sub(edge->points[i], law->centroid)));
    rates->velocity = scale(1 / cell->measures.area, moment);
    vec2 behind = sub(rates->velocity, cell->polarization);
    double lag = law->model.polarization_lag;
    rates->polarization_rate = (vec2){behind.x / lag, behind.y / lag};
}

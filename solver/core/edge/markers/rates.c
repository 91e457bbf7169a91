#include "core/edge/markers/rates.h"

#include "core/geometry/curve.h"

void find_rates(const edge_law *law, const cell_state *cell, const sym2 *stress, const gap *gaps,
                edge_rates *rates) {
    const outline *edge = &cell->edge;
    curve_curvatures(edge, rates->curvatures);
    vec2 moment = {0, 0};
    for (int i = 0; i < edge->count; i++) {
        double length = norm(edge->normals[i]);
        edge_point at = {edge->points[i], scale(1 / length, edge->normals[i]), stress[i],
                         rates->curvatures[i]};
        rates->speeds[i] = edge_speed(law, &at);
        if (gaps)
            rates->speeds[i] -= yielding_speed(&law->model, gaps[i].distance, &rates->yielding[i]);
        moment = add(moment, scale(rates->speeds[i] * length, sub(at.x, law->centroid)));
    }
    rates->velocity = scale(1 / cell->measures.area, moment);
    vec2 behind = sub(rates->velocity, cell->polarization);
    double lag = law->model.polarization_lag;
    rates->polarization_rate = (vec2){behind.x / lag, behind.y / lag};
}

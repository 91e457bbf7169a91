#include "core/edge/markers/motion.h"

#include "core/base/simd.h"

void motion_clear(cell_motion *motion) {
    g_free(motion->memory);
    noise_cache_clear(&motion->rates.noise);
    *motion = (cell_motion){0};
}

/* Hands out the next array of one allocation, and counts its bytes. */
static void *take(char *memory, size_t *used, int count, size_t size) {
    void *array = memory ? memory + *used : NULL;
    *used += (size_t)count * size;
    return array;
}

static size_t lay_out(cell_motion *m, char *memory, bool with_gaps) {
    size_t used = 0;
    double **numbers[] = {&m->curvatures,         &m->damping,   &m->rates.speeds,   &m->by_polarization[0],
                          &m->by_polarization[1], &m->border[0], &m->border[1],      &m->border[2],
                          &m->first_rates,        &m->change,    &m->stages[0],      &m->stages[1],
                          &m->stages[2],          &m->stages[3], &m->rates.yielding, &m->by_time,
                          &m->sweeps[0],          &m->sweeps[1], &m->sweeps[2]};
    for (size_t k = 0; k < G_N_ELEMENTS(numbers); k++)
        *numbers[k] = take(memory, &used, m->unknowns, sizeof(double));
    m->axes = take(memory, &used, m->count, sizeof(vec2));
    m->drifts = take(memory, &used, m->count, sizeof(vec2));
    m->stress = take(memory, &used, m->count, sizeof(sym2));
    m->local = take(memory, &used, m->count, sizeof(cyclic_row));
    m->factors = take(memory, &used, m->count, sizeof(folded_row));
    m->room = take(memory, &used, m->count, sizeof(double[CYCLIC_SIDES]));
    m->samples = m->outside ? take(memory, &used, m->count + m->count % 2, sizeof(samples_near)) : NULL;
    m->gaps = with_gaps ? take(memory, &used, m->count, sizeof(gap)) : NULL;
    return used;
}

KERNEL static void find_axes(const cell_state *start, vec2 *restrict axes, double *restrict areas,
                             double *restrict x, double *restrict y) {
    double per_area = 1 / start->measures.area;
    for (int i = 0, count = start->edge.count; i < count; i++) {
        areas[i] = norm(start->edge.normals[i]);
        axes[i] = scale(1 / areas[i], start->edge.normals[i]);
        x[i] = areas[i] * per_area * (start->edge.points[i].x - start->measures.centroid.x);
        y[i] = areas[i] * per_area * (start->edge.points[i].y - start->measures.centroid.y);
    }
}

void motion_begin(cell_motion *motion, const cell_state *start, bool with_gaps) {
    const outline *edge = &start->edge;
    g_assert(edge->smooth || edge->count == 0);
    motion->start = start;
    motion->lapse = (law_lapse){0};
    motion->count = edge->count;
    motion->unknowns = edge->count + 2;
    motion->memory = g_realloc(motion->memory, lay_out(motion, NULL, with_gaps));
    lay_out(motion, motion->memory, with_gaps);
    find_axes(start, motion->axes, motion->sweeps[0], motion->sweeps[1], motion->sweeps[2]);
    if (motion->outside && edge->count > 0)
        find_samples(motion->outside, start->t, edge->count, edge->points, motion->samples);
}

KERNEL static void place_points(const cell_motion *m, double tau, const double *change,
                                vec2 *restrict points) {
    for (int i = 0, count = m->count; i < count; i++)
        points[i] =
            add(m->start->edge.points[i], add(scale(tau, m->drifts[i]), scale(change[i], m->axes[i])));
}

void motion_place(const cell_motion *motion, double tau, const double *change, cell_state *cell) {
    if (motion->count == 0)
        return;
    g_assert(cell->edge.count == motion->count);
    place_points(motion, tau, change, cell->edge.points);
    curve_update(&cell->edge);
    cell_measure(cell);
    cell->polarization =
        add(motion->start->polarization, (vec2){change[motion->count], change[motion->count + 1]});
}

void motion_evaluate(cell_motion *motion, const cell_state *cell, const sheet *substrate,
                     const marker_resolution *resolution) {
    g_auto(edge_law) law = open_law(cell, regularized(cell->model, resolution));
    sheet_stress(substrate, cell->edge.count, cell->edge.points, motion->stress);
    if (motion->outside)
        add_surroundings(motion->outside, cell->t, cell->edge.count, cell->edge.points, motion->samples,
                         motion->stress);
    motion->rates.curvatures = cell == motion->start ? motion->curvatures : motion->room;
    find_rates(&law, cell, motion->stress, motion->gaps, &motion->rates);
    for (int i = 0; law.own && isnan(motion->rates.velocity.x) && i < cell->edge.count; i++)
        if (isnan(motion->rates.speeds[i])) {
            vec2 n = unit(cell->edge.normals[i]);
            motion->lapse =
                (law_lapse){"protrusion", cell->edge.points[i], dot(n, apply(motion->stress[i], n))};
            break;
        }
}

KERNEL static void find_height_rates(const cell_motion *m, const vec2 *normals, const vec2 *zigzags,
                                     double *restrict rates) {
    for (int i = 0, count = m->count; i < count; i++) {
        vec2 carried = sub(m->drifts[i], scale(m->damping[i], zigzags[i]));
        rates[i] =
            (m->rates.speeds[i] * norm(normals[i]) - dot(carried, normals[i])) / dot(normals[i], m->axes[i]);
    }
}

void motion_rates(const cell_motion *motion, const cell_state *cell, double *rates) {
    const outline *edge = &cell->edge;
    g_autofree vec2 *zigzags = g_new(vec2, edge->count);
    curve_even_difference(edge, SIXTH_DIFFERENCE, zigzags);
    find_height_rates(motion, edge->normals, zigzags, rates);
    rates[edge->count] = motion->rates.polarization_rate.x;
    rates[edge->count + 1] = motion->rates.polarization_rate.y;
}

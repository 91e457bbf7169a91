#include "core/edge/markers/motion.h"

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
                          &m->stages[2],          &m->stages[3], &m->rates.yielding, &m->by_time};
    for (size_t k = 0; k < G_N_ELEMENTS(numbers); k++)
        *numbers[k] = take(memory, &used, m->unknowns, sizeof(double));
    m->axes = take(memory, &used, m->count, sizeof(vec2));
    m->drifts = take(memory, &used, m->count, sizeof(vec2));
    m->stress = take(memory, &used, m->count, sizeof(sym2));
    m->local = take(memory, &used, m->count, sizeof(cyclic_row));
    m->factors = take(memory, &used, m->count + FOLDED_REACH, sizeof(folded_row));
    m->room = take(memory, &used, m->count + 2 * FOLDED_REACH, sizeof(double));
    m->samples = m->outside ? take(memory, &used, m->count + m->count % 2, sizeof(samples_near)) : NULL;
    m->gaps = with_gaps ? take(memory, &used, m->count, sizeof(gap)) : NULL;
    return used;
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
    for (int i = 0; i < edge->count; i++)
        motion->axes[i] = unit(edge->normals[i]);
    if (motion->outside && edge->count > 0)
        find_samples(motion->outside, start->t, edge->count, edge->points, motion->samples);
}

void motion_place(const cell_motion *motion, double tau, const double *change, cell_state *cell) {
    const outline *start = &motion->start->edge;
    if (motion->count == 0)
        return;
    g_assert(cell->edge.count == motion->count);
    for (int i = 0; i < motion->count; i++)
        cell->edge.points[i] =
            add(start->points[i], add(scale(tau, motion->drifts[i]), scale(change[i], motion->axes[i])));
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
        add_surroundings(motion->outside, cell->t, cell->edge.count, cell->edge.points, motion->samples, motion->stress);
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

void motion_rates(const cell_motion *motion, const cell_state *cell, double *rates) {
    const outline *edge = &cell->edge;
    g_autofree vec2 *zigzags = g_new(vec2, edge->count);
    curve_even_difference(edge, SIXTH_DIFFERENCE, zigzags);
    for (int i = 0; i < edge->count; i++) {
        vec2 normal = edge->normals[i],
             carried = sub(motion->drifts[i], scale(motion->damping[i], zigzags[i]));
        rates[i] =
            (motion->rates.speeds[i] * norm(normal) - dot(carried, normal)) / dot(normal, motion->axes[i]);
    }
    rates[edge->count] = motion->rates.polarization_rate.x;
    rates[edge->count + 1] = motion->rates.polarization_rate.y;
}

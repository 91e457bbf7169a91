#include "core/substrate/sources.h"

/* On a coarser edge the integral is a small part of a step, and is taken in full. So is a smooth edge, whose
 * points are already as few as its shape allows. */
enum { FEWEST_TO_THIN = 700, RUN = 16 };

/* A run counts as far from this many of its own lengths on, and as straight if its chord is this much of it.
 */
static const float FAR_LENGTHS = 6, STRAIGHT = 0.99f;

static vec2f blend(vec2f a, vec2f b, float share) {
    return (vec2f){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static float distance(vec2f a, vec2f b) {
    return sqrtf(squaref(a.x - b.x) + squaref(a.y - b.y));
}

static source source_at(const source *points, const float *along, int count, float place) {
    int k = 0;
    while (k + 2 < count && along[k + 1] < place)
        k++;
    float share = (place - along[k]) / maxf(along[k + 1] - along[k], 1e-12f);
    return (source){.position = blend(points[k].position, points[k + 1].position, share),
                    .half_traction = blend(points[k].half_traction, points[k + 1].half_traction, share)};
}

static source_run summarize_run(const source *all, int first, int count) {
    const source *points = all + first;
    source_run run = {first, count, points[count / 2].position, INFINITY, {points[0], points[0]}};
    float along[RUN] = {0}, total = 0, mean = 0, square = 0;
    for (int k = 0; k < count; k++) {
        along[k] = k > 0 ? along[k - 1] + distance(points[k].position, points[k - 1].position) : 0;
        float weight = sqrtf(dotf(points[k].normal, points[k].normal));
        total += weight;
        mean += weight * along[k];
        square += weight * squaref(along[k]);
    }
    mean /= total;
    float spread = sqrtf(square / total - squaref(mean)), length = along[count - 1];
    if (count < 4 || !(spread > 0) ||
        distance(points[0].position, points[count - 1].position) < STRAIGHT * length)
        return run;
    run.reach = FAR_LENGTHS * length;
    for (int side = 0; side < 2; side++) {
        float offset = side ? spread : -spread;
        source *stand_in = &run.stand_ins[side];
        *stand_in = source_at(points, along, count, mean + offset);
        for (int k = 0; k < count; k++) {
            float share = (1 + (along[k] - mean) / offset) / 2;
            stand_in->normal.x += share * points[k].normal.x;
            stand_in->normal.y += share * points[k].normal.y;
        }
    }
    return run;
}

KERNEL static void fill_smooth(const cell_load *cell, source *restrict all) {
    const cell_load own = *cell;
    for (int k = 0, count = own.edge->count; k < count; k++)
        all[k] = (source){narrow(sub(own.edge->points[k], own.centroid)), narrow(own.edge->normals[k]),
                          narrow(scale(0.5, cell_traction(&own, own.edge->points[k])))};
}

static void fill_run(source_list *list, const cell_load *cell, int r) {
    const outline *edge = cell->edge;
    int first = r * RUN, end = MIN(first + RUN, edge->count);
    for (int k = first; k < end; k++)
        list->all[k] = (source){narrow(sub(edge->points[k], cell->centroid)), narrow(outline_normal(edge, k)),
                                narrow(scale(0.5, cell_traction(cell, edge->points[k])))};
    if (list->run_count == 0)
        return;
    list->runs[r] = summarize_run(list->all, first, end - first);
    for (int k = first; k + 1 < end; k++)
        if (edge->next[k] != k + 1) /* it spans two contours */
            list->runs[r].reach = INFINITY;
}

source_list sources_of(const cell_load *cell, int threads) {
    int count = cell->edge->count, runs = (count + RUN - 1) / RUN;
    if (cell->edge->smooth) {
        source_list list = {count, 0, g_new(source, count), NULL};
        fill_smooth(cell, list.all);
        return list;
    }
    source_list list = {count, count >= FEWEST_TO_THIN ? runs : 0, g_new0(source, count),
                        g_new(source_run, runs)};
    FOR_EACH_SHARED(threads, r, runs, fill_run(&list, cell, r));
    return list;
}

void sources_clear(source_list *list) {
    g_free(list->all);
    g_free(list->runs);
}

const source *sources_for(const source_list *list, const float x[LANES], const float y[LANES], source *room,
                          int *count) {
    *count = list->count;
    if (list->run_count == 0)
        return list->all;
    vec2f middle = {x[LANES / 2], y[LANES / 2]};
    float square = 0;
    for (int lane = 0; lane < LANES; lane++)
        square = maxf(square, squaref(x[lane] - middle.x) + squaref(y[lane] - middle.y));
    float radius = sqrtf(square);
    source *next = room;
    for (const source_run *run = list->runs; run < list->runs + list->run_count; run++)
        if (squaref(run->center.x - middle.x) + squaref(run->center.y - middle.y) >
            squaref(run->reach + radius))
            next = mempcpy(next, run->stand_ins, sizeof run->stand_ins);
        else
            next = mempcpy(next, list->all + run->first, (size_t)run->count * sizeof *next);
    *count = (int)(next - room);
    return room;
}

#include "core/edge/markers/clusters.h"

#include "core/base/simd.h"
#include "core/edge/markers/tuning.h"
#include "core/geometry/gaps.h"

static bool are_within(const cell_state *a, const cell_state *b, double margin) {
    double reach = fmax(a->model.contact_range, b->model.contact_range) + margin;
    if (a->edge.count == 0 || b->edge.count == 0 ||
        !boxes_near(a->measures.bounds, b->measures.bounds, reach))
        return false;
    g_autofree gap *gaps = g_new(gap, a->edge.count);
    gaps_reset(gaps, a->edge.count, reach);
    gaps_lower(gaps, &a->edge, box_grown(a->measures.bounds, reach), &b->edge, 0);
    return gaps[least_gap(gaps, a->edge.count)].body != NO_BODY;
}

/* A corner of either may be the nearest point, so each pair is looked at from both sides. */
int find_clusters(const snapshot *state, double time, int threads, int *clusters) {
    int count = state->cell_count, found = 0;
    g_autofree bool *near = g_new0(bool, count *count);
    FOR_EACH_SHARED(
        threads, a, count, for (int b = 0; b < count; b++) {
            double closing =
                norm(sub(state->cells[a].polarization, state->cells[b].polarization)) + SPARE_CLOSING;
            near[a * count + b] = a != b && are_within(&state->cells[a], &state->cells[b], time * closing);
        });
    g_autofree int *waiting = g_new0(int, count);
    for (int cell = 0; cell < count; cell++)
        clusters[cell] = NO_CELL;
    for (int first = 0; first < count; first++) {
        if (clusters[first] != NO_CELL || state->cells[first].edge.count == 0)
            continue;
        clusters[first] = found++;
        waiting[0] = first;
        for (int left = 1; left > 0;)
            for (int a = waiting[--left], b = 0; b < count; b++)
                if (clusters[b] == NO_CELL && (near[a * count + b] || near[b * count + a])) {
                    clusters[b] = clusters[first];
                    waiting[left++] = b;
                }
    }
    return found;
}

bool are_apart(const snapshot *state, const int *clusters, int threads) {
    g_autofree bool *touches = g_new0(bool, state->cell_count);
    FOR_EACH_SHARED(threads, a, state->cell_count,
                    for (int b = 0; b < state->cell_count; b++) touches[a] |=
                    clusters[a] != clusters[b] && are_within(&state->cells[a], &state->cells[b], 0));
    for (int cell = 0; cell < state->cell_count; cell++)
        if (touches[cell])
            return false;
    return true;
}

#include "io/import/branching.h"

enum { MOST_AT_ONCE = 64 };

typedef struct {
    GPtrArray *paths;
    GArray *open[MOST_AT_ONCE]; /* those that have not divided */
    int count;
} lineage;

static GArray *begin_path(lineage *l) {
    g_ptr_array_add(l->paths, g_array_new(FALSE, FALSE, sizeof(path_point)));
    return l->paths->pdata[l->paths->len - 1];
}

static double distance_to(const GArray *path, const sighting *seen) {
    return norm(sub(g_array_index(path, path_point, path->len - 1).x, seen->x));
}

/* Gives each open path one point at most, the nearest pairs first. */
static void match_points(const lineage *l, const sighting *seen, int count, int *owners) {
    bool taken[MOST_AT_ONCE] = {false};
    for (int k = 0; k < count; k++)
        owners[k] = -1;
    for (int round = 0; round < MIN(count, l->count); round++) {
        int point = 0, path = 0;
        double least = INFINITY;
        for (int k = 0; k < count; k++)
            for (int own = 0; own < l->count && owners[k] < 0; own++)
                if (!taken[own] && distance_to(l->open[own], &seen[k]) <= least) {
                    least = distance_to(l->open[own], &seen[k]);
                    point = k;
                    path = own;
                }
        owners[point] = path;
        taken[path] = true;
    }
}

static int nearest_path(const lineage *l, const sighting *seen) {
    int nearest = 0;
    for (int own = 1; own < l->count; own++)
        if (distance_to(l->open[own], seen) < distance_to(l->open[nearest], seen))
            nearest = own;
    return nearest;
}

/* A point that is left over is a daughter of the nearest path, and that path's own point is the other. */
static void add_moment(lineage *l, const sighting *seen, int count) {
    int owners[MOST_AT_ONCE];
    bool divides[MOST_AT_ONCE] = {false};
    match_points(l, seen, count, owners);
    for (int k = 0; k < count && l->count > 0; k++)
        divides[nearest_path(l, &seen[k])] |= owners[k] < 0;
    for (int k = 0; k < count; k++) {
        int own = owners[k] >= 0 ? owners[k] : l->count++;
        if (owners[k] < 0 || divides[own])
            l->open[own] = begin_path(l);
        path_point point = {seen[k].time, seen[k].x};
        g_array_append_val(l->open[own], point);
    }
}

GPtrArray *split_into_paths(const sighting *seen, guint count) {
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    lineage l = {.paths = paths};
    for (guint first = 0, end = 0; first < count; first = end) {
        while (end < count && seen[end].time == seen[first].time)
            end++;
        if (end - first > MOST_AT_ONCE)
            return NULL;
        add_moment(&l, seen + first, (int)(end - first));
    }
    return g_steal_pointer(&paths);
}

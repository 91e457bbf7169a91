#include "core/edge/markers/trail.h"

#include "core/edge/markers/state.h"

/* At the share θ of the step a point is at start + θ chord + θ (θ - 1) bend. */
typedef struct {
    vec2 start;
    vec2f chord, bend;
    bool closes; /* its contour */
} point_path;

typedef struct {
    double t, dt;
    int count;
    point_path *points; /* and then p */
} trail_step;

static void clear_step(void *step) {
    g_free(((trail_step *)step)->points);
}

GArray *trail_new(void) {
    GArray *trail = g_array_new(FALSE, FALSE, sizeof(trail_step));
    g_array_set_clear_func(trail, clear_step);
    return trail;
}

void trail_add(GArray *trail, const cell_motion *m, double dt) {
    const outline *edge = &m->start->edge;
    g_autofree double *whole = g_new(double, m->unknowns), *bend = g_new(double, m->unknowns);
    rosenbrock_changes(m, whole, bend);
    trail_step step = {m->start->t, dt, m->count, g_new(point_path, m->count + 1)};
    int p = m->count;
    for (int i = 0; i < m->count; i++)
        step.points[i] =
            (point_path){edge->points[i], narrow(add(scale(dt, m->drifts[i]), scale(whole[i], m->axes[i]))),
                         narrow(scale(bend[i], m->axes[i])), edge->next[i] <= i};
    step.points[p] = (point_path){m->start->polarization, narrow((vec2){whole[p], whole[p + 1]}),
                                  narrow((vec2){bend[p], bend[p + 1]}), false};
    g_array_append_val(trail, step);
}

static inline vec2 point_at(const point_path *path, double share) {
    return add(path->start, scale(share, add((vec2){path->chord.x, path->chord.y},
                                             scale(share - 1, (vec2){path->bend.x, path->bend.y}))));
}

bool trail_follow(const GArray *trail, double t, cell_state *cell) {
    const trail_step *step = (const trail_step *)trail->data, *end = step + trail->len;
    while (step < end && t > step->t + step->dt)
        step++;
    if (step == end)
        return false;
    double share = (t - step->t) / step->dt;
    g_autofree vec2 *points = g_new(vec2, step->count);
    outline_reset(&cell->edge);
    for (int i = 0, first = 0; i < step->count; i++) {
        points[i] = point_at(&step->points[i], share);
        if (step->points[i].closes) {
            outline_append(&cell->edge, points + first, i + 1 - first);
            outline_close(&cell->edge);
            first = i + 1;
        }
    }
    curve_update(&cell->edge);
    cell_measure(cell);
    cell->polarization = point_at(&step->points[step->count], share);
    return true;
}

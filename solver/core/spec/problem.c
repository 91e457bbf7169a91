#include "core/spec/problem.h"

#include "core/spec/laws.h"

problem_spec problem_copy(const problem_spec *problem) {
    problem_spec copy = *problem;
    copy.laws = laws_share(problem->laws);
    copy.cells = g_memdup2(problem->cells, (size_t)problem->cell_count * sizeof(cell_spec));
    copy.needles = g_new(needle_spec, problem->needle_count + 1);
    for (int k = 0; k < problem->needle_count; k++) {
        const needle_spec *needle = &problem->needles[k];
        copy.needles[k] = *needle;
        copy.needles[k].path = g_memdup2(needle->path, (size_t)needle->count * sizeof(waypoint));
    }
    copy.obstacles = g_new0(obstacle_spec, problem->obstacle_count + 1);
    for (int k = 0; k < problem->obstacle_count; k++) {
        copy.obstacles[k].inverse = problem->obstacles[k].inverse;
        outline_copy(&problem->obstacles[k].edge, &copy.obstacles[k].edge);
    }
    copy.changes = g_memdup2(problem->changes, (size_t)problem->change_count * sizeof(protocol_change));
    return copy;
}

void problem_clear(problem_spec *problem) {
    for (int k = 0; k < problem->needle_count; k++)
        g_free(problem->needles[k].path);
    g_free(problem->needles);
    for (int k = 0; k < problem->obstacle_count; k++)
        outline_clear(&problem->obstacles[k].edge);
    g_free(problem->obstacles);
    g_free(problem->changes);
    g_free(problem->cells);
    laws_release(problem->laws);
    *problem = (problem_spec){0};
}

waypoint needle_state(const needle_spec *needle, double t) {
    int k = 0;
    while (k + 1 < needle->count && needle->path[k + 1].t <= t)
        k++;
    waypoint from = needle->path[k], to = needle->path[MIN(k + 1, needle->count - 1)];
    double share = to.t > from.t ? fmax(t - from.t, 0) / (to.t - from.t) : 0;
    double strength = needle->ramp > 0 ? CLAMP((t - needle->start) / needle->ramp, 0, 1) : 1;
    return (waypoint){t, lerp(from.position, to.position, share),
                      scale(strength, lerp(from.force, to.force, share))};
}

double next_needle_switch(const problem_spec *problem, double t) {
    double next = INFINITY;
    for (const needle_spec *needle = problem->needles; needle < problem->needles + problem->needle_count;
         needle++)
        if (needle->end > t)
            next = fmin(next, needle->start > t ? needle->start : needle->end);
    return next;
}

double next_break(const problem_spec *problem, double t) {
    double next = next_needle_switch(problem, t);
    for (int k = 0; k < problem->change_count; k++) {
        const protocol_change *change = &problem->changes[k];
        if (change->t + change->ramp > t)
            next = fmin(next, change->t > t ? change->t : change->t + change->ramp);
    }
    for (int k = 0; k < problem->needle_count; k++) {
        const needle_spec *needle = &problem->needles[k];
        if (!needle_acts(needle, t))
            continue;
        if (needle->start + needle->ramp > t)
            next = fmin(next, needle->start + needle->ramp);
        for (int w = needle->count - 1; w > 0 && needle->path[w].t > t; w--)
            next = fmin(next, needle->path[w].t);
    }
    return next;
}

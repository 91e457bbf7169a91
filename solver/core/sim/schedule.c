#include "core/sim/schedule.h"

/* A quarter of a tick. */
static const double SLIVER = 0.005;

static double next_multiple(double t, double interval) {
    return (floor((t + SAME_TIME) / interval) + 1) * interval;
}

static bool is_multiple(double t, double interval) {
    return fabs(remainder(t, interval)) <= SAME_TIME;
}

static double next_tick(double t) {
    return round(next_multiple(t, 1.0 / ROWS_PER_TIME) * ROWS_PER_TIME) / ROWS_PER_TIME;
}

double next_stop(const problem_spec *problem, double t) {
    double other =
        fmin(next_multiple(t, problem->frame_interval), next_needle_switch(problem, t + SAME_TIME));
    if (problem->end > t + SAME_TIME)
        other = fmin(other, problem->end);
    return other < next_tick(t) - SAME_TIME ? other : next_tick(t);
}

bool is_tick(double t) {
    return is_multiple(t, 1.0 / ROWS_PER_TIME);
}

bool is_frame_time(const problem_spec *problem, double t) {
    return is_multiple(t, problem->frame_interval);
}

/* Without a lag, p is the centroid's shift divided by the step, and the paper's reinitialization shifts the
 * edge in every step, however short. A sliver of a step would make p and the forces enormous. */
static bool must_avoid_slivers(const problem_spec *problem) {
    return scheme_of(problem)->shifts_in_every_step || problem->cells[0].model.polarization_lag == 0;
}

static bool leaves_sliver(double from, double stop) {
    return fmin(stop - from, next_tick(stop) - stop) < SLIVER - SAME_TIME;
}

/* The sheet is refreshed about once for each spacing that the cell crawls, and whenever a needle switches. */
step_target next_step_target(const problem_spec *problem, double t) {
    double stop = next_stop(problem, t);
    while (must_avoid_slivers(problem) && leaves_sliver(t, stop))
        stop = next_stop(problem, stop);
    double ticks = problem->grid_elasticity ? 1 : CLAMP(round(problem->spacing * ROWS_PER_TIME), 1, 4);
    bool switched = next_needle_switch(problem, t + SAME_TIME) <= stop + SAME_TIME;
    return (step_target){stop, switched || is_multiple(stop, ticks / ROWS_PER_TIME)};
}

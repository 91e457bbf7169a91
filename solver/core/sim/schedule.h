/* The times at which a simulation stops to record: the ticks of the track, the frames, the needles' switches
 * and the end. They depend on the problem alone. */
#pragma once

#include "core/edge/edge.h"

/* The first stop that is more than SAME_TIME after `t`. */
double next_stop(const problem_spec *problem, double t);

bool is_tick(double t);
bool is_frame_time(const problem_spec *problem, double t);

/* Where a level set must next end a step, having ended one at `t`. */
step_target next_step_target(const problem_spec *problem, double t);

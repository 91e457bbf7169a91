/* How a cell moves in the last part of its run, and the regime that this amounts to.
 * docs/analysis.md states the rules. */
#pragma once

#include "core/analysis/regime.h"

typedef struct {
    vec2 position;
    double horn_left, horn_right, pieces;
} motion_sample;

typedef struct {
    const motion_sample *samples; /* evenly spaced, over the window */
    int count;
    double interval;
    double duration;          /* of the whole run */
    double reach;             /* the farthest that the centroid ever got from its start */
    double spacing;           /* numerics.spacing, beside which a wobble is small or not */
    double cycle;             /* the period of a stretch that goes to and fro; 0 or infinite without one */
    double noise, noise_time; /* its amplitude, which is 0 for none, and its time */
} motion_record;

/* What lies behind the regimes `undetermined` and `irregular`. */
typedef enum {
    NO_DETAIL,
    RUN_TOO_SHORT,
    SWING_GROWS,
    SWING_FADES,
    SWING_TOO_SMALL,
    SWING_UNEVEN,
    SPEED_UNEVEN,
    SPEED_CHANGES,
    TOO_FEW_CYCLES
} motion_detail;

/* A value that does not apply is NaN. */
typedef struct {
    regime_kind regime;
    motion_detail detail;
    double speed;        /* along the mean path */
    double turning_rate; /* of the mean path, in degrees for each unit of time; positive to the left */
    double period, lateral_amplitude, horn_phase;
    double stop_period; /* from one halt to the next */
    bool is_forced;     /* it sways in time with the stretch, and was judged without that */
} motion;

#define NO_MOTION ((motion){REGIME_UNDETERMINED, RUN_TOO_SHORT, NAN, NAN, NAN, NAN, NAN, NAN, false})

motion judge_motion(const motion_record *record);

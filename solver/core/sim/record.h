/* What a simulation remembers of one cell's track: enough for its summary, however long it runs.
 *
 * It takes each value as track.csv holds it, so a run that resumes from its folder remembers the same. */
#pragma once

#include "core/sim/measures.h"

/* What a cell has been through. A branch takes over its parent's. */
typedef struct {
    double reach;       /* the farthest that the centroid got from the start of a run */
    double pinch_off;   /* or NaN */
    double path_length; /* in this run alone */
} history;

typedef struct {
    long rows;
    history past;
    vec2 origin;
    double first_area;
    track_row last; /* with every digit, for the next row's velocity */
    GArray *recent; /* of track_row: at least those of the window */
    bool keeps_all;
} track_record;

void record_init(track_record *record, const inheritance *inherited);
void record_copy(const track_record *from, track_record *to);
void record_clear(track_record *record);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(track_record, record_clear)

void record_add(track_record *record, const problem_spec *problem, const track_row *row);

/* Where the window begins by which a run up to `t` is judged: its last half, or its last 100 units of time.
 */
static inline double window_start(const problem_spec *problem, double t) {
    return fmax(t - fmin((t - problem->since) / 2, 100), problem->begin);
}

/* The rows from the time `from` on. Owned by the record. */
const track_row *record_since(const track_record *record, double from, int *count);

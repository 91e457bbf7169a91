/* The statistics of one group of paths. docs/populations.md defines each. The unit of every interval is the
 * cell. */
#pragma once

#include "core/base/statistics.h"
#include "io/import/paths.h"
#include "study/tracks/options.h"

enum {
    PATH_SPEED,
    PATH_STRAIGHTNESS,
    PATH_FMI,
    PATH_FMI_ACROSS,
    PATH_DIRECTEDNESS,
    PATH_DISPLACEMENT,
    PATH_LENGTH,
    PATH_DURATION,
    AVERAGED_MEASURES, /* those before it have a mean over the group */
    PATH_DIRECTION = AVERAGED_MEASURES,
    PATH_PERSISTENCE,
    PATH_DIFFUSION,
    PATH_MEASURES
};

extern const char *const PATH_MEASURE_NAMES[PATH_MEASURES];

typedef struct {
    double of[PATH_MEASURES]; /* NaN where a path has none */
} path_measures;

typedef struct {
    double value, low, high;
} bounded;

/* Zero-initialize. The lists by lag go from 0 to `lags`. */
typedef struct {
    const path_group *group;
    path_measures *cells;
    int gaps;
    int lags, longest_span, fitted_lags; /* in frames */
    double *squares, *windows; /* the sums of all windows' squared displacements, and their counts */
    moments *msd, *autocorrelation;
    int bins;
    double first_time, bin_width;
    moments *directedness;
    bounded persistence, diffusion;
    const char *doubt; /* about those two, or NULL */
} group_measures;

void group_measures_clear(group_measures *m);

/* How many pairs of points the lags take. */
double pairs_within(const path_group *group, int lags);

/* Hears of each cell's own curves, which go from the lag 0 to `lags`. */
typedef void curve_taker(void *context, const path_group *group, guint path, int lags, const double *msd,
                         const double *autocorrelation);

/* `take` may be NULL. */
void measure_group(const path_group *group, const track_options *options, curve_taker *take, void *context,
                   group_measures *m);

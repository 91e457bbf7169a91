#include "study/tracks/furth.h"

#include <math.h>
#include <stddef.h>

enum { FEWEST_LAGS = 3, GRID = 8, ROUNDS = 26 };

/* P is fixed between this share of a frame, and this share of the longest lag. Below, the walk is diffusive
 * at all lags, and above, it is still straight, so that only D/P shows. */
static const double LEAST_OF_FRAME = 0.1, MOST_OF_LAGS = 0.5;

/* For a P in frames, D follows linearly. Returns the sum of squares that the two explain. */
static double explained(const double *msd, int lags, double persistence, double *factor) {
    double products = 0, squares = 0, decay = exp(-1 / persistence), left = 1;
    for (int k = 1; k <= lags; k++) {
        left *= decay;
        double shape = k - persistence * (1 - left);
        if (!isnan(msd[k])) {
            products += shape * msd[k];
            squares += shape * shape;
        }
    }
    *factor = products / squares;
    return products * *factor;
}

/* A coarse grid in ln P, and then golden sections around its best. */
static double best_persistence(const double *msd, int lags) {
    const double GOLDEN = 0.6180339887498949;
    double first = log(LEAST_OF_FRAME / 3), step = (log(10.0 * lags) - first) / GRID, best = first,
           most = -INFINITY, factor = 0;
    for (int k = 0; k <= GRID; k++) {
        double value = explained(msd, lags, exp(first + k * step), &factor);
        best = value > most ? first + k * step : best;
        most = fmax(most, value);
    }
    double low = best - step, high = best + step, lower = high - GOLDEN * (high - low),
           upper = low + GOLDEN * (high - low);
    double at_lower = explained(msd, lags, exp(lower), &factor),
           at_upper = explained(msd, lags, exp(upper), &factor);
    for (int round = 0; round < ROUNDS; round++)
        if (at_lower > at_upper) {
            high = upper;
            upper = lower;
            at_upper = at_lower;
            lower = high - GOLDEN * (high - low);
            at_lower = explained(msd, lags, exp(lower), &factor);
        } else {
            low = lower;
            lower = upper;
            at_lower = at_upper;
            upper = low + GOLDEN * (high - low);
            at_upper = explained(msd, lags, exp(upper), &factor);
        }
    return exp((low + high) / 2);
}

furth_fit fit_furth(const double *msd, int lags, double interval) {
    int known = 0;
    for (int k = 1; k <= lags; k++)
        known += msd[k] > 0;
    if (known < FEWEST_LAGS)
        return (furth_fit){NAN, NAN, "The tracks have too few points to fix persistence and diffusion."};
    double persistence = best_persistence(msd, lags), factor = 0;
    explained(msd, lags, persistence, &factor);
    if (persistence > MOST_OF_LAGS * lags)
        return (furth_fit){
            NAN, NAN,
            "The tracks are too short to fix persistence and diffusion: the cells keep their direction for over half of the fitted lags."};
    if (persistence < LEAST_OF_FRAME)
        return (furth_fit){NAN, factor / (4 * interval),
                           "The frames are too far apart to fix the persistence."};
    return (furth_fit){persistence * interval, factor / (4 * interval), NULL};
}

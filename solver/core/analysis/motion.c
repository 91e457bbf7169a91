/* The mean path is the centroid's moving average. Over exactly one period it holds no oscillation, so the
 * sideways distance from it is the whole lateral motion, however the path curves. */
#include "core/analysis/motion.h"

#include "core/analysis/signal.h"

#include <glib.h>
#include <stdbool.h>

/* The thresholds of the regimes, in model units. For scale, the standard cell is about 9 wide, crawls at 0.7,
 * and takes some 4 units of time to break its ring and set off. */

/* Before this, the window, which is the last half of the run, still holds the start. */
static const double SHORTEST_RUN = 8;

/* A stalled bar still creeps and wobbles, but more slowly than this. */
static const double RESTING_SPEED = 0.05;

/* A ring that only reshapes itself moves its centroid by less than this. */
static const double STATIONARY_REACH = 2;

/* A smaller sideways motion is within the error of the path. */
static const double SMALLEST_AMPLITUDE = 0.005;

/* Of the sideways motion with itself one period later, from which on it repeats. */
static const double REGULAR_CORRELATION = 0.85;

/* A swing that grows or fades by this factor within the window has not settled. */
static const double LASTING_RATIO = 1.5;

/* In degrees for each unit of time. A level set's grid turns a steady cell more slowly. */
static const double TURNING_RATE = 0.5;

/* Of the mean speed, within which a speed counts as constant. */
static const double STEADY_SPEED_RANGE = 0.1;

/* A level set's grid can shake the centroid by up to this share of a spacing. */
static const double WOBBLE_SPACINGS = 1.0 / 3;

/* Sideways speed over forward speed, above which a small wobble may still be a gait. */
static const double BRISK_SWING = 0.1;

/* Shares of the highest speed. The gap between them keeps a ripple from counting as a stop. */
static const double HALTED = 0.4, GOING = 0.7;

/* A motion follows a cycle if it differs from itself one period later by less than this share, and has no
 * period of its own below that share of the cycle's. */
static const double FORCED_MISMATCH = 0.5, FORCED_PERIOD = 0.75;

/* What noise of amplitude 1 can do, at two to four times its usual size: the speed of the centroid across its
 * path, the range of its speed along it, and the turn in degrees over the root of the noise's time and of the
 * time taken. Noise that is slower than the cell's response turns the cell, and shakes it less. */
static const double NOISY_SWING = 3, NOISY_SPEED_RANGE = 8, NOISY_TURN = 150, RESPONSE_TIME = 1;

/* Noise pushes a stalled cell about at up to its amplitude. Beyond this speed, that cannot be told from
 * crawling. */
static const double FASTEST_DRIFT = 0.25;

/* Two whole swings; and a stop, a start and a stop. Fewer could be one passing event. */
enum { FEWEST_SWINGS = 4, FEWEST_STOPS_AND_STARTS = 3 };

/* One period goes into the mean, and two more are compared. */
enum { FEWEST_CYCLES = 3 };

typedef struct {
    int count;
    double *lateral, *ahead; /* the centroid's distance from the mean path, with its trend removed */
    double *speeds;          /* of the mean path */
    double speed, slowest, fastest, turning_rate;
} mean_path;

static void mean_path_clear(mean_path *path) {
    g_free(path->lateral);
    g_free(path->ahead);
    g_free(path->speeds);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(mean_path, mean_path_clear)

static vec2 position_at(const motion_record *r, double index) {
    int k = CLAMP((int)index, 0, r->count - 2);
    return lerp(r->samples[k].position, r->samples[k + 1].position, index - k);
}

static vec2 mean_position(const motion_record *r, int first, double span) {
    int parts = (int)ceil(span);
    vec2 mean = {0, 0};
    for (int part = 0; part < parts; part++)
        mean = add(mean, scale(1.0 / parts, position_at(r, first + (part + 0.5) * span / parts)));
    return mean;
}

/* `span` is the length of the average in samples, less than the record's. */
static mean_path mean_path_of(const motion_record *r, double span) {
    int parts = (int)ceil(span);
    mean_path path = {.count = MAX(r->count - parts, 1), .slowest = INFINITY};
    path.ahead = g_new0(double, path.count);
    path.lateral = g_new0(double, path.count);
    path.speeds = g_new0(double, path.count);
    vec2 before = {0, 0};
    double turned = 0;
    for (int k = 0; k < path.count; k++) {
        vec2 chord = sub(position_at(r, k + span), position_at(r, k));
        vec2 offset = sub(position_at(r, k + span / 2), mean_position(r, k, span));
        path.lateral[k] = cross(unit(chord), offset);
        path.ahead[k] = dot(unit(chord), offset);
        path.speeds[k] = norm(chord) / (span * r->interval);
        path.speed += path.speeds[k] / path.count;
        path.slowest = fmin(path.slowest, path.speeds[k]);
        path.fastest = fmax(path.fastest, path.speeds[k]);
        turned += k > 0 ? atan2(cross(before, chord), dot(before, chord)) : 0;
        before = chord;
    }

    path.turning_rate = path.count > 1 ? degrees(turned) / ((path.count - 1) * r->interval) : 0;
    detrend(path.lateral, path.count);
    detrend(path.ahead, path.count);
    return path;
}

static bool is_fragmented(const motion_record *r) {
    int broken = 0;
    for (int k = 0; k < r->count; k++)
        broken += r->samples[k].pieces > 1;
    return 2 * broken > r->count;
}

/* Judged on the last half of the window, so that a cell that has just stalled counts. */
static bool is_resting(const motion_record *r) {
    double allowed = fmin(RESTING_SPEED + r->noise, FASTEST_DRIFT) * r->interval * r->count / 2;
    for (int k = r->count / 2; k < r->count; k++)
        if (norm(sub(r->samples[k].position, r->samples[r->count - 1].position)) > allowed)
            return false;
    return true;
}

static double horn_phase(const motion_record *r, double period) {
    g_autofree double *left = g_new(double, r->count), *right = g_new(double, r->count);
    for (int k = 0; k < r->count; k++) {
        left[k] = r->samples[k].horn_left;
        right[k] = r->samples[k].horn_right;
    }
    detrend(left, r->count);
    detrend(right, r->count);
    return phase_between(left, right, r->count, period);
}

static double amplitude_of(const double *values, int count) {
    return M_SQRT2 * root_mean_square(values, count);
}

static void set_regime(motion *m, regime_kind found, motion_detail detail) {
    m->regime = found;
    m->detail = detail;
}

/* How many times larger the swing is in its last cycles than in its first. */
static double growth_of(const mean_path *path, double period) {
    int samples = (int)(period * fmax(floor(path->count / period / 2), 1));
    samples = MIN(samples, path->count);
    return amplitude_of(path->lateral + path->count - samples, samples) /
           amplitude_of(path->lateral, samples);
}

/* Returns false, and changes nothing, if the cell does not swing about its `broad` mean path. */
static bool judge_swinging(const motion_record *r, const mean_path *broad, motion *m) {
    double amplitude = amplitude_of(broad->lateral, broad->count);
    if (amplitude < SMALLEST_AMPLITUDE ||
        count_swings(broad->lateral, broad->count, amplitude / 4) < FEWEST_SWINGS)
        return false;
    repetition repeat = find_repetition(broad->lateral, broad->count);
    set_regime(m, REGIME_IRREGULAR, SWING_UNEVEN);
    m->lateral_amplitude = amplitude;
    if (isnan(repeat.lag))
        return true;
    g_auto(mean_path) path = mean_path_of(r, repeat.lag);
    m->speed = path.speed;
    m->turning_rate = path.turning_rate;
    m->period = repeat.lag * r->interval;
    m->lateral_amplitude = amplitude_of(path.lateral, path.count);
    m->horn_phase = horn_phase(r, repeat.lag);
    if (repeat.correlation < REGULAR_CORRELATION)
        return true;
    double growth = growth_of(&path, repeat.lag);
    if (growth < LASTING_RATIO && growth > 1 / LASTING_RATIO)
        set_regime(m, REGIME_OSCILLATING, NO_DETAIL);
    else
        set_regime(m, REGIME_UNDETERMINED, growth > 1 ? SWING_GROWS : SWING_FADES);
    return true;
}

/* The time from one halt to the next, or from one start to the next; NaN unless the cell stops and goes. */
static double stop_period(const motion_record *r, const mean_path *path) {
    int changes = 0, first = 0, last_alike = 0, state = 0;
    for (int k = 0; k < path->count; k++) {
        int now = (path->speeds[k] > GOING * path->fastest) - (path->speeds[k] < HALTED * path->fastest);
        if (now * state < 0) {
            first = changes == 0 ? k : first;
            last_alike = changes % 2 == 0 ? k : last_alike;
            changes++;
        }
        state = now ? now : state;
    }
    int cycles = (changes - 1) / 2;
    return changes >= FEWEST_STOPS_AND_STARTS ? (last_alike - first) * r->interval / cycles : (double)NAN;
}

/* The turning rate that noise explains: a random walk of the heading, and a shake at each end of the path. */
static double wandering(const motion_record *r, const mean_path *path) {
    double duration = path->count * r->interval;
    double shake = degrees(atan2(NOISY_SWING * r->noise, path->speed));
    return (NOISY_TURN * r->noise * sqrt(r->noise_time * duration) + shake) / duration;
}

static void judge_speed(const motion_record *r, const mean_path *path, motion *m) {
    g_autofree double *speeds = g_memdup2(path->speeds, (size_t)path->count * sizeof *speeds);
    detrend(speeds, path->count);
    double range = STEADY_SPEED_RANGE * path->speed + NOISY_SPEED_RANGE * r->noise;
    bool is_halting = r->noise > 0 && path->speeds[path->count - 1] < HALTED * path->speed;
    bool constant = path->fastest - path->slowest <= range && !is_halting;
    if (!constant && count_swings(speeds, path->count, range / 4) >= FEWEST_SWINGS)
        set_regime(m, REGIME_IRREGULAR, SPEED_UNEVEN);
    else if (fabs(path->turning_rate) >= TURNING_RATE + wandering(r, path))
        set_regime(m, REGIME_TURNING, NO_DETAIL);
    else if (constant)
        set_regime(m, REGIME_STEADY, NO_DETAIL);
    else
        set_regime(m, REGIME_UNDETERMINED, SPEED_CHANGES);
}

/* Whether the unevenness of an irregular motion is too small to tell from the doing of a grid. */
static bool is_wobble(const motion_record *r, const mean_path *broad, const motion *m) {
    double limit = WOBBLE_SPACINGS * r->spacing;
    return fmin(m->lateral_amplitude, amplitude_of(broad->lateral, broad->count)) < limit &&
           amplitude_of(broad->ahead, broad->count) < limit;
}

/* The root mean square of the sideways speed, over 0.1 of time, as a share of the forward speed. */
static double briskness(const motion_record *r, const mean_path *broad) {
    int stride = MAX((int)lround(0.1 / r->interval), 1), count = broad->count - stride;
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += pow(broad->lateral[k + stride] - broad->lateral[k], 2);
    return count > 0 ? sqrt(sum / count) / (stride * r->interval * broad->speed) : 0;
}

/* `m` comes with the speed and the turning rate of the `close` mean path. */
static motion judge_crawling(const motion_record *r, const mean_path *close, motion m) {
    g_auto(mean_path) broad = mean_path_of(r, fmin(r->count / 5.0, 5 / r->interval));
    motion judged = m;
    bool is_all_noise =
        briskness(r, &broad) * broad.speed < NOISY_SWING * r->noise / hypot(1, r->noise_time / RESPONSE_TIME);
    if (is_all_noise || !judge_swinging(r, &broad, &judged))
        judge_speed(r, close, &judged);
    if (judged.regime == REGIME_OSCILLATING)
        return judged;
    if (close->fastest > GOING * NOISY_SPEED_RANGE * r->noise)
        m.stop_period = stop_period(r, close);
    if (!isnan(m.stop_period)) {
        set_regime(&m, REGIME_STOP_AND_GO, NO_DETAIL);
        return m;
    }
    if (judged.regime != REGIME_IRREGULAR || !is_wobble(r, &broad, &judged))
        return judged;
    /* A true gait can be this small too, and must not pass for steady crawling. */
    if (briskness(r, &broad) >= BRISK_SWING) {
        set_regime(&judged, REGIME_UNDETERMINED, SWING_TOO_SMALL);
        return judged;
    }
    judge_speed(r, &broad, &m);
    return m;
}

static motion judge_unforced(const motion_record *r) {
    motion m = NO_MOTION;
    if (r->count < 2)
        return m;
    g_auto(mean_path) close = mean_path_of(r, fmax(fmin(r->count / 4.0, 0.5 / r->interval), 1));
    m.speed = close.speed;
    if (r->duration < SHORTEST_RUN)
        return m;
    if (is_fragmented(r)) {
        set_regime(&m, REGIME_FRAGMENTED, NO_DETAIL);
    } else if (is_resting(r)) {
        set_regime(&m, r->reach < STATIONARY_REACH ? REGIME_STATIONARY : REGIME_STALLED, NO_DETAIL);
    } else {
        m.turning_rate = close.turning_rate;
        m = judge_crawling(r, &close, m);
    }
    return m;
}

/* `span` is the cycle's period in samples. */
static bool repeats_with_cycle(const motion_record *r, double span) {
    g_auto(mean_path) path = mean_path_of(r, span);
    int lag = (int)lround(span);
    double size = 0, mismatch = 0;
    for (int k = 0; k + lag < path.count; k++) {
        vec2 now = {path.ahead[k], path.lateral[k]}, later = {path.ahead[k + lag], path.lateral[k + lag]};
        size += (dot(now, now) + dot(later, later)) / 2;
        mismatch += dot(sub(later, now), sub(later, now));
    }
    return mismatch < FORCED_MISMATCH * FORCED_MISMATCH * size;
}

/* Judges the mean over each period of the cycle, which holds nothing of what the cycle forces. */
static motion judge_without_cycle(const motion_record *r, double span) {
    int parts = (int)ceil(span);
    g_autofree motion_sample *means = g_memdup2(r->samples, (size_t)r->count * sizeof *means);
    motion_record calm = *r;
    calm.samples = means;
    calm.count = r->count - parts;
    for (int k = 0; k < calm.count; k++)
        means[k].position = mean_position(r, k, span);
    motion m = judge_unforced(&calm);
    m.is_forced = true;
    return m;
}

motion judge_motion(const motion_record *r) {
    motion m = judge_unforced(r);
    double span = r->cycle / r->interval;
    bool is_uneven = !isnan(m.lateral_amplitude) || m.regime == REGIME_STOP_AND_GO ||
                     m.detail == SPEED_UNEVEN || m.detail == SPEED_CHANGES;
    bool has_own_gait = m.regime == REGIME_OSCILLATING && m.period < FORCED_PERIOD * r->cycle;
    if (!is_uneven || has_own_gait || !(span >= 2 && isfinite(span)))
        return m;
    if (r->count < FEWEST_CYCLES * span) {
        set_regime(&m, REGIME_UNDETERMINED, TOO_FEW_CYCLES);
        return m;
    }
    return repeats_with_cycle(r, span) ? judge_without_cycle(r, span) : m;
}

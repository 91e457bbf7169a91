#include "study/tracks/measures.h"

#include "study/tracks/furth.h"

const char *const PATH_MEASURE_NAMES[PATH_MEASURES] = {
    "speed",       "straightness", "fmi",       "fmi_across",  "directedness", "displacement",
    "path_length", "duration",     "direction", "persistence", "diffusion"};

/* The intervals of P and D come from leaving out each of so many blocks of cells in turn. */
enum { BLOCKS = 20, MOST_BINS = 500 };

void group_measures_clear(group_measures *m) {
    g_free(m->cells);
    g_free(m->squares);
    g_free(m->windows);
    g_free(m->msd);
    g_free(m->autocorrelation);
    g_free(m->directedness);
}

/* A clock jitters, so each step counts as a whole number of frames. */
static double frames_in_step(const path_point *from, double interval) {
    return fmax(round((from[1].t - from->t) / interval), 1);
}

static double span_of(const path_group *group, const cell_path *path) {
    double frames = 0;
    for (guint k = 0; k + 1 < path->count; k++)
        frames += frames_in_step(points_of(group, path) + k, group->interval);
    return fmin(frames, G_MAXINT);
}

double pairs_within(const path_group *group, int lags) {
    double pairs = 0;
    for (guint k = 0; k < group->paths->len; k++)
        pairs += (double)path_at(group, k)->count * fmin(path_at(group, k)->count, lags) +
                 50 * fmin(span_of(group, path_at(group, k)), lags);
    return pairs;
}

static path_measures measure_path(const path_point *p, guint count, vec2 cue) {
    double length = 0, duration = p[count - 1].t - p->t;
    moments cosines = {0};
    for (guint k = 1; k < count; k++) {
        vec2 step = sub(p[k].x, p[k - 1].x);
        length += norm(step);
        moments_add(&cosines, dot(step, cue) / norm(step));
    }
    vec2 net = sub(p[count - 1].x, p->x);
    return (path_measures){{length / duration, norm(net) / length, dot(net, cue) / length,
                            cross(cue, net) / length, mean_of(&cosines), norm(net), length, duration,
                            norm(net) > 0 ? degrees(atan2(net.y, net.x)) : (double)NAN, NAN, NAN}};
}

/* Of one cell, by lag. */
typedef struct {
    double *squares, *windows, *cosines, *turns;
} lag_sums;

/* Only a step of one frame that goes somewhere has a direction. */
static void sum_over_lags(const path_point *p, guint count, double interval, int lags, lag_sums sums) {
    g_autofree gint64 *frames = g_new0(gint64, count);
    g_autofree vec2 *headings = g_new0(vec2, count);
    g_autofree double *is_headed = g_new0(double, count);
    for (guint k = 0; k + 1 < count; k++) {
        double step = frames_in_step(p + k, interval);
        frames[k + 1] = frames[k] + (gint64)fmin(step, lags + 1);
        is_headed[k] = step == 1 && norm(sub(p[k + 1].x, p[k].x)) > 0;
        headings[k] = is_headed[k] > 0 ? unit(sub(p[k + 1].x, p[k].x)) : (vec2){0, 0};
    }
    for (guint i = 0; i < count; i++)
        for (guint j = i; j < count && frames[j] - frames[i] <= lags; j++) {
            gint64 lag = frames[j] - frames[i];
            vec2 way = sub(p[j].x, p[i].x);
            sums.squares[lag] += dot(way, way);
            sums.windows[lag]++;
            sums.cosines[lag] += dot(headings[i], headings[j]);
            sums.turns[lag] += is_headed[i] * is_headed[j];
        }
}

static void add_directedness(const path_point *p, guint count, vec2 cue, group_measures *m) {
    double interval = m->group->interval;
    moments own = {0};
    for (guint k = 0; k + 1 < count; k++) {
        vec2 step = sub(p[k + 1].x, p[k].x);
        int bin = (int)fmin((p[k].t - m->first_time + interval / 2) / m->bin_width, m->bins - 1);
        if (frames_in_step(p + k, interval) == 1)
            moments_add(&own, dot(step, cue) / norm(step));
        if (k + 2 == count || p[k + 1].t - m->first_time + interval / 2 >= (bin + 1) * m->bin_width) {
            moments_add(&m->directedness[bin], mean_of(&own));
            own = (moments){0};
        }
    }
}

static void lay_out(const path_group *group, const track_options *options, group_measures *m) {
    guint count = group->paths->len;
    g_autofree double *spans = g_new(double, count);
    double first = INFINITY, last = -INFINITY;
    for (guint k = 0; k < count; k++) {
        const cell_path *path = path_at(group, k);
        spans[k] = span_of(group, path);
        first = fmin(first, points_of(group, path)->t);
        last = fmax(last, points_of(group, path)[path->count - 1].t);
    }
    qsort(spans, count, sizeof *spans, compare_doubles);
    *m = (group_measures){group, g_new(path_measures, count), .longest_span = (int)spans[count - 1],
                          .first_time = first};
    m->lags = MIN(m->longest_span, options->lags);
    double fitted =
        isnan(options->fit_to) ? fmax(spans[count / 2] / 2, 3) : options->fit_to / group->interval + 1e-6;
    m->fitted_lags = (int)fmin(fitted, m->lags);
    m->squares = g_new0(double, m->lags + 1);
    m->windows = g_new0(double, m->lags + 1);
    m->msd = g_new0(moments, m->lags + 1);
    m->autocorrelation = g_new0(moments, m->lags + 1);
    double frames = fmax(round((last - first) / group->interval), 1), stride = ceil(frames / MOST_BINS);
    m->bin_width = stride * group->interval;
    m->bins = (int)ceil(frames / stride);
    m->directedness = g_new0(moments, m->bins);
}

/* The jackknife's interval, on a scale of logarithms. */
static bounded bounded_by(double value, const moments *logarithms, int blocks) {
    double error = sqrt(logarithms->squares * (blocks - 1) / blocks);
    double factor =
        logarithms->count == blocks && blocks > 1 ? exp(student_limit(blocks - 1) * error) : (double)NAN;
    return (bounded){value, value / factor, value * factor};
}

/* `by_block` has for each block its squares, and then its windows. */
static void fit_group(const double *by_block, int blocks, group_measures *m) {
    size_t width = (size_t)m->fitted_lags + 1;
    g_autofree double *pooled = g_new0(double, width);
    moments persistences = {0}, diffusions = {0};
    for (int block = 0; block <= blocks; block++) { /* the last is empty, and so leaves out nothing */
        const double *squares = by_block + 2 * width * (size_t)block, *windows = squares + width;
        for (size_t lag = 0; lag < width; lag++)
            pooled[lag] = m->windows[lag] > windows[lag]
                              ? (m->squares[lag] - squares[lag]) / (m->windows[lag] - windows[lag])
                              : (double)NAN;
        furth_fit fit = fit_furth(pooled, m->fitted_lags, m->group->interval);
        if (block == blocks) {
            m->persistence = bounded_by(fit.persistence, &persistences, blocks);
            m->diffusion = bounded_by(fit.diffusion, &diffusions, blocks);
            m->doubt = fit.doubt;
        }
        moments_add(&persistences, log(fit.persistence));
        moments_add(&diffusions, log(fit.diffusion));
    }
}

/* Turns the cell's sums into its curves, in place. `block` is as in fit_group. */
static void add_curves(lag_sums sums, int lags, double *block, group_measures *m) {
    for (int lag = 0; lag <= lags; lag++) {
        m->squares[lag] += sums.squares[lag];
        m->windows[lag] += sums.windows[lag];
        if (lag <= m->fitted_lags) {
            block[lag] += sums.squares[lag];
            block[m->fitted_lags + 1 + lag] += sums.windows[lag];
        }
        sums.squares[lag] /= sums.windows[lag];
        sums.cosines[lag] /= sums.turns[lag];
        moments_add(&m->msd[lag], sums.squares[lag]);
        moments_add(&m->autocorrelation[lag], sums.cosines[lag]);
    }
}

void measure_group(const path_group *group, const track_options *options, curve_taker *take, void *context,
                   group_measures *m) {
    lay_out(group, options, m);
    vec2 cue = direction(radians(options->direction));
    guint blocks = MIN(group->paths->len, BLOCKS);
    size_t block_size = 2 * ((size_t)m->fitted_lags + 1);
    g_autofree double *by_block = g_new0(double, block_size *(blocks + 1));
    for (guint k = 0; k < group->paths->len; k++) {
        const cell_path *path = path_at(group, k);
        const path_point *p = points_of(group, path);
        int span = (int)span_of(group, path), lags = MIN(span, m->lags);
        size_t width = (size_t)lags + 1;
        g_autofree double *room = g_new0(double, 4 * width);
        lag_sums sums = {room, room + width, room + 2 * width, room + 3 * width};
        m->cells[k] = measure_path(p, path->count, cue);
        m->gaps += span > (int)path->count - 1;
        add_directedness(p, path->count, cue, m);
        sum_over_lags(p, path->count, group->interval, lags, sums);
        add_curves(sums, lags, by_block + block_size * (k % BLOCKS), m);
        furth_fit own = fit_furth(sums.squares, MIN(span / 2, m->fitted_lags), group->interval);
        m->cells[k].of[PATH_PERSISTENCE] = own.persistence;
        m->cells[k].of[PATH_DIFFUSION] = own.diffusion;
        if (take)
            take(context, group, k, lags, sums.squares, sums.cosines);
    }
    fit_group(by_block, (int)blocks, m);
}

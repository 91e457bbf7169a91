#include "core/edge/markers/spacing.h"

#include "core/base/simd.h"
#include "core/edge/markers/tuning.h"

double spacing_for(const marker_resolution *resolution, double curvature, double tension) {
    double by_bend = curvature / resolution->turning, by_length = 1 / resolution->longest;
    double shortest = MIN(tension / FASTEST_TIP, WIDEST_TIP) * resolution->turning;
    return MAX(1 / sqrt(by_length * by_length + by_bend * by_bend), shortest);
}

void limit_growth(const marker_resolution *resolution, const double *gaps, int count, double *spacings) {
    g_assert(count > 0);
    int least = 0;
    for (int k = 1; k < count; k++)
        least = spacings[k] < spacings[least] ? k : least;
    for (int done = 1, k = least; done < count; done++) {
        int next = k + 1 < count ? k + 1 : 0;
        spacings[next] = MIN(spacings[next], spacings[k] + resolution->growth * gaps[k]);
        k = next;
    }
    for (int done = 1, k = least; done < count; done++) {
        int before = k > 0 ? k - 1 : count - 1;
        spacings[before] = MIN(spacings[before], spacings[k] + resolution->growth * gaps[before]);
        k = before;
    }
}

void smooth_ring(double *values, int count, double rise, int passes) {
    for (int pass = 0; pass < passes; pass++) {
        double before = values[count - 1] - rise, after_last = values[0] + rise;
        for (int k = 0; k < count; k++) {
            double here = values[k];
            values[k] = (before + (k + 1 < count ? values[k + 1] : after_last)) / 4 + here / 2;
            before = here;
        }
    }
}

typedef struct {
    vec2f position, normal;
} facing_point;

/* The squared distance from each of a block of points to the nearest one that faces the other way. */
KERNEL static void facing_block(const facing_point *all, int count, int first,
                                float squares[restrict LANES]) {
    float x[LANES], y[LANES], nx[LANES], ny[LANES], best[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        facing_point own = all[MIN(first + lane, count - 1)];
        x[lane] = own.position.x;
        y[lane] = own.position.y;
        nx[lane] = own.normal.x;
        ny[lane] = own.normal.y;
        best[lane] = 1e9f;
    }
    for (const facing_point *other = all; other < all + count; other++) {
        EACH_LANE {
            float square = squaref(other->position.x - x[lane]) + squaref(other->position.y - y[lane]);
            float aligned = other->normal.x * nx[lane] + other->normal.y * ny[lane];
            best[lane] = minf(best[lane], square + maxf(aligned + 0.5f, 0));
        }
    }
    memcpy(squares, best, sizeof best);
}

void limit_by_necks(const outline *markers, const marker_resolution *resolution, double *spacings) {
    g_autofree facing_point *all = g_new(facing_point, markers->count);
    for (int k = 0; k < markers->count; k++)
        all[k] = (facing_point){narrow(sub(markers->points[k], markers->points[0])),
                                narrow(scale(1 / norm(markers->normals[k]), markers->normals[k]))};
    for (int first = 0; first < markers->count; first += LANES) {
        float squares[LANES];
        facing_block(all, markers->count, first, squares);
        for (int k = first; k < MIN(first + LANES, markers->count); k++) {
            double wanted =
                2 * resolution->longest * sqrt((double)squares[k - first] + NARROWEST_NECK * NARROWEST_NECK);
            spacings[k] = MIN(spacings[k], wanted);
        }
    }
}

/* The α at which the running sum of `weights`, linear between markers, reaches `sum`. */
static double invert_sum(const double *weights, const double *sums, int count, double sum, int *k) {
    while (*k + 1 < count && sums[*k + 1] <= sum)
        ++*k;
    double left = sum - sums[*k], slope = weights[*k + 1 < count ? *k + 1 : 0] - weights[*k];
    return *k + 2 * left / (weights[*k] + sqrt(MAX(weights[*k] * weights[*k] + 2 * slope * left, 0)));
}

/* weights[k] is how many markers the stretch of marker k should hold. */
static void respace_contour(const vec2 *points, const double *weights, int count, outline *to) {
    g_autofree double *sums = g_new0(double, count + 1);
    double lightest = INFINITY, heaviest = 0, mean_sum = 0;
    for (int k = 0; k < count; k++) {
        sums[k + 1] = sums[k] + (weights[k] + weights[k + 1 < count ? k + 1 : 0]) / 2;
        mean_sum += sums[k];
        lightest = MIN(lightest, weights[k]);
        heaviest = MAX(heaviest, weights[k]);
    }
    double total = sums[count], wanted = fmax(total, FEWEST_CURVE_POINTS);
    int new_count = fabs(wanted / count - 1) > COUNT_SLACK ? (int)lround(fmin(wanted, 4.0 * count)) : count;
    double stride = total / new_count;

    if (new_count == count && heaviest < stride * (1 + SPACING_SLACK) &&
        lightest > stride * (1 - SPACING_SLACK)) {
        outline_append(to, points, count);
        return;
    }
    /* With the same count, the markers slide as little as they can. */
    double offset = new_count == count ? remainder(mean_sum / count - stride * (count - 1) / 2, stride) : 0;
    g_autofree double *alphas = g_new(double, new_count);
    g_autofree vec2 *placed_points = g_new(vec2, new_count);
    for (int placed = 0, k = 0; placed < new_count; placed++) {
        double sum = offset + stride * (placed + (offset < 0));
        alphas[placed] = invert_sum(weights, sums, count, sum, &k);
    }
    curve_points(points, count, alphas, new_count, placed_points);
    outline_append(to, placed_points, new_count);
}

/* Replaces the curvatures by the spacings that they call for, and finds the gaps. */
KERNEL static void find_spacings(const outline *markers, marker_resolution resolution, double tension,
                                 double *restrict spacings, double *restrict gaps) {
    for (int k = 0, count = markers->count; k < count; k++)
        spacings[k] = spacing_for(&resolution, spacings[k], tension);
    for (int k = 0, count = markers->count; k + 1 < count; k++)
        gaps[k] = norm(sub(markers->points[k + 1], markers->points[k]));
    for (int first = 0, end = 0; first < markers->count; first = end) {
        end = contour_end(markers, first);
        gaps[end - 1] = norm(sub(markers->points[first], markers->points[end - 1]));
    }
}

void respace(outline *markers, const marker_resolution *resolution, double tension, const double *limits) {
    int count = markers->count;
    if (count == 0)
        return;
    g_autofree double *spacings = g_new0(double, count), *gaps = g_new0(double, count);
    curve_curvatures(markers, spacings);
    find_spacings(markers, *resolution, tension, spacings, gaps);
    for (int k = 0; k < count && limits; k++)
        spacings[k] = MIN(spacings[k], limits[k]);
    limit_by_necks(markers, resolution, spacings);
    g_auto(outline) respaced = {0};
    for (int first = 0, end = 0; first < count; first = end) {
        end = contour_end(markers, first);
        limit_growth(resolution, gaps + first, end - first, spacings + first);
        /* Smoothing the density, and not the spacing, keeps the markers at a horn's tip. */
        double *weights = spacings;
        for (int k = first; k < end; k++)
            weights[k] = 1 / spacings[k];
        smooth_ring(weights + first, end - first, 0, resolution->smoothing);
        for (int k = first; k < end; k++)
            weights[k] *= norm(markers->normals[k]);
        respace_contour(markers->points + first, weights + first, end - first, &respaced);
        outline_close(&respaced);
    }
    curve_update(&respaced);
    outline_swap(markers, &respaced);
}

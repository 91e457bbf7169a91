#include "core/geometry/curve.h"

#include "core/base/simd.h"

/* The points around index `k` of a contour, with `k` at 0. Near the contour's ends they are put in `room`. */
static inline const vec2 *points_around(const vec2 *points, int count, int k, vec2 room[STENCIL]) {
    if (k >= STENCIL_REACH && k + STENCIL_REACH < count)
        return points + k;
    for (int m = 0; m < STENCIL; m++)
        room[m] = points[(k + m - STENCIL_REACH + count) % count];
    return room + STENCIL_REACH;
}

static inline vec2 normal_at(const vec2 *p) {
    const double *weights = FIRST_DIFFERENCE + STENCIL_REACH;
    vec2 tangent = {0, 0};
    for (int m = 1; m <= STENCIL_REACH; m++)
        tangent = add(tangent, scale(weights[m], sub(p[m], p[-m])));
    return right_of(tangent);
}

static inline vec2 even_difference_at(const vec2 *p, const double weights[STENCIL]) {
    vec2 sum = {0, 0};
    for (int m = 1; m <= STENCIL_REACH; m++)
        sum = add(sum, scale(weights[STENCIL_REACH + m], add(sub(p[m], p[0]), sub(p[-m], p[0]))));
    return sum;
}

enum { HALF_SEAM = 2 * STENCIL_REACH };

/* The last points of a contour and then its first, which gives a whole stencil to those whose
 * own would wrap around. */
static void copy_seam(const vec2 *points, int count, vec2 seam[2 * HALF_SEAM]) {
    g_assert(count >= STENCIL);
    memcpy(seam, points + count - HALF_SEAM, sizeof(vec2[HALF_SEAM]));
    memcpy(seam + HALF_SEAM, points, sizeof(vec2[HALF_SEAM]));
}

KERNEL static void find_normals(const vec2 *points, int count, vec2 *restrict normals) {
    vec2 seam[2 * HALF_SEAM];
    copy_seam(points, count, seam);
    for (int k = STENCIL_REACH; k < count - STENCIL_REACH; k++)
        normals[k] = normal_at(points + k);
    for (int k = -STENCIL_REACH; k < STENCIL_REACH; k++)
        normals[k < 0 ? count + k : k] = normal_at(seam + HALF_SEAM + k);
}

void curve_update(outline *shape) {
    if (!shape->smooth)
        shape->normals = g_renew(vec2, shape->normals, shape->capacity);
    shape->smooth = true;
    for (int first = 0, end = 0; first < shape->count; first = end) {
        end = contour_end(shape, first);
        find_normals(shape->points + first, end - first, shape->normals + first);
    }
}

KERNEL static void find_differences(const vec2 *points, int count, const double *restrict weights,
                                    vec2 *restrict result) {
    vec2 seam[2 * HALF_SEAM];
    copy_seam(points, count, seam);
    for (int k = STENCIL_REACH; k < count - STENCIL_REACH; k++)
        result[k] = even_difference_at(points + k, weights);
    for (int k = -STENCIL_REACH; k < STENCIL_REACH; k++)
        result[k < 0 ? count + k : k] = even_difference_at(seam + HALF_SEAM + k, weights);
}

void curve_even_difference(const outline *shape, const double weights[STENCIL], vec2 *result) {
    for (int first = 0, end = 0; first < shape->count; first = end) {
        end = contour_end(shape, first);
        find_differences(shape->points + first, end - first, weights, result + first);
    }
}

KERNEL static void find_curvatures(const vec2 *normals, const vec2 *second, int count,
                                   double *restrict curvatures) {
    for (int k = 0; k < count; k++) {
        double square = dot(normals[k], normals[k]);
        curvatures[k] = -dot(normals[k], second[k]) / (square * sqrt(square));
    }
}

void curve_curvatures(const outline *shape, double *curvatures) {
    g_assert(shape->smooth);
    g_autofree vec2 *second = g_new(vec2, shape->count);
    curve_even_difference(shape, SECOND_DIFFERENCE, second);
    find_curvatures(shape->normals, second, shape->count, curvatures);
}

/* Lagrange's polynomial through p[-2] to p[3], at `u` from 0 to 1. */
static inline vec2 interpolate(const vec2 *p, double u) {
    double outer = (u + 2) * (u - 3), middle = (u + 1) * (u - 2), inner = u * (u - 1);
    const double weights[] = {
        -(u - 3) * middle * inner * (1.0 / 120), (u - 2) * outer * inner * (1.0 / 24),
        -(u - 1) * outer * middle * (1.0 / 12),  u * outer * middle * (1.0 / 12),
        -(u + 1) * outer * inner * (1.0 / 24),   (u + 2) * middle * inner * (1.0 / 120)};
    vec2 offset = {0, 0};
    for (int m = 0; m < 6; m++)
        offset = add(offset, scale(weights[m], sub(p[m - 2], p[0])));
    return add(p[0], offset);
}

static inline vec2 point_at(const vec2 *points, int count, double alpha) {
    int whole = (int)alpha - (alpha < (int)alpha), k = whole >= 0 && whole < count ? whole : whole % count;
    vec2 room[STENCIL];
    return interpolate(points_around(points, count, k < 0 ? k + count : k, room), alpha - whole);
}

vec2 curve_point(const vec2 *points, int count, double alpha) {
    return point_at(points, count, alpha);
}

void curve_points(const vec2 *points, int count, const double *alphas, int wanted, vec2 *found) {
    for (int k = 0; k < wanted; k++)
        found[k] = point_at(points, count, alphas[k]);
}

void curve_refine(const outline *shape, double longest, double turning, outline *polygon) {
    enum { MOST_PARTS = 64 };
    g_assert(shape->smooth || shape->count == 0);
    outline_reset(polygon);
    for (int first = 0, end = 0; first < shape->count; first = end) {
        end = contour_end(shape, first);
        for (int k = first; k < end; k++) {
            vec2 room[STENCIL], between[MOST_PARTS];
            const vec2 *p = points_around(shape->points + first, end - first, k - first, room);
            double turn = norm(sub(unit(shape->normals[shape->next[k]]), unit(shape->normals[k])));
            int parts = (int)fmin(1 + fmax(norm(sub(p[1], p[0])) / longest, turn / turning), MOST_PARTS);
            for (int part = 0; part < parts; part++)
                between[part] = interpolate(p, (double)part / parts);
            outline_append(polygon, between, parts);
        }
        outline_close(polygon);
    }
}

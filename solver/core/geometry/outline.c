#include "core/geometry/outline.h"

#include "core/base/simd.h"

void outline_clear(outline *shape) {
    g_free(shape->points);
    g_free(shape->next);
    g_free(shape->normals);
    *shape = (outline){0};
}

void outline_reset(outline *shape) {
    shape->count = shape->open = 0;
    shape->smooth = false;
}

void outline_copy(const outline *from, outline *to) {
    outline_reset(to);
    if (from->count == 0)
        return;
    outline_append(to, from->points, from->count);
    memcpy(to->next, from->next, (size_t)from->count * sizeof *to->next);
    to->open = from->open;
    to->smooth = from->smooth;
    if (from->smooth) {
        to->normals = g_renew(vec2, to->normals, to->capacity);
        memcpy(to->normals, from->normals, (size_t)from->count * sizeof *to->normals);
    }
}

void outline_swap(outline *a, outline *b) {
    outline kept = *a;
    *a = *b;
    *b = kept;
}

void outline_append(outline *shape, const vec2 *points, int count) {
    g_assert(!shape->smooth && count >= 0);
    if (shape->count + count > shape->capacity) {
        shape->capacity = MAX(256, shape->count > 0 ? 2 * (shape->count + count) : count + count / 8);
        shape->points = g_renew(vec2, shape->points, shape->capacity);
        shape->next = g_renew(int, shape->next, shape->capacity);
    }
    for (int k = 0, at = shape->count; k < count; k++, at++) {
        shape->points[at] = points[k];
        shape->next[at] = at + 1;
    }
    shape->count += count;
}

void outline_add(outline *shape, vec2 point) {
    outline_append(shape, &point, 1);
}

void outline_close(outline *shape) {
    if (shape->count > shape->open)
        shape->next[shape->count - 1] = shape->open;
    shape->open = shape->count;
}

int contour_end(const outline *shape, int first) {
    if (shape->next[shape->count - 1] == first)
        return shape->count;
    int last = first;
    while (shape->next[last] > last)
        last++;
    return last + 1;
}

double contour_area(const outline *shape, int first) {
    const vec2 *p = shape->points;
    double twice = 0;
    for (int i = first, end = contour_end(shape, first); i < end; i++)
        twice += shape->smooth ? dot(sub(p[i], p[first]), shape->normals[i])
                               : cross(sub(p[i], p[first]), sub(p[shape->next[i]], p[first]));
    return twice / 2;
}

void contour_reverse(outline *shape, int first) {
    for (int i = first, j = contour_end(shape, first) - 1; i < j; i++, j--) {
        vec2 kept = shape->points[i];
        shape->points[i] = shape->points[j];
        shape->points[j] = kept;
    }
}

void outline_subdivide(const outline *shape, double longest, outline *finer) {
    outline_reset(finer);
    for (int i = 0; i < shape->count; i++) {
        vec2 a = shape->points[i], b = shape->points[shape->next[i]];
        int parts = (int)ceil(norm(sub(b, a)) / longest);
        for (int k = 0; k < parts; k++)
            outline_add(finer, lerp(a, b, (double)k / parts));
        if (shape->next[i] <= i)
            outline_close(finer);
    }
}

/* The block of a list from `first` on. The last one is put in `room`, and filled up with `filler`. */
static inline const vec2 *whole_block(const vec2 *list, int first, int count, vec2 filler,
                                      vec2 room[WIDE_LANES]) {
    if (first + WIDE_LANES <= count)
        return list + first;
    for (int lane = 0; lane < WIDE_LANES; lane++)
        room[lane] = first + lane < count ? list[first + lane] : filler;
    return room;
}

/* By the divergence theorem, the integral of a form of degree k in r is ∮ form (r·n) ds / (k + 2). */
KERNEL static outline_measures measure_curves(const outline *shape) {
    vec2 origin = shape->points[0];
    double sums[4][WIDE_LANES] = {0}, low[2][WIDE_LANES], high[2][WIDE_LANES];
    EACH_WIDE_LANE {
        low[0][lane] = high[0][lane] = origin.x;
        low[1][lane] = high[1][lane] = origin.y;
    }
    for (int first = 0; first < shape->count; first += WIDE_LANES) {
        vec2 last_points[WIDE_LANES], last_normals[WIDE_LANES];
        const vec2 *points = whole_block(shape->points, first, shape->count, origin, last_points),
                   *normals = whole_block(shape->normals, first, shape->count, (vec2){0, 0}, last_normals);
        EACH_WIDE_LANE {
            vec2 x = points[lane], r = sub(x, origin);
            double flux = dot(r, normals[lane]);
            sums[0][lane] += flux;
            sums[1][lane] += norm(normals[lane]);
            sums[2][lane] += flux * r.x;
            sums[3][lane] += flux * r.y;
            low[0][lane] = MIN(low[0][lane], x.x);
            low[1][lane] = MIN(low[1][lane], x.y);
            high[0][lane] = MAX(high[0][lane], x.x);
            high[1][lane] = MAX(high[1][lane], x.y);
        }
    }
    outline_measures m = {wide_sum(sums[0]) / 2, wide_sum(sums[1]), origin, empty_box()};
    for (int lane = 0; lane < WIDE_LANES; lane++)
        m.bounds = box_union(m.bounds, (box2){{low[0][lane], low[1][lane]}, {high[0][lane], high[1][lane]}});
    if (m.area != 0)
        m.centroid = add(origin, scale(1 / (3 * m.area), (vec2){wide_sum(sums[2]), wide_sum(sums[3])}));
    return m;
}

outline_measures outline_measure(const outline *shape) {
    outline_measures m = {.bounds = empty_box()};
    if (shape->count == 0)
        return m;
    if (shape->smooth)
        return measure_curves(shape);
    vec2 origin = shape->points[0], moment = {0, 0}; /* a near origin keeps the digits of a far cell */
    for (int i = 0; i < shape->count; i++) {
        vec2 a = sub(shape->points[i], origin), b = sub(shape->points[shape->next[i]], origin);
        m.area += cross(a, b) / 2;
        m.perimeter += norm(sub(b, a));
        m.bounds = box_with(m.bounds, shape->points[i]);
        moment = add(moment, scale(cross(a, b), add(a, b)));
    }
    m.centroid = m.area != 0 ? add(origin, scale(1 / (6 * m.area), moment)) : origin;
    return m;
}

sym2 outline_second_moment(const outline *shape, vec2 about) {
    sym2 sum = {0};
    for (int i = 0; i < shape->count; i++) {
        vec2 a = sub(shape->points[i], about), b = sub(shape->points[shape->next[i]], about);
        if (shape->smooth)
            sum = sym_add(sum, sym_scale(dot(a, shape->normals[i]) / 4, outer(a, a)));
        else
            sum = sym_add(
                sum, sym_scale(cross(a, b) / 12, sym_add(sym_add(outer(a, a), outer(b, b)), outer(a, b))));
    }
    return sum;
}

/* The integrand grows linearly along each ray from `about`, so its integral is one over the edge. */
KERNEL static double linear_norm_of_curves(const outline *shape, sym2 tensor, vec2 about) {
    double sums[WIDE_LANES] = {0};
    for (int first = 0; first < shape->count; first += WIDE_LANES) {
        vec2 last_points[WIDE_LANES], last_normals[WIDE_LANES];
        const vec2 *points = whole_block(shape->points, first, shape->count, about, last_points),
                   *normals = whole_block(shape->normals, first, shape->count, (vec2){0, 0}, last_normals);
        EACH_WIDE_LANE {
            vec2 r = sub(points[lane], about);
            sums[lane] += norm(apply(tensor, r)) * dot(r, normals[lane]);
        }
    }
    return wide_sum(sums) / 3;
}

double outline_linear_norm(const outline *shape, sym2 tensor, vec2 about) {
    if (shape->smooth)
        return linear_norm_of_curves(shape, tensor, about);
    double sum = 0;
    for (int i = 0; i < shape->count; i++) {
        vec2 a = sub(shape->points[i], about), b = sub(shape->points[shape->next[i]], about);
        sum += norm(apply(tensor, lerp(a, b, 0.5))) * cross(a, b) / 3;
    }
    return sum;
}

bool contour_contains(const outline *shape, int first, vec2 point) {
    bool inside = false;
    for (int i = first, end = contour_end(shape, first); i < end; i++) {
        vec2 a = shape->points[i], b = shape->points[shape->next[i]];
        if ((a.y > point.y) != (b.y > point.y) && point.x < lerp(a, b, (point.y - a.y) / (b.y - a.y)).x)
            inside = !inside;
    }
    return inside;
}

bool outline_contains(const outline *shape, vec2 point) {
    bool inside = false;
    for (int first = 0; first < shape->count; first = contour_end(shape, first))
        inside ^= contour_contains(shape, first, point);
    return inside;
}

void outline_orient(outline *shape) {
    for (int first = 0, end = 0; first < shape->count; first = end) {
        end = contour_end(shape, first);
        vec2 probe = lerp(shape->points[first], shape->points[shape->next[first]], 0.5);
        bool hole = outline_contains(shape, probe) != contour_contains(shape, first, probe);
        if ((contour_area(shape, first) < 0) != hole)
            contour_reverse(shape, first);
    }
}

void contour_copy(const outline *from, int first, outline *to) {
    for (int k = first, end = contour_end(from, first); k < end; k++)
        outline_add(to, from->points[k]);
    outline_close(to);
}

void outline_join(const outline *from, outline *to) {
    for (int first = 0; first < from->count; first = contour_end(from, first))
        contour_copy(from, first, to);
}

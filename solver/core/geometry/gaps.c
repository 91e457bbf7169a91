#include "core/geometry/gaps.h"

#include "core/geometry/curve.h"

enum { RUN = 8 }; /* sides under one bounding box */
/* A smooth edge strays from its chords by less than this. */
static const double BULGE = 0.04;

typedef struct {
    box2 bounds;
    int first, end;
} run;

void gaps_reset(gap *gaps, int count, double reach) {
    for (int k = 0; k < count; k++)
        gaps[k] = (gap){.distance = reach, .body = NO_BODY};
}

int least_gap(const gap *gaps, int count) {
    g_assert(count > 0);
    int least = 0;
    for (int k = 1; k < count; k++)
        least = gaps[k].distance < gaps[least].distance ? k : least;
    return least;
}

static double square_to_box(box2 b, vec2 x) {
    vec2 d = {MAX(MAX(b.low.x - x.x, x.x - b.high.x), 0), MAX(MAX(b.low.y - x.y, x.y - b.high.y), 0)};
    return dot(d, d);
}

static double square_to_side(const outline *body, int side, vec2 x) {
    vec2 a = body->points[side], b = body->points[body->next[side]];
    vec2 d = sub(x, lerp(a, b, nearest_share(a, b, x)));
    return dot(d, d);
}

/* The first side that is nearest to `x`, or -1 if none is within the root of `square`. A `guess` that is not
 * -1 only shortens the search. */
static int nearest_side(const outline *body, const run *runs, int run_count, vec2 x, double square,
                        int guess) {
    int nearest = -1;
    if (guess >= 0)
        square = MIN(square, 1.000001 * square_to_side(body, guess, x) + 1e-300);
    for (const run *r = runs; r < runs + run_count; r++) {
        if (square_to_box(r->bounds, x) >= square)
            continue;
        for (int k = r->first; k < r->end; k++) {
            double own = square_to_side(body, k, x);
            if (own < square) {
                square = own;
                nearest = k;
            }
        }
    }
    return nearest;
}

/* From the nearest point of a body, and any vector that points out of the body there. */
static gap gap_from(vec2 x, vec2 nearest, vec2 outward) {
    vec2 d = sub(x, nearest);
    double sign = dot(d, outward) < 0 ? -1 : 1;
    return (gap){.distance = sign * norm(d), .away = scale(sign, unit(d))};
}

static vec2 side_normal(const outline *body, int side) {
    return unit(right_of(sub(body->points[body->next[side]], body->points[side])));
}

static gap gap_to_polygon(const outline *body, int side, vec2 x) {
    vec2 a = body->points[side], b = body->points[body->next[side]], outward = side_normal(body, side);
    double share = nearest_share(a, b, x);
    if (share == 0)
        outward = add(outward, side_normal(body, curve_previous(body, side)));
    else if (share == 1)
        outward = add(outward, side_normal(body, body->next[side]));
    return gap_from(x, lerp(a, b, share), outward);
}

/* By Newton's method, on the cubic that has the curve's tangents at the two ends of the side. */
static gap gap_to_curve(const outline *body, int side, vec2 x) {
    vec2 a = body->points[side], chord = sub(body->points[body->next[side]], a);
    vec2 first = scale(-1, right_of(body->normals[side])),
         last = scale(-1, right_of(body->normals[body->next[side]]));
    vec2 third = sub(add(first, last), scale(2, chord)), second = sub(sub(chord, first), third);
    double s = nearest_share(a, add(a, chord), x);
    vec2 point = a, slope = first;
    for (int round = 0; round < 4; round++) {
        point = add(a, scale(s, add(first, scale(s, add(second, scale(s, third))))));
        slope = add(first, scale(s, add(scale(2, second), scale(3 * s, third))));
        vec2 bend = add(scale(2, second), scale(6 * s, third)), d = sub(point, x);
        s -= dot(d, slope) / MAX(dot(slope, slope) + dot(d, bend), 0.3 * dot(slope, slope));
        s = CLAMP(s, -0.5, 1.5);
    }
    return gap_from(x, point, right_of(slope));
}

/* In the step that ends in a cut, the far side of a neck has passed the near one, and shows its back. */
static bool is_past_a_neck(const outline *body, int side, vec2 x) {
    return body->smooth && gap_to_polygon(body, side, x).distance < 0 && !outline_contains(body, x);
}

void gaps_lower(gap *gaps, const outline *edge, box2 around, const outline *body, int label) {
    g_autofree run *runs = g_new(run, body->count / RUN + 1);
    int run_count = 0;
    box2 all = empty_box();
    double slack = body->smooth ? BULGE : 0;
    for (int first = 0; first < body->count; first += RUN) {
        run r = {empty_box(), first, MIN(first + RUN, body->count)};
        for (int k = first; k < r.end; k++)
            r.bounds = box_with(box_with(r.bounds, body->points[k]), body->points[body->next[k]]);
        if (boxes_near(r.bounds, around, slack)) {
            runs[run_count++] = r;
            all = box_union(all, r.bounds);
        }
    }
    for (int k = 0, side = -1; k < edge->count && run_count > 0; k++) {
        vec2 x = edge->points[k];
        double reach = MAX(gaps[k].distance, 0) + slack;
        side = square_to_box(all, x) < reach * reach
                   ? nearest_side(body, runs, run_count, x, reach * reach, side)
                   : -1;
        if (side < 0)
            continue;
        gap found = body->smooth ? gap_to_curve(body, side, x) : gap_to_polygon(body, side, x);
        if (found.distance < 0 && is_past_a_neck(body, side, x))
            found = (gap){.distance = -found.distance, .away = scale(-1, found.away)};
        found.body = label;
        if (found.distance < gaps[k].distance)
            gaps[k] = found;
    }
}

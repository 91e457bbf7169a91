#include "core/edge/markers/thresholds.h"

#include "core/spec/stiffness.h"

/* In markers. */
enum { SPREAD = 2 };

enum { HALVINGS = 18 };

/* A smaller jump in V changes no step. */
static const double SMALLEST_JUMP = 1e-4;

/* With each halving, the second difference of a smooth law falls fourfold, and that across a jump not at all.
 */
static const double SMOOTH_FALL = 3.5;

/* The law at the ends and in the middle of a part of the way from one marker to the next. */
typedef struct {
    double from, to;
    double values[3];
} stretch;

static double law_between(const edge_law *law, const edge_point *a, const edge_point *b, double share) {
    edge_point at = {lerp(a->x, b->x, share), unit(lerp(a->n, b->n, share)),
                     sym_add(sym_scale(1 - share, a->stress), sym_scale(share, b->stress)), 0};
    return own_protrusion(law, &at);
}

static double bend_of(const stretch *s) {
    return fabs(s->values[0] - 2 * s->values[1] + s->values[2]);
}

/* Narrows `s` to a jump. Returns false if it holds none. */
static bool find_jump(const edge_law *law, const edge_point *a, const edge_point *b, stretch *s) {
    for (int halving = 0; halving < HALVINGS; halving++) {
        double bend = bend_of(s), middle = (s->from + s->to) / 2;
        if (!(bend > SMALLEST_JUMP))
            return false;
        stretch first = {s->from,
                         middle,
                         {s->values[0], law_between(law, a, b, (s->from + middle) / 2), s->values[1]}},
                second = {middle,
                          s->to,
                          {s->values[1], law_between(law, a, b, (middle + s->to) / 2), s->values[2]}};
        *s = bend_of(&first) > bend_of(&second) ? first : second;
        if (SMOOTH_FALL * bend_of(s) < bend)
            return false;
    }
    return bend_of(s) > SMALLEST_JUMP;
}

void spread_thresholds(const edge_law *law, const outline *edge, const edge_point *points, double *speeds) {
    g_autofree double *values = g_new0(double, edge->count);
    for (int i = 0; i < edge->count; i++)
        values[i] = own_protrusion(law, &points[i]);
    for (int first = 0, end = 0; first < edge->count; first = end) {
        end = contour_end(edge, first);
        for (int i = first; i < end; i++) {
            const edge_point *a = &points[i], *b = &points[edge->next[i]];
            stretch s = {0, 1, {values[i], law_between(law, a, b, 0.5), values[edge->next[i]]}};
            if (!find_jump(law, a, b, &s))
                continue;
            for (int k = 1 - SPREAD; k <= SPREAD; k++) {
                int marker = first + (i - first + k + end - first) % (end - first);
                speeds[marker] += (s.values[2] - s.values[0]) * (blurred_step(k - s.from, SPREAD) - (k > 0));
            }
        }
    }
}

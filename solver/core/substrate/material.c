#include "core/substrate/material.h"

vec2 layer_span(const stiffness_spec *s, box2 rectangle) {
    if (!s->oblique)
        return (vec2){along(rectangle.low, s->axis), along(rectangle.high, s->axis)};
    double middle = dot(box_center(rectangle), s->normal);
    double half = dot(box_size(rectangle), (vec2){fabs(s->normal.x), fabs(s->normal.y)}) / 2;
    return (vec2){middle - half, middle + half};
}

moduli moduli_over(const substrate_spec *substrate, box2 rectangle) {
    const stiffness_spec *s = &substrate->stiffness;
    if (is_uniform(s) || s->pattern == INCLUSION)
        return isotropic_moduli(modulus_at(s, box_center(rectangle)), substrate->nu);
    double low = layer_span(s, rectangle).x - s->position, high = layer_span(s, rectangle).y - s->position;
    vec2 means = scale(1 / (high - low), sub(modulus_integrals(s, high), modulus_integrals(s, low)));
    /* The layers share the stress across them and the strain along them. */
    moduli series = isotropic_moduli(1 / means.y, substrate->nu),
           parallel = isotropic_moduli(means.x, substrate->nu);
    double lengthwise =
        parallel.xx - parallel.cross * parallel.cross / parallel.xx + series.cross * series.cross / series.xx;
    return (moduli){s->axis == 0 ? series.xx : lengthwise, s->axis == 0 ? lengthwise : series.xx,
                    series.cross, series.shear};
}

double distance_to_change(const stiffness_spec *s, box2 r) {
    if (is_uniform(s))
        return INFINITY;
    if (s->pattern == INCLUSION) {
        vec2 half = scale(0.5, box_size(r)), off = sub(s->center, box_center(r));
        double nearest = hypot(fmax(fabs(off.x) - half.x, 0), fmax(fabs(off.y) - half.y, 0));
        double farthest = hypot(fabs(off.x) + half.x, fabs(off.y) + half.y);
        return fmax(fmax(nearest - s->radius, s->radius - farthest), 0);
    }
    double low = layer_span(s, r).x - s->position, high = layer_span(s, r).y - s->position;
    if (s->pattern != STRIPES)
        return fmax(fmax(-high, low - (s->pattern == GRADIENT ? s->length : 0)), 0);
    double start = s->period * floor(low / s->period), inner = start + s->width;
    return fmax(low < inner ? fmin(low - start, inner - high) : fmin(low - inner, start + s->period - high),
                0);
}

void stiffness_breaks(const stiffness_spec *s, int axis, double low, double high, GArray *breaks) {
    if (axis == s->axis && !s->oblique)
        layer_breaks(s, low, high, breaks);
}

double distance_to_boundary(const substrate_spec *s, box2 rectangle) {
    double gap = distance_to_change(&s->stiffness, rectangle);
    return s->boxed ? fmin(gap, fmin(box_depth(s->box, rectangle.low), box_depth(s->box, rectangle.high)))
                    : gap;
}

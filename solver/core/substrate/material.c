#include "core/substrate/material.h"

double modulus_at(const stiffness_spec *s, vec2 x) {
    double past = across_layers(s, x) - s->position, share = 0;
    if (s->pattern == STEP)
        share = past > 0;
    else if (s->pattern == GRADIENT)
        share = CLAMP(past / s->length, 0, 1);
    else if (s->pattern == STRIPES)
        share = past - s->period * floor(past / s->period) < s->width;
    else if (s->pattern == INCLUSION)
        share = norm(sub(x, s->center)) < s->radius;
    return 1 + (s->ratio - 1) * share;
}

/* The integrals of μ and of 1/μ from `position` to `past` beyond it. */
static vec2 integrals_to(const stiffness_spec *s, double past) {
    double within = fmax(past, 0);
    if (s->pattern == STRIPES) {
        double whole = floor(past / s->period);
        within = whole * s->width + fmin(past - whole * s->period, s->width);
    } else if (s->pattern == GRADIENT) {
        double rising = CLAMP(past, 0, s->length), slope = (s->ratio - 1) / s->length;
        within = fmax(past - s->length, 0);
        return (vec2){fmin(past, 0) + rising + slope * rising * rising / 2 + within * s->ratio,
                      fmin(past, 0) + log1p(slope * rising) / slope + within / s->ratio};
    }
    return (vec2){past + within * (s->ratio - 1), past + within * (1 / s->ratio - 1)};
}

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
    vec2 means = scale(1 / (high - low), sub(integrals_to(s, high), integrals_to(s, low)));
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

static void add_break(GArray *breaks, double at, double low, double high) {
    if (at > low && at < high)
        g_array_append_val(breaks, at);
}

void layer_breaks(const stiffness_spec *s, double low, double high, GArray *breaks) {
    if (is_uniform(s) || s->pattern == INCLUSION)
        return;
    if (s->pattern != STRIPES) {
        add_break(breaks, s->position, low, high);
        if (s->pattern == GRADIENT)
            add_break(breaks, s->position + s->length, low, high);
        return;
    }
    for (long k = lround(floor((low - s->position) / s->period)); s->position + (double)k * s->period < high;
         k++) {
        add_break(breaks, s->position + (double)k * s->period, low, high);
        add_break(breaks, s->position + (double)k * s->period + s->width, low, high);
    }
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

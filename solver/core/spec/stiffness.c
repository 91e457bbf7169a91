#include "core/spec/stiffness.h"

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

vec2 modulus_integrals(const stiffness_spec *s, double past) {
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

double blurred_modulus(const stiffness_spec *s, vec2 x, double blur) {
    if (is_uniform(s) || s->pattern == GRADIENT)
        return modulus_at(s, x);
    double past =
        s->pattern == INCLUSION ? s->radius - norm(sub(x, s->center)) : across_layers(s, x) - s->position;
    if (s->pattern != STRIPES)
        return 1 + (s->ratio - 1) * blurred_step(past, blur);
    double share = 0;
    for (long k = lround(floor((past - blur) / s->period)); (double)k * s->period < past + blur; k++) {
        double into = past - (double)k * s->period;
        share += blurred_step(into, blur) - blurred_step(into - s->width, blur);
    }
    return 1 + (s->ratio - 1) * share;
}

/* A field whose divergence is μ - 1. */
static vec2 flux_of_excess(const stiffness_spec *s, vec2 x) {
    if (s->pattern == INCLUSION) {
        vec2 r = sub(x, s->center);
        return scale((s->ratio - 1) / 2 * fmin(s->radius * s->radius / dot(r, r), 1), r);
    }
    double past = across_layers(s, x) - s->position;
    return scale(modulus_integrals(s, past).x - past, s->normal);
}

/* By the divergence theorem. Taking off the flux at one point keeps the digits far from the pattern's origin.
 */
double mean_modulus(const stiffness_spec *s, const outline *edge) {
    if (is_uniform(s) || edge->count == 0)
        return 1;
    vec2 origin = edge->points[0], base = flux_of_excess(s, origin);
    double excess = 0, area = 0;
    for (int k = 0; k < edge->count; k++) {
        excess += dot(sub(flux_of_excess(s, edge->points[k]), base), outline_normal(edge, k));
        area += dot(sub(edge->points[k], origin), outline_normal(edge, k)) / 2;
    }
    return CLAMP(1 + excess / area, fmin(s->ratio, 1), fmax(s->ratio, 1));
}

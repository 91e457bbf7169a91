/* The pattern of the shear modulus μ(x). It is 1 where the pattern changes nothing; substrate.mu multiplies
 * it. */
#pragma once

#include "core/spec/problem.h"

static inline double along(vec2 v, int axis) {
    return axis == 0 ? v.x : v.y;
}

static inline bool is_uniform(const stiffness_spec *s) {
    return s->pattern == UNIFORM || s->ratio == 1;
}

/* The coordinate along which the stiffness changes. */
static inline double across_layers(const stiffness_spec *s, vec2 x) {
    return s->oblique ? dot(x, s->normal) : along(x, s->axis);
}

double modulus_at(const stiffness_spec *s, vec2 x);

/* The integrals of μ and of 1/μ across the layers, from `position` to `past` beyond it. */
vec2 modulus_integrals(const stiffness_spec *s, double past);

/* Appends the coordinates across the layers, from `low` to `high`, at which μ jumps or bends, in order. */
void layer_breaks(const stiffness_spec *s, double low, double high, GArray *breaks);

/* How much of a jump is felt at `distance` past it, if it is spread over `blur` to either side. */
static inline double blurred_step(double distance, double blur) {
    double z = CLAMP(distance / blur, -1, 1);
    return 0.5 + z * (3 - z * z) / 4;
}

/* With each jump spread over `blur` to either side, as markers feel it. */
double blurred_modulus(const stiffness_spec *s, vec2 x, double blur);

/* Over the region within an edge. */
double mean_modulus(const stiffness_spec *s, const outline *edge);

/* Hooke's law, and the moduli of a piece of the sheet. Poisson's ratio is the same everywhere. */
#pragma once

#include "core/spec/stiffness.h"

/* S = (xx ε_xx + cross ε_yy,  2 shear ε_xy,  cross ε_xx + yy ε_yy) */
typedef struct {
    double xx, yy, cross, shear;
} moduli;

static inline moduli isotropic_moduli(double mu, double nu) {
    double lambda = 2 * mu * nu / (1 - 2 * nu);
    return (moduli){lambda + 2 * mu, lambda + 2 * mu, lambda, mu};
}

static inline sym2 hooke(moduli c, sym2 strain) {
    return (sym2){c.xx * strain.xx + c.cross * strain.yy, 2 * c.shear * strain.xy,
                  c.cross * strain.xx + c.yy * strain.yy};
}

static inline double contract(sym2 a, sym2 b) {
    return a.xx * b.xx + 2 * a.xy * b.xy + a.yy * b.yy;
}

/* The moduli of a rectangle, as the stack of thin layers that it holds: exact for a mean strain, so a mesh
 * need not resolve far stripes. An inclusion is judged by the rectangle's centre. For oblique layers the
 * moduli are those from before the layers were turned. */
moduli moduli_over(const substrate_spec *substrate, box2 rectangle);

/* The distance from a rectangle to the nearest place at which the stiffness changes. */
double distance_to_change(const stiffness_spec *s, box2 rectangle);

/* The same, or to the nearest wall. It is negative past a wall. */
double distance_to_boundary(const substrate_spec *s, box2 rectangle);

/* The least and the greatest coordinate across the layers within a rectangle. */
vec2 layer_span(const stiffness_spec *s, box2 rectangle);

/* As layer_breaks, along an axis. There are none unless the layers lie across it. */
void stiffness_breaks(const stiffness_spec *s, int axis, double low, double high, GArray *breaks);

static inline bool has_inclusion(const substrate_spec *substrate) {
    return substrate->stiffness.pattern == INCLUSION && substrate->stiffness.ratio != 1;
}

static inline bool has_stripes(const substrate_spec *substrate) {
    return substrate->stiffness.pattern == STRIPES && substrate->stiffness.ratio != 1;
}

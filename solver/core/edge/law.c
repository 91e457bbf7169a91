/* The user's formula for the protrusion. */
#include "core/edge/law.h"

#include "core/spec/stiffness.h"

/* Of the differences: in radians, and as a share of the stress. Across a threshold they reach about as far as
 * thresholds.h spreads it. */
static const double FINE_DIFFERENCE = 1e-6, WIDE_DIFFERENCE = 0.2;

edge_law open_law(const cell_state *cell, model_spec model) {
    edge_law law = law_with(cell, model);
    law.laws = cell->laws;
    if (law.laws && law.laws->protrusion) {
        law.own = formula_borrow(law.laws->protrusion);
        set_cell_variables(cell, model, law.own);
    }
    return law;
}

void close_law(edge_law *law) {
    g_clear_pointer(&law->own, formula_return);
}

double own_protrusion(const edge_law *law, const edge_point *at) {
    const substrate_spec *s = &law->laws->substrate;
    double *point = law->own->values + point_variable(law->laws, 0);
    double mu = sheet_modulus(s) * blurred_modulus(&s->stiffness, at->x, law->laws->blur);
    law->own->values[OF_MU] = mu;
    point[AT_Z] = normal_stress_at(at);
    point[AT_Z_ALONG] = trace(at->stress) - point[AT_Z];
    point[AT_STRAIN] = (point[AT_Z] - s->nu * trace(at->stress)) / (2 * mu);
    point[AT_X] = at->x.x;
    point[AT_Y] = at->x.y;
    point[AT_RX] = at->x.x - law->centroid.x;
    point[AT_RY] = at->x.y - law->centroid.y;
    point[AT_NX] = at->n.x;
    point[AT_NY] = at->n.y;
    double value = formula_value(law->own);
    return fabs(value) <= LARGEST_LAW_VALUE ? value : (double)NAN;
}

static double difference_for(const edge_law *law) {
    return formula_can_jump(law->laws->protrusion) ? WIDE_DIFFERENCE : FINE_DIFFERENCE;
}

/* 0 where a point lies outside the formula's domain: a derivative need only be roughly right. */
static double quotient(const edge_law *law, const edge_point *ahead, const edge_point *behind, double step) {
    double slope = (own_protrusion(law, ahead) - own_protrusion(law, behind)) / (2 * step);
    return isnan(slope) ? 0 : slope;
}

double own_protrusion_by_angle(const edge_law *law, const edge_point *at) {
    double step = difference_for(law);
    vec2 turn = {sqrt(1 - step * step), step};
    edge_point left = *at, right = *at;
    left.n = rotate(at->n, turn);
    right.n = rotate(at->n, conjugate(turn));
    return quotient(law, &left, &right, step);
}

double own_protrusion_change(const edge_law *law, const edge_point *at, sym2 of_stress) {
    double step = difference_for(law) * (sym_norm(at->stress) + 1e-3) / (sym_norm(of_stress) + 1e-9);
    edge_point more = *at, less = *at;
    more.stress = sym_add(at->stress, sym_scale(step, of_stress));
    less.stress = sym_sub(at->stress, sym_scale(step, of_stress));
    return quotient(law, &more, &less, step);
}

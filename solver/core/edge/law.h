/* The normal speed of the edge, and its derivatives:
 *
 *     V = v_s·n + protrusion + Λ (1 - A/A(0)) - tension κ,    v_s = -γ M (x - c)
 *     protrusion = β z / (σ0 + |z|), unless the user gives a formula,    z = n·S n
 *
 * n is the outward normal and θ its angle, t is n turned counter-clockwise, and κ is 1/R on a disc. A new
 * term goes into speed_with, and its derivatives into the functions after it. Those need only be roughly
 * right: they make steps longer, and do not decide the path. contact.h has the term for touching another
 * body, and noise.h the noise. */
#pragma once

#include "core/spec/snapshot.h"

/* For one cell at one moment. */
typedef struct {
    model_spec model;
    double growth;         /* Λ (1 - A/A(0)) */
    double area_stiffness; /* -∂V/∂A */
    sym2 flow;             /* γ M */
    vec2 centroid;
    const own_laws *laws;
    formula_call *own; /* the user's protrusion, between open_law and close_law; else NULL */
} edge_law;

/* With other coefficients than the cell's own. */
static inline edge_law law_with(const cell_state *cell, model_spec model) {
    return (edge_law){.model = model,
                      .growth = model.Lambda * (1 - cell->measures.area / cell->reference_area),
                      .area_stiffness = model.Lambda / cell->reference_area,
                      .flow = sym_scale(model.gamma, polarization_tensor(cell)),
                      .centroid = cell->measures.centroid};
}

static inline edge_law law_of(const cell_state *cell) {
    return law_with(cell, cell->model);
}

/* As law_with, and with the user's formula if there is one. It is for one thread. */
edge_law open_law(const cell_state *cell, model_spec model);
void close_law(edge_law *law);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(edge_law, close_law)

/* What the law needs to know of a point of the edge. */
typedef struct {
    vec2 x, n;
    sym2 stress;
    double curvature;
} edge_point;

static inline vec2 actin_flow(const edge_law *law, vec2 x) {
    return apply(law->flow, sub(law->centroid, x));
}

static inline double normal_stress_at(const edge_point *at) {
    return dot(at->n, apply(at->stress, at->n));
}

/* The user's formula, which is NaN where it gives no number within reason; and its derivatives, by
 * differences. */
double own_protrusion(const edge_law *law, const edge_point *at);
double own_protrusion_by_angle(const edge_law *law, const edge_point *at);
double own_protrusion_change(const edge_law *law, const edge_point *at, sym2 of_stress);

static inline double papers_protrusion(const edge_law *law, const edge_point *at) {
    double z = normal_stress_at(at);
    return law->model.beta * z / (law->model.sigma0 + fabs(z));
}

static inline double protrusion(const edge_law *law, const edge_point *at) {
    return law->own ? own_protrusion(law, at) : papers_protrusion(law, at);
}

static inline double speed_with(const edge_law *law, const edge_point *at, double protruding) {
    return dot(actin_flow(law, at->x), at->n) + protruding + law->growth -
           law->model.edge_tension * at->curvature;
}

static inline double edge_speed(const edge_law *law, const edge_point *at) {
    return speed_with(law, at, protrusion(law, at));
}

/* ∂V/∂z of the paper's law */
static inline double speed_by_stress(const edge_law *law, const edge_point *at) {
    double saturation = law->model.sigma0 + fabs(normal_stress_at(at));
    return law->model.beta * law->model.sigma0 / (saturation * saturation);
}

/* -∂V/∂κ */
static inline double speed_diffusion(const edge_law *law) {
    return law->model.edge_tension;
}

static inline double papers_protrusion_by_angle(const edge_law *law, const edge_point *at) {
    return 2 * speed_by_stress(law, at) * cross(at->n, apply(at->stress, at->n));
}

static inline double flow_by_angle(const edge_law *law, const edge_point *at, vec2 U) {
    return cross(at->n, sub(actin_flow(law, at->x), U));
}

/* ∂(V - U·n)/∂θ: how fast a ripple runs along the edge, as seen by one who moves with the velocity U. */
static inline double speed_by_angle(const edge_law *law, const edge_point *at, vec2 U) {
    return flow_by_angle(law, at, U) +
           (law->own ? own_protrusion_by_angle(law, at) : papers_protrusion_by_angle(law, at));
}

/* The change of V with a small change of the polarization tensor M, and the change of S that comes with it.
 */
static inline double speed_change(const edge_law *law, const edge_point *at, sym2 of_tensor, sym2 of_stress) {
    return law->model.gamma * dot(at->n, apply(of_tensor, sub(law->centroid, at->x))) +
           (law->own ? own_protrusion_change(law, at, of_stress)
                     : speed_by_stress(law, at) * dot(at->n, apply(of_stress, at->n)));
}

/* The paper's terms again for the level sets, whose kernels work in single precision and must keep every bit.
 * They get no new terms. tests/unit/test_law.c holds this against the functions above. */
typedef struct {
    float beta, sigma0, growth;
} narrow_law;

static inline narrow_law law_narrowed(const edge_law *law) {
    return (narrow_law){(float)law->model.beta, (float)law->model.sigma0, (float)law->growth};
}

/* V n + (∂V/∂θ) t, without the tension: the velocity of the characteristics. */
static inline vec2f characteristic_velocity(narrow_law law, vec2f n, sym2f stress, vec2f flow) {
    vec2f t = {-n.y, n.x}, traction = applyf(stress, n);
    float z = dotf(n, traction), saturation = 1 / (law.sigma0 + fabsf(z));
    float normal = law.beta * z * saturation + law.growth;
    float tangential = 2 * law.beta * law.sigma0 * squaref(saturation) * dotf(t, traction);
    return (vec2f){flow.x + normal * n.x + tangential * t.x, flow.y + normal * n.y + tangential * t.y};
}

/* The most that the terms without the flow can add to that speed along n. */
static inline float greatest_normal_speed(narrow_law law) {
    return law.beta + fabsf(law.growth);
}

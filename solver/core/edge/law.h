/* The normal speed of the edge, and its derivatives:
 *
 *     V = v_s·n + β z / (σ0 + |z|) + Λ (1 - A/A(0)) - tension κ,    z = n·S n,    v_s = -γ M (x - c)
 *
 * n is the outward normal and θ its angle, t is n turned counter-clockwise, and κ is 1/R on a disc. A new
 * term goes into edge_speed, and its derivatives into the functions after it. Those need only be roughly
 * right: they make steps longer, and do not decide the path. contact.h has the term for touching another
 * body. */
#pragma once

#include "core/spec/snapshot.h"

/* For one cell at one moment. */
typedef struct {
    model_spec model;
    double growth;         /* Λ (1 - A/A(0)) */
    double area_stiffness; /* -∂V/∂A */
    sym2 flow;             /* γ M */
    vec2 centroid;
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

static inline double edge_speed(const edge_law *law, const edge_point *at) {
    const model_spec *m = &law->model;
    double z = normal_stress_at(at);
    return dot(actin_flow(law, at->x), at->n) + m->beta * z / (m->sigma0 + fabs(z)) + law->growth -
           m->edge_tension * at->curvature;
}

/* ∂V/∂z */
static inline double speed_by_stress(const edge_law *law, const edge_point *at) {
    double saturation = law->model.sigma0 + fabs(normal_stress_at(at));
    return law->model.beta * law->model.sigma0 / (saturation * saturation);
}

/* -∂V/∂κ */
static inline double speed_diffusion(const edge_law *law) {
    return law->model.edge_tension;
}

/* ∂(V - U·n)/∂θ: how fast a ripple runs along the edge, as seen by one who moves with the velocity U. */
static inline double speed_by_angle(const edge_law *law, const edge_point *at, vec2 U) {
    vec2 t = {-at->n.y, at->n.x};
    return dot(sub(actin_flow(law, at->x), U), t) +
           2 * speed_by_stress(law, at) * dot(t, apply(at->stress, at->n));
}

/* The change of V with a small change of the polarization tensor M, and the change of S that comes with it.
 */
static inline double speed_change(const edge_law *law, const edge_point *at, sym2 of_tensor, sym2 of_stress) {
    return law->model.gamma * dot(at->n, apply(of_tensor, sub(law->centroid, at->x))) +
           speed_by_stress(law, at) * dot(at->n, apply(of_stress, at->n));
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

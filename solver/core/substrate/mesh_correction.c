/* One mesh is solved twice under the same load: as the actual sheet, and as a piece of the uniform, unbounded
 * one, with Kelvin's displacement on its sides. Then
 *
 *     S = S_contour + (S_actual - S_uniform)
 *
 * The two solutions err alike around the cell's edge, where the load jumps, and stress does not depend on the
 * local scale of μ. So their difference is accurate on a mesh far too coarse for either. */
#include "core/substrate/mesh_correction.h"

enum { PROBES = 32 }; /* points of the edge at which its strength is taken */

void mesh_correction_clear(mesh_correction *c) {
    fem_clear(&c->actual);
    fem_clear(&c->uniform);
    fem_clear(&c->unbounded);
    mesh_clear(&c->mesh);
    mesh_clear(&c->far_mesh);
}

void mesh_correction_keep_solution(mesh_correction *c) {
    g_clear_pointer(&c->actual.system, sparse_free);
    g_clear_pointer(&c->uniform.system, sparse_free);
    c->built_for = (mesh_focus){0};
}

bool mesh_correction_prepare(mesh_correction *c, const substrate_spec *substrate, const mesh_focus *focus,
                             kerato_error *error) {
    unsigned rigid = 0, all = (1U << SIDES) - 1;
    for (unsigned side = 0; side < SIDES; side++)
        rigid |= (unsigned)!substrate->free[side] << side;
    moduli unit = isotropic_moduli(1, substrate->nu);
    mesh_build(&c->mesh, substrate, focus);
    c->built_for = *focus;
    if (c->walls_alone) {
        substrate_spec unbounded = {.nu = substrate->nu, .stiffness = substrate->stiffness};
        mesh_build(&c->far_mesh, &unbounded, focus);
        if (!fem_prepare(&c->unbounded, &c->far_mesh, all, NULL, error))
            return false;
    }
    return fem_prepare(&c->actual, &c->mesh, rigid, NULL, error) &&
           fem_prepare(&c->uniform, &c->mesh, all, c->walls_alone ? NULL : &unit, error);
}

static double modulus_of(const mesh_point *at) {
    return at->in->material.shear * stiffness_factor(at->in, at->shares);
}

/* Adds the point forces from `first` on to the nodes. Returns the mean of 1/μ, weighted as the energy is. */
static double spread(const mesh *m, const GArray *forces, guint first, vec2 *nodal) {
    double weights = 0, compliance = 0;
    for (guint k = first; k < forces->len; k++) {
        point_force f = g_array_index(forces, point_force, k);
        mesh_point at = mesh_locate(m, f.position);
        for (int n = 0; n < 6; n++)
            nodal[at.in->nodes[n]] = add(nodal[at.in->nodes[n]], scale(shape_value(at.shares, n), f.force));
        weights += dot(f.force, f.force);
        compliance += dot(f.force, f.force) / modulus_of(&at);
    }
    return weights > 0 ? compliance / weights : 1;
}

/* Integrates the linear drift against each shape function. */
static void subtract_drift(const mesh *m, const rigid_drift *drift, vec2 *nodal) {
    for (guint k = 0; k < m->elements->len; k++) {
        const element *e = &g_array_index(m->elements, element, k);
        for (int n = 0; n < 3; n++) {
            vec2 own = drift_at(drift, mesh_node(m, e->nodes[n])),
                 across = drift_at(drift, mesh_node(m, e->nodes[n + 3]));
            nodal[e->nodes[n]] = sub(nodal[e->nodes[n]], scale(e->area / 30, sub(own, across)));
            nodal[e->nodes[n + 3]] =
                sub(nodal[e->nodes[n + 3]], scale(e->area / 15, add(own, scale(4, across))));
        }
    }
}

/* `forces` stand in for the cell alone. */
static void hold_at_kelvin(mesh_correction *c, const sheet *s, const GArray *forces) {
    const mesh *m = &c->mesh;
    g_autofree vec2 *points = g_new(vec2, m->nodes->len), *u = g_new(vec2, m->nodes->len);
    int count = 0;
    for (guint node = 0; node < m->nodes->len; node++)
        if (g_array_index(m->sides, guint8, node))
            points[count++] = mesh_node(m, (int)node);
    point_displacement((const point_force *)forces->data, (int)forces->len, s->substrate.nu, count, points,
                       u);
    for (guint node = 0, k = 0; node < m->nodes->len; node++)
        if (g_array_index(m->sides, guint8, node)) {
            vec2 needles = needle_displacement(&s->load, s->substrate.nu, points[k]);
            c->uniform.u[node] = add(u[k++], needles);
        }
}

/* `forces` stand in for the cells and the needles. */
static bool hold_as_unbounded(mesh_correction *c, const GArray *forces, kerato_error *error) {
    g_autofree vec2 *nodal = g_new0(vec2, c->far_mesh.nodes->len);
    spread(&c->far_mesh, forces, 0, nodal);
    if (!fem_solve(&c->unbounded, nodal, error))
        return false;
    for (guint node = 0; node < c->mesh.nodes->len; node++)
        if (g_array_index(c->mesh.sides, guint8, node)) {
            mesh_point at = mesh_locate(&c->far_mesh, mesh_node(&c->mesh, (int)node));
            c->uniform.u[node] = fem_displacement(&c->unbounded, &at);
        }
    return true;
}

bool mesh_correction_refocus(mesh_correction *c, sheet *s, kerato_error *error) {
    refocus(&s->focus, &s->substrate, s->spacing, sheet_bounds(s));
    return same_focus(&s->focus, &c->built_for) ||
           mesh_correction_prepare(c, &s->substrate, &s->focus, error);
}

bool mesh_correction_copy(const mesh_correction *from, mesh_correction *to, const sheet *s,
                          kerato_error *error) {
    if (!mesh_correction_prepare(to, &s->substrate, &s->focus, error))
        return false;
    g_assert(to->mesh.nodes->len == from->mesh.nodes->len);
    memcpy(to->actual.u, from->actual.u, from->mesh.nodes->len * sizeof(vec2));
    memcpy(to->uniform.u, from->uniform.u, from->mesh.nodes->len * sizeof(vec2));
    to->compliance = from->compliance;
    to->energy = from->energy;
    to->contractility = from->contractility;
    to->strength = from->strength;
    return true;
}

bool mesh_correction_solve(mesh_correction *c, const sheet *s, kerato_error *error) {
    g_autoptr(GArray) forces = g_array_new(FALSE, FALSE, sizeof(point_force));
    g_autofree vec2 *nodal = g_new0(vec2, c->mesh.nodes->len);
    double size = c->walls_alone ? c->built_for.size / 5 : fmin(c->built_for.size / 5, 1.25 * s->spacing);
    for (int k = 0; k < s->load.cell_count; k++)
        sample_cell(&s->load.cells[k], fmax(size, c->built_for.size / 20), forces);
    double compliance = spread(&c->mesh, forces, 0, nodal);
    c->compliance = c->walls_alone ? 1 : compliance;
    if (!c->walls_alone)
        hold_at_kelvin(c, s, forces);
    g_autofree vec2 *of_cell = g_memdup2(nodal, c->mesh.nodes->len * sizeof *nodal);

    guint first = forces->len;
    for (int k = 0; k < s->load.needle_count; k++)
        sample_disc(&s->load.needles[k], size, forces);
    spread(&c->mesh, forces, first, nodal);
    if ((c->walls_alone && !hold_as_unbounded(c, forces, error)) || !fem_solve(&c->uniform, nodal, error))
        return false;
    if (is_floating(&s->substrate)) {
        rigid_drift drift = drift_of(s->substrate.box, forces);
        subtract_drift(&c->mesh, &drift, nodal);
    }
    if (!fem_solve(&c->actual, nodal, error))
        return false;
    if (is_floating(&s->substrate))
        remove_rigid_motion((const vec2 *)c->mesh.nodes->data, (int)c->mesh.nodes->len, c->actual.u);
    c->energy = fem_work(&c->actual, of_cell) - c->compliance * fem_work(&c->uniform, of_cell);
    c->contractility = s->load.cells->contractility;
    c->strength = 0;
    for (int k = 0, count = s->load.cells->edge->count; k < count; k += count / PROBES + 1)
        c->strength = fmax(c->strength, sym_norm(mesh_correction_stress(c, s->load.cells->edge->points[k])));
    return true;
}

double mesh_correction_lag(const mesh_correction *c, const cell_load *cell) {
    return c->strength * sym_norm(sym_sub(cell->contractility, c->contractility)) /
           fmax(sym_norm(cell->contractility), 1e-12);
}

sym2 mesh_correction_stress(const mesh_correction *c, vec2 x) {
    mesh_point at = mesh_locate(&c->mesh, x);
    return sym_sub(fem_stress(&c->actual, &at), fem_stress(&c->uniform, &at));
}

vec2 mesh_corrected_displacement(const mesh_correction *c, vec2 x, vec2 unbounded) {
    mesh_point at = mesh_locate(&c->mesh, x);
    vec2 missed = sub(unbounded, fem_displacement(&c->uniform, &at));
    return add(fem_displacement(&c->actual, &at), scale(c->walls_alone ? 1 : 1 / modulus_of(&at), missed));
}

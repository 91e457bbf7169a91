#include "check.h"
#include "core/geometry/band.h"
#include "core/geometry/curve.h"
#include "core/substrate/loading.h"
#include "core/substrate/material.h"

static const double K = 3, NU = 0.25, LAMBDA = 1;

/* The largest error of n·S n over the edge of a ring, with the exact values of docs/model.md. */
static double edge_error(const outline *edge, double outer_radius, double inner_radius) {
    g_autofree sym2 *stress = g_new(sym2, edge->count);
    kelvin_stress(&(cell_load){edge, {0, 0}, isotropic(K)}, NU, 1, edge->count, edge->points, stress);
    double outer2 = outer_radius * outer_radius, inner2 = inner_radius * inner_radius, worst = 0;
    for (int k = 0; k < edge->count; k++) {
        vec2 n = unit(edge->points[k]);
        double exact = norm(edge->points[k]) > (outer_radius + inner_radius) / 2
                           ? K * (outer2 * outer2 - inner2 * inner2) / (4 * (LAMBDA + 2) * outer2)
                           : -(LAMBDA + 1) * K * (outer2 - inner2) / (2 * (LAMBDA + 2));
        worst = fmax(worst, fabs(dot(n, apply(stress[k], n)) / exact - 1));
    }
    return worst;
}

static void ring_of(outline *shape, double outer_radius, double inner_radius, int count) {
    outline_reset(shape);
    add_ring(shape, (vec2){0, 0}, outer_radius, count);
    if (inner_radius > 0)
        add_ring(shape, (vec2){0, 0}, -inner_radius, count);
}

static void check_order(double outer_radius, double inner_radius) {
    g_auto(outline) shape = {0};
    double errors[3];
    for (int level = 0; level < 3; level++) {
        ring_of(&shape, outer_radius, inner_radius, 50 << level);
        errors[level] = edge_error(&shape, outer_radius, inner_radius);
    }
    assert_below(errors[2], 1e-3);
    assert_near(log2(errors[0] / errors[1]), 2, 0.1);
    assert_near(log2(errors[1] / errors[2]), 2, 0.1);
}

TEST(disc_stress_converges_at_second_order) {
    check_order(2.9, 0);
}

TEST(annulus_stress_converges_at_second_order) {
    check_order(3.5, 2);
}

TEST(stress_on_the_traced_edge_converges_at_second_order) {
    g_auto(outline) shape = {0}, edge = {0};
    double errors[2];
    ring_of(&shape, 3.5, 2, 8000);
    for (int k = 0; k < 2; k++) {
        band level = {.spacing = k == 0 ? 0.16 : 0.04, .threads = 1};
        assert_true(band_fill(&level, &shape, NULL));
        band_trace(&level, &edge);
        errors[k] = edge_error(&edge, 3.5, 2);
        band_clear(&level);
    }
    assert_below(errors[1], 5e-4);
    assert_between(log2(errors[0] / errors[1]) / 2, 1.7, 2.5);
}

/* The contour integral as docs/model.md writes it, in double. */
static sym2 plain_stress(const cell_load *cell, double nu, vec2 x) {
    sym2 sum = {0};
    for (int k = 0; k < cell->edge->count; k++) {
        vec2 y = cell->edge->points[k], d = sub(y, x), f = cell_traction(cell, lerp(x, y, 0.5));
        if (dot(d, d) < 1e-12)
            continue;
        sym2 bracket =
            sym_add(sym_scale(1 - 2 * nu, sym_sub(sym_scale(2, outer(f, d)), isotropic(dot(f, d)))),
                    sym_scale(2 * dot(f, d) / dot(d, d), outer(d, d)));
        sum = sym_add(sum, sym_scale(dot(d, outline_normal(cell->edge, k)) / dot(d, d), bracket));
    }
    return sym_scale(1 / (4 * M_PI * (1 - nu)), sum);
}

static cell_load polarized_bean(outline *shape) {
    add_bean(shape, 600);
    return (cell_load){shape, outline_measure(shape).centroid,
                       sym_scale(K, sym_add(isotropic(1), outer((vec2){1, 0.5}, (vec2){1, 0.5})))};
}

TEST(vector_kernel_matches_the_formula) {
    g_auto(outline) shape = {0};
    cell_load cell = polarized_bean(&shape);
    const vec2 points[] = {shape.points[17], shape.points[401], {0.3, -0.2}, {6, 1}, {-20, 30}};
    sym2 stress[G_N_ELEMENTS(points)];
    kelvin_stress(&cell, 0.4, 1, G_N_ELEMENTS(points), points, stress);
    for (size_t k = 0; k < G_N_ELEMENTS(points); k++)
        assert_below(sym_norm(sym_sub(stress[k], plain_stress(&cell, 0.4, points[k]))), 2e-4);
}

TEST(taking_far_parts_coarsely_costs_less_than_the_grid_does) {
    g_auto(outline) bean = {0}, edge = {0};
    cell_load cell = polarized_bean(&bean);
    add_ring(&bean, (vec2){0.2, 1}, -1, 4); /* a hole with corners */
    band level = {.spacing = 0.04, .threads = 1};
    assert_true(band_fill(&level, &bean, NULL));
    band_trace(&level, &edge);
    band_clear(&level);
    cell.edge = &edge;
    g_autofree sym2 *stress = g_new(sym2, edge.count);
    kelvin_stress(&cell, NU, 1, edge.count, edge.points, stress);
    double worst = 0;
    for (int k = 0; k < edge.count; k++)
        worst = fmax(worst, sym_norm(sym_sub(stress[k], plain_stress(&cell, NU, edge.points[k]))));
    assert_between(edge.count, 700, 2000);
    assert_below(worst, 5e-4 * sym_norm(plain_stress(&cell, NU, cell.centroid)));
}

static const double NUDGE = 0.05;

static void around(vec2 x, vec2 points[4]) {
    for (int k = 0; k < 4; k++)
        points[k] = add(x, scale(NUDGE, direction(k * M_PI / 2)));
}

static sym2 stress_of(const vec2 u[4], double nu) {
    sym2 strain = sym_add(outer(sub(u[0], u[2]), (vec2){1, 0}), outer(sub(u[1], u[3]), (vec2){0, 1}));
    return hooke(isotropic_moduli(1, nu), sym_scale(1 / (2 * NUDGE), strain));
}

static vec2 divergence(const sym2 s[4]) {
    return scale(1 / (2 * NUDGE),
                 add(apply(sym_sub(s[0], s[2]), (vec2){1, 0}), apply(sym_sub(s[1], s[3]), (vec2){0, 1})));
}

TEST(cell_field_obeys_hooke_and_equilibrium) {
    g_auto(outline) shape = {0};
    cell_load cell = polarized_bean(&shape);
    const vec2 places[] = {{0.5, 1.5}, {-1, -0.4}, {4, 1}};
    for (size_t k = 0; k < G_N_ELEMENTS(places); k++) {
        vec2 points[4], u[4];
        sym2 stress[4];
        around(places[k], points);
        kelvin_displacement(&cell, 0.3, 1, 4, points, u);
        kelvin_stress(&cell, 0.3, 1, 4, points, stress);
        vec2 b = outline_contains(&shape, places[k]) ? cell_traction(&cell, places[k]) : (vec2){0, 0};
        assert_below(sym_norm(sym_sub(stress_of(u, 0.3), plain_stress(&cell, 0.3, places[k]))), 0.01);
        assert_below(norm(add(divergence(stress), b)), 0.01);
    }
}

TEST(needle_field_obeys_hooke_and_equilibrium) {
    disc_load needle = {{1, -2}, {30, 12}, 1.5};
    const vec2 places[] = {{1.4, -1.5}, {4, 0}};
    for (size_t k = 0; k < G_N_ELEMENTS(places); k++) {
        vec2 points[4], u[4];
        sym2 stress[4];
        around(places[k], points);
        for (int n = 0; n < 4; n++) {
            u[n] = disc_displacement(&needle, NU, points[n]);
            stress[n] = disc_stress(&needle, NU, points[n]);
        }
        vec2 b = scale(k == 0 ? 1 / (M_PI * 1.5 * 1.5) : 0, needle.force);
        assert_below(sym_norm(sym_sub(stress_of(u, NU), disc_stress(&needle, NU, places[k]))), 1e-3);
        assert_below(norm(add(divergence(stress), b)), 1e-3);
    }
    vec2 inside = add(needle.position, scale(1.5 - 1e-9, direction(1))),
         outside = add(needle.position, scale(1.5 + 1e-9, direction(1)));
    assert_below(sym_norm(sym_sub(disc_stress(&needle, NU, inside), disc_stress(&needle, NU, outside))),
                 1e-7);
    assert_below(norm(sub(disc_displacement(&needle, NU, inside), disc_displacement(&needle, NU, outside))),
                 1e-7);
}

TEST(energy_of_a_disc_is_exact) {
    g_auto(outline) shape = {0};
    ring_of(&shape, 2.9, 0, 800);
    double exact = M_PI * K * K * pow(2.9, 6) / (24 * (LAMBDA + 2));
    assert_near(kelvin_energy(&(cell_load){&shape, {0, 0}, isotropic(K)}, NU, 1) / exact, 1, 2e-4);
}

TEST(point_forces_give_the_far_displacement) {
    g_auto(outline) shape = {0};
    cell_load cell = polarized_bean(&shape);
    g_autoptr(GArray) forces = g_array_new(FALSE, FALSE, sizeof(point_force));
    sample_cell(&cell, 0.1, forces);
    vec2 x = {5, -4}, by_points, by_contour;
    point_displacement((const point_force *)forces->data, (int)forces->len, NU, 1, &x, &by_points);
    kelvin_displacement(&cell, NU, 1, 1, &x, &by_contour);
    assert_below(norm(sub(by_points, by_contour)) / norm(by_contour), 2e-3);
}

TEST(the_kernels_of_a_smooth_edge_agree) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int count = 20; count < 300; count += 23) {
        g_auto(outline) shape = {0};
        ring_of(&shape, 3.5, 2, count);
        double stretch = g_rand_double_range(random, 0.5, 2), nu = g_rand_double_range(random, 0, 0.45);
        for (int k = 0; k < shape.count; k++)
            shape.points[k].x =
                40 + stretch * shape.points[k].x + 0.1 * shape.points[k].y * shape.points[k].y;
        curve_update(&shape);
        cell_load cell = {
            &shape, outline_measure(&shape).centroid, {3, g_rand_double_range(random, -1, 1), 5}};
        g_autofree sym2 *general = g_new(sym2, shape.count), *paired = g_new(sym2, shape.count),
                        *exact = g_new(sym2, shape.count);
        kelvin_stress(&cell, nu, 1, shape.count, shape.points, general);
        kelvin_own_stress(&cell, nu, paired);
        kelvin_edge_stress(&cell, nu, shape.count, exact);
        for (int k = 0; k < shape.count; k++) {
            assert_below(sym_norm(sym_sub(general[k], exact[k])), 1e-4);
            assert_below(sym_norm(sym_sub(paired[k], exact[k])), 1e-4);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(disc_stress_converges_at_second_order),
        cmocka_unit_test(annulus_stress_converges_at_second_order),
        cmocka_unit_test(stress_on_the_traced_edge_converges_at_second_order),
        cmocka_unit_test(vector_kernel_matches_the_formula),
        cmocka_unit_test(taking_far_parts_coarsely_costs_less_than_the_grid_does),
        cmocka_unit_test(cell_field_obeys_hooke_and_equilibrium),
        cmocka_unit_test(needle_field_obeys_hooke_and_equilibrium),
        cmocka_unit_test(the_kernels_of_a_smooth_edge_agree),
        cmocka_unit_test(energy_of_a_disc_is_exact),
        cmocka_unit_test(point_forces_give_the_far_displacement),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

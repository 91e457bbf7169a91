/* The law of the edge against differences of itself, and its rates without a stepper. */
#include "check.h"
#include "core/edge/markers/rates.h"
#include "core/geometry/curve.h"
#include "core/substrate/kelvin.h"

static const model_spec PAPER = {.beta = 2.5,
                                 .gamma = 0.8,
                                 .K = 3,
                                 .e = 2,
                                 .Lambda = 20,
                                 .sigma0 = 1,
                                 .edge_tension = 0.05,
                                 .polarization_lag = 0.02};

static double within(GRand *random, double size) {
    return g_rand_double_range(random, -size, size);
}

static sym2 random_tensor(GRand *random, double size) {
    return (sym2){within(random, size), within(random, size), within(random, size)};
}

static cell_state random_cell(GRand *random) {
    cell_state cell = {
        .measures = {.area = 24 + within(random, 2), .centroid = {within(random, 1), within(random, 1)}},
        .polarization = {within(random, 1), within(random, 1)},
        .reference_area = 24,
        .model = PAPER};
    cell.model.sigma0 += within(random, 0.7);
    cell.model.beta += within(random, 2);
    return cell;
}

static edge_point random_point(GRand *random) {
    return (edge_point){{within(random, 4), within(random, 4)},
                        direction(within(random, M_PI)),
                        random_tensor(random, 3),
                        within(random, 2)};
}

TEST(each_derivative_is_that_of_the_speed) {
    const double h = 1e-7, TOLERANCE = 1e-4;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 1000; trial++) {
        cell_state cell = random_cell(random), larger = cell;
        edge_law law = law_of(&cell), polarized = law;
        edge_point at = random_point(random), turned = at, bent = at, stressed = at;
        double speed = edge_speed(&law, &at);

        vec2 drift = {within(random, 1), within(random, 1)};
        turned.n = rotate(at.n, direction(h));
        assert_near((edge_speed(&law, &turned) - speed - dot(drift, sub(turned.n, at.n))) / h,
                    speed_by_angle(&law, &at, drift), TOLERANCE);

        bent.curvature += h;
        assert_near((speed - edge_speed(&law, &bent)) / h, speed_diffusion(&law), TOLERANCE);

        larger.measures.area += h;
        edge_law of_larger = law_of(&larger);
        assert_near((speed - edge_speed(&of_larger, &at)) / h, law.area_stiffness, TOLERANCE);

        sym2 of_tensor = random_tensor(random, 1), of_stress = random_tensor(random, 1);
        polarized.flow = sym_add(law.flow, sym_scale(h * cell.model.gamma, of_tensor));
        stressed.stress = sym_add(at.stress, sym_scale(h, of_stress));
        assert_near((edge_speed(&polarized, &stressed) - speed) / h,
                    speed_change(&law, &at, of_tensor, of_stress), TOLERANCE);
    }
}

TEST(the_level_sets_move_by_the_same_law) {
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int trial = 0; trial < 1000; trial++) {
        cell_state cell = random_cell(random);
        edge_law law = law_of(&cell);
        edge_point at = random_point(random);
        at.curvature = 0;
        vec2f found = characteristic_velocity(law_narrowed(&law), narrow(at.n), sym_narrow(at.stress),
                                              narrow(actin_flow(&law, at.x)));
        vec2 velocity = {found.x, found.y};
        assert_near(dot(velocity, at.n), edge_speed(&law, &at), 1e-4);
        assert_near(cross(at.n, velocity), speed_by_angle(&law, &at, (vec2){0, 0}), 1e-3);
    }
}

enum { MARKERS = 64 };

/* Of a disc with the polarization p, under its own stress. Returns the mean speed. */
static double rates_of_disc(double radius, vec2 p, edge_rates *rates) {
    cell_state cell = {.polarization = p, .reference_area = 25, .model = PAPER};
    add_ring(&cell.edge, (vec2){3, -1}, radius, MARKERS);
    curve_update(&cell.edge);
    cell_measure(&cell);
    sym2 stress[MARKERS];
    kelvin_stress(&(cell_load){&cell.edge, cell.measures.centroid, contractility_of(&cell)}, 0.25, 1, MARKERS,
                  cell.edge.points, stress);
    edge_law law = law_of(&cell);
    find_rates(&law, &cell, stress, NULL, rates);
    outline_clear(&cell.edge);
    double mean = 0;
    for (int k = 0; k < MARKERS; k++)
        mean += rates->speeds[k] / MARKERS;
    return mean;
}

/* At the rim of a disc, n·S n = K R² μ / (4 (λ + 2μ)). */
static double exact_speed_of_disc(double radius) {
    double z = PAPER.K * radius * radius / 12;
    return -PAPER.gamma * radius + PAPER.beta * z / (PAPER.sigma0 + z) +
           PAPER.Lambda * (1 - M_PI * radius * radius / 25) - PAPER.edge_tension / radius;
}

TEST(the_secant_method_finds_the_resting_disc_from_the_rates) {
    double speeds[MARKERS], curvatures[MARKERS];
    edge_rates rates = {.speeds = speeds, .curvatures = curvatures};
    double before = 2.5, radius = 3, speed_before = rates_of_disc(before, (vec2){0, 0}, &rates);
    for (int round = 0; round < 4; round++) {
        double speed = rates_of_disc(radius, (vec2){0, 0}, &rates);
        double next = radius - speed * (radius - before) / (speed - speed_before);
        before = radius;
        speed_before = speed;
        radius = next;
    }
    assert_near(exact_speed_of_disc(radius), 0, 1e-4);
    assert_below(norm(rates.velocity), 1e-5);
    rates_of_disc(radius, (vec2){0.3, 0}, &rates);
    assert_near(rates.polarization_rate.x, -0.3 / PAPER.polarization_lag, 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_derivative_is_that_of_the_speed),
        cmocka_unit_test(the_level_sets_move_by_the_same_law),
        cmocka_unit_test(the_secant_method_finds_the_resting_disc_from_the_rates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

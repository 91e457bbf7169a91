/* The noise against its definition. */
#include "check.h"
#include "core/edge/noise.h"

static const noise_spec NOISE = {.amplitude = 0.3, .length = 3, .time = 2};

/* At the place `r` from a cell's centroid. */
static double noise_at(int seed, int number, vec2 centroid, vec2 r, double t, noise_cache *cache) {
    cell_state cell = {.measures.centroid = centroid, .t = t, .noise = NOISE, .number = number};
    cell.noise.seed = (uint32_t)seed;
    outline_add(&cell.edge, add(centroid, r));
    double speed = 0;
    add_noise(&cell, cache, &speed);
    outline_clear(&cell.edge);
    return speed;
}

static double fresh_noise(int seed, int number, vec2 r, double t) {
    g_auto(noise_cache) cache = {0};
    return noise_at(seed, number, (vec2){0, 0}, r, t, &cache);
}

TEST(its_covariance_is_the_stated_one) {
    enum { SEEDS = 1500 };
    const struct {
        vec2 shift;
        double lag;
        int number;
    } CASES[] = {{{0, 0}, 0, 0}, {{1.5, 0}, 0, 0}, {{-1.8, 2.4}, 0, 0},
                 {{0, 0}, 2, 0}, {{1, 1}, 1, 0},   {{0, 0}, 0, 1}};
    double mean = 0, products[G_N_ELEMENTS(CASES)] = {0}, variance = NOISE.amplitude * NOISE.amplitude;
    for (int seed = 0; seed < SEEDS; seed++) {
        vec2 r = scale(3, direction(seed));
        double t = 0.013 * seed, here = fresh_noise(seed, 0, r, t);
        mean += here / SEEDS;
        for (size_t k = 0; k < G_N_ELEMENTS(CASES); k++)
            products[k] +=
                here * fresh_noise(seed, CASES[k].number, add(r, CASES[k].shift), t + CASES[k].lag) / SEEDS;
    }
    assert_near(mean, 0, 3 * NOISE.amplitude / sqrt(SEEDS));
    for (size_t k = 0; k < G_N_ELEMENTS(CASES); k++) {
        double apart = hypot(norm(CASES[k].shift) / NOISE.length, CASES[k].lag / NOISE.time);
        double wanted = CASES[k].number == 0 ? exp(-apart * apart) : 0;
        assert_near(products[k] / variance, wanted, 3 * sqrt((1 + wanted * wanted) / SEEDS));
    }
}

TEST(it_moves_with_the_cell_and_remembers_nothing) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_auto(noise_cache) cache = {0};
    for (int trial = 0; trial < 300; trial++) {
        vec2 r = scale(g_rand_double(random) * 2, direction(trial)),
             centroid = scale(trial, direction(-trial));
        double t = g_rand_double_range(random, 0, 9);
        assert_near(noise_at(7, 2, centroid, r, t, &cache), fresh_noise(7, 2, r, t), 1e-10);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_covariance_is_the_stated_one),
        cmocka_unit_test(it_moves_with_the_cell_and_remembers_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

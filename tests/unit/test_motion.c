/* The regime rules, on synthetic tracks. */
#include "check.h"
#include "core/analysis/motion.h"

typedef struct {
    double duration, speed, turning; /* degrees for each unit of time */
    double amplitude, period, decay; /* of the sideways swing */
    double jitter;                   /* how much each half swing differs in length */
    double acceleration, stop_at, pieces, horn_phase;
    double surge, surge_period; /* the speed dips by this share */
    double spacing;
} recipe;

static motion judge(recipe r) {
    const double dt = 0.02;
    int total = (int)lround(r.duration / dt) + 1, count = (int)lround(fmin(r.duration / 2, 100) / dt) + 1;
    g_autofree motion_sample *samples = g_new(motion_sample, total);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    vec2 mean = {0, 0};
    double phase = 0, pace = 1, reach = 0;
    for (int k = 0; k < total; k++) {
        double t = k * dt, before = phase;
        vec2 ahead = direction(radians(20 + r.turning * t));
        double dip = r.surge > 0 ? r.surge * pow(sin(M_PI * t / r.surge_period), 2) : 0;
        if (r.stop_at == 0 || t < r.stop_at)
            mean = add(mean, scale((r.speed + r.acceleration * t) * (1 - dip) * dt, ahead));
        phase += r.period > 0 ? 2 * M_PI * pace * dt / r.period : 0;
        if (floor(phase / M_PI) != floor(before / M_PI))
            pace = 1 + r.jitter * g_rand_double_range(random, -1, 1);
        vec2 noise = {g_rand_double_range(random, -5e-4, 5e-4), g_rand_double_range(random, -5e-4, 5e-4)};
        vec2 swing = scale(r.amplitude * exp(-r.decay * t) * sin(phase), right_of(ahead));
        samples[k] = (motion_sample){add(add(mean, swing), noise), 4 + sin(phase),
                                     4 + sin(phase + radians(r.horn_phase)), fmax(r.pieces, 1)};
        reach = fmax(reach, norm(samples[k].position));
    }
    return judge_motion(
        &(motion_record){samples + total - count, count, dt, r.duration, reach, r.spacing, 0, 0, 0});
}

TEST(a_straight_track_is_steady) {
    motion m = judge((recipe){30, .speed = 0.8});
    assert_int_equal(m.regime, REGIME_STEADY);
    assert_near(m.speed, 0.8, 1e-3);
    assert_true(isnan(m.period));
}

TEST(an_arc_and_a_circle_are_turning) {
    const double rates[] = {1.5, -4, 40};
    for (size_t k = 0; k < G_N_ELEMENTS(rates); k++) {
        motion m = judge((recipe){60, .speed = 0.8, .turning = rates[k]});
        assert_int_equal(m.regime, REGIME_TURNING);
        assert_near(m.turning_rate, rates[k], 0.02);
    }
}

TEST(a_lasting_swing_is_oscillating_even_along_a_curve) {
    const double periods[] = {0.6, 1.5, 4.3};
    for (size_t k = 0; k < G_N_ELEMENTS(periods); k++) {
        motion m = judge((recipe){40, .speed = 0.5, .turning = 3, .amplitude = 0.05, .period = periods[k],
                                  .horn_phase = 150});
        assert_int_equal(m.regime, REGIME_OSCILLATING);
        assert_near(m.period / periods[k], 1, 0.01);
        assert_near(m.lateral_amplitude, 0.05, 0.002);
        assert_near(m.speed, 0.5, 0.005);
        assert_near(m.turning_rate, 3, 0.05);
        assert_near(m.horn_phase, 150, 2);
    }
}

TEST(horns_in_step_have_no_phase) {
    assert_near(judge((recipe){30, .speed = 0.5, .amplitude = 0.05, .period = 1}).horn_phase, 0, 1);
}

TEST(swings_of_random_length_are_irregular) {
    assert_int_equal(judge((recipe){80, .speed = 0.4, .amplitude = 0.2, .period = 3, .jitter = 0.7}).regime,
                     REGIME_IRREGULAR);
}

TEST(what_is_still_changing_is_undetermined) {
    assert_int_equal(judge((recipe){30, .speed = 0.6, .amplitude = 0.5, .period = 1, .decay = 0.12}).regime,
                     REGIME_UNDETERMINED);
    assert_int_equal(judge((recipe){30, .speed = 0.2, .acceleration = 0.02}).regime, REGIME_UNDETERMINED);
}

TEST(a_short_run_is_undetermined) {
    assert_int_equal(judge((recipe){5, .speed = 0.8}).regime, REGIME_UNDETERMINED);
    assert_near(judge((recipe){0.1, .speed = 0.8}).speed, 0.8, 0.05);
    assert_true(isnan(judge((recipe){0.001, .speed = 0.8}).speed));
}

TEST(rest_is_stalled_only_after_crawling) {
    assert_int_equal(judge((recipe){30, .speed = 0}).regime, REGIME_STATIONARY);
    assert_int_equal(judge((recipe){30, .speed = 0.8, .stop_at = 20}).regime, REGIME_STALLED);
}

TEST(a_cell_that_halts_again_and_again_stops_and_goes) {
    const double periods[] = {3, 4.8, 9};
    for (size_t k = 0; k < G_N_ELEMENTS(periods); k++) {
        motion m = judge((recipe){40, .speed = 1, .surge = 0.85, .surge_period = periods[k]});
        assert_int_equal(m.regime, REGIME_STOP_AND_GO);
        assert_near(m.stop_period / periods[k], 1, 0.02);
        assert_true(isnan(m.period));
    }
}

TEST(shallow_dips_and_a_single_halt_are_not_stop_and_go) {
    motion m = judge((recipe){40, .speed = 1, .surge = 0.4, .surge_period = 4, .spacing = 0.08});
    assert_int_equal(m.regime, REGIME_IRREGULAR);
    assert_true(isnan(m.stop_period));
    assert_int_equal(judge((recipe){40, .speed = 1, .surge = 0.9, .surge_period = 20}).regime,
                     REGIME_UNDETERMINED);
}

TEST(a_wobble_of_a_quarter_spacing_is_not_irregular) {
    recipe wobbly = {80, .speed = 0.6, .amplitude = 0.02, .period = 3, .jitter = 0.7, .spacing = 0.08};
    assert_int_equal(judge(wobbly).regime, REGIME_STEADY);
    wobbly.turning = 2;
    assert_int_equal(judge(wobbly).regime, REGIME_TURNING);
    wobbly.spacing = 0.02;
    assert_int_equal(judge(wobbly).regime, REGIME_IRREGULAR);
}

TEST(nor_is_such_a_wobble_along_the_path) {
    recipe wobbly = {40, .speed = 0.6, .surge = 0.25, .surge_period = 1.5, .spacing = 0.08};
    assert_int_equal(judge(wobbly).regime, REGIME_STEADY);
    wobbly.spacing = 0.02;
    assert_int_equal(judge(wobbly).regime, REGIME_IRREGULAR);
}

TEST(a_small_quick_swing_does_not_pass_for_steady) {
    recipe gait = {30, .speed = 0.5, .amplitude = 0.02, .period = 0.4, .spacing = 0.08};
    assert_int_equal(judge(gait).regime, REGIME_OSCILLATING);
    gait.jitter = 0.7;
    assert_int_equal(judge(gait).regime, REGIME_UNDETERMINED);
    assert_int_equal(judge(gait).detail, SWING_TOO_SMALL);
}

TEST(several_pieces_are_fragmented) {
    assert_int_equal(judge((recipe){30, .speed = 0.5, .pieces = 2}).regime, REGIME_FRAGMENTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_straight_track_is_steady),
        cmocka_unit_test(an_arc_and_a_circle_are_turning),
        cmocka_unit_test(a_lasting_swing_is_oscillating_even_along_a_curve),
        cmocka_unit_test(horns_in_step_have_no_phase),
        cmocka_unit_test(swings_of_random_length_are_irregular),
        cmocka_unit_test(what_is_still_changing_is_undetermined),
        cmocka_unit_test(a_short_run_is_undetermined),
        cmocka_unit_test(rest_is_stalled_only_after_crawling),
        cmocka_unit_test(a_cell_that_halts_again_and_again_stops_and_goes),
        cmocka_unit_test(shallow_dips_and_a_single_halt_are_not_stop_and_go),
        cmocka_unit_test(a_wobble_of_a_quarter_spacing_is_not_irregular),
        cmocka_unit_test(nor_is_such_a_wobble_along_the_path),
        cmocka_unit_test(a_small_quick_swing_does_not_pass_for_steady),
        cmocka_unit_test(several_pieces_are_fragmented),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

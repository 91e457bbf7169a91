/* What kerato/sim.h promises, for each scheme. */
#include "check.h"
#include "core/base/decimal.h"
#include "core/sim/sim.h"
#include "io/folder/layout.h"
#include "io/system/files.h"

#include <dlfcn.h>
#include <kerato/kerato.h>

static const char *const SPECS[] = {
    "{'time': {'end': 1.5}, 'needles': [{'start': 0.2, 'end': 0.9}]}",
    "{'time': {'end': 1}, 'substrate': {'box': {'y': [-5, 6], 'top': 'free'}}}",
    "{'time': {'end': 1}, 'substrate': {'stiffness': {'position': 2, 'ratio': 2}}}",
    "{'time': {'end': 0.7}, 'cells': [{}, {'center': [7.3, 0]}], 'obstacles': [{'center': [0, 5.8]}], 'protocol': [{'t': 0.1, 'ramp': 0.4, 'set': {'model.K': 2}, 'cycle': {}}]}",
    "{'time': {'end': 0.7}, 'laws': {'protrusion': 'beta * tanh(z / s)', 'traction': 'K * mu'}, 'parameters': {'s': 2}, 'noise': {}}",
    "{'time': {'end': 1}, 'cells': [{}, {'center': [7.3, 0]}, {'center': [0, 9]}, {'center': [0, -12]}], 'protocol': [{'t': 0.45, 'set': {'model.K': 2}}]}",
    "{'time': {'end': 0.7}, 'numerics': {'scheme': 'weno5', 'spacing': 0.2}, 'substrate': {'box': {}}, 'needles': [{}]}",
    "{'time': {'end': 0.7}, 'numerics': {'scheme': 'paper', 'elasticity': 'grid', 'spacing': 0.22}, 'substrate': {'box': {'x': [-5, 5], 'y': [-5, 5]}}}",
};
enum { KINDS = G_N_ELEMENTS(SPECS) };

static kerato_spec *parsed(const char *text) {
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    return kerato_spec_parse(json, strlen(json));
}

static kerato_sim *started(const char *text) {
    g_autoptr(kerato_spec) spec = parsed(text);
    kerato_sim *sim = kerato_sim_new(spec, NULL);
    assert_non_null(sim);
    return sim;
}

/* Runs to the end, and gives the summary and the last row with every bit. */
static char *outcome(kerato_sim *sim) {
    double row[TRACK_COLUMNS];
    if (!kerato_sim_advance(sim, INFINITY, NULL) || !kerato_sim_measures(sim, 0, TRACK_COLUMNS, row, NULL))
        return NULL;
    g_autofree char *summary = kerato_sim_summary_json(sim, NULL),
                    *bits = g_base64_encode((guchar *)row, sizeof row);
    return g_strconcat(summary, bits, NULL);
}

static void *outcome_of(void *text) {
    g_autoptr(kerato_sim) sim = started(text);
    return outcome(sim);
}

static void read_everything(const kerato_sim *sim) {
    double values[TRACK_COLUMNS] = {0}, stress[3];
    g_autofree kerato_outline *edge = kerato_sim_outline(sim, 0, NULL);
    assert_true(edge && kerato_sim_stress(sim, 1, edge->xy, stress, NULL) &&
                kerato_sim_measures(sim, 0, TRACK_COLUMNS, values, NULL));
}

TEST(neither_the_spacing_of_calls_nor_reading_nor_copying_nor_threads_change_a_result) {
    GThread *threads[KINDS];
    for (int kind = 0; kind < KINDS; kind++)
        threads[kind] = g_thread_new(NULL, outcome_of, (void *)SPECS[kind]);
    for (int kind = 0; kind < KINDS; kind++) {
        g_autoptr(kerato_sim) sim = started(SPECS[kind]), fresh = kerato_sim_copy(sim, NULL);
        for (int call = 1; call <= 9; call++) {
            assert_true(kerato_sim_advance(sim, 0.007 * call * call, NULL));
            assert_near(kerato_sim_time(sim), 0.007 * call * call, 0);
            if (call % 3 == 0)
                read_everything(sim);
        }
        assert_null(kerato_sim_ending(sim));
        g_autoptr(kerato_sim) copy = kerato_sim_copy(sim, NULL);
        g_autofree char *at_once = g_thread_join(threads[kind]), *by_parts = outcome(sim),
                        *of_copy = outcome(copy), *of_fresh = outcome(fresh);
        assert_string_equal(by_parts, at_once);
        assert_string_equal(of_copy, at_once);
        assert_string_equal(of_fresh, at_once);
        assert_string_equal(kerato_sim_ending(sim), "end_time");
    }
}

static bool stop_after_some_steps(G_GNUC_UNUSED const kerato_progress *progress, void *steps) {
    return ++*(int *)steps % 13 != 0;
}

static char *file_of(const char *folder, const char *name) {
    g_autofree char *path = path_in(folder, name);
    return read_file(path, NULL, NULL);
}

TEST(a_run_that_is_stopped_again_and_again_writes_what_the_simulation_in_memory_gives) {
    const char *const names[] = {"track.csv", "outlines.csv", "frames.csv", "summary.json"};
    for (int kind = 0; kind < KINDS; kind++) {
        g_autoptr(kerato_spec) spec = parsed(SPECS[kind]);
        g_autofree char *whole = g_dir_make_tmp(NULL, NULL), *broken = g_dir_make_tmp(NULL, NULL);
        int steps = 0, stops = 0;
        kerato_error error;
        kerato_run_options options = {1, true, INFINITY, stop_after_some_steps, &steps};
        for (; !kerato_run(spec, broken, &options, &error); stops++)
            assert_int_equal(error.code, KERATO_STOPPED);
        assert_true(stops >= 2 && kerato_run(spec, whole, NULL, NULL));
        for (size_t k = 0; k < G_N_ELEMENTS(names); k++) {
            g_autofree char *wanted = file_of(whole, names[k]), *found = file_of(broken, names[k]);
            assert_true(g_str_equal(found, wanted));
        }
        g_autofree char *in_memory = outcome_of((void *)SPECS[kind]),
                        *stored = file_of(whole, "summary.json");
        assert_true(g_str_has_prefix(in_memory, stored) && remove_tree(whole, NULL) &&
                    remove_tree(broken, NULL));
    }
}

TEST(a_coefficient_changes_at_the_present_time_even_within_a_step) {
    const char *const specs[] = {
        "{'model': {'beta': 0, 'Lambda': 0, 'gamma': 0.1, 'edge_tension': 0.002}, 'cell': {'shape': 'disc'}, 'time': {'end': 1}}",
        "{'model': {'beta': 0, 'Lambda': 0, 'gamma': 0.1, 'edge_tension': 0}, 'cell': {'shape': 'disc'}, 'time': {'end': 1}}"};
    for (int k = 0; k < 2; k++) {
        g_autoptr(kerato_sim) sim = started(specs[k]);
        double values[TRACK_AREA + 1] = {0}, gamma = 0;
        assert_true(kerato_sim_advance(sim, 0.611, NULL) && kerato_sim_set(sim, "model.gamma", 1, NULL));
        assert_true(kerato_sim_advance(sim, 9, NULL) && kerato_sim_set(sim, "time.end", 1.2, NULL));
        assert_true(kerato_sim_advance(sim, 9, NULL) &&
                    kerato_sim_measures(sim, 0, G_N_ELEMENTS(values), values, NULL));
        assert_near(values[TRACK_AREA] / (M_PI * 2.9 * 2.9 * exp(-0.2 * 0.611 - 2 * 0.589)), 1, 2e-3);
        assert_true(kerato_sim_get(sim, "cells.0.model.gamma", &gamma, NULL) && gamma == 1);
    }
}

static double coefficient(const kerato_sim *sim, const char *path) {
    double value = NAN;
    assert_true(kerato_sim_get(sim, path, &value, NULL));
    return value;
}

TEST(a_parameter_is_set_as_a_coefficient_is) {
    g_autoptr(kerato_sim) named = started("{'laws': {'traction': 'pull'}, 'parameters': {'pull': 3}}"),
                          usual = started("{}");
    double found[2], wanted[2];
    assert_true(kerato_sim_advance(named, 1.1, NULL) && kerato_sim_set(named, "parameters.pull", 5, NULL));
    assert_true(kerato_sim_advance(usual, 1.1, NULL) && kerato_sim_set(usual, "model.K", 5, NULL));
    assert_true(kerato_sim_advance(named, 4, NULL) && kerato_sim_advance(usual, 4, NULL));
    kerato_sim_centroid(named, 0, found);
    kerato_sim_centroid(usual, 0, wanted);
    assert_near(found[0], wanted[0], 1e-4);
    assert_near(coefficient(named, "cells.0.parameters.pull"), 5, 0);
    assert_false(kerato_sim_set(named, "parameters.push", 5, NULL));
}

TEST(a_coefficient_that_is_set_prevails_over_the_protocol_until_its_next_change) {
    g_autoptr(kerato_sim) sim = started(
        "{'cells': [{}, {'center': [20, 0]}], 'protocol': [{'t': 0, 'ramp': 0.2, 'set': {'model.K': 1}}, {'t': 0.3, 'set': {'model.K': 4}}]}");
    assert_true(kerato_sim_advance(sim, 0.1, NULL));
    assert_near(coefficient(sim, "cells.1.model.K"), 2, 1e-12);
    assert_true(kerato_sim_set(sim, "cells.1.model.K", 5, NULL) && kerato_sim_advance(sim, 0.25, NULL));
    assert_near(coefficient(sim, "cells.0.model.K"), 1, 0);
    assert_near(coefficient(sim, "cells.1.model.K"), 5, 0);
    assert_true(kerato_sim_advance(sim, 0.35, NULL));
    assert_near(coefficient(sim, "cells.1.model.K"), 4, 0);
}

TEST(a_cells_own_ramp_is_straight_beside_one_for_all_cells) {
    g_autoptr(kerato_sim) sim = started(
        "{'cells': [{}, {'center': [20, 0]}], 'protocol': [{'t': 0, 'ramp': 0.2, 'set': {'cells.1.model.K': 5, 'model.K': 1}}]}");
    assert_true(kerato_sim_advance(sim, 0.1, NULL));
    assert_near(coefficient(sim, "cells.0.model.K"), 2, 1e-12);
    assert_near(coefficient(sim, "cells.1.model.K"), 4, 1e-12);
}

TEST(the_outline_and_the_stress_of_a_ring_are_the_exact_ones) {
    g_autoptr(kerato_sim) sim = started("{'cell': {'notch': null}}");
    g_autofree kerato_outline *edge = kerato_sim_outline(sim, 0, NULL);
    assert_true(edge->contour_count == 2 && edge->starts[0] == 0 && edge->starts[2] == edge->point_count);
    for (size_t k = 0; k < edge->point_count; k++)
        assert_near(hypot(edge->xy[2 * k], edge->xy[2 * k + 1]), k < edge->starts[1] ? 3.5 : 2, 1e-4);
    double stress[6];
    assert_true(kerato_sim_stress(sim, 2, (double[]){3.5, 0, 0, 2}, stress, NULL));
    assert_near(stress[0], 3 * (pow(3.5, 4) - 16) / (12 * 3.5 * 3.5), 0.02);
    assert_near(stress[5], -2 * 3 * (3.5 * 3.5 - 4) / 6, 0.02);
    assert_string_equal(kerato_measure_names()[TRACK_AREA], "area");
}

TEST(far_from_the_cell_the_stress_falls_as_that_of_a_dipole) {
    g_autoptr(kerato_sim) sim = started("{'cell': {'shape': 'ellipse', 'radii': [2, 4]}}");
    double stress[9];
    assert_true(kerato_sim_stress(sim, 3, (double[]){100, 0, 1e3, 0, 1e6, 0}, stress, NULL));
    assert_near(stress[3] * 1e2 / stress[0], 1, 5e-3);
    assert_near(stress[6] * 1e6 / stress[3], 1, 5e-3);
    assert_false(kerato_sim_stress(sim, 1, (double[]){1e300, 0}, stress, NULL));
    assert_false(kerato_sim_set(sim, "model.edge_tension", 0, NULL));
}

#define assert_refused(call, words)                                                                          \
    do {                                                                                                     \
        assert_false(call);                                                                                  \
        assert_int_equal(error.code, KERATO_INVALID);                                                        \
        assert_non_null(strstr(error.message, words));                                                       \
    } while (0)

TEST(wrong_arguments_are_refused_and_harm_nothing) {
    g_autoptr(kerato_sim) sim = started(SPECS[1]);
    g_autoptr(kerato_spec) invalid = kerato_spec_parse("[", 1);
    kerato_error error;
    double xy[2] = {0, 99}, room[3];
    assert_true(kerato_sim_advance(sim, 0.5, NULL));
    assert_refused(kerato_sim_new(NULL, &error), "NULL");
    assert_refused(kerato_sim_new(invalid, &error), "");
    assert_refused(kerato_run(NULL, "unused", NULL, &error), "NULL");
    assert_refused(kerato_sim_advance(NULL, 1, &error), "NULL");
    assert_refused(kerato_sim_advance(sim, 0.2, &error), "cannot go back");
    assert_refused(kerato_sim_advance(sim, NAN, &error), "cannot go back");
    assert_refused(kerato_sim_set(sim, "model.k", 1, &error), "did you mean K");
    assert_refused(kerato_sim_set(sim, "model.K", -1, &error), "from 0 to 1000");
    assert_refused(kerato_sim_set(sim, "model.K", NAN, &error), "from 0 to 1000");
    assert_refused(kerato_sim_set(sim, "cell.radius", 1, &error), "cannot change");
    assert_refused(kerato_sim_set(sim, "cells.1.model.K", 1, &error), "names no cell");
    assert_refused(kerato_sim_set(sim, "time.end", 0.1, &error), "later than");
    assert_refused(kerato_sim_outline(sim, 1, &error), "no cell 1");
    assert_refused(kerato_sim_measures(sim, 0, 1000, room, &error), "measures");
    assert_refused(kerato_sim_stress(sim, 1, xy, room, &error), "outside");
    kerato_sim_centroid(sim, -1, xy);
    assert_true(isnan(xy[0]) && !kerato_spec_json(NULL) && kerato_spec_estimate(NULL).steps == 0);
    g_autofree char *harmed = outcome(sim), *whole = outcome_of((void *)SPECS[1]);
    assert_string_equal(harmed, whole);
}

TEST(the_host_keeps_its_blas_threads) {
    void *blas = dlopen("libopenblas.so.0", RTLD_LAZY);
    if (!blas)
        skip();
    void (*set_threads)(int) = dlsym(blas, "openblas_set_num_threads");
    int (*get_threads)(void) = dlsym(blas, "openblas_get_num_threads");
    g_autofree char *alone = outcome_of((void *)SPECS[4]);
    set_threads(2);
    int wanted = get_threads();
    g_autofree char *shared = outcome_of((void *)SPECS[4]);
    assert_int_equal(get_threads(), wanted);
    assert_string_equal(shared, alone);
}

TEST(numbers_are_written_and_rounded_as_printf_does) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const double edges[] = {1,    0.5,          1e-4,          9.9999999995e-5, 99999.999995,
                            1e10, 9999999999.5, 0.12345678905, 1e-300,          1e300};
    for (int k = 0; k < 100000; k++) {
        double value = k < (int)G_N_ELEMENTS(edges)
                           ? edges[k]
                           : g_rand_double_range(random, -1, 1) * pow(10, g_rand_int_range(random, -16, 16));
        int digits = k < 1000 ? 10 : 1 + k % 12;
        g_autoptr(GString) text = g_string_new(NULL);
        g_autofree char *wanted = g_strdup_printf("%.*g", digits, value);
        append_significant(text, value, digits);
        assert_string_equal(text->str, wanted);
        assert_true(round_significant(value, digits) == g_ascii_strtod(wanted, NULL));
    }
}

static bool refuse(G_GNUC_UNUSED void *context) {
    return false;
}

TEST(a_steady_state_has_an_outline_and_a_spec_that_stays_at_it) {
    const char *text = "{\"preset\": \"crescent\", \"numerics\": {\"spacing\": 0.16}}";
    kerato_error error;
    g_autoptr(kerato_spec) spec = kerato_spec_parse(text, strlen(text));
    assert_null(kerato_steady_find(spec, refuse, NULL, &error));
    assert_int_equal(error.code, KERATO_STOPPED);
    g_autofree kerato_steady *cell = kerato_steady_find(spec, NULL, NULL, &error);
    assert_true(cell->stable && cell->even[0] < 0 && cell->odd[0] < 0 &&
                strstr(cell->report_json, "verdict"));
    assert_int_equal(cell->outline.starts[1], cell->outline.point_count);
    g_autoptr(kerato_spec) start = kerato_spec_parse(cell->spec_json, strlen(cell->spec_json));
    g_autoptr(kerato_sim) sim = kerato_sim_new(start, NULL);
    double centroid[2];
    assert_true(kerato_sim_advance(sim, 2, NULL));
    kerato_sim_centroid(sim, 0, centroid);
    assert_true(fabs(centroid[0] / 2 / cell->speed - 1) < 2e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neither_the_spacing_of_calls_nor_reading_nor_copying_nor_threads_change_a_result),
        cmocka_unit_test(a_run_that_is_stopped_again_and_again_writes_what_the_simulation_in_memory_gives),
        cmocka_unit_test(a_coefficient_changes_at_the_present_time_even_within_a_step),
        cmocka_unit_test(a_parameter_is_set_as_a_coefficient_is),
        cmocka_unit_test(a_coefficient_that_is_set_prevails_over_the_protocol_until_its_next_change),
        cmocka_unit_test(a_cells_own_ramp_is_straight_beside_one_for_all_cells),
        cmocka_unit_test(the_outline_and_the_stress_of_a_ring_are_the_exact_ones),
        cmocka_unit_test(far_from_the_cell_the_stress_falls_as_that_of_a_dipole),
        cmocka_unit_test(wrong_arguments_are_refused_and_harm_nothing),
        cmocka_unit_test(a_steady_state_has_an_outline_and_a_spec_that_stays_at_it),
        cmocka_unit_test(the_host_keeps_its_blas_threads),
        cmocka_unit_test(numbers_are_written_and_rounded_as_printf_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

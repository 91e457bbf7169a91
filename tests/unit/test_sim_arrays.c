/* Threads, stopping, and the arrays that kerato/sim.h gives. */
#include "check.h"
#include "core/sim/sim.h"

#include <kerato/kerato.h>

static kerato_sim *started(const char *text) {
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    g_autoptr(kerato_spec) spec = kerato_spec_parse(json, strlen(json));
    kerato_sim *sim = kerato_sim_new(spec, NULL);
    assert_non_null(sim);
    return sim;
}

static void assert_same_tracks(const kerato_sim *one, const kerato_sim *other) {
    g_autofree kerato_track *a = kerato_sim_track(one, 0, NULL), *b = kerato_sim_track(other, 0, NULL);
    assert_true(a->row_count > 10 && a->row_count == b->row_count);
    assert_memory_equal(a->values, b->values, a->row_count * a->column_count * sizeof(double));
}

static bool stop_every_third_step(const kerato_progress *progress, void *calls) {
    assert_true(progress->t < progress->end);
    return ++*(int *)calls % 3 != 0;
}

TEST(neither_stopping_nor_changing_the_threads_changes_a_result) {
    static const char *const SPECS[] = {
        "{'time': {'end': 0.5}, 'cells': [{}, {'center': [8, 0]}]}",
        "{'time': {'end': 0.3}, 'numerics': {'scheme': 'weno5', 'spacing': 0.06}}"};
    for (size_t k = 0; k < G_N_ELEMENTS(SPECS); k++) {
        g_autoptr(kerato_sim) plain = started(SPECS[k]), stopped = started(SPECS[k]);
        kerato_error error;
        int calls = 0, stops = 0, most_threads = 0;
        kerato_sim_on_progress(stopped, stop_every_third_step, &calls);
        while (!kerato_sim_advance(stopped, INFINITY, &error)) {
            assert_int_equal(error.code, KERATO_STOPPED);
            assert_true(kerato_sim_set_threads(stopped, 1 + ++stops % 2, NULL));
            most_threads = MAX(most_threads, stopped->mover->threads);
        }
        assert_true(stops > 3 && most_threads == 2 && kerato_sim_advance(plain, INFINITY, NULL));
        assert_same_tracks(plain, stopped);
        assert_false(kerato_sim_set_threads(plain, 0, &error));
    }
}

TEST(a_kept_track_is_whole_and_ends_on_the_present_measures) {
    g_autoptr(kerato_sim) kept = started("{'preset': 'crescent'}"), usual = kerato_sim_copy(kept, NULL);
    kerato_sim_keep_track(kept);
    assert_true(kerato_sim_advance(kept, 12, NULL) && kerato_sim_advance(usual, 12, NULL));
    g_autofree kerato_track *whole = kerato_sim_track(kept, 0, NULL),
                            *part = kerato_sim_track(usual, 0, NULL);
    assert_true(whole->row_count == 601 && whole->column_count == TRACK_COLUMNS &&
                whole->values[TRACK_T] == 0);
    assert_between(part->values[TRACK_T], 1, 6);
    const double *last = whole->values + (ptrdiff_t)600 * TRACK_COLUMNS;
    double p[2];
    kerato_sim_polarization(kept, 0, p);
    assert_near(p[0], last[TRACK_PX], 1e-9);
    assert_near(p[0], last[TRACK_SPEED], 0.01);
    assert_null(kerato_sim_track(kept, 1, NULL));
}

/* The mean over the edge's length of |V - U·n|, where U is the cell's velocity. */
static double unsteadiness(const kerato_sim *sim) {
    g_autofree kerato_edge *edge = kerato_sim_edge(sim, 0, NULL);
    const vec2 *points = (const vec2 *)edge->outline.xy, *normals = (const vec2 *)edge->normals;
    size_t count = edge->outline.point_count;
    assert_true(edge->outline.contour_count == 1 && edge->outline.starts[1] == count);
    double p[2], sum = 0, length = 0;
    kerato_sim_polarization(sim, 0, p);
    for (size_t k = 0; k < count; k++) {
        double stretch = norm(sub(points[(k + 1) % count], points[k]));
        sum += stretch * fabs(edge->speeds[k] - dot((vec2){p[0], p[1]}, normals[k]));
        length += stretch;
    }
    return sum / length;
}

TEST(the_edge_of_a_steady_cell_moves_with_it) {
    g_autoptr(kerato_sim) markers = started("{'preset': 'crescent'}");
    g_autoptr(kerato_sim) level_set =
        started("{'preset': 'crescent', 'numerics': {'scheme': 'weno5', 'spacing': 0.12}}");
    assert_true(kerato_sim_advance(markers, 20, NULL) && kerato_sim_advance(level_set, 10, NULL));
    assert_below(unsteadiness(markers), 0.002);
    assert_below(unsteadiness(level_set), 0.08);
}

/* Inside a disc of radius R, at the distance r, with λ = μ = 1. */
TEST(the_fields_of_a_disc_are_the_exact_ones) {
    const double K = 3, R = 2.9, r = 1.7, points[] = {r, 0, 5, 0};
    g_autoptr(kerato_sim) sim = started("{'cell': {'shape': 'disc'}}");
    double traction[4] = {0}, u[4] = {0}, stress[6] = {0};
    assert_true(kerato_sim_traction(sim, 2, points, traction, NULL) &&
                kerato_sim_displacement(sim, 2, points, u, NULL) &&
                kerato_sim_stress(sim, 2, points, stress, NULL));
    assert_near(traction[0], -K * r, 1e-4);
    assert_true(traction[2] == 0 && traction[3] == 0);
    assert_near(u[0], K * r * (r * r - 2 * R * R) / 24, 0.005);
    assert_near(stress[0], K * (10 * r * r - 8 * R * R) / 24, 0.001 * K * R * R / 3);
    assert_near(stress[3], K * pow(R, 4) / (12 * 25), 0.001 * K * R * R / 3);
}

/* The greatest difference from the markers' own stress along the edge, over the greatest of those. */
static double error_of_stress(const kerato_sim *sim) {
    const cell_state *cell = present_cells(sim, FOR_SAMPLING)->cells;
    int count = cell->edge.count;
    g_autofree sym2 *found = g_new(sym2, count), *wanted = g_new(sym2, count);
    sheet_stress(present_sheet(sim, FOR_SAMPLING, NULL), count, cell->edge.points, wanted);
    assert_true(kerato_sim_stress(sim, (size_t)count, &cell->edge.points->x, &found->xx, NULL));
    double worst = 0, greatest = 0;
    for (int k = 0; k < count; k++) {
        worst = fmax(worst, sym_norm(sym_sub(found[k], wanted[k])));
        greatest = fmax(greatest, sym_norm(wanted[k]));
    }
    return worst / greatest;
}

TEST(the_stress_is_as_exact_as_its_header_says) {
    g_autoptr(kerato_sim) plain = started("{'preset': 'standard'}");
    g_autoptr(kerato_sim) walled =
        started("{'preset': 'standard', 'substrate': {'box': {'y': [-5.5, 6], 'top': 'free'}}}");
    assert_true(kerato_sim_advance(plain, 6, NULL) && kerato_sim_advance(walled, 2, NULL));
    assert_below(error_of_stress(plain), 0.001);
    assert_below(error_of_stress(walled), 0.03);
}

TEST(the_sheet_is_solved_once_for_each_state) {
    g_autoptr(kerato_sim) sim = started("{'substrate': {'box': {}}}");
    double first[3] = {0}, later[3] = {0}, weaker[3] = {0};
    const double xy[] = {1, 1};
    assert_true(kerato_sim_stress(sim, 1, xy, first, NULL));
    assert_ptr_equal(present_sheet(sim, FOR_VIEWING, NULL), present_sheet(sim, FOR_VIEWING, NULL));
    assert_true(kerato_sim_advance(sim, 0.5, NULL) && kerato_sim_stress(sim, 1, xy, later, NULL));
    assert_true(kerato_sim_set(sim, "model.K", 1.5, NULL) && kerato_sim_stress(sim, 1, xy, weaker, NULL));
    assert_true(fabs(later[0] - first[0]) > 0.01);
    assert_near(weaker[0], later[0] / 2, 1e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neither_stopping_nor_changing_the_threads_changes_a_result),
        cmocka_unit_test(a_kept_track_is_whole_and_ends_on_the_present_measures),
        cmocka_unit_test(the_edge_of_a_steady_cell_moves_with_it),
        cmocka_unit_test(the_fields_of_a_disc_are_the_exact_ones),
        cmocka_unit_test(the_stress_is_as_exact_as_its_header_says),
        cmocka_unit_test(the_sheet_is_solved_once_for_each_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The markers' sheet against finite elements on a fine mesh, which share nothing with its corrections. */
#include "check.h"
#include "core/geometry/curve.h"
#include "core/spec/spec.h"
#include "core/substrate/free_field.h"
#include "core/substrate/material.h"
#include "core/substrate/sheet.h"

static void add_cell(cell_state *cell, vec2 center) {
    add_bean(&cell->edge, 160);
    for (int k = 0; k < cell->edge.count; k++)
        cell->edge.points[k] = add(cell->edge.points[k], center);
    curve_update(&cell->edge);
    cell_measure(cell);
    cell->polarization = (vec2){0.6, 0.4};
}

static sheet *solved(sheet *s, const problem_spec *problem, const snapshot *state) {
    loading_set(&s->load, problem, state, 0);
    assert_true(!s->methods->refocus || sheet_refocus(s, NULL));
    assert_true(sheet_solve(s, 0, NULL));
    return s;
}

/* Away from a jump in stiffness, which markers feel blurred, the two agree to 3% of the correction, which is
 * the mesh's own error. */
static void compare(const char *fields) {
    g_autofree char *text =
        g_strdelimit(g_strdup_printf("{'cell': {'shape': 'disc', 'radius': 1}, %s}", fields), "'", '"');
    g_autoptr(kerato_spec) spec = kerato_spec_parse(text, strlen(text));
    assert_non_null(spec->text);
    const problem_spec *problem = &spec->problem;
    g_auto(snapshot) state = {0}, fine = {0};
    snapshot_init(&state, problem);
    add_cell(state.cells, (vec2){0, 0});
    snapshot_copy(&state, &fine);
    curve_refine(&state.cells->edge, 0.02, 1, &fine.cells->edge);
    g_autoptr(sheet) smooth = solved(smooth_sheet_new(problem, 1), problem, &state),
                     mesh = solved(contour_sheet_new(&problem->substrate, 0.015, 1), problem, &fine),
                     plain =
                         solved(contour_sheet_new(&(substrate_spec){.nu = problem->substrate.nu}, 0.08, 1),
                                problem, &fine);
    const outline *edge = &state.cells->edge;
    sym2 got[160], wanted[160], free[160];
    sheet_stress(smooth, edge->count, edge->points, got);
    sheet_stress(mesh, edge->count, edge->points, wanted);
    sheet_stress(plain, edge->count, edge->points, free);
    double error = 0, size = 0;
    for (int k = 0; k < edge->count; k++)
        if (distance_to_change(&problem->substrate.stiffness, (box2){edge->points[k], edge->points[k]}) >
                0.16 ||
            problem->substrate.stiffness.pattern == GRADIENT) {
            error += pow(sym_norm(sym_sub(got[k], wanted[k])), 2);
            size += pow(sym_norm(sym_sub(wanted[k], free[k])), 2);
        }

    assert_below(sqrt(error / size), 0.03);
    assert_near(sheet_energy(smooth, 0) / sheet_energy(mesh, 0), 1, 0.01);
    assert_near(sheet_sampled_energy(smooth, 0) / sheet_energy(mesh, 0), 1, 0.02);
}

TEST(walls_near_and_far_rigid_and_free) {
    compare("'substrate': {'box': {'x': [-40, 80], 'y': [-9, 60]}}");
    compare("'substrate': {'box': {'x': [-40, 80], 'y': [-3.6, 60]}}");
    compare("'substrate': {'box': {'x': [-40, 80], 'y': [-3.6, 60], 'bottom': 'free'}}");
    compare("'substrate': {'box': {'x': [-3, 9], 'y': [-4, 7], 'left': 'free', 'top': 'free'}, 'nu': 0.45}");
    compare("'substrate': {'box': {'x': [-900, 900], 'y': [-5, 6]}}");
    compare("'substrate': {'box': {'x': [-90, 90], 'y': [-5, 6], 'top': 'free', 'bottom': 'free'}}");
    compare("'substrate': {'box': {'x': [-9000, 9000], 'y': [-6, 9000], 'bottom': 'free'}}");
    compare(
        "'substrate': {'box': {'x': [-8, 32], 'y': [-6, 6], 'top': 'free', 'bottom': 'free', 'right': 'free'}}, 'needles': [{'position': [20, 4], 'force': [5, 5]}]");
}

TEST(a_floating_box_balances_the_torque) {
    compare(
        "'substrate': {'box': {'x': [-5, 7], 'y': [-6, 5], 'left': 'free', 'right': 'free', 'top': 'free', 'bottom': 'free'}},"
        "'needles': [{'position': [5, 3], 'force': [9, 0]}, {'position': [5, -4], 'force': [-9, 0]}]");
}

TEST(an_inclusion_beside_under_and_around_the_cell) {
    compare("'substrate': {'stiffness': {'pattern': 'inclusion', 'center': [7, 1]}}");
    compare("'substrate': {'stiffness': {'pattern': 'inclusion', 'center': [3, 1], 'ratio': 0.2}}");
    compare(
        "'substrate': {'stiffness': {'pattern': 'inclusion', 'center': [3, 1], 'radius': 9, 'ratio': 3}}");
    compare(
        "'substrate': {'stiffness': {'pattern': 'inclusion', 'center': [2, 1], 'radius': 0.8, 'ratio': 100}}");
    compare(
        "'substrate': {'stiffness': {'pattern': 'inclusion', 'center': [4, 1]}, 'box': {'top': 'free'}}, 'needles': [{}]");
}

TEST(layers_of_every_pattern) {
    compare("'substrate': {'stiffness': {'position': 6}}");
    compare("'substrate': {'stiffness': {'axis': 'y', 'position': 1, 'ratio': 2}}");
    compare("'substrate': {'stiffness': {'position': -0.5, 'ratio': 0.01}, 'nu': 0.45}");
    compare("'substrate': {'stiffness': {'position': 1, 'ratio': 4}}, 'needles': [{'position': [-6, 9]}]");
    compare("'substrate': {'stiffness': {'pattern': 'gradient', 'axis': 'y', 'position': -8, 'length': 40}}");
    compare("'substrate': {'stiffness': {'pattern': 'gradient', 'position': 0, 'length': 1}}");
    compare("'substrate': {'stiffness': {'pattern': 'stripes'}}");
    compare("'substrate': {'stiffness': {'pattern': 'stripes', 'period': 2, 'width': 0.5, 'ratio': 3}}");
}

/* The stress of a cell at the origin, on the edge of an idle cell around `place`. */
static void stress_around(const char *substrate, vec2 place, bool is_cell, sym2 *stress, int count) {
    g_autofree char *other =
        g_strdup_printf(is_cell ? "'cells': [{}, {'center': [%g, %g], 'model': {'K': 0}}]"
                                : "'needles': [{'position': [%g, %g], 'force': [0, 0], 'radius': 4}]",
                        place.x, place.y);
    g_autofree char *text = g_strdelimit(
        g_strdup_printf("{'cell': {'shape': 'disc', 'radius': 1}, 'substrate': %s, %s}", substrate, other),
        "'", '"');
    g_autoptr(kerato_spec) spec = kerato_spec_parse(text, strlen(text));
    assert_non_null(spec->text);
    g_auto(snapshot) state = {0};
    cell_state idle = {0};
    snapshot_init(&state, &spec->problem);
    add_cell(state.cells, (vec2){0, 0});
    add_cell(&idle, place);
    if (is_cell)
        add_cell(&state.cells[1], place);
    g_autoptr(sheet) smooth = solved(smooth_sheet_new(&spec->problem, 1), &spec->problem, &state);
    sheet_stress(smooth, count, idle.edge.points, stress);
    outline_clear(&idle.edge);
}

/* A needle without force widens a lone cell's one focus to the place, where a second cell gets a part of its
 * own. The two ways share no mode and no source. */
TEST(a_far_cell_feels_what_one_wide_focus_gives) {
    static const char *const SUBSTRATES[] = {
        "{'stiffness': {'position': 3, 'ratio': 4}}",
        "{'stiffness': {'position': 1, 'ratio': 0.3, 'angle': 60}}",
        "{'stiffness': {'pattern': 'gradient', 'axis': 'y', 'position': -8, 'length': 40}}",
        "{'stiffness': {'pattern': 'stripes', 'ratio': 3}}",
        "{'stiffness': {'pattern': 'inclusion', 'center': [9, 1], 'radius': 5}}",
        "{'box': {'x': [-300, 300], 'y': [-5, 300], 'bottom': 'free'}}"};
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (size_t k = 0; k < G_N_ELEMENTS(SUBSTRATES); k++)
        for (int reach = 50; reach < 200; reach *= 3) {
            vec2 place = scale(reach, direction(g_rand_double_range(random, 0, M_PI)));
            sym2 got[160], wanted[160];
            stress_around(SUBSTRATES[k], place, true, got, 160);
            stress_around(SUBSTRATES[k], place, false, wanted, 160);
            double error = 0, size = 0;
            for (int n = 0; n < 160; n++) {
                error += pow(sym_norm(sym_sub(got[n], wanted[n])), 2);
                size += pow(sym_norm(wanted[n]), 2);
            }
            assert_below(sqrt(error / size), 0.07);
        }
}

TEST(series_give_the_field_of_many_cells_to_a_ten_thousandth) {
    enum { CELLS = 25 };
    cell_spec specs[CELLS] = {0};
    for (int k = 0; k < CELLS; k++)
        specs[k].model = (model_spec){.K = 3, .e = 1};
    problem_spec problem = {.cell_count = CELLS, .cells = specs, .needles = &(needle_spec){0}};
    g_auto(snapshot) cells = {0};
    snapshot_init(&cells, &problem);
    for (int k = 0; k < CELLS; k++)
        add_cell(&cells.cells[k], (vec2){7.0 * (k % 5), 8.5 * floor(k / 5.0) + k % 5});
    loading load = {0};
    loading_set(&load, &problem, &cells, 0);
    free_field direct = {.nu = 0.3, .threads = 1}, by_series = direct;
    free_field_set(&direct, &load, false);
    free_field_set(&by_series, &load, true);
    const outline *edge = &cells.cells[7].edge;
    sym2 got[160], wanted[160];
    free_stress(&direct, edge->count, edge->points, wanted);
    free_stress(&by_series, edge->count, edge->points, got);
    for (int k = 0; k < edge->count; k++)
        assert_below(sym_norm(sym_sub(got[k], wanted[k])), 1e-4 * sym_norm(wanted[k]));
    free_field_clear(&by_series);
    g_free(load.cells);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walls_near_and_far_rigid_and_free),
        cmocka_unit_test(a_floating_box_balances_the_torque),
        cmocka_unit_test(an_inclusion_beside_under_and_around_the_cell),
        cmocka_unit_test(layers_of_every_pattern),
        cmocka_unit_test(a_far_cell_feels_what_one_wide_focus_gives),
        cmocka_unit_test(series_give_the_field_of_many_cells_to_a_ten_thousandth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* No formula tells where the crescent is lost, so these are measured ranges, for a lone cell on a plain
 * sheet. tests/physics/test_explanations.py runs the corners of each, with coefficients
 * that are slightly off too. */
#include "core/spec/stall_rules.h"

#include "core/spec/initial.h"
#include "core/spec/laws.h"

typedef struct {
    const char *name, *remedy;
    double sigma0, edge_tension, polarization_lag;
    double smallest_area, largest_area, lowest_e, highest_e;
} stall_range;

static const char USE_STANDARD[] = "Start from the preset \"standard\", or lower model.e to 1";

static const stall_range KNOWN_STALLS[] = {
    {"the default coefficients", USE_STANDARD, 1, 0.05, 0.02, 20, 24.4, 1.5, 4.5},
    {"the default coefficients", USE_STANDARD, 1, 0.05, 0.02, 24.4, 27, 1.7, 4},
    {"the coefficients of the preset \"standard\"", "It crawls steadily at 2, and swings at 3", 1.3, 0.01,
     0.002, 23.6, 23.8, 2.2, 2.6}};

/* A shorter run ends before the stall. */
static const double SHORTEST_RUN = 10;

/* A coefficient counts as the measured one within this share of it, however it was rounded. */
static const double MEASURED_WITHIN = 1e-3;

static bool is_about(double value, double measured) {
    return fabs(value - measured) <= MEASURED_WITHIN * measured;
}

static bool is_alone_on_plain_sheet(const problem_spec *problem) {
    const substrate_spec *s = &problem->substrate;
    bool stretched = sym_norm(s->prestress) > 0;
    return !has_contacts(problem) && !has_formulas(problem) && problem->noise.amplitude == 0 &&
           problem->needle_count == 0 && problem->change_count == 0 && !s->boxed &&
           s->stiffness.pattern == UNIFORM && !stretched;
}

static bool has_papers_coefficients(const model_spec *model, double nu) {
    return is_about(model->beta, 2.5) && is_about(model->gamma, 0.8) && is_about(model->K, 3) &&
           is_about(model->Lambda, 20) && is_about(nu, 0.25);
}

static bool has_coefficients_of(const stall_range *r, const model_spec *model) {
    return is_about(model->sigma0, r->sigma0) && is_about(model->edge_tension, r->edge_tension) &&
           is_about(model->polarization_lag, r->polarization_lag) && model->e >= r->lowest_e &&
           model->e <= r->highest_e;
}

/* A disc, an ellipse and a ring without a notch never set off. */
static bool may_set_off(const json_t *cell) {
    return g_str_equal(string_at(cell, "shape"), "polygon") ||
           number_at(json_object_get(cell, "notch"), "depth") > 0;
}

static double starting_area(const json_t *filled) {
    g_auto(outline) shape = {0};
    spec_outline(filled, &shape);
    return outline_measure(&shape).area;
}

void check_stall(const json_t *filled, const problem_spec *problem, faults *warnings) {
    const model_spec *model = &problem->cells[0].model;
    if (problem->branched || problem->scheme == SCHEME_PAPER || problem->end < SHORTEST_RUN ||
        !is_alone_on_plain_sheet(problem) || !has_papers_coefficients(model, problem->substrate.nu) ||
        !may_set_off(spec_cell_at(filled, 0)))
        return;
    for (const stall_range *r = KNOWN_STALLS; r < KNOWN_STALLS + G_N_ELEMENTS(KNOWN_STALLS); r++) {
        if (!has_coefficients_of(r, model))
            continue;
        double area = starting_area(filled);
        if (area > r->smallest_area && area <= r->largest_area)
            fault_at(
                warnings, "/model/e",
                "is %g. With %s, a crawling cell of this size flattens and stalls for e from %g to %g. %s",
                model->e, r->name, r->lowest_e, r->highest_e, r->remedy);
    }
}

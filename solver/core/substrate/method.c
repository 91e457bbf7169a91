#include "core/substrate/method.h"

#include "core/spec/resolution.h"
#include "core/substrate/correction.h"
#include "core/substrate/material.h"

/* A needle can bend a long strip with free flanks far more than point forces beside it can follow. */
static bool can_bend(const problem_spec *problem) {
    const double SLENDER = 3; /* the fit errs by 0.3% of the path here, and by 14% at 10 */
    const substrate_spec *s = &problem->substrate;
    if (!s->boxed || problem->needle_count == 0)
        return false;
    vec2 size = box_size(s->box);
    return (s->free[TOP] && s->free[BOTTOM] && size.x > SLENDER * size.y) ||
           (s->free[LEFT] && s->free[RIGHT] && size.y > SLENDER * size.x);
}

/* Point forces need room between the inclusion's rim and the walls. */
static bool inclusion_meets_wall(const substrate_spec *s) {
    const double ROOM = 0.5;
    return has_inclusion(s) && s->boxed &&
           box_depth(s->box, s->stiffness.center) <= s->stiffness.radius + ROOM;
}

sheet_method choose_method(const problem_spec *problem, sheet_purpose purpose, double span) {
    const substrate_spec *s = &problem->substrate;
    if (purpose == FOR_VIEWING)
        return BY_RENEWED_MESH;
    if (purpose == FOR_STEPPING && scheme_of(problem)->has_grid)
        return problem->grid_elasticity ? BY_GRID : BY_RENEWED_MESH;
    if (!s->boxed && is_uniform(&s->stiffness))
        return BY_FREE_FIELD;
    if (is_uniform(&s->stiffness) || has_inclusion(s))
        return can_bend(problem) || inclusion_meets_wall(s) ? BY_MESH : BY_BOUNDARY_FIT;
    if (span >= widest_for_layers(problem->spacing))
        return BY_MESH;
    return s->boxed ? BY_LAYERS_IN_BOX : BY_LAYERS;
}

static sheet_cost smooth_cost(sheet_method method, const problem_spec *problem, double extent) {
    const substrate_spec *s = &problem->substrate;
    double fineness = DEFAULT_SPACING / fmin(problem->spacing, COARSEST_MARKER_SPACING);
    double cells = problem->cell_count; /* parts.h keeps the room between them from costing */
    double width = fmax(fmin(extent, 30 * sqrt(cells)) / 10, 0.8);
    if (method == BY_BOUNDARY_FIT) {
        double each = (s->boxed ? 2e-4 : 0) + (has_inclusion(s) ? 4.5e-4 : 0);
        return (sheet_cost){0, each * fineness * cells, 1e6 * fineness * sqrt(cells)};
    }
    sheet_cost layers = {0, (has_stripes(s) ? 5e-4 : 3.8e-4) * fineness * fineness * width * cells,
                         3e5 * pow(fineness * width, 2)};
    if (method == BY_LAYERS)
        return layers;
    double mesh = (has_stripes(s) ? 2 : 1) * fineness * width;
    return (sheet_cost){0, layers.seconds + 0.008 * mesh, layers.bytes + 14e6 * mesh};
}

static sheet_cost renewed_mesh_cost(const problem_spec *problem, double extent) {
    const substrate_spec *s = &problem->substrate;
    double size = sqrt(problem->spacing) * (has_stripes(s) ? 1 : 2) * (is_uniform(&s->stiffness) ? 2 : 1);
    double lines = fmin(extent / size, 70) + (s->boxed ? 4.6 : 29);
    double squares = lines * (lines + (has_stripes(s) ? 1.4 * (extent + 24) / s->stiffness.period : 0));
    return (sheet_cost){0, 4.2e-6 * (squares + 620), 2.4e6 + 24e3 * squares};
}

static sheet_cost grid_cost(const problem_spec *problem) {
    vec2 size = box_size(problem->substrate.box);
    double nodes = size.x * size.y / (problem->spacing * problem->spacing);
    return (sheet_cost){4e-8 * pow(nodes, 1.5), 2e-8 * nodes * log2(nodes), 190 * nodes * log2(nodes)};
}

sheet_cost method_cost(sheet_method method, const problem_spec *problem, double extent) {
    if (method == BY_GRID)
        return grid_cost(problem);
    if (!problem->substrate.boxed && is_uniform(&problem->substrate.stiffness))
        return (sheet_cost){0};
    return is_smooth_method(method) ? smooth_cost(method, problem, extent)
                                    : renewed_mesh_cost(problem, extent);
}

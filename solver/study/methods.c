#include "study/methods.h"

#include "core/spec/laws.h"
#include "core/spec/resolution.h"
#include "core/spec/stiffness.h"
#include "study/results.h"

static const json_t *part_of(const methods_subject *s, const char *name) {
    return json_object_get(s->spec->filled, name);
}

static void append_json(GString *out, const char *before, const json_t *value, const char *after) {
    g_autofree char *text = json_is_string(value) ? g_strdup(json_string_value(value)) : json_compact(value);
    g_string_append_printf(out, "%s%s%s", before, text, after);
}

static bool is_varied(const methods_subject *s, const char *group, const char *name) {
    g_autofree char *path = g_strconcat(group, ".", name, NULL);
    for (int field = 0; field < plan_fields(s->sweep); field++)
        if (g_str_equal(plan_field(s->sweep, field), path))
            return true;
    return json_object_get(json_object_get(s->sweep, "draw"), path) ||
           g_strcmp0(string_at(json_object_get(s->steady, "vary"), "field"), path) == 0;
}

/* "SYMBOL = VALUE", unless the study varies it. */
static void append_value(GString *out, const methods_subject *s, const char *group, const char *name,
                         const char *symbol) {
    g_string_append(out, symbol);
    if (is_varied(s, group, name))
        g_string_append(out, " as below");
    else
        append_json(out, " = ", json_object_get(part_of(s, group), name), "");
}

static void append_equations(GString *out, const methods_subject *s) {
    const char *protrusion = string_at(part_of(s, "laws"), "protrusion"),
               *traction = string_at(part_of(s, "laws"), "traction");
    const own_laws *laws = s->spec->problem.laws;
    g_string_append_printf(
        out,
        " A flat cell with area A and centroid c pulls on a linearly elastic sheet with the force b = −%s M (x − c) for each area, "
        "where M = I + e p⊗p and p is the cell's polarization. The sheet's stress S obeys div S + b = 0. The edge, with outward normal n "
        "and curvature κ, advances at V = −γ n·M (x − c) + %s + Λ (1 − A/A(0)) − T κ, where z = n·S n, and τ dp/dt = dc/dt − p.",
        laws && laws->traction ? "k" : "K", laws && laws->protrusion ? "G" : "β z/(σ0 + |z|)");
    if (laws && laws->protrusion)
        g_string_append_printf(
            out, " In place of the paper's response to stress we used, in Kerato's notation, G = %s.",
            protrusion);
    if (laws && laws->traction)
        g_string_append_printf(out, " In place of its constant K we used k = %s.", traction);
}

static void append_values(GString *out, const methods_subject *s) {
    static const char *const SYMBOLS[][2] = {{"beta", "β"}, {"gamma", "γ"},  {"K", "K"},
                                             {"e", "e"},    {"Lambda", "Λ"}, {"sigma0", "σ0"}};
    g_string_append(out, " In model units, the values were ");
    for (size_t k = 0; k < G_N_ELEMENTS(SYMBOLS); k++) {
        append_value(out, s, "model", SYMBOLS[k][0], SYMBOLS[k][1]);
        g_string_append(out, ", ");
    }
    for (const model_field *field = fields_of(&s->spec->problem) + COEFFICIENT_COUNT; field->name; field++) {
        append_value(out, s, "parameters", field->name, field->name);
        g_string_append(out, ", ");
    }
    append_value(out, s, "substrate", "nu", "and Poisson's ratio ν");
    append_value(out, s, "model", "edge_tension", ". The edge tension T");
    append_value(out, s, "model", "polarization_lag", " and the lag τ");
    g_string_append(out, " are not in the paper; Kerato adds them so that results converge.");
    const problem_spec *problem = &s->spec->problem;
    marker_resolution resolution = resolution_of(problem->spacing);
    model_spec used = regularized(problem->model, &resolution);
    if (!scheme_of(problem)->has_grid && (used.edge_tension != problem->model.edge_tension ||
                                          used.polarization_lag != problem->model.polarization_lag))
        g_string_append_printf(out, " The scheme raised them to T = %g and τ = %g.", used.edge_tension,
                               used.polarization_lag);
    if (problem->noise.amplitude > 0) {
        append_value(
            out, s, "noise", "amplitude",
            " Gaussian noise, which is not in the paper either, was added to V, with standard deviation");
        append_value(out, s, "noise", "length", ", correlation length");
        append_value(out, s, "noise", "time", " and correlation time");
        if (!plan_has_replicates(s->sweep))
            append_value(out, s, "noise", "seed", ", from seed");
        g_string_append_c(out, '.');
    }
}

static void append_cells(GString *out, const methods_subject *s) {
    const problem_spec *problem = &s->spec->problem;
    const json_t *cell = part_of(s, "cell");
    if (problem->branched)
        g_string_append_printf(out, " The run went on from a stored state at t = %g.", problem->begin);
    else if (!problem->group && g_strcmp0(string_at(cell, "shape"), "annulus") == 0)
        g_string_append_printf(out, " The cell began as a ring with radii %g and %g, with a notch %g deep.",
                               number_at(cell, "outer_radius"), number_at(cell, "inner_radius"),
                               number_at(json_object_get(cell, "notch"), "depth"));
    else if (!problem->group)
        append_json(out, " The cell began as the ", json_object_get(cell, "shape"), " that the spec gives.");
    if (problem->cell_count > 1)
        g_string_append_printf(
            out,
            " %d cells shared the sheet, with the places and any values of their own that the spec gives.",
            problem->cell_count);
    if (has_contacts(problem))
        g_string_append_printf(out, " Within a gap g < r = %g of another body, V gained −β (r/g − 1)².",
                               problem->model.contact_range);
}

static void append_surroundings(GString *out, const methods_subject *s) {
    const problem_spec *problem = &s->spec->problem;
    const substrate_spec *sheet = &problem->substrate;
    g_string_append(out, " The sheet was ");
    if (sheet->boxed)
        g_string_append_printf(out, "a box of %g by %g with %d free sides and the others rigid",
                               box_size(sheet->box).x, box_size(sheet->box).y,
                               sheet->free[LEFT] + sheet->free[RIGHT] + sheet->free[BOTTOM] +
                                   sheet->free[TOP]);
    else
        g_string_append(out, "unbounded");
    if (is_uniform(&sheet->stiffness))
        g_string_append(out, " and uniform");
    else
        g_string_append_printf(out, ", and its stiffness had the pattern \"%s\" with a ratio of %g",
                               string_at(json_object_get(part_of(s, "substrate"), "stiffness"), "pattern"),
                               sheet->stiffness.ratio);
    if (sheet_modulus(sheet) != 1 || is_varied(s, "substrate", "mu"))
        append_value(out, s, "substrate", "mu", ", with shear modulus μ");
    if (sym_norm(sheet->prestress) > 0)
        g_string_append_printf(out, ", under a prestress (Sxx, Sxy, Syy) = (%g, %g, %g)", sheet->prestress.xx,
                               sheet->prestress.xy, sheet->prestress.yy);
    g_string_append_c(out, '.');
    if (problem->needle_count + problem->obstacle_count > 0)
        g_string_append_printf(out, " The spec gives its needles (%d) and obstacles (%d).",
                               problem->needle_count, problem->obstacle_count);
    const json_t *protocol = part_of(s, "protocol");
    for (size_t k = 0; k < MIN(json_array_size(protocol), 8); k++) {
        const json_t *change = json_array_get(protocol, k);
        const char *name = NULL;
        json_t *value = NULL;
        g_string_append_printf(out, " At t = %g,", number_at(change, "t"));
        const char *separator = " ";
        json_object_foreach (json_object_get(change, "set"), name, value) {
            g_string_append_printf(out, "%s%s", separator, name);
            append_json(out, " became ", value, "");
            separator = " and ";
        }
        if (json_is_object(json_object_get(change, "cycle")))
            append_json(g_string_append(out, separator), "a cyclic stretch was set to ",
                        json_object_get(change, "cycle"), "");
        else if (json_object_size(json_object_get(change, "set")) == 0)
            g_string_append(out, " the load on the sheet changed");
        if (number_at(change, "ramp") > 0)
            g_string_append_printf(out, ", over a time of %g", number_at(change, "ramp"));
        g_string_append_c(out, '.');
    }
    if (json_array_size(protocol) > 8)
        g_string_append(out, " The spec gives the later changes.");
}

static void append_sweep(GString *out, const json_t *sweep) {
    for (int field = 0; field < plan_fields(sweep); field++) {
        const json_t *values = plan_values(sweep, field);
        g_string_append_printf(out,
                               field == 0              ? " We varied %s over "
                               : plan_is_paired(sweep) ? ", together with %s over "
                                                       : ", crossed with %s over ",
                               plan_field(sweep, field));
        for (size_t k = 0; k < json_array_size(values); k++) {
            g_autofree char *text = value_text(json_array_get(values, k));
            g_string_append_printf(out, "%s%s",
                                   k == 0                            ? ""
                                   : k + 1 < json_array_size(values) ? ", "
                                                                     : " and ",
                                   text);
        }
        g_string_append(out, field + 1 == plan_fields(sweep) ? "." : "");
    }
    if (plan_has_replicates(sweep))
        g_string_append_printf(out, " Each condition had the same %d replicates, from seed %.0f.",
                               plan_replicate_count(sweep), number_at(sweep, "seed"));
    const char *path = NULL;
    json_t *rule = NULL;
    json_object_foreach (json_object_get(sweep, "draw"), path, rule) {
        const char *kind = json_object_iter_key(json_object_iter(rule));
        vec2 pair = pair_at(rule, kind ? kind : "");
        g_string_append_printf(
            out,
            g_strcmp0(kind, "uniform") == 0
                ? " In each, %s was drawn from a %s distribution between %g and %g."
                : " In each, %s was drawn from a %s distribution with mean %g and standard deviation %g.",
            path, kind, pair.x, pair.y);
    }
}

static void append_numerics(GString *out, const methods_subject *s) {
    const problem_spec *problem = &s->spec->problem;
    if (scheme_of(problem)->has_grid)
        g_string_append_printf(
            out,
            " The edge was a level set (scheme \"%s\") on a grid of spacing %g, and the stress came from %s.",
            scheme_of(problem)->name, problem->spacing,
            problem->grid_elasticity ? "finite differences" : "a contour integral of Kelvin's solution");
    else
        g_string_append_printf(
            out,
            " The edge was a curve of adaptive markers (numerics.spacing = %g), moved by a third-order Rosenbrock method with error control, and the stress came from a contour integral of Kelvin's solution.",
            problem->spacing);
    if (s->steady)
        g_string_append(
            out,
            " Steady, mirror-symmetric states were found by Newton's method, and their linear stability from the eigenvalues of the discretized equations.");
    else
        g_string_append_printf(out, " Runs lasted to t = %g, unless a cell touched a wall or vanished first.",
                               problem->end);
    const json_t *vary = json_object_get(s->steady, "vary");
    if (vary)
        g_string_append_printf(out,
                               " They were followed over %s from %g to %g by pseudo-arclength continuation.",
                               string_at(vary, "field"), number_at(vary, "from"), number_at(vary, "to"));
    if (problem->units.micrometres > 0)
        g_string_append_printf(out, " One model length stood for %g µm.", problem->units.micrometres);
    if (problem->units.seconds > 0)
        g_string_append_printf(out, " One model time stood for %g s.", problem->units.seconds);
    if (string_at(s->check, "explanation"))
        g_string_append_printf(
            out,
            " Kerato's convergence check, which repeats the run at other spacings, gave the verdict \"%s\". %s",
            string_at(s->check, "verdict"), string_at(s->check, "explanation"));
    else if (!s->steady)
        g_string_append(out, " No convergence check is on record for this result.");
}

GString *methods_text(const methods_subject *s) {
    GString *out = g_string_new("We simulated the keratocyte model of Zhang et al. (2020) with Kerato");
    if (string_at(s->versions, "kerato"))
        g_string_append_printf(out, " %s", string_at(s->versions, "kerato"));
    if (string_at(s->versions, "commit"))
        g_string_append_printf(out, " (commit %s)", string_at(s->versions, "commit"));
    g_string_append_c(out, '.');
    append_equations(out, s);
    append_values(out, s);
    append_cells(out, s);
    append_surroundings(out, s);
    append_sweep(out, s->sweep);
    append_numerics(out, s);
    return g_string_append(
        out,
        "\n\nZhang Z, Rosakis P, Hou TY, Ravichandran G (2020). A minimal mechanosensing model predicts keratocyte evolution on flexible substrates. J. R. Soc. Interface. doi:10.1098/rsif.2020.0175\n");
}

kerato_spec *base_of_sweep(const json_t *results, const json_t **versions) {
    const json_t *jobs = json_object_get(results, "jobs");
    *versions = NULL;
    for (size_t k = 0; k < json_array_size(jobs) && !*versions; k++)
        *versions = json_object_get(json_object_get(json_array_get(jobs, k), "summary"), "versions");
    g_autoptr(json_t) base = json_copy(json_object_get(results, "base"));
    if (results_have_units(results))
        json_object_set(base, "units", json_object_get(results, "units"));
    return base ? spec_of(base, NULL) : NULL;
}

#include "core/steady/report.h"

#include "core/spec/units.h"

#include <kerato/kerato.h>

const char *const SYMMETRY_NAMES[SYMMETRIES] = {"even", "odd"};

static json_t *complex_json(double complex value) {
    return json_pack("[oo]", json_rounded(creal(value), 6), json_rounded(cimag(value), 6));
}

/* x and y of each in turn. */
static json_t *flat_list(const vec2 *points, int count, double per_unit) {
    json_t *list = json_array();
    for (int k = 0; k < count; k++) {
        json_array_append_new(list, json_real(round(per_unit * points[k].x) / per_unit + 0.0));
        json_array_append_new(list, json_real(round(per_unit * points[k].y) / per_unit + 0.0));
    }
    return list;
}

static json_t *spectrum_json(const spectrum *s) {
    enum { LISTED = 6 };
    json_t *list = json_array();
    for (int k = 0; k < KEPT_EIGENVALUES && json_array_size(list) < LISTED; k++)
        if (cimag(s->values[k]) >= 0)
            json_array_append_new(list, complex_json(s->values[k]));
    return list;
}

json_t *state_json(const branch_state *s, double value) {
    const steady_state *state = &s->state;
    const outline *edge = &state->shape.edge;
    g_auto(outline) polygon = {0};
    steady_polygon(&state->shape, &polygon);
    vec2 extent = box_size(outline_measure(&polygon).bounds);
    return json_pack(
        "{so so so so so sb so so s{so so} si sb so s{ss so so}}", "value", json_rounded(value, 12), "speed",
        json_rounded(state->shape.speed, 14), "area", json_rounded(outline_measure(edge).area, 14), "length",
        json_rounded(extent.x, 6), "width", json_rounded(extent.y, 6), "stable",
        count_unstable(state) == 0 && !s->is_point, "even", complex_json(state->spectra[EVEN].values[0]),
        "odd", complex_json(state->spectra[ODD].values[0]), "eigenvalues", "even",
        spectrum_json(&state->spectra[EVEN]), "odd", spectrum_json(&state->spectra[ODD]), "markers",
        edge->count, "doubtful", s->is_doubtful, "outline", flat_list(edge->points, edge->count, 1e4), "mode",
        "symmetry", SYMMETRY_NAMES[state->leading], "real", flat_list(state->mode[0], edge->count, 1e3),
        "imaginary", flat_list(state->mode[1], edge->count, 1e3));
}

json_t *spec_of_shape(const steady_shape *shape) {
    const problem_spec *problem = &shape->setting.spec->problem;
    g_auto(outline) polygon = {0};
    steady_polygon(shape, &polygon);
    return spec_of_setting(&shape->setting, &polygon, (vec2){shape->polarization, 0},
                           problem->end - problem->begin);
}

char *time_in_words(const kerato_spec *spec, double time) {
    quantity unit = quantity_of(&spec->problem, "time", TIME);
    return g_strdup_printf("%.3g%s%s", time * unit.factor, *unit.symbol ? " " : "", unit.symbol);
}

json_t *run_json(const trial_run *run, const kerato_spec *spec) {
    static const char *const DEEDS[REGIMES] = {[REGIME_STEADY] = "crawls steadily",
                                               [REGIME_TURNING] = "circles",
                                               [REGIME_OSCILLATING] = "swings",
                                               [REGIME_IRREGULAR] = "moves irregularly",
                                               [REGIME_STOP_AND_GO] = "stops and goes",
                                               [REGIME_STALLED] = "stalls",
                                               [REGIME_STATIONARY] = "stays where it is",
                                               [REGIME_FRAGMENTED] = "breaks up",
                                               [REGIME_UNDETERMINED] = "settles on no gait in its time"};
    double period =
        number_or(run->summary, run->regime == REGIME_STOP_AND_GO ? "stop_period" : "period", NAN);
    g_autoptr(GString) text = g_string_new(DEEDS[run->regime]);
    g_autofree char *time = time_in_words(spec, period);
    if (isfinite(period) && (run->regime == REGIME_OSCILLATING || run->regime == REGIME_STOP_AND_GO))
        g_string_append_printf(text, " with a period of %s", time);
    if (!run->summary)
        g_string_printf(text, "fails, since %s", run->failure.message);
    else if (run->last.cells->edge.count == 0)
        g_string_assign(text, "vanishes");
    return json_pack("{ss so so ss}", "regime", REGIME_NAMES[run->regime], "speed",
                     json_measure(number_or(run->summary, "speed", NAN)), "period", json_measure(period),
                     "text", text->str);
}

json_t *new_steady_report(const kerato_spec *spec) {
    return json_pack("{si ss ss ss s[] s[] s[] sO}", "format", STEADY_FORMAT, "kerato", kerato_version(),
                     "commit", kerato_commit(), "verdict", "", "warnings", "states", "points", "spec",
                     spec->filled);
}

static void describe_stability(const steady_state *state, GString *text) {
    double complex leading = state->spectra[state->leading].values[0];
    const kerato_spec *spec = state->shape.setting.spec;
    g_autofree char *doubling = time_in_words(spec, M_LN2 / fabs(creal(leading))),
                    *period = time_in_words(spec, 2 * M_PI / cimag(leading));
    if (count_unstable(state) == 0)
        g_string_printf(
            text, "The steady cell is stable to small disturbances: the slowest halves in a time of %s.",
            doubling);
    else if (cimag(leading) == 0)
        g_string_printf(text, "The steady cell is unstable: %s doubles in a time of %s.",
                        state->leading == ODD ? "a turn" : "a change of speed", doubling);
    else
        g_string_printf(text, "The steady cell is unstable: %s with a period of %s doubles in a time of %s.",
                        state->leading == ODD ? "a swing" : "a pulse of its speed", period, doubling);
}

static bool finish_state(const steady_shape *shape, branch_state *found, json_t *warnings) {
    const steady_field e = {"model.e", offsetof(steady_setting, model.e)};
    steady_aim aim = aim_at_value(&e, shape->setting.model.e);
    steady_state *state = &found->state;
    g_auto(linearization) l = {0};
    steady_shape_copy(shape, &state->shape);
    for (double spacing = 0; spacing != state->shape.setting.spacing;) {
        spacing = state->shape.setting.spacing;
        g_auto(steady_shape) polished = {0};
        steady_shape_copy(&state->shape, &polished);
        if (polish_shape(&polished, &aim, &l))
            steady_shape_copy(&polished, &state->shape);
        else
            json_array_append_new(
                warnings,
                json_string(
                    "The state could not be polished, so its speed is smooth to only about six digits."));
        state->shape.setting.model.e = aim.level;
        if (!linearize(&state->shape, &aim, &l) || !find_modes(state, &l))
            return false;
        found->is_doubtful = !confirm_modes(state, &aim);
    }
    if (found->is_doubtful)
        json_array_append_new(
            warnings, json_string("More markers did not confirm the modes that grow, so they may be false."));
    return true;
}

json_t *report_one_state(const steady_setting *setting, const steady_watch *watch, GArray *branch) {
    g_auto(steady_search) search = {0};
    if (!search_steady(setting, watch, &search))
        return NULL;
    json_t *report = new_steady_report(setting->spec), *run = run_json(&search.run, setting->spec);
    json_object_set_new(report, "run", run);
    g_autoptr(GString) verdict = g_string_new(NULL);
    branch_state *found = (branch_state *)g_array_set_size(branch, 1)->data;
    if (search.found && finish_state(&search.shape, found, json_object_get(report, "warnings"))) {
        json_array_append_new(json_object_get(report, "states"), state_json(found, NAN));
        describe_stability(&found->state, verdict);
        if (search.run.regime != REGIME_STEADY || count_unstable(&found->state) > 0)
            g_string_append_printf(verdict, " From the spec's own start, the cell %s.",
                                   string_at(run, "text"));
    } else {
        g_array_set_size(branch, 0);
        g_string_printf(verdict, "No steady crawling was found. From the spec's own start, the cell %s. %s",
                        string_at(run, "text"), search.obstacle);
        if (search.run.regime == REGIME_STEADY)
            g_string_append(verdict, " The run may only be changing very slowly, so let it last longer.");
    }
    json_object_set_new(report, "verdict", json_string(g_strchomp(verdict->str)));
    return report;
}

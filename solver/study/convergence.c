#include "study/convergence.h"

#include "core/analysis/regime.h"
#include "core/spec/laws.h"
#include "core/spec/resolution.h"

enum { SPACINGS = 3, TURNED = SPACINGS, RUNS };

/* The third field of a plan, if it has one. */
enum { SCHEME_FIELD = 2 };

/* In degrees: far from the grid's axes and from its diagonals. */
static const double TURN = 30;

/* A measure holds if its error is within this share of it, or within the floor, by which a resting cell
 * creeps. */
static const double TOLERANCE = 0.05, SPEED_FLOOR = 0.01;

/* The end of a path holds within that share of its length, or within this, by which a resting cell shifts. */
static const double PATH_FLOOR = 0.02;

/* The second opinion's spacing is no coarser than this, at which a level set is good to about 5%. */
static const double COARSEST_LEVEL_SET = 0.08, SECOND_TOLERANCE = 0.1;

/* Noise and a formula's directions would stay as they are. */
static bool can_turn(const problem_spec *problem) {
    const substrate_spec *s = &problem->substrate;
    return !s->boxed && problem->noise.amplitude == 0 && !laws_name_directions(problem->laws) &&
           (s->stiffness.pattern == UNIFORM || s->stiffness.pattern == INCLUSION || s->stiffness.ratio == 1);
}

/* For markers there is one more run, by a level set: a method that shares none of their errors. */
static bool has_second_opinion(const json_t *plan) {
    return plan_fields(plan) > SCHEME_FIELD;
}

static int own_runs(const json_t *plan) {
    return (int)plan_runs(plan) - has_second_opinion(plan);
}

/* Only if a level set can run this spec at all. */
static void add_second_opinion(json_t *plan, const kerato_spec *original) {
    g_autoptr(json_t) longer = json_deep_copy(plan);
    json_t *schemes = json_array();
    for (int run = 0; run < plan_runs(plan); run++)
        json_array_append_new(schemes, json_string(SCHEMES[SCHEME_MARKERS].name));
    json_array_append_new(schemes, json_string(SCHEMES[SCHEME_WENO5].name));
    json_array_append_new(plan_values(longer, 0),
                          json_real(fmin(original->problem.spacing, COARSEST_LEVEL_SET)));
    json_array_append_new(plan_values(longer, 1), json_real(0));
    json_array_append_new(json_object_get(longer, "values"), schemes);
    json_array_append_new(json_object_get(longer, "fields"), json_string("numerics.scheme"));
    json_array_append_new(json_object_get(longer, "scales"), json_string("linear"));
    g_autoptr(kerato_spec) spec = check_spec(original, longer, own_runs(longer), "");
    if (spec->text)
        json_object_update(plan, longer);
}

json_t *check_plan(const kerato_spec *original) {
    const problem_spec *problem = &original->problem;
    bool markers = !scheme_of(problem)->has_grid;
    double effective = markers ? fmin(problem->spacing, COARSEST_MARKER_SPACING) : problem->spacing;
    json_t *spacings = json_array(), *turns = json_array();
    for (int run = 0; run < (can_turn(problem) ? RUNS : SPACINGS); run++) {
        json_array_append_new(spacings, run % SPACINGS ? json_rounded(effective / pow(M_SQRT2, run), 3)
                                                       : json_real(problem->spacing));
        json_array_append_new(turns, json_real(run == TURNED ? TURN : 0));
    }
    json_t *plan = json_pack("{ss s[ss] s[oo] s[ss] sO?}", "combine", "pair", "fields", "numerics.spacing",
                             "turn", "values", spacings, turns, "scales", "linear", "linear", "units",
                             json_object_get(original->filled, "units"));
    if (json_object_get(json_object_get(original->filled, "units"), "young_kpa"))
        json_object_set_new(plan, "nu", json_real(problem->substrate.nu));
    if (markers)
        add_second_opinion(plan, original);
    return plan;
}

/* Turns a pair of numbers, or all pairs in nested lists. */
static void turn_points(json_t *value, vec2 by) {
    if (json_is_number(json_array_get(value, 0))) {
        vec2 turned = rotate(pair_of(value), by);
        json_array_set_new(value, 0, json_rounded(turned.x, 12));
        json_array_set_new(value, 1, json_rounded(turned.y, 12));
        return;
    }
    for (size_t k = 0; k < json_array_size(value); k++)
        turn_points(json_array_get(value, k), by);
}

/* Needles and their waypoints. */
static void turn_loads(json_t *list, vec2 by) {
    for (size_t k = 0; k < json_array_size(list); k++) {
        json_t *load = json_array_get(list, k);
        turn_points(json_object_get(load, "position"), by);
        turn_points(json_object_get(load, "force"), by);
        turn_loads(json_object_get(load, "path"), by);
    }
}

/* A cell or an obstacle, which may be missing. */
static void turn_shape(json_t *shape, double angle) {
    json_object_set_new(shape, "angle", json_real(fmod(number_at(shape, "angle") + angle, 360)));
    turn_points(json_object_get(shape, "center"), direction(radians(angle)));
}

/* A branch's `start`, or one of its cells. */
static void turn_state(json_t *state, double angle) {
    json_object_set_new(state, "heading", json_real(number_at(state, "heading") + angle));
    const char *const pairs[] = {"polarization", "centroid", "contours"};
    for (size_t k = 0; k < G_N_ELEMENTS(pairs); k++)
        turn_points(json_object_get(state, pairs[k]), direction(radians(angle)));
}

static void turn_each(json_t *list, void (*turn)(json_t *, double), double angle) {
    for (size_t k = 0; k < json_array_size(list); k++)
        turn(json_array_get(list, k), angle);
}

/* [Sxx, Sxy, Syy], if it is there. */
static void turn_stress(json_t *list, double angle) {
    sym2 given = {pair_of(list).x, pair_of(list).y, json_number_value(json_array_get(list, 2))};
    sym2 turned = sym_rotate(given, direction(radians(angle)));
    const double parts[] = {turned.xx, turned.xy, turned.yy};
    for (size_t k = 0; k < G_N_ELEMENTS(parts); k++)
        json_array_set_new(list, k, json_rounded(parts[k], 12));
}

static void turn_change(json_t *change, double angle) {
    turn_stress(json_object_get(json_object_get(change, "set"), "substrate.prestress"), angle);
    turn_stress(json_object_get(json_object_get(change, "cycle"), "amplitude"), angle);
}

static void turn_spec(json_t *spec, double angle) {
    vec2 by = direction(radians(angle));
    json_t *substrate = json_object_get(spec, "substrate"), *start = json_object_get(spec, "start");
    turn_shape(json_object_get(spec, "cell"), angle);
    turn_each(json_object_get(spec, "cells"), turn_shape, angle);
    turn_each(json_object_get(spec, "obstacles"), turn_shape, angle);
    turn_points(json_object_get(json_object_get(substrate, "stiffness"), "center"), by);
    turn_stress(json_object_get(substrate, "prestress"), angle);
    turn_each(json_object_get(spec, "protocol"), turn_change, angle);
    turn_loads(json_object_get(spec, "needles"), by);
    turn_state(start, angle);
    turn_each(json_object_get(start, "cells"), turn_state, angle);
}

kerato_spec *check_spec(const kerato_spec *original, const json_t *plan, int run, const char *title) {
    g_autoptr(json_t) spec = json_deep_copy(original->filled);
    plan_name_run(plan, run, title, spec);
    json_object_set(json_object_get(spec, "numerics"), "spacing", plan_value(plan, run, 0));
    if (has_second_opinion(plan))
        json_object_set(json_object_get(spec, "numerics"), "scheme", plan_value(plan, run, SCHEME_FIELD));
    if (json_number_value(plan_value(plan, run, 1)) != 0)
        turn_spec(spec, TURN);
    return spec_of(spec, NULL);
}

/* Richardson's limit of three values, each at 1/√2 of the spacing before. The order is the one that they
 * show, held between 1 and 3. Values that go to and fro have no better limit than the last. */
static double extrapolate(const double *v) {
    double shrink = (v[2] - v[1]) / (v[1] - v[0]);
    if (!(shrink > 0))
        return v[2];
    shrink = CLAMP(shrink, pow(M_SQRT1_2, 3), M_SQRT1_2);
    return v[2] + (v[2] - v[1]) * shrink / (1 - shrink);
}

/* Returns null if no run has the measure. Says in `failures` how it does not hold. */
static json_t *judge_measure(const json_t *results, const char *name, dimension kind, double floor,
                             GString *failures) {
    const json_t *jobs = json_object_get(results, "jobs");
    quantity q = results_quantity(results, name, kind);
    double v[RUNS] = {0};
    int count = (int)json_array_size(jobs), known = 0;
    g_autoptr(json_t) values = json_array();
    for (int run = 0; run < count; run++) {
        v[run] = measure_of(json_array_get(jobs, (size_t)run), name);
        known += isfinite(v[run]);
        json_array_append_new(values, json_measure(v[run]));
    }
    if (known == 0)
        return json_null();
    double limit = known == count ? extrapolate(v) : (double)NAN, error = fabs(v[0] - limit);
    for (int run = 1; run < count && known == count; run++)
        error = fmax(error, fabs(v[run] - v[0]));
    bool holds = error <= fmax(TOLERANCE * fabs(v[0]), floor);
    if (known < count)
        g_string_append_printf(failures, " Only %d of the %d runs have a %s.", known, count, name);
    else if (!holds)
        g_string_append_printf(failures, " The %s of %.3g%s%s is uncertain by %.2g%s%s.", name,
                               q.factor * v[0], *q.symbol ? " " : "", q.symbol, q.factor * error,
                               *q.symbol ? " " : "", q.symbol);
    return json_pack("{sb sO so so}", "holds", holds, "values", values, "limit", json_rounded(limit, 5),
                     "error", json_rounded(error, 2));
}

/* A cell's own part of a run's summary, or NULL. */
static const json_t *cell_in(const json_t *job, size_t cell) {
    const json_t *summary = json_object_get(job, "summary"), *cells = json_object_get(summary, "cells");
    if (cells)
        return json_array_get(cells, cell);
    return cell == 0 ? summary : NULL;
}

static vec2 end_of(const json_t *cell) {
    return (vec2){number_at(cell, "x"), number_at(cell, "y")};
}

/* How far from the first run's end each run's path ends, for the cell that is worst off. Returns null if all
 * cells are irregular, since such a path changes with the least difference. */
static json_t *judge_path(const json_t *results, GString *failures) {
    const json_t *jobs = json_object_get(results, "jobs"), *first = json_array_get(jobs, 0);
    json_t *worst = json_null();
    double worst_excess = -1;
    for (size_t cell = 0; cell_in(first, cell); cell++) {
        const json_t *own = cell_in(first, cell);
        if (g_strcmp0(string_at(own, "regime"), REGIME_NAMES[REGIME_IRREGULAR]) == 0)
            continue;
        g_autoptr(json_t) values = json_array();
        double error = 0, length = number_at(own, "path_length");
        for (size_t run = 0; run < json_array_size(jobs); run++) {
            vec2 end = rotate(end_of(cell_in(json_array_get(jobs, run), cell)),
                              direction(radians(run == TURNED ? -TURN : 0)));
            json_array_append_new(values, json_rounded(norm(sub(end, end_of(own))), 3));
            error = fmax(error, norm(sub(end, end_of(own))));
        }
        double excess = error / fmax(TOLERANCE * length, PATH_FLOOR);
        if (excess <= worst_excess)
            continue;
        worst_excess = excess;
        json_decref(worst);
        worst =
            json_pack("{sb sO so so sI}", "holds", excess <= 1, "values", values, "error",
                      json_rounded(error, 2), "length", json_rounded(length, 6), "cell", (json_int_t)cell);
    }
    quantity q = results_quantity(results, "path", LENGTH);
    g_autofree char *whose =
        cell_in(first, 1) ? g_strdup_printf(" of cell %g", number_at(worst, "cell")) : g_strdup("");
    if (worst_excess > 1)
        g_string_append_printf(failures,
                               " The path%s is %.3g%s%s long, and its end is uncertain by %.2g%s%s.", whose,
                               q.factor * number_at(worst, "length"), *q.symbol ? " " : "", q.symbol,
                               q.factor * number_at(worst, "error"), *q.symbol ? " " : "", q.symbol);
    return worst;
}

static json_t *judge_word(const json_t *results, const char *name, GString *failures) {
    const json_t *jobs = json_object_get(results, "jobs");
    json_t *values = json_array();
    bool holds = true;
    for (size_t run = 0; run < json_array_size(jobs); run++) {
        json_t *word = json_object_get(json_object_get(json_array_get(jobs, run), "summary"), name);
        json_array_append(values, word);
        if (!holds || json_equal(word, json_array_get(values, 0)))
            continue;
        holds = false;
        g_autofree char *where =
            run == TURNED
                ? g_strdup_printf("when turned by %g°", TURN)
                : g_strdup_printf("at spacing %g", json_number_value(plan_value(results, (int)run, 0)));
        g_string_append_printf(failures, " The %s is %s, but %s %s.", name,
                               json_string_value(json_array_get(values, 0)), json_string_value(word), where);
    }
    return json_pack("{sb so}", "holds", holds, "values", values);
}

static json_t *without_measures(const char *verdict, const char *explanation) {
    return json_pack("{ss ss sn sn sn sn sn}", "verdict", verdict, "explanation", explanation, "regime",
                     "ending", "speed", "period", "path");
}

/* `results` lists the runs of the job's own scheme alone. */
static json_t *judge_own_runs(const json_t *results) {
    const json_t *jobs = json_object_get(results, "jobs");
    int succeeded = 0;
    for (size_t k = 0; k < json_array_size(jobs); k++)
        succeeded += g_str_equal(string_at(json_array_get(jobs, k), "state"), "succeeded");
    if (succeeded < own_runs(results))
        return without_measures("undetermined",
                                "Not all runs reached their end: some failed, or were cancelled or deleted.");
    g_autoptr(GString) failures = g_string_new(NULL), text = g_string_new(NULL);
    json_t *regime = judge_word(results, "regime", failures),
           *ending = judge_word(results, "ending", failures);
    json_t *speed = judge_measure(results, "speed", SPEED, SPEED_FLOOR, failures),
           *period = judge_measure(results, "period", TIME, 0, failures);
    json_t *path = judge_path(results, failures);
    const char *first = outcome_of(json_array_get(jobs, 0));
    quantity q = results_quantity(results, "speed", SPEED);
    bool unsettled = g_str_equal(first, REGIME_NAMES[REGIME_UNDETERMINED]) && failures->len == 0;
    if (failures->len > 0)
        g_string_printf(text, "This result depends on the resolution.%s", failures->str);
    else if (unsettled)
        g_string_assign(
            text,
            "The runs agree, but are too short to settle on a regime. Raise time.end, and check again.");
    else if (g_str_equal(first, "vanished"))
        g_string_assign(text, "This result holds. The cell vanishes in every run.");
    else
        g_string_printf(text,
                        "This result holds. Every run is %s, and the speed of %.3g%s%s is good to %.2g%s%s.",
                        first, q.factor * measure_of(json_array_get(jobs, 0), "speed"), *q.symbol ? " " : "",
                        q.symbol, q.factor * number_at(speed, "error"), *q.symbol ? " " : "", q.symbol);
    if (json_is_null(path))
        g_string_append(text, " The paths were not compared, since no two irregular ones agree.");
    if (succeeded < RUNS && !has_second_opinion(results))
        g_string_append(
            text,
            " No run was turned, since the box, the stiffness, a law or the noise has a direction of its own.");
    const char *unfailed = unsettled ? "undetermined" : "holds";
    return json_pack("{ss ss so so so so so}", "verdict", failures->len > 0 ? "depends_on_grid" : unfailed,
                     "explanation", text->str, "regime", regime, "ending", ending, "speed", speed, "period",
                     period, "path", path);
}

/* Says in `text` how the level set's run compares with the job's own. */
static json_t *judge_second_opinion(const json_t *own, const json_t *other, GString *text) {
    if (!json_is_object(json_object_get(other, "summary"))) {
        g_string_append(text, " The level set's run did not reach its end, so there is no second opinion.");
        return json_null();
    }
    bool agrees = g_str_equal(outcome_of(own), outcome_of(other));
    if (!agrees)
        g_string_append_printf(text, " A level set, which is less accurate, finds the cell %s.",
                               outcome_of(other));
    const char *const measures[] = {"speed", "period"};
    for (size_t k = 0; k < G_N_ELEMENTS(measures) && agrees; k++) {
        double ours = measure_of(own, measures[k]), apart = fabs(measure_of(other, measures[k]) - ours);
        agrees = !(apart > fmax(SECOND_TOLERANCE * ours, SPEED_FLOOR));
        if (!agrees)
            g_string_append_printf(text, " A level set, which is less accurate, differs in the %s by %.0f%%.",
                                   measures[k], 100 * apart / ours);
    }
    if (agrees)
        g_string_append(text, " A level set agrees.");
    return json_pack("{sb ss so so}", "agrees", agrees, "regime",
                     string_at(json_object_get(other, "summary"), "regime"), "speed",
                     json_measure(measure_of(other, "speed")), "period",
                     json_measure(measure_of(other, "period")));
}

json_t *judge_check(const json_t *results) {
    const json_t *jobs = json_object_get(results, "jobs"), *second = NULL;
    json_t *own_jobs = json_array();
    g_autoptr(json_t) own = json_copy((json_t *)results);
    json_object_set_new(own, "jobs", own_jobs);
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        json_t *job = json_array_get(jobs, k);
        if (g_str_equal(string_at(job, "state"), "queued") || g_str_equal(string_at(job, "state"), "running"))
            return without_measures("pending", "The runs are not over yet.");
        if (number_at(job, "run") < own_runs(results))
            json_array_append(own_jobs, job);
        else
            second = job;
    }
    json_t *check = judge_own_runs(own);
    if (has_second_opinion(results) && json_is_object(json_object_get(check, "regime"))) {
        g_autoptr(GString) text = g_string_new(string_at(check, "explanation"));
        json_object_set_new(check, "second_opinion",
                            judge_second_opinion(json_array_get(own_jobs, 0), second, text));
        json_object_set_new(check, "explanation", json_string(text->str));
    }
    return check;
}

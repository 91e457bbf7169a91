#include "core/steady/search.h"

#include "core/analysis/summary.h"
#include "core/geometry/untangle.h"

/* A run lasts as long as its spec says, within these limits. */
static const double SHORTEST_RUN = 30, LONGEST_RUN = 100;

/* Below this speed a cell is taken to rest. */
static const double SLOWEST = 0.02;

static const steady_field POLARIZATION = {"model.e", offsetof(steady_setting, model.e)};

void trial_run_clear(trial_run *run) {
    json_decref(run->summary);
    snapshot_clear(&run->last);
    *run = (trial_run){0};
}

void steady_search_clear(steady_search *search) {
    steady_shape_clear(&search->shape);
    trial_run_clear(&search->run);
}

static bool on_step(const kerato_progress *progress, void *watch) {
    return may_go_on(watch, progress->t / progress->end);
}

bool try_run(json_t *given, const steady_watch *watch, trial_run *run) {
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    json_decref(given);
    trial_run_clear(run);
    run->regime = REGIME_UNDETERMINED;
    g_autoptr(kerato_sim) sim = kerato_sim_new(spec, &run->failure);
    if (!sim)
        return true;
    kerato_sim_on_progress(sim, on_step, (void *)watch);
    if (!kerato_sim_advance(sim, sim->problem.end, &run->failure))
        return run->failure.code != KERATO_STOPPED;
    run->summary = summarize(sim);
    run->regime = regime_of(run->summary);
    snapshot_copy(&sim->mover->now, &run->last);
    run->last.cells->laws = NULL; /* they end with the simulation */
    return true;
}

static bool solve_from(const trial_run *run, const steady_setting *setting, steady_shape *shape) {
    g_auto(linearization) l = {0};
    steady_aim aim = aim_at_value(&POLARIZATION, setting->model.e);
    shape->setting = *setting;
    if (!run->summary || norm(run->last.cells->polarization) < SLOWEST ||
        !mirror_cell(run->last.cells, shape) || wanted_half(shape) > MOST_HALF)
        return false;
    lay_out_markers(shape, (int)lround(wanted_half(shape)));
    bool solved = solve_shape(shape, &aim, &l);
    shape->setting.model.e = setting->model.e;
    return solved && shape->speed > SLOWEST && !is_tangled(&shape->edge);
}

/* Half a ring, which soon becomes a crescent where there is one. */
static json_t *spec_of_half_ring(const steady_setting *setting) {
    enum { POINTS = 24 };
    const double inner = 0.45, radius = sqrt(setting->size / (M_PI_2 * (1 - inner * inner)));
    g_auto(outline) edge = {0};
    for (int k = -POINTS; k <= POINTS; k++)
        outline_add(&edge, scale(radius, direction(M_PI_2 * k / POINTS)));
    for (int k = POINTS; k >= -POINTS; k--)
        outline_add(&edge, scale(inner * radius, direction(M_PI_2 * k / POINTS)));
    outline_close(&edge);
    return spec_of_setting(setting, &edge, (vec2){0.3, 0}, SHORTEST_RUN / 2);
}

static bool come_from_lower_e(const steady_setting *setting, double e, const steady_watch *watch,
                              steady_search *search) {
    steady_setting calmer = *setting;
    calmer.model.e = e;
    g_auto(trial_run) run = {0};
    if (!try_run(spec_of_half_ring(&calmer), watch, &run))
        return false;
    if (!solve_from(&run, &calmer, &search->shape))
        return true;
    branch_end end =
        e == setting->model.e
            ? AT_THE_LIMIT
            : lead_shape(&search->shape, &(steady_range){POLARIZATION, e, setting->model.e}, watch);
    search->found = end == AT_THE_LIMIT;
    if (!search->found)
        g_snprintf(search->obstacle, sizeof search->obstacle, "The steady cell at e = %.4g %s near e = %.3g.",
                   e, end == TURNED_BACK ? "ends in a fold" : "was lost", search->shape.setting.model.e);
    return end != INTERRUPTED;
}

bool search_steady(const steady_setting *setting, const steady_watch *watch, steady_search *search) {
    const problem_spec *problem = &setting->spec->problem;
    double end = CLAMP(problem->end - problem->begin, SHORTEST_RUN, LONGEST_RUN), e = setting->model.e;
    if (!try_run(spec_of_setting(setting, NULL, (vec2){0, 0}, end), watch, &search->run))
        return false;
    search->found = solve_from(&search->run, setting, &search->shape);
    const double lower[] = {e / 2, e, e / 5, 0};
    for (size_t k = 0; k < (e > 0 ? G_N_ELEMENTS(lower) : 1) && !search->found && !*search->obstacle; k++)
        if (!come_from_lower_e(setting, lower[k], watch, search))
            return false;
    if (!search->found && !*search->obstacle)
        g_strlcpy(search->obstacle, "A crescent led to none either, at this e or at lower ones.",
                  sizeof search->obstacle);
    return true;
}

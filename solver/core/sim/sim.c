#include "core/sim/sim.h"

#include "core/base/simd.h"
#include "core/edge/levelset/levelset.h"
#include "core/edge/markers/markers.h"
#include "core/spec/coefficients.h"
#include "core/spec/initial.h"

const char *ending_name(ending how) {
    static const char *const NAMES[] = {[ENDING_NONE] = NULL,
                                        [ENDING_END_TIME] = "end_time",
                                        [ENDING_WALL_CONTACT] = "wall_contact",
                                        [ENDING_VANISHED] = "vanished"};
    return NAMES[how];
}

/* Takes over the problem and its shapes. */
static kerato_sim *assemble(problem_spec problem, outline *shapes, int threads) {
    kerato_sim *sim = g_new0(kerato_sim, 1);
    *sim = (kerato_sim){.problem = problem,
                        .threads = threads,
                        .shapes = shapes,
                        .t = problem.begin,
                        .records = g_new0(track_record, problem.cell_count),
                        .contacts = contacts_new(),
                        .solutions = solutions_new()};
    for (int k = 0; k < problem.cell_count; k++)
        record_init(&sim->records[k], &problem.cells[k].inherited);
    sim->mover = problem.scheme == SCHEME_MARKERS ? markers_new(&sim->problem, threads)
                                                  : level_set_new(&sim->problem, shapes, threads);
    return sim;
}

kerato_sim *sim_create(const kerato_spec *spec, int threads) {
    g_assert(spec->text);
    outline *shapes = g_new0(outline, spec->problem.cell_count);
    for (int k = 0; k < spec->problem.cell_count; k++)
        spec_cell_outline(spec->filled, k, &shapes[k]);
    return assemble(problem_copy(&spec->problem), shapes, threads);
}

void sim_set_threads(kerato_sim *sim, int threads) {
    g_assert(threads >= 1);
    sim->threads = threads;
    sim->mover->methods->set_threads(sim->mover, threads);
}

void kerato_sim_free(kerato_sim *sim) {
    if (!sim)
        return;
    solutions_free(sim->solutions);
    mover_free(sim->mover);
    for (int k = 0; k < sim->problem.cell_count; k++) {
        outline_clear(&sim->shapes[k]);
        record_clear(&sim->records[k]);
    }
    g_free(sim->shapes);
    g_free(sim->records);
    g_array_unref(sim->contacts);
    snapshot_clear(&sim->between);
    snapshot_clear(&sim->polygons);
    problem_clear(&sim->problem);
    g_free(sim);
}

const snapshot *sim_state(const kerato_sim *sim, snapshot *room) {
    if (sim->t >= sim->mover->now.t)
        return &sim->mover->now;
    sim->mover->methods->interpolate(sim->mover, sim->t, room);
    return room;
}

static void make_polygon(const cell_state *cell, cell_state *polygon) {
    if (!cell->edge.smooth)
        return;
    markers_polygon(&cell->edge, &polygon->edge);
    if (polygon->edge.count > 0)
        polygon->measures.bounds = outline_measure(&polygon->edge).bounds;
}

static int cell_threads(const kerato_sim *sim) {
    return MIN(sim->threads, sim->problem.cell_count);
}

static void make_polygons(const kerato_sim *sim, const snapshot *state, snapshot *polygons) {
    snapshot_copy(state, polygons);
    FOR_EACH_SHARED(cell_threads(sim), k, state->cell_count,
                    make_polygon(&state->cells[k], &polygons->cells[k]));
    polygons->t = sim->t;
}

void sim_polygons(const kerato_sim *sim, snapshot *polygons) {
    g_auto(snapshot) room = {0};
    make_polygons(sim, sim_state(sim, &room), polygons);
}

static void record_row(kerato_sim *sim, const snapshot *state, int cell, double energy) {
    track_record *record = &sim->records[cell];
    track_row row = measure_cell(&state->cells[cell], sim->t, record->rows > 0 ? &record->last : NULL,
                                 sim->problem.cells[cell].heading);
    row.values[TRACK_STRAIN_ENERGY] = energy;
    record_add(record, &sim->problem, &row);
}

static bool record_rows(kerato_sim *sim, const snapshot *state, kerato_error *error) {
    g_autofree double *energies = g_new0(double, state->cell_count);
    if (!sim->mover->methods->energies(sim->mover, state, energies, error))
        return false;
    double interval = sim->records->rows > 0 ? sim->t - sim->records->last.values[TRACK_T] : 0;
    if (has_contacts(&sim->problem))
        contacts_note(sim->contacts, state, &sim->mover->walls, interval, cell_threads(sim));
    FOR_EACH_SHARED(cell_threads(sim), k, state->cell_count, record_row(sim, state, k, energies[k]));
    for (int k = 0; k < state->cell_count && sim->listener.on_row; k++)
        sim->listener.on_row(sim->listener.context, k, &sim->records[k].last);
    return true;
}

static void record_frame(kerato_sim *sim, const snapshot *state) {
    if (sim->listener.on_frame) {
        make_polygons(sim, state, &sim->polygons);
        sim->listener.on_frame(sim->listener.context, sim->frames, &sim->polygons);
    }
    sim->frames++;
    sim->frame_time = sim->t;
}

/* Records what is due at the present time. The `last` moment of a run has both a row and a frame. */
static bool record(kerato_sim *sim, bool last, kerato_error *error) {
    bool first = sim->frames == 0;
    bool row_due = first || (sim->t > sim->records->last.values[TRACK_T] && (last || is_tick(sim->t)));
    bool frame_due = first || (sim->t > sim->frame_time && (last || is_frame_time(&sim->problem, sim->t)));
    if (!row_due && !frame_due)
        return true;
    const snapshot *state = sim_state(sim, &sim->between);
    if (row_due && !record_rows(sim, state, error))
        return false;
    if (frame_due)
        record_frame(sim, state);
    return true;
}

bool sim_record_last(kerato_sim *sim, kerato_error *error) {
    return record(sim, true, error);
}

static void plan_ahead(kerato_sim *sim) {
    sim->stop = next_stop(&sim->problem, sim->t);
    sim->target = next_step_target(&sim->problem, sim->t);
    sim->ending = sim->mover->ending;
}

/* Passes on the cause in sim->failure, with its time if it is numerical. */
static bool give_up(kerato_sim *sim, kerato_error *error) {
    kerato_error cause = sim->failure;
    if (cause.code == KERATO_NUMERICAL) {
        fail(&sim->failure, KERATO_NUMERICAL, "at t = %.4g %s", sim->mover->now.t, cause.message);
        suggest(&sim->failure, "%s", cause.remedy);
    }
    if (error)
        *error = sim->failure;
    return false;
}

bool sim_start(kerato_sim *sim, kerato_error *error) {
    if (!sim->mover->methods->start(sim->mover, sim->shapes, &sim->failure))
        return give_up(sim, error);
    plan_ahead(sim);
    return record(sim, false, &sim->failure) || give_up(sim, error);
}

/* How far the simulation can go in one stride without a step of the mover. */
static double within_reach(const kerato_sim *sim) {
    double mover_time = sim->mover->now.t;
    return sim->stop <= mover_time + SAME_TIME ? sim->stop : mover_time;
}

/* Follows the mover up to `until`, or as far as it has gone. */
static bool follow_mover(kerato_sim *sim, double until, kerato_error *error) {
    while (sim->ending == ENDING_NONE && sim->t < fmin(until, within_reach(sim))) {
        solutions_forget(sim->solutions);
        sim->t = fmin(until, within_reach(sim));
        bool at_stop = sim->t == sim->stop;
        if (sim->t >= within_reach(sim) && sim->t >= sim->mover->now.t)
            sim->ending = sim->mover->ending;
        if (sim->ending == ENDING_NONE && at_stop && sim->t >= sim->problem.end - SAME_TIME)
            sim->ending = ENDING_END_TIME;
        if ((at_stop || sim->ending != ENDING_NONE) && !record(sim, sim->ending != ENDING_NONE, error))
            return false;
        if (at_stop)
            sim->stop = next_stop(&sim->problem, sim->t);
    }
    return true;
}

static bool step_mover(kerato_sim *sim, kerato_error *error) {
    edge_mover *mover = sim->mover;
    if (mover->now.t >= sim->target.t)
        sim->target = next_step_target(&sim->problem, mover->now.t);
    return mover->methods->step(mover, sim->target, error);
}

bool sim_step(kerato_sim *sim, kerato_error *error) {
    g_assert(sim->ending == ENDING_NONE && sim->failure.code == KERATO_OK && sim->t >= sim->mover->now.t);
    return (step_mover(sim, &sim->failure) && follow_mover(sim, INFINITY, &sim->failure)) ||
           give_up(sim, error);
}

bool sim_is_usable(const kerato_sim *sim, kerato_error *error) {
    if (!sim)
        return fail(error, KERATO_INVALID, "the simulation is NULL");
    if (sim->failure.code != KERATO_OK && error)
        *error = sim->failure;
    return sim->failure.code == KERATO_OK;
}

kerato_sim *kerato_sim_new(const kerato_spec *spec, kerato_error *error) {
    if (!check_spec_argument(spec, error))
        return NULL;
    g_autoptr(kerato_sim) sim = sim_create(spec, 1);
    return sim_start(sim, error) ? g_steal_pointer(&sim) : NULL;
}

bool kerato_sim_set_threads(kerato_sim *sim, int threads, kerato_error *error) {
    enum { MOST_THREADS = 1024 };
    if (!sim_is_usable(sim, error))
        return false;
    if (threads < 1 || threads > MOST_THREADS)
        return fail(error, KERATO_INVALID, "threads is %d; it must be from 1 to %d", threads, MOST_THREADS);
    sim_set_threads(sim, threads);
    return true;
}

void kerato_sim_on_progress(kerato_sim *sim,
                            bool (*on_progress)(const kerato_progress *progress, void *context),
                            void *context) {
    if (!sim)
        return;
    sim->on_progress = on_progress;
    sim->progress_context = context;
}

void kerato_sim_keep_track(kerato_sim *sim) {
    for (int k = 0; k < kerato_sim_cell_count(sim); k++)
        sim->records[k].keeps_all = true;
}

static bool may_step(const kerato_sim *sim, kerato_error *error) {
    kerato_progress progress = sim_progress(sim);
    return !sim->on_progress || sim->on_progress(&progress, sim->progress_context) ||
           fail(error, KERATO_STOPPED, "stopped at t = %g", sim->t);
}

bool kerato_sim_advance(kerato_sim *sim, double t, kerato_error *error) {
    if (!sim_is_usable(sim, error))
        return false;
    if (!(t >= sim->t - SAME_TIME))
        return fail(error, KERATO_INVALID, "t is %g, but the simulation is at %g and cannot go back", t,
                    sim->t);
    if (t >= sim->problem.end - SAME_TIME)
        t = INFINITY; /* the last stop is the end to within round-off */
    while (sim->ending == ENDING_NONE && sim->t < t) {
        bool needs_step = sim->t >= within_reach(sim);
        if (needs_step && !may_step(sim, error))
            return false;
        if (needs_step && !step_mover(sim, &sim->failure))
            return give_up(sim, error);
        if (!follow_mover(sim, t, &sim->failure))
            return give_up(sim, error);
    }
    return true;
}

bool kerato_sim_set(kerato_sim *sim, const char *path, double value, kerato_error *error) {
    if (!sim_is_usable(sim, error))
        return false;
    if (!path)
        return fail(error, KERATO_INVALID, "the path is NULL");
    bool moves_end = g_str_equal(path, "time.end");
    if (moves_end && !(value > sim->t + SAME_TIME))
        return fail(error, KERATO_INVALID, "time.end is %g; it must be later than the present, %g", value,
                    sim->t);
    if (sim->ending == ENDING_WALL_CONTACT || sim->ending == ENDING_VANISHED)
        return fail(error, KERATO_INVALID, "the simulation has ended with %s", ending_name(sim->ending));
    if (!problem_set(&sim->problem, path, sim->t, value, error))
        return false;
    solutions_forget(sim->solutions);
    if (!sim->mover->methods->restart(sim->mover, sim->t, &sim->failure))
        return give_up(sim, error);
    bool at_end = sim->ending == ENDING_END_TIME && !moves_end;
    plan_ahead(sim);
    if (at_end)
        sim->ending = ENDING_END_TIME;
    return true;
}

kerato_sim *kerato_sim_copy(const kerato_sim *sim, kerato_error *error) {
    if (!sim_is_usable(sim, error))
        return NULL;
    outline *shapes = g_new0(outline, sim->problem.cell_count);
    for (int k = 0; k < sim->problem.cell_count; k++)
        outline_copy(&sim->shapes[k], &shapes[k]);
    g_autoptr(kerato_sim) copy = assemble(problem_copy(&sim->problem), shapes, sim->threads);
    copy->target = sim->target;
    copy->t = sim->t;
    copy->stop = sim->stop;
    copy->ending = sim->ending;
    copy->frames = sim->frames;
    g_array_append_vals(copy->contacts, sim->contacts->data, sim->contacts->len);
    copy->frame_time = sim->frame_time;
    for (int k = 0; k < sim->problem.cell_count; k++)
        record_copy(&sim->records[k], &copy->records[k]);
    return copy->mover->methods->copy_from(copy->mover, sim->mover, error) ? g_steal_pointer(&copy) : NULL;
}

/* Each cell's last row has a field of its own: "row", "row1", "row2" and so on. */
static char *row_field(int cell) {
    return cell == 0 ? g_strdup("row") : g_strdup_printf("row%d", cell);
}

json_t *sim_save(const kerato_sim *sim) {
    g_assert(sim_is_savable(sim));
    json_t *state = mover_save(sim->mover);
    json_object_update_new(state, json_pack("{si sf}", "frames", sim->frames, "frame_time", sim->frame_time));
    for (int cell = 0; cell < sim->problem.cell_count; cell++) {
        g_autofree char *field = row_field(cell);
        json_t *row = json_object();
        for (int k = 0; k < TRACK_COLUMNS; k++)
            json_object_set_new(row, TRACK_NAMES[k], json_measure(sim->records[cell].last.values[k]));
        json_object_set_new(state, field, row);
    }
    if (has_contacts(&sim->problem))
        json_object_set_new(state, "contacts", contacts_save(sim->contacts));
    return state;
}

const char *sim_load(kerato_sim *sim, const json_t *state) {
    const char *flaw = mover_load(sim->mover, state);
    if (flaw)
        return flaw;
    sim->t = sim->mover->now.t;
    sim->frames = (int)CLAMP(number_at(state, "frames"), 0, G_MAXINT);
    sim->frame_time = number_at(state, "frame_time");
    contacts_load(sim->contacts, json_object_get(state, "contacts"));
    return NULL;
}

bool sim_resume(kerato_sim *sim, const json_t *state, kerato_error *error) {
    for (int cell = 0; cell < sim->problem.cell_count; cell++) {
        g_autofree char *field = row_field(cell);
        for (int k = 0; k < TRACK_COLUMNS; k++)
            sim->records[cell].last.values[k] = number_at(json_object_get(state, field), TRACK_NAMES[k]);
    }
    if (!sim->mover->methods->resume(sim->mover, &sim->failure))
        return give_up(sim, error);
    plan_ahead(sim);
    return true;
}

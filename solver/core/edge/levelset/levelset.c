#include "core/edge/levelset/state.h"

/* Below this many points on the edge, a second thread costs more than it gives. */
enum { POINTS_FOR_EACH_THREAD = 250 };

static bool start(edge_mover *mover, const outline *shapes, kerato_error *error) {
    cell_state *cell = mover->now.cells;
    double inherited_area = cell->reference_area;
    cell->reference_area = 0; /* a cell that is too thin from the start has not shrunk to that */
    if (!band_fill(&((level_set *)mover)->level, shapes, error) || !level_set_settle(mover, error))
        return false;
    cell->reference_area = inherited_area > 0 ? inherited_area : cell->measures.area;
    return true;
}

/* Moves `level`, which is the mover's or a copy of it, back to `t`. φ changes linearly within a step. */
static void go_back(const level_set *self, double t, band *level, cell_state *cell) {
    double share = (t - self->step_start) / (self->base.now.t - self->step_start);
    g_assert(share >= 0 && share < 1);
    for (int k = 0; k < level->tile_count; k++) {
        const float *base = self->stages[k].lanes;
        float phi[LANES];
        tile_load(level, level->tiles[k].i, level->tiles[k].j, phi);
        EACH_LANE phi[lane] = base[lane] + (float)share * (phi[lane] - base[lane]);
        tile_store(level, level->tiles[k].i, level->tiles[k].j, phi);
    }
    cell->polarization = lerp(self->start_polarization, cell->polarization, share);
}

static void interpolate(const edge_mover *mover, double t, snapshot *state) {
    const level_set *self = (const level_set *)mover;
    g_auto(band) level = {0};
    band_copy(&self->level, &level);
    snapshot_copy(&mover->now, state);
    state->t = t;
    go_back(self, t, &level, state->cells);
    band_trace(&level, &state->cells->edge);
    cell_measure(state->cells);
}

/* That of the step's end, which is where nearly every row of the track falls. */
static bool energies(edge_mover *mover, G_GNUC_UNUSED const snapshot *state, double *values,
                     G_GNUC_UNUSED kerato_error *error) {
    values[0] = mover->ending == ENDING_VANISHED ? 0 : sheet_energy(mover->sheet, 0);
    return true;
}

static bool restart(edge_mover *mover, double t, kerato_error *error) {
    level_set *self = (level_set *)mover;
    if (t < mover->now.t)
        go_back(self, t, &self->level, mover->now.cells);
    snapshot_set_time(&mover->now, mover->problem, t);
    mover->ending = ENDING_NONE;
    return level_set_settle(mover, error);
}

static bool copy_from(edge_mover *mover, const edge_mover *original, kerato_error *error) {
    level_set *self = (level_set *)mover;
    const level_set *other = (const level_set *)original;
    band_copy(&other->level, &self->level);
    if (other->stages) {
        self->stages =
            g_aligned_alloc(3 * (size_t)other->stage_capacity, sizeof(tile_values), sizeof(tile_values));
        memcpy(self->stages, other->stages, (size_t)other->stage_capacity * sizeof(tile_values));
    }
    self->stage_capacity = other->stage_capacity;
    self->step_start = other->step_start;
    self->start_polarization = other->start_polarization;
    snapshot_copy(&original->now, &mover->now);
    mover->steps = original->steps;
    mover->ending = original->ending;
    mover->savable = original->savable;
    loading_set(&mover->sheet->load, mover->problem, &mover->now, mover->now.t);
    return mover->ending == ENDING_VANISHED || sheet_copy_from(mover->sheet, original->sheet, error);
}

static void set_threads(edge_mover *mover, int threads) {
    level_set *self = (level_set *)mover;
    mover->threads = mover->sheet->threads = MIN(threads, self->useful_threads);
    band_set_threads(&self->level, mover->threads);
}

static void release(edge_mover *mover) {
    level_set *self = (level_set *)mover;
    band_clear(&self->level);
    g_aligned_free(self->stages);
}

edge_mover *level_set_new(const problem_spec *problem, const outline *shape, int threads) {
    static const edge_methods METHODS = {.start = start,
                                         .step = level_set_step,
                                         .interpolate = interpolate,
                                         .energies = energies,
                                         .restart = restart,
                                         .save = level_set_save,
                                         .load = level_set_load,
                                         .resume = level_set_settle,
                                         .copy_from = copy_from,
                                         .set_threads = set_threads,
                                         .release = release};
    g_assert(problem->cell_count == 1);
    int useful = (int)(outline_measure(shape).perimeter / problem->spacing / POINTS_FOR_EACH_THREAD);
    level_set *self = g_new0(level_set, 1);
    mover_init(&self->base, &METHODS, problem, CLAMP(useful, 1, threads));
    self->useful_threads = MAX(useful, 1);
    self->scheme = problem->scheme == SCHEME_PAPER ? &PAPER_SCHEME : &WENO5_SCHEME;
    self->level = (band){.spacing = problem->spacing, .threads = self->base.threads};
    return &self->base;
}

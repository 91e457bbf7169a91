/* One step: reinitialize φ, take its rates under the present stress, and move it by Euler's or Heun's method.
 * The polarization obeys lag · dp/dt = dc/dt - p, solved exactly for the step's mean centroid velocity. */
#include "core/edge/levelset/state.h"

#include <stdatomic.h>

static const double SHORTEST_STEP = 1e-7;

/* As a share of σ0. The polarization feeds back on the speed, and with a late answer from walls or stiffness
 * it rings. */
static const double STRESS_LAG = 0.02;

bool level_set_trace(level_set *self) {
    cell_state *cell = self->base.now.cells;
    band_trace(&self->level, &cell->edge);
    outline_measures measures = outline_measure(&cell->edge);
    if (measures.area >= self->level.spacing * self->level.spacing) {
        cell->measures = measures;
        return true;
    }
    outline_reset(&cell->edge);
    cell_measure(cell);
    self->base.ending = ENDING_VANISHED;
    return false;
}

static bool check_resolved(const cell_state *cell, double spacing, kerato_error *error) {
    const outline_measures *m = &cell->measures;
    double thickness = 2 * m->area / m->perimeter;
    /* A cell that shrinks away passes through this size too, and that is a result. */
    if (thickness >= 1.5 * spacing || m->area < cell->reference_area / 4)
        return true;
    fail(error, KERATO_NUMERICAL,
         "the cell has become %.3g thick on average, too thin for a grid of spacing %g", thickness, spacing);
    return suggest(error, "Lower numerics.spacing, or raise model.edge_tension.");
}

static bool load_sheet(edge_mover *mover, bool refresh, kerato_error *error) {
    const cell_state *cell = mover->now.cells;
    if (reaches_wall(&mover->problem->substrate, cell->measures.bounds))
        mover->ending = ENDING_WALL_CONTACT;
    mover->savable = refresh;
    loading_set(&mover->sheet->load, mover->problem, &mover->now, mover->now.t);
    return check_resolved(cell, mover->problem->spacing, error) &&
           sheet_solve(mover->sheet, refresh ? 0 : STRESS_LAG * cell->model.sigma0, error);
}

bool level_set_settle(edge_mover *mover, kerato_error *error) {
    return !level_set_trace((level_set *)mover) || load_sheet(mover, true, error);
}

/* The area relaxes at the rate Λ P / A(0), and the polarization feeds back within its lag: both are explicit.
 */
static double step_length(const level_set *self, double inverse_stable, double remaining) {
    const cell_state *cell = self->base.now.cells;
    const model_spec *m = &cell->model;
    double inverse = fmax(inverse_stable / self->scheme->courant,
                          2 * m->Lambda * cell->measures.perimeter / cell->reference_area);
    if (m->e > 0 && m->polarization_lag > 0)
        inverse = fmax(inverse, 1 / fmax(m->polarization_lag / 2, 1e-3));
    return remaining / fmax(ceil(remaining * inverse), 1);
}

/* φ = base + dt (first + second) / 2. Without `second` it is Euler's step, which fills `base`. */
KERNEL static void move_tile(band *level, const band_tile *tile, float *restrict base, const float *first,
                             const float *second, float dt, atomic_bool *finite) {
    if (!second) {
        tile_load(level, tile->i, tile->j, base);
        second = first;
    }
    float phi[LANES], flaws[LANES];
    EACH_LANE {
        float value = base[lane] + dt / 2 * (first[lane] + second[lane]);
        flaws[lane] = fabsf(value) < INFINITY ? 0.0f : 1.0f;
        phi[lane] = minf(maxf(value, -BAND_REACH), BAND_REACH);
    }
    tile_store(level, tile->i, tile->j, phi);
    if (largest(flaws, LANES) > 0)
        *finite = false;
}

/* Returns false if a value is not finite. */
static bool move_band(band *level, tile_values *base, const tile_values *first, const tile_values *second,
                      float dt) {
    atomic_bool finite = true;
    FOR_EACH_TILE(level, t,
                  move_tile(level, &level->tiles[t], base[t].lanes, first[t].lanes,
                            second ? second[t].lanes : NULL, dt, &finite));
    return finite;
}

static vec2 polarization_after(const cell_state *cell, vec2 start, double dt) {
    double lag = cell->model.polarization_lag;
    return lerp(scale(1 / dt, sub(cell->measures.centroid, start)), cell->polarization,
                lag > 0 ? exp(-dt / lag) : 0);
}

static double take_rates(const level_set *self, const cell_state *cell, tile_values *rates) {
    edge_law law = law_of(cell);
    return self->scheme->rates(&self->level, self->base.sheet, &law, rates);
}

/* The rates at the end of an Euler step. Without a lag, p is the last step's velocity throughout. */
static bool predicted_rates(level_set *self, vec2 start, double dt, tile_values *rates, kerato_error *error) {
    edge_mover *mover = &self->base;
    cell_state *cell = mover->now.cells;
    if (cell->model.polarization_lag > 0)
        cell->polarization = polarization_after(cell, start, dt);
    snapshot predicted = {mover->now.t + dt, 1, cell};
    loading_set(&mover->sheet->load, mover->problem, &predicted, mover->now.t);
    bool solved = sheet_solve(mover->sheet, INFINITY, error);
    if (solved) {
        band_resurvey(&self->level, &cell->edge);
        take_rates(self, cell, rates);
    }
    cell->polarization = self->start_polarization;
    return solved;
}

static bool prepare_band(level_set *self, kerato_error *error) {
    band *level = &self->level;
    const cell_state *cell = self->base.now.cells;
    if (!band_follow(level, cell->measures.bounds, error))
        return false;
    band_survey(level, &cell->edge);
    self->scheme->reinitialize(level);
    if (self->stage_capacity < level->tile_count) {
        self->stage_capacity = level->tile_capacity;
        g_aligned_free(self->stages);
        self->stages =
            g_aligned_alloc(3 * (size_t)self->stage_capacity, sizeof(tile_values), sizeof(tile_values));
    }
    return true;
}

bool level_set_step(edge_mover *mover, step_target next, kerato_error *error) {
    level_set *self = (level_set *)mover;
    cell_state *cell = mover->now.cells;
    g_assert(next.t > mover->now.t && mover->ending == ENDING_NONE);
    if (!prepare_band(self, error))
        return false;
    self->step_start = mover->now.t;
    self->start_polarization = cell->polarization;
    tile_values *base = self->stages, *first = base + self->stage_capacity,
                *second = first + self->stage_capacity;

    double inverse_stable = take_rates(self, cell, first), remaining = next.t - mover->now.t;
    if (!(inverse_stable * SHORTEST_STEP < 1))
        return fail_too_fast(error, "the edge moves so fast that the time step has collapsed");
    double dt = step_length(self, inverse_stable, remaining);
    vec2 start = cell->measures.centroid;
    bool finite = move_band(&self->level, base, first, NULL, (float)dt);
    if (finite && self->scheme->second_order && level_set_trace(self)) {
        if (!predicted_rates(self, start, dt, second, error))
            return false;
        finite = move_band(&self->level, base, first, second, (float)dt);
    }
    if (!finite)
        return fail_too_fast(error, "the speed of the edge is no longer a finite number");

    mover->now.t = dt == remaining ? next.t : mover->now.t + dt;
    mover->steps++;
    if (mover->ending == ENDING_VANISHED || !level_set_trace(self))
        return true;
    cell->polarization = polarization_after(cell, start, dt);
    return load_sheet(mover, next.refresh && dt == remaining, error);
}

/* A whole step of the markers: choosing its length, cutting edges that have crossed, and respacing. */
#include "core/edge/markers/state.h"

#include "core/base/simd.h"
#include "core/edge/markers/lapses.h"
#include "core/edge/markers/spacing.h"
#include "core/geometry/untangle.h"
#include "core/substrate/material.h"

void renew_markers(cell_state *cell, const marker_resolution *resolution, double radius) {
    enum { REFINEMENT = 8 };
    g_auto(outline) polygon = {0};
    if (cell->edge.smooth)
        curve_refine(&cell->edge, resolution->longest / REFINEMENT, resolution->turning / REFINEMENT,
                     &polygon);
    else
        outline_copy(&cell->edge, &polygon);
    untangle(&polygon, &cell->edge);
    place_markers(&cell->edge, resolution, regularized(cell->model, resolution).edge_tension, radius);
    cell_measure(cell);
}

static double wall_depth(const substrate_spec *substrate, const snapshot *state) {
    if (!substrate->boxed)
        return INFINITY;
    box2 bounds = snapshot_bounds(state);
    return fmin(box_depth(substrate->box, bounds.low), box_depth(substrate->box, bounds.high));
}

void find_ending(edge_mover *mover) {
    mover->ending = ENDING_VANISHED;
    for (int cell = 0; cell < mover->now.cell_count; cell++)
        if (mover->now.cells[cell].edge.count > 0)
            mover->ending =
                wall_depth(&mover->problem->substrate, &mover->now) > 0 ? ENDING_NONE : ENDING_WALL_CONTACT;
}

/* Ends the step at the moment at which an edge first touches a wall. */
static void go_back_to_wall(marker_mover *self) {
    double clear = self->before.t, touching = self->trial.t;
    for (int halving = 0; halving < 24; halving++) {
        rosenbrock_interpolate(self, (clear + touching) / 2, &self->trial);
        if (wall_depth(&self->base.problem->substrate, &self->trial) > 0)
            clear = self->trial.t;
        else
            touching = self->trial.t;
    }
    rosenbrock_interpolate(self, touching, &self->trial);
}

static bool has_kink_or_speck(const outline *edge, const marker_resolution *resolution) {
    for (int i = 0; i < edge->count; i++) {
        int next = edge->next[i];
        vec2 in = sub(edge->points[next], edge->points[i]),
             out = sub(edge->points[edge->next[next]], edge->points[next]);
        if (dot(in, out) < KINK_COSINE * sqrt(dot(in, in) * dot(out, out)))
            return true;
    }
    for (int first = 0; first < edge->count; first = contour_end(edge, first))
        if (fabs(contour_area(edge, first)) < resolution->least_area)
            return true;
    return false;
}

/* The longest spacing that what lies around a point allows: the stress changes fast near needles, walls and
 * jumps in stiffness. */
static double spacing_limit(const marker_mover *self, vec2 x) {
    const marker_resolution *resolution = &self->resolution;
    const sheet *s = self->base.sheet;
    const noise_spec *noise = &self->base.problem->noise;
    double limit =
        noise->amplitude > 0 ? resolution->longest * noise->length / NOISE_FEATURES : (double)INFINITY;
    for (const disc_load *needle = s->load.needles; needle < s->load.needles + s->load.needle_count; needle++)
        limit = fmin(limit, 2 * resolution->turning *
                                fmax(norm(sub(x, needle->position)), fmax(needle->radius, FINEST_NEEDLE)));
    if (!is_uniform(&s->substrate.stiffness) && s->substrate.stiffness.pattern != GRADIENT)
        limit = fmin(limit, resolution->blur + resolution->growth *
                                                   distance_to_change(&s->substrate.stiffness, (box2){x, x}));
    if (s->substrate.boxed)
        limit = fmin(limit, resolution->blur + resolution->longest * fmax(box_depth(s->substrate.box, x), 0));
    return limit;
}

/* Readies a cell for the next step. */
static void tidy(marker_mover *self, int index, bool tangled) {
    cell_state *cell = &self->trial.cells[index];
    const cell_motion *m = &self->motions[index];
    const marker_resolution *resolution = &self->resolution;
    if (tangled || has_kink_or_speck(&cell->edge, resolution)) {
        renew_markers(cell, resolution, resolution->corner_radius);
        return;
    }
    const sheet *s = self->base.sheet;
    bool is_plain = s->load.needle_count == 0 && !s->substrate.boxed && is_uniform(&s->substrate.stiffness);
    double everywhere = spacing_limit(self, cell->measures.centroid);
    g_autofree double *limits = g_new(double, cell->edge.count);
    for (int i = 0; i < cell->edge.count; i++) {
        limits[i] = is_plain ? everywhere : spacing_limit(self, cell->edge.points[i]);
        const gap *near[] = {m->gaps ? &m->gaps[i] : NULL,
                             m->outside ? &m->outside->gaps[m->samples[i].nearest] : NULL};
        for (size_t k = 0; k < G_N_ELEMENTS(near); k++)
            if (near[k] && near[k]->body != NO_BODY)
                limits[i] = fmin(limits[i], resolution->longest * (CONTACT_SPACING + CONTACT_SPACING_GROWTH *
                                                                                         near[k]->distance));
    }
    respace(&cell->edge, resolution, regularized(cell->model, resolution).edge_tension, limits);
    cell_measure(cell);
}

/* The length of the next try: no more than `wanted`, and such that the steps land on the next break. */
static double plan_step(const marker_mover *self, double wanted, double remaining) {
    double dt = fmin(wanted, self->resolution.longest_step);
    dt = fmin(dt, shortest_period(self->base.problem, self->before.t) / STEPS_IN_CYCLE);
    if (self->base.problem->noise.amplitude > 0)
        dt = fmin(dt, self->base.problem->noise.time / STEPS_IN_NOISE);
    for (int cell = 0; cell < self->before.cell_count; cell++)
        if (self->motions[cell].count > 0)
            dt = fmin(dt, self->motions[cell].contact_step);
    /* An implicit step would settle on a polarization that is unstable, and smother the swing that it starts,
     * if it were long enough. */
    for (const cell_motion *m = self->motions; m < self->motions + self->before.cell_count; m++)
        if (m->count > 0 && m->gain > SWING_GAIN)
            dt = fmin(dt, 1 / fmax(m->growth_rate, 1 / (SWING_STEP * sqrt(m->lag))));
    return remaining < 2 * dt ? remaining / ceil(remaining / dt) : dt;
}

/* By what a step that was accurate enough must still be shortened: 1 if not at all. Fills `tangled`. */
static double shortening_for_contact(const marker_mover *self, bool *tangled) {
    FOR_EACH_CELL(self, cell, tangled[cell] = is_tangled(&self->trial.cells[cell].edge));
    for (int cell = 0; cell < self->trial.cell_count; cell++)
        if (tangled[cell] && self->dt > self->resolution.cutting_step)
            return TOWARD_A_CUT;
    return wall_depth(&self->base.problem->substrate, &self->trial) < -DEEPEST_IN_WALL ? TOWARD_A_WALL : 1;
}

/* Tries ever shorter steps into `trial`. `found` stays false if they collapse. */
static bool find_step(marker_mover *self, bool *tangled, bool *found, kerato_error *error) {
    double start = self->before.t,
           until = fmin(self->until, next_break(self->base.problem, start + SAME_TIME)),
           wanted = self->next_dt;
    double most_growth = MOST_GROWTH;
    while (wanted >= SHORTEST_STEP * fmax(start, 1)) {
        double excess = 0;
        self->dt = plan_step(self, wanted, until - start);
        if (!rosenbrock_try(self, &excess, error))
            return false;
        double factor = SAFETY / cbrt(excess + 1e-9);
        double shortening =
            excess <= 1 ? shortening_for_contact(self, tangled) : fmax(factor, MOST_SHRINKING);
        if (shortening == 1) {
            self->trial.t = self->dt == until - start ? until : start + self->dt;
            /* Growing by the root alone keeps the steps from swinging between too long and too short. */
            self->next_dt = self->dt * fmin(fmin(factor, sqrt(factor)), most_growth);
            if (self->trial.t == until) /* a step that was cut short says little of the next */
                self->next_dt = fmax(self->next_dt, wanted);
            *found = true;
            return true;
        }
        wanted = self->dt * shortening;
        most_growth = 1;
    }
    return true;
}

static bool check_count(const snapshot *state, kerato_error *error) {
    for (int cell = 0; cell < state->cell_count; cell++)
        if (state->cells[cell].edge.count > MOST_MARKERS) {
            fail(error, KERATO_NUMERICAL,
                 "the edge has grown to a length of %.4g, which needs more than %d markers",
                 state->cells[cell].measures.perimeter, MOST_MARKERS);
            return suggest(
                error,
                "Raise model.edge_tension or model.gamma to hold the cell together, or raise numerics.spacing.");
        }
    return true;
}

/* Where no step succeeds, the edge has a flaw that is too fine to matter. It is rounded off, ever wider. */
static bool step_with_repairs(marker_mover *self, bool *tangled, kerato_error *error) {
    for (int repairs = 0; repairs <= MOST_REPAIRS; repairs++) {
        bool found = false, is_begun = self->is_begun;
        self->is_begun = false;
        if (!check_count(&self->before, error) || (!is_begun && !rosenbrock_begin(self, error)) ||
            !find_step(self, tangled, &found, error))
            return false;
        if (found && !has_crept(self))
            return true;
        /* Rounding a flaw off mends no law that fails. */
        if (found || !check_lapses(self, NULL) ||
            (has_formulas(self->base.problem) && repairs == MOST_REPAIRS))
            return fail_by_law(self, error);
        double radius = ldexp(self->resolution.corner_radius, repairs);
        self->ratios_time = NAN; /* the step no longer begins where the last ended */
        FOR_EACH_CELL(self, cell, renew_markers(&self->before.cells[cell], &self->resolution, radius));
    }
    return fail_too_fast(error, "the edge moves so fast that the time step has collapsed");
}

static void end_step(marker_mover *self) {
    edge_mover *mover = &self->base;
    snapshot_copy(&self->trial, &mover->now);
    snapshot_set_time(&mover->now, mover->problem, mover->now.t);
    mover->steps++;
    find_ending(mover);
}

bool step_together(marker_mover *self, kerato_error *error) {
    if (!self->is_begun)
        snapshot_copy(&self->base.now, &self->before);
    g_autofree bool *tangled = g_new0(bool, self->before.cell_count);
    if (!step_with_repairs(self, tangled, error))
        return false;
    if (wall_depth(&self->base.problem->substrate, &self->trial) <= 0)
        go_back_to_wall(self);
    else
        FOR_EACH_CELL(self, cell, tidy(self, cell, tangled[cell]));
    end_step(self);
    return true;
}

bool markers_step(edge_mover *mover, G_GNUC_UNUSED step_target ignored, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    int cells = mover->now.cell_count;
    g_assert(mover->ending == ENDING_NONE);
    self->next_dt_before = self->next_dt;
    self->focus_before = mover->sheet->focus;
    if (!self->paces)
        return step_together(self, error);
    snapshot_copy(&mover->now, &self->before);
    self->stride_before = self->stride;
    memcpy(self->paces_before, self->paces, (size_t)cells * sizeof *self->paces);
    self->has_strode = take_stride(self);
    if (self->has_strode) {
        end_step(self);
        return true;
    }
    if (!step_together(self, error))
        return false;
    self->stride = fmax(self->stride, self->next_dt);
    for (int cell = 0; cell < cells; cell++)
        self->paces[cell] = self->next_dt;
    return true;
}

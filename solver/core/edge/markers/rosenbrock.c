/* One step of ROS34PW2 (Rang and Angermann, BIT 45, 2005): a Rosenbrock-W method of third order, which keeps
 * its order with an approximate Jacobian J. In the usual transformed variables, each stage solves
 *
 *     (I/(γ dt) - J) u_i = f(α_i dt, Σ a_ij u_j) + Σ c_ij u_j / dt + γ_i dt ∂f/∂τ */
#include "core/edge/markers/state.h"

#include "core/base/simd.h"
#include "core/edge/markers/lapses.h"

static const double GAMMA = 0.43586652150845900;
static const double TIMES[STAGES] = {0, 0.87173304301691801, 0.7315799577888524, 1};
static const double TIME_GAMMAS[STAGES] = {0.43586652150845900, -0.43586652150845900, -0.41333337623388650,
                                           0};
static const double PLACES[STAGES][STAGES] = {{0},
                                              {2},
                                              {1.4192173174557652, -0.25923221167296978},
                                              {4.1847604823191613, -0.28519201735549599, 2.2942803602790423}};
static const double COUPLINGS[STAGES][STAGES] = {
    {0},
    {-4.5885607205580836},
    {-4.1847604823191613, 0.28519201735549599},
    {-6.3681792001283597, -6.7956209444668367, 2.8700986043310555}};
static const double RESULT[STAGES] = {4.1847604823191613, -0.28519201735549599, 2.2942803602790423, 1};
static const double ERROR[STAGES] = {0.2777499476582923, -1.4032398951759995, 1.772630127667551, 0.5};

/* At the share θ of a step, the weights are θ RESULT + θ (θ - 1) BEND. That is of second order for any J, and
 * lets a very stiff part die away as (1 - θ)². */
static const double BEND[STAGES] = {0.5169190319213754, 15.500252332878329, -15.800159730615412,
                                    -1.7057196397209597};

KERNEL static void combine(const cell_motion *m, const double weights[STAGES], int stages,
                           double *restrict sum) {
    for (int i = 0; i < m->unknowns; i++)
        sum[i] = weights[0] * m->stages[0][i];
    for (int stage = 1; stage < stages; stage++)
        for (int i = 0; i < m->unknowns; i++)
            sum[i] += weights[stage] * m->stages[stage][i];
}

/* The longest step in which no marker can leap into a body that it is heading for. */
static double step_for_gaps(const cell_motion *m) {
    double range = m->start->model.contact_range, longest = INFINITY;
    for (int i = 0; i < m->count; i++) {
        double distance = m->gaps[i].distance, room = fmax(distance - range / 2, fabs(distance) / 2);
        double closing = m->rates.speeds[i] * (m->gaps[i].body < m->first_obstacle ? 2 : 1);
        if (closing * longest > room)
            longest = room / closing;
    }
    return longest;
}

bool solve_sheet(marker_mover *self, const snapshot *state, kerato_error *error) {
    loading_set(&self->base.sheet->load, self->base.problem, state, self->before.t);
    return sheet_solve(self->base.sheet, 0, error);
}

/* `lookout` is how far beyond the contact range it must see other bodies. */
static void evaluate(marker_mover *self, const snapshot *state, int cell, double lookout) {
    cell_motion *m = &self->motions[cell];
    if (m->gaps)
        find_gaps(state, &self->base.walls, cell, state->cells[cell].model.contact_range + lookout, m->gaps);
    motion_evaluate(m, &state->cells[cell], self->base.sheet, &self->resolution);
}

static void begin_cell(marker_mover *self, int cell) {
    cell_motion *m = &self->motions[cell];
    m->first_obstacle = self->before.cell_count;
    evaluate(self, &self->before, cell, LOOKOUT);
    if (m->lapse.law)
        return;
    m->contact_step = m->gaps ? step_for_gaps(m) : (double)INFINITY;
    motion_linearize(m, self->base.sheet, &self->resolution,
                     fmin(self->next_dt, self->resolution.longest_step));
}

bool rosenbrock_begin(marker_mover *self, kerato_error *error) {
    sheet *substrate = self->base.sheet;
    for (int cell = 0; cell < self->before.cell_count; cell++)
        motion_begin(&self->motions[cell], &self->before.cells[cell], has_contacts(self->base.problem));
    if (!check_traction(&self->before, error))
        return false;
    loading_set(&substrate->load, self->base.problem, &self->before, self->before.t);
    if (!sheet_refocus(substrate, error) || !sheet_solve(substrate, 0, error))
        return false;
    FOR_EACH_CELL(self, cell, begin_cell(self, cell));
    snapshot_copy(&self->before, &self->trial);
    return check_lapses(self, error);
}

/* Whether the markers are still a curve whose stress can be asked for, and entered no body. It is false for
 * NaN. */
KERNEL static bool is_intact(const cell_motion *m, const cell_state *cell) {
    const vec2 *before = m->start->edge.normals, *after = cell->edge.normals;
    long flaws = 0;
    for (int i = 0, count = m->count; i < count; i++) {
        vec2 strained = sub(after[i], before[i]);
        flaws += !(dot(strained, strained) < 4 * dot(before[i], before[i])) + (dot(after[i], before[i]) <= 0);
    }
    for (int i = 0; i < m->count && m->gaps; i++)
        flaws += m->gaps[i].distance <= 0;
    if (flaws > 0)
        return false;
    return cell->measures.area > 0 && norm(cell->polarization) < 1e6 &&
           norm(sub(cell->measures.centroid, m->start->measures.centroid)) < cell->measures.perimeter + 1;
}

/* Solves one stage, and finds the change at which the next is evaluated, or that of the step's end. */
static void solve_stage(marker_mover *self, int cell, int stage) {
    cell_motion *m = &self->motions[cell];
    cell_state *trial = &self->trial.cells[cell];
    double dt = self->dt, *u = m->stages[stage];
    if (stage == 0) {
        motion_factor(m, 1 / (GAMMA * dt));
        memcpy(u, m->first_rates, (size_t)m->unknowns * sizeof *u);
    } else {
        evaluate(self, &self->trial, cell, stage + 1 == STAGES ? LOOKOUT : 0);
        motion_rates(m, trial, u);
        combine(m, COUPLINGS[stage], stage, m->change);
        for (int i = 0; i < m->unknowns; i++)
            u[i] += m->change[i] * (1 / dt);
    }
    for (int i = 0; i < m->count; i++)
        u[i] += TIME_GAMMAS[stage] * dt * m->by_time[i];
    motion_solve(m, u);
    combine(m, stage + 1 < STAGES ? PLACES[stage + 1] : RESULT, stage + 1, m->change);
}

static double cubed(double x) {
    return x * x * x;
}

static double excess_of(const marker_mover *self, int cell) {
    const cell_motion *m = &self->motions[cell];
    const outline *start = &m->start->edge, *end = &self->trial.cells[cell].edge;
    g_autofree double *errors = g_new(double, m->unknowns);
    combine(m, ERROR, STAGES, errors);

    double sum = 0, worst = 0, bending = 0, strain = 0;
    for (int i = 0; i < m->count; i++) {
        vec2 strained = sub(end->normals[i], start->normals[i]);
        sum += errors[i] * errors[i];
        worst = MAX(worst, fabs(errors[i]));
        bending = MAX(bending, fabs(m->change[i] * m->curvatures[i]));
        strain = MAX(strain, dot(strained, strained) / dot(start->normals[i], start->normals[i]));
    }
    double of_edge = fmax(sqrt(sum / m->count), worst / LONE_ERROR);
    double of_polarization = POLARIZATION_TIME * hypot(errors[m->count], errors[m->count + 1]);
    return fmax(fmax(of_edge, of_polarization) / self->resolution.tolerance,
                cubed(fmax(bending / MOST_BENDING, sqrt(strain) / MOST_STRAIN)));
}

bool rosenbrock_try(marker_mover *self, double *excess, kerato_error *error) {
    snapshot *trial = &self->trial;
    g_autofree double *excesses = g_new0(double, trial->cell_count);
    *excess = 0;
    for (int stage = 0; stage < STAGES && *excess == 0; stage++) {
        if (stage > 0 && !solve_sheet(self, trial, error))
            return false;
        FOR_EACH_CELL(self, cell, solve_stage(self, cell, stage));
        /* Only now may the cells move: until here the others read their edges. */
        double tau = self->dt * TIMES[MIN(stage + 1, STAGES - 1)];
        snapshot_set_step_time(trial, self->base.problem, (step_time){self->before.t + tau, self->before.t});
        FOR_EACH_CELL(self, cell, {
            cell_motion *m = &self->motions[cell];
            motion_place(m, tau, m->change, &trial->cells[cell]);
            if (!is_intact(m, &trial->cells[cell]) || !has_traction(&trial->cells[cell], &m->lapse))
                excesses[cell] = INFINITY;
            else if (stage == STAGES - 1)
                excesses[cell] = excess_of(self, cell);
        });
        for (int cell = 0; cell < trial->cell_count; cell++)
            *excess = isnan(excesses[cell]) ? (double)INFINITY : fmax(*excess, excesses[cell]);
    }
    return true;
}

void rosenbrock_changes(const cell_motion *m, double *whole, double *bend) {
    combine(m, RESULT, STAGES, whole);
    combine(m, BEND, STAGES, bend);
}

void rosenbrock_interpolate(const marker_mover *self, double t, snapshot *state) {
    double tau = t - self->before.t, share = tau / self->dt, weights[STAGES];
    g_assert(share >= 0 && share <= 1 + 1e-3);
    for (int stage = 0; stage < STAGES; stage++)
        weights[stage] = share * (RESULT[stage] + (share - 1) * BEND[stage]);
    snapshot_copy(&self->before, state);
    snapshot_set_step_time(state, self->base.problem, (step_time){t, self->before.t});
    FOR_EACH_CELL(self, cell, {
        const cell_motion *m = &self->motions[cell];
        g_autofree double *change = g_new(double, m->unknowns);
        combine(m, weights, STAGES, change);
        motion_place(m, tau, change, &state->cells[cell]);
    });
}

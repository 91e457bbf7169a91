/* A colony's step is a stride, within which each cluster takes steps of its own.
 *
 * One implicit step says where each cell is to be expected at the stride's end. That gives every cell its
 * surroundings, by which it feels the other clusters. Afterward these are held against the true stress, which
 * decides whether the stride stands, and how long the next one is. */
#include "core/base/simd.h"
#include "core/edge/markers/clusters.h"
#include "core/edge/markers/state.h"
#include "core/edge/markers/trail.h"
#include "core/substrate/free_field.h"

typedef struct {
    marker_mover mover; /* of its cells alone; it borrows their motions */
    bool failed;
} cluster;

typedef struct {
    marker_mover *whole;
    double end;
    int count, *numbers; /* of the clusters, and that of each cell */
    cluster *clusters;
    surroundings *around; /* of each cell */
    snapshot expected;
} stride;

bool can_stride(const problem_spec *problem) {
    return problem->cell_count >= FEWEST_TO_STRIDE &&
           choose_method(problem, FOR_STEPPING, 0) == BY_FREE_FIELD;
}

static void form_cluster(stride *s, int number) {
    marker_mover *whole = s->whole, *own = &s->clusters[number].mover;
    g_autofree cell_state *cells = g_new0(cell_state, whole->before.cell_count);
    *own = (marker_mover){.base = {.problem = whole->base.problem,
                                   .threads = 1,
                                   .walls = whole->base.walls,
                                   .sheet = sheet_new(whole->base.problem, FOR_STEPPING, 1)},
                          .resolution = whole->resolution,
                          .next_dt = INFINITY,
                          .until = s->end};
    int count = 0;
    for (int cell = 0; cell < whole->before.cell_count; cell++)
        if (s->numbers[cell] == number) {
            cells[count++] = whole->before.cells[cell];
            own->next_dt = fmin(own->next_dt, whole->paces[cell]);
        }
    snapshot_copy(&(snapshot){whole->before.t, count, cells}, &own->base.now);
    own->motions = g_new0(cell_motion, count);
    for (int k = 0; k < count; k++) {
        own->motions[k] = whole->motions[cells[k].number];
        own->motions[k].outside = &s->around[cells[k].number];
    }
}

static void stride_clear(stride *s) {
    for (int number = 0; number < s->count && s->clusters; number++) {
        marker_mover *own = &s->clusters[number].mover;
        for (int k = 0; k < own->base.now.cell_count; k++) {
            own->motions[k].outside = NULL;
            s->whole->motions[own->base.now.cells[k].number] = own->motions[k];
        }
        g_free(own->motions);
        sheet_free(own->base.sheet);
        snapshot_clear(&own->base.now);
        snapshot_clear(&own->before);
        snapshot_clear(&own->trial);
    }
    for (int cell = 0; cell < s->whole->before.cell_count && s->around; cell++)
        surroundings_clear(&s->around[cell]);
    g_free(s->numbers);
    g_free(s->clusters);
    g_free(s->around);
    snapshot_clear(&s->expected);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(stride, stride_clear)

/* The field of all cells in a state. Zero-initialize. */
typedef struct {
    loading load;
    free_field field;
} colony_field;

static void colony_field_clear(colony_field *f) {
    free_field_clear(&f->field);
    g_free(f->load.cells);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(colony_field, colony_field_clear)

static void set_field(const stride *s, const snapshot *state, colony_field *f) {
    const edge_mover *base = &s->whole->base;
    f->field = (free_field){.nu = base->problem->substrate.nu, .threads = base->threads};
    loading_set(&f->load, base->problem, state, s->whole->before.t);
    free_field_set(&f->field, &f->load, true);
}

/* `side` is 0 for the stride's beginning, and 1 for its end. */
static void sample_surroundings(stride *s, const snapshot *state, int side) {
    g_auto(colony_field) all = {0};
    set_field(s, state, &all);
    FOR_EACH_CELL(s->whole, cell, {
        const outline *edge = &state->cells[cell].edge;
        surroundings *around = &s->around[cell];
        sym2 *stress = g_new(sym2, edge->count);
        foreign_stress(&all.field, s->numbers, s->numbers[cell], edge->count, edge->points, stress);
        if (side == 0) {
            *around = (surroundings){
                state->t, 0, {edge, edge}, {stress, g_new0(sym2, edge->count)}, g_new(gap, edge->count)};
            find_gaps(state, &(barriers){0}, cell, state->cells[cell].model.contact_range + LOOKOUT,
                      around->gaps);
        } else {
            g_free(around->stress[1]);
            around->stress[1] = stress;
            around->edges[1] = edge;
            around->length = state->t - around->begin;
        }
    });
}

/* A horn that is changing fast would be carried too far, so no marker may leave its cell faster than a limit.
 */
static void expect_cell(cell_motion *m, double length, cell_state *cell) {
    double reach = fmin(length, 0.5 / fmax(m->growth_rate, 1e-9));
    for (int i = 0; i < m->unknowns; i++)
        m->change[i] = m->first_rates[i] + (i < m->count ? reach * m->by_time[i] : 0);
    motion_factor(m, 1 / reach);
    motion_solve(m, m->change);
    vec2 travel = scale(length, m->rates.velocity);
    for (int i = 0; i < m->count; i++) {
        vec2 own =
            sub(add(scale(length, m->drifts[i]), scale(length / reach * m->change[i], m->axes[i])), travel);
        double excess = norm(own) / (FASTEST_EXPECTED * length);
        cell->edge.points[i] = add(add(cell->edge.points[i], travel),
                                   isfinite(excess) ? scale(1 / fmax(excess, 1), own) : (vec2){0, 0});
    }
    curve_update(&cell->edge);
    cell_measure(cell);
    cell->polarization = add(cell->polarization, (vec2){m->change[m->count], m->change[m->count + 1]});
}

static void begin_cluster(stride *s, cluster *c) {
    marker_mover *own = &c->mover;
    kerato_error ignored;
    snapshot_copy(&own->base.now, &own->before);
    own->is_begun = rosenbrock_begin(own, &ignored);
    c->failed = !own->is_begun;
    for (int k = 0; k < own->before.cell_count && own->is_begun; k++) {
        int cell = own->before.cells[k].number;
        expect_cell(&own->motions[k], s->end - own->before.t, &s->expected.cells[cell]);
    }
}

static void advance_cluster(stride *s, cluster *c) {
    marker_mover *own = &c->mover;
    kerato_error ignored;
    while (!c->failed && own->base.now.t < s->end && own->base.ending == ENDING_NONE) {
        c->failed = own->base.steps == MOST_STEPS_IN_STRIDE || !step_together(own, &ignored);
        for (int k = 0; k < own->before.cell_count && !c->failed; k++)
            if (own->motions[k].count > 0)
                trail_add(s->whole->trails[own->before.cells[k].number], &own->motions[k], own->dt);
    }
    for (int k = 0; k < own->base.now.cell_count; k++) {
        cell_state *from = &own->base.now.cells[k], *to = &s->whole->trial.cells[from->number];
        outline_swap(&from->edge, &to->edge);
        to->measures = from->measures;
        to->polarization = from->polarization;
    }
}

static int by_falling_cost(const void *a, const void *b) {
    const marker_mover *one = &((const cluster *)a)->mover, *other = &((const cluster *)b)->mover;
    const double costs[] = {other->base.now.cell_count / other->next_dt,
                            one->base.now.cell_count / one->next_dt};
    return compare_doubles(costs, costs + 1);
}

/* Their costs differ widely, so each thread takes the next one when it is free. */
static bool for_each_cluster(stride *s, void (*work)(stride *, cluster *)) {
    FOR_EACH_UNEVEN(MIN(s->whole->base.threads, s->count), k, s->count, work(s, &s->clusters[k]));
    for (int k = 0; k < s->count; k++)
        if (s->clusters[k].failed)
            return false;
    return true;
}

/* How far the error of its surroundings has moved a cell's edge, as a root mean square. */
static double coupling_error(const stride *s, const free_field *field, int cell) {
    enum { PROBES = 4 * LANES };
    const cell_state *end = &s->whole->trial.cells[cell];
    if (end->edge.count == 0)
        return 0;
    vec2 points[PROBES];
    sym2 errors[PROBES];
    samples_near samples[PROBES];
    for (int k = 0; k < PROBES; k++)
        points[k] = end->edge.points[k * end->edge.count / PROBES];
    foreign_stress(field, s->numbers, s->numbers[cell], PROBES, points, errors);
    for (int k = 0; k < PROBES; k++)
        errors[k] = sym_scale(-1, errors[k]);
    find_samples(&s->around[cell], s->end, PROBES, points, samples);
    add_surroundings(&s->around[cell], s->end, PROBES, points, samples, errors);
    double sum = 0;
    for (int k = 0; k < PROBES; k++) {
        int i = k * end->edge.count / PROBES;
        edge_point at = {.n = unit(end->edge.normals[i]), .stress = errors[k]};
        sum += norm(end->edge.normals[i]) * normal_stress_at(&at) * normal_stress_at(&at) * end->edge.count /
               PROBES;
    }
    double response = fmax(end->model.beta / end->model.sigma0, LEAST_RESPONSE);
    return response * sqrt(sum / end->measures.perimeter) * s->around[cell].length / 3;
}

/* In tolerances. It is infinite for a stride that is useless. */
static double try_stride(stride *s) {
    marker_mover *whole = s->whole;
    int cells = whole->before.cell_count;
    step_time end = {s->end, whole->before.t};
    s->clusters = g_new0(cluster, s->count);
    s->around = g_new0(surroundings, cells);
    FOR_EACH_SHARED(whole->base.threads, number, s->count, form_cluster(s, number));
    qsort(s->clusters, (size_t)s->count, sizeof *s->clusters, by_falling_cost);
    for (int cell = 0; cell < cells; cell++)
        g_array_set_size(whole->trails[cell], 0);
    snapshot_copy(&whole->before, &s->expected);
    snapshot_copy(&whole->before, &whole->trial);
    snapshot_set_step_time(&s->expected, whole->base.problem, end);
    snapshot_set_step_time(&whole->trial, whole->base.problem, end);
    sample_surroundings(s, &whole->before, 0);
    if (!for_each_cluster(s, begin_cluster))
        return INFINITY;
    sample_surroundings(s, &s->expected, 1);
    if (!for_each_cluster(s, advance_cluster) || !are_apart(&whole->trial, s->numbers, whole->base.threads))
        return INFINITY;
    g_auto(colony_field) all = {0};
    g_autofree double *errors = g_new0(double, cells);
    set_field(s, &whole->trial, &all);
    FOR_EACH_CELL(whole, cell, errors[cell] = coupling_error(s, &all.field, cell));
    double worst = 0;
    for (int cell = 0; cell < cells; cell++)
        worst = isnan(errors[cell]) ? (double)INFINITY : fmax(worst, errors[cell]);
    return worst / (COUPLING_TOLERANCES * whole->resolution.tolerance);
}

static void keep_paces(const stride *s) {
    s->whole->next_dt = INFINITY;
    for (const cluster *c = s->clusters; c < s->clusters + s->count; c++) {
        s->whole->next_dt = fmin(s->whole->next_dt, c->mover.next_dt);
        for (int k = 0; k < c->mover.base.now.cell_count; k++)
            s->whole->paces[c->mover.base.now.cells[k].number] = c->mover.next_dt;
    }
}

bool take_stride(marker_mover *self) {
    double start = self->before.t, until = next_break(self->base.problem, start + SAME_TIME);
    for (int tries = 0; tries < MOST_STRIDE_TRIES; tries++) {
        double length = fmin(fmin(self->stride, self->resolution.longest_step),
                             shortest_period(self->base.problem, start) / STEPS_IN_CYCLE);
        if (until - start < 2 * length)
            length = (until - start) / ceil((until - start) / length);
        g_auto(stride) s = {self, length == until - start ? until : start + length,
                            .numbers = g_new0(int, self->before.cell_count)};
        s.count = find_clusters(&self->before, ldexp(length, tries), self->base.threads, s.numbers);
        if (s.count < 2)
            break;
        double excess = try_stride(&s), factor = SAFETY / cbrt(excess + 1e-9);
        if (excess > STRIDE_SLACK) {
            self->stride = length * fmax(factor, 0.5);
            continue;
        }
        self->stride =
            fmax(length * fmin(fmin(factor, sqrt(factor)), MOST_GROWTH), s.end == until ? self->stride : 0);
        keep_paces(&s);
        return true;
    }
    return false;
}

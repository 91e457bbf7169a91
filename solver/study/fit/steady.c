#include "study/fit/steady.h"

#include "core/analysis/regime.h"
#include "core/analysis/summary.h"
#include "core/edge/markers/markers.h"
#include "core/sim/sim.h"
#include "core/spec/initial.h"
#include "study/fit/polygons.h"

/* Most cells settle at the coarse spacing. A long front ripples there, and needs the fine one. */
static const double COARSE_SPACING = 0.16, FINE_SPACING = 0.08;

/* Times are in units of 1 / gamma, in which the edge relaxes. */
static const double CHECK_INTERVAL = 0.8, LONGEST_WAIT = 40;

/* A cell whose change has not slowed down in this time goes round a cycle. */
static const double PATIENCE = 8;

/* A cell has settled when its proportions change by less than this in such a unit, and its speed by less than
 * three times this. */
static const double SETTLED_RATES[] = {[ROUGHLY] = 3e-3, [CLOSELY] = 6e-4};

static const double JITTER_RATE = 5e-3;

/* A little above the speed at which a summary calls a cell stationary. */
static const double SLOWEST = 0.06;

/* A cell that needs more steps than the first, and the second in each unit of time, ripples or swings. */
typedef struct {
    double first, rate;
} step_budget;

static const step_budget COARSE_STEPS[] = {[ROUGHLY] = {80, 20}, [CLOSELY] = {45, 12}},
                         FINE_STEPS = {100, 35};

typedef enum { SETTLED, UNSTEADY, RESTLESS } outcome;

void steady_cell_clear(steady_cell *cell) {
    outline_clear(&cell->shape);
}

/* All of it stays the same if the cell turns. */
typedef struct {
    double t, speed;
    sym2 moment; /* of the shape at area 1, heading along +x */
} gait;

static gait gait_of(const snapshot *state) {
    const cell_state *cell = state->cells;
    sym2 moment =
        sym_scale(pow(cell->measures.area, -2), outline_second_moment(&cell->edge, cell->measures.centroid));
    return (gait){state->t, norm(cell->polarization),
                  sym_rotate(moment, conjugate(unit(cell->polarization)))};
}

static double change_between(gait a, gait b) {
    return fmax(hypot(a.moment.xx - b.moment.xx, a.moment.yy - b.moment.yy) / trace(a.moment),
                fabs(a.speed / b.speed - 1) / 3);
}

static bool is_one_piece(const outline *edge) {
    return edge->count > 0 && contour_end(edge, 0) == edge->count;
}

/* How a cell's change has slowed down. */
typedef struct {
    gait last, calmest;
    double least_change, most_change; /* the latter since the former */
    int calm_checks;
} settling_record;

static void add_check(settling_record *record, gait now, double gamma, double settled_rate) {
    double change = change_between(record->last, now) / (gamma * (now.t - record->last.t));
    record->calm_checks = change < settled_rate ? record->calm_checks + 1 : 0;
    record->most_change = fmax(record->most_change, change);
    record->last = now;
    if (change < record->least_change) {
        record->least_change = record->most_change = change;
        record->calmest = now;
    }
}

/* Moving the markers along the edge makes a jitter, which may never fall below the rate. It adds up to
 * nothing. */
static bool only_jitters(const settling_record *record, double waited, double settled_rate) {
    return record->most_change < JITTER_RATE &&
           change_between(record->calmest, record->last) < settled_rate * waited;
}

static outcome step_until_settled(edge_mover *mover, settling how, step_budget budget) {
    kerato_error ignored;
    double gamma = fmax(mover->problem->model.gamma, 0.1), rate = SETTLED_RATES[how];
    settling_record record = {.last = gait_of(&mover->now), .least_change = INFINITY};
    while (gamma * mover->now.t < LONGEST_WAIT) {
        if ((double)mover->steps > budget.first + budget.rate * gamma * mover->now.t)
            return RESTLESS;
        if (!mover->methods->step(mover, (step_target){0}, &ignored) || mover->ending != ENDING_NONE)
            return UNSTEADY;
        if (gamma * (mover->now.t - record.last.t) < CHECK_INTERVAL)
            continue;
        add_check(&record, gait_of(&mover->now), gamma, rate);
        bool calm = record.calm_checks == 2; /* once may be the turning point of a slow swing */
        if (mover->now.cells->polarization.x < SLOWEST && (calm || gamma * mover->now.t > 3 * CHECK_INTERVAL))
            return UNSTEADY;
        double waited = gamma * (mover->now.t - record.calmest.t);
        if (calm || (waited > PATIENCE / 3 && only_jitters(&record, waited, rate)))
            return SETTLED;
        if (waited > PATIENCE)
            break;
    }
    return UNSTEADY;
}

/* Takes the cell out of a state whose edge is a polygon already. */
static void take_cell(const cell_state *state, const fit_values *values, steady_cell *cell) {
    cell->values = *values;
    cell->speed = norm(state->polarization);
    outline_place(&state->edge, (placing){state->measures.centroid, conjugate(unit(state->polarization))},
                  &cell->shape);
}

/* Its disc is a stand-in for the similar cell. */
static kerato_spec *settling_spec(const fit_values *values, double spacing) {
    g_autoptr(json_t) given = values_as_spec(values);
    json_object_update_new(given, json_pack("{s{ss} s{ss sf} s{si}}", "cell", "shape", "disc", "numerics",
                                            "scheme", "markers", "spacing", spacing, "time", "end", 1000));
    return spec_of(given, NULL);
}

static outcome settle_at(bool fine, const fit_values *values, const steady_cell *similar, settling how,
                         steady_cell *cell) {
    g_autoptr(kerato_spec) spec = settling_spec(values, fine ? FINE_SPACING : COARSE_SPACING);
    if (!spec->text)
        return UNSTEADY;
    double size = values->of[FIELD_SIZE];
    spec->problem.cells->inherited.reference_area = size;
    spec->problem.cells->inherited.polarization = (vec2){similar->speed, 0};
    g_auto(outline) start = {0}, polygon = {0};
    outline_place(&similar->shape, (placing){.turn = {sqrt(size / similar->values.of[FIELD_SIZE]), 0}},
                  &start);
    edge_mover *mover = markers_new(&spec->problem, 1);
    kerato_error ignored;
    outcome result = UNSTEADY;
    if (mover->methods->start(mover, &start, &ignored) && mover->ending == ENDING_NONE)
        result = step_until_settled(mover, how, fine ? FINE_STEPS : COARSE_STEPS[how]);
    if (result == SETTLED) {
        cell_state state = *mover->now.cells;
        markers_polygon(&state.edge, &polygon);
        state.edge = polygon;
        take_cell(&state, values, cell);
        result = is_one_piece(&polygon) ? SETTLED : UNSTEADY;
    }
    mover_free(mover);
    return result;
}

bool settle(const fit_values *values, const steady_cell *similar, settling how, steady_cell *cell) {
    outcome result = settle_at(false, values, similar, how, cell);
    return (result == RESTLESS ? settle_at(true, values, similar, how, cell) : result) == SETTLED;
}

/* Half a ring, which soon becomes the usual cell. */
static steady_cell rough_crescent(void) {
    enum { POINTS = 24 };
    steady_cell cell = {.values = usual_values(), .speed = 0.7};
    for (int k = -POINTS; k <= POINTS; k++)
        outline_add(&cell.shape, scale(2, direction(M_PI_2 * k / POINTS)));
    for (int k = POINTS; k >= -POINTS; k--)
        outline_add(&cell.shape, scale(0.8, direction(M_PI_2 * k / POINTS)));
    outline_close(&cell.shape);
    cell.values.of[FIELD_SIZE] = contour_area(&cell.shape, 0);
    return cell;
}

bool settle_from_afar(const fit_values *values, steady_cell *cell) {
    enum { STAGES = 6 };
    fit_values usual = usual_values();
    g_auto(steady_cell) reached = rough_crescent();
    for (int stage = 0; stage < STAGES; stage++) {
        fit_values between;
        for (int field = 0; field < fit_field_count(); field++) {
            double from = usual.of[field], to = values->of[field], share = (double)stage / STAGES;
            between.of[field] =
                to > 0 && from > 0 ? from * pow(to / from, share) : from + share * (to - from);
        }
        g_auto(steady_cell) next = {0};
        if (settle(&between, &reached, ROUGHLY,
                   &next)) { /* the way may cross values at which no cell is steady */
            outline_swap(&next.shape, &reached.shape);
            reached.values = next.values;
            reached.speed = next.speed;
        }
    }
    return settle(values, &reached, CLOSELY, cell);
}

json_t *steady_spec(const steady_cell *cell) {
    g_auto(outline) start = {0};
    double enlargement = sqrt(cell->values.of[FIELD_SIZE] / contour_area(&cell->shape, 0));
    outline_place(&cell->shape, (placing){.turn = {enlargement, 0}}, &start);
    for (int k = 0; k < start.count; k++)
        start.points[k] = (vec2){round(1e4 * start.points[k].x) / 1e4, round(1e4 * start.points[k].y) / 1e4};
    json_t *spec = values_as_spec(&cell->values);
    json_object_update_new(spec, json_pack("{s{ss} s{ss so}}", "numerics", "scheme", "markers", "cell",
                                           "shape", "polygon", "points", contour_json(&start, 0, 8)));
    return spec;
}

bool run_steady_spec(const steady_cell *cell, steady_cell *end) {
    enum { MOST_FINE_STEPS = 5000 };
    g_autoptr(json_t) given = steady_spec(cell);
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    g_autoptr(kerato_sim) sim = kerato_sim_new(spec, NULL);
    bool sound = sim;
    while (sound && sim->ending == ENDING_NONE)
        sound = sim->mover->steps < MOST_FINE_STEPS && kerato_sim_advance(sim, sim->t + 1, NULL);
    if (!sound)
        return false;
    g_autoptr(json_t) summary = summarize(sim);
    g_auto(snapshot) last = {0};
    sim_polygons(sim, &last);
    if (regime_of(summary) != REGIME_STEADY || !is_one_piece(&last.cells->edge))
        return false;
    take_cell(last.cells, &cell->values, end);
    end->speed = number_at(summary, "speed");
    return true;
}

/* The cost of a run, from how its parts scale. The times are seconds on one core of an AMD EPYC.
 *
 * The forms follow from the methods, and their numbers, here and in core/substrate/method.c, were fitted to
 * seeded random specs. To fit them again, run `./run bench estimate`. It prints what runs cost over their
 * estimate in three parts: the steps, the time of a step, and the memory. Mend the steps first, on which the
 * time depends. For each part, scale its leading number by the median, and then change the exponents for
 * as long as more specs come within the factor of 3. build/estimates.csv has each run, for a regression. */
#include "core/edge/markers/markers.h"
#include "core/spec/initial.h"
#include "core/spec/protocol.h"
#include "core/spec/resolution.h"
#include "core/spec/spec.h"
#include "core/substrate/material.h"
#include "core/substrate/method.h"

/* The process, before it has done anything. */
static const double START_SECONDS = 0.004, START_BYTES = 5.5e6;

static double duration_of(const problem_spec *problem) {
    return problem->end - problem->begin;
}

static double frames_of(const problem_spec *problem) {
    return ceil(duration_of(problem) / problem->frame_interval) + 1;
}

/* For one cell, with frames of `points` points each. */
static double disk_of(const problem_spec *problem, double points) {
    return duration_of(problem) * ROWS_PER_TIME * 270 + frames_of(problem) * (points * 30 + 150);
}

/* The summary needs the last half of each cell's track, up to 100 units of time. */
static double track_bytes(const problem_spec *problem) {
    return problem->cell_count * fmin(duration_of(problem) / 2, 100) * ROWS_PER_TIME * 300;
}

static double radius_of(const outline_measures *cell) {
    return sqrt(cell->area / M_PI);
}

/* The stress under the cell, over σ0. */
static double saturation(const model_spec *m, const outline_measures *cell) {
    return m->K * cell->area / 10 / m->sigma0;
}

static double contrast_of(const stiffness_spec *stiffness) {
    return is_uniform(stiffness) ? 0 : fabs(log(stiffness->ratio));
}

/* Markers */

/* In which the first shape becomes a crescent. */
enum { OPENING_STEPS = 65 };

/* A steady cell takes a few steps in a unit of time, and one that swings or fragments takes hundreds. Which
 * it will be is a guess: polarization and jumps in stiffness unsettle a cell, and flow and edge tension calm
 * it. */
static double steps_per_time(const model_spec *m, const outline_measures *cell,
                             const substrate_spec *substrate) {
    static const double UNSETTLING[] = {
        [STEP] = 0.009, [GRADIENT] = 0.001, [STRIPES] = 0.032, [INCLUSION] = 0.027};
    double causes = 0.018 + 0.032 * pow(m->e, 1.45) +
                    UNSETTLING[substrate->stiffness.pattern] * contrast_of(&substrate->stiffness);
    double drive = fmin(m->beta / fmax(m->gamma * radius_of(cell), 0.01), 100),
           load = fmin(saturation(m, cell) / 8, 5);
    double tension = fmax(m->edge_tension, 0.002) / 0.05;
    double odds = pow(causes * pow(drive, 3.4) * pow(tension, -0.6) * pow(load, 1.1), 1.5);
    return 4.2 +
           250 * odds / (1 + odds) * load * pow(tension, -0.15) * pow(CLAMP(m->gamma / 0.8, 0.5, 2), 1.7);
}

/* Over the run, under the protocol. */
static double mean_steps_per_time(const problem_spec *problem, int index, const outline_measures *cell) {
    int samples = problem->change_count > 0 ? 8 : 1;
    double sum = 0;
    for (int k = 0; k < samples; k++) {
        double t = problem->begin + (k + 0.5) / samples * duration_of(problem);
        model_spec m = model_at(problem, index, (step_time){t, t});
        sum += steps_per_time(&m, cell, &problem->substrate);
    }
    return sum / samples;
}

/* Steps land on each waypoint and change, and a cycle takes a dozen of them. */
static double scheduled_steps(const problem_spec *problem) {
    double steps = problem->change_count, until = problem->end;
    for (int k = 0; k < problem->needle_count; k++)
        for (int w = 0; w < problem->needles[k].count; w++)
            steps += problem->needles[k].path[w].t < problem->end;
    for (int k = problem->change_count - 1; k >= 0; k--) {
        const protocol_change *change = &problem->changes[k];
        if (change->kind != SET_CYCLE || change->t >= until)
            continue;
        if (change->value > 0)
            steps += 12 * fmax(until - fmax(change->t, problem->begin), 0) / change->value;
        until = change->t;
    }
    return steps;
}

/* In each unit of time. Noise keeps a steady cell from its long steps, and so does a threshold. What else a
 * law makes of the cell cannot be known. */
static double added_steps(const problem_spec *problem) {
    const noise_spec *noise = &problem->noise;
    double steps = problem->laws && formula_can_jump(problem->laws->protrusion) ? 40 : 0;
    if (noise->amplitude > 0)
        steps += 3 / noise->time + 100 * noise->amplitude * sqrt(3 / noise->length);
    return steps;
}

/* For each marker in a step. A formula is evaluated a dozen times, and twice as often if it can jump. */
static double added_seconds(const problem_spec *problem) {
    const formula *law = problem->laws ? problem->laws->protrusion : NULL;
    double seconds = law ? (2e-7 + 5e-9 * formula_length(law)) * (formula_can_jump(law) ? 2 : 1) : 0;
    return seconds + (problem->noise.amplitude > 0 ? 4e-7 : 0);
}

static kerato_estimate estimate_markers(const problem_spec *problem, const outline_measures *cells) {
    double fineness = DEFAULT_SPACING / fmin(problem->spacing, COARSEST_MARKER_SPACING);
    double duration = duration_of(problem), own_steps = 0, step = 0, markers = 0, disk = 0;
    box2 all = cells->bounds;
    for (int k = 0; k < problem->cell_count; k++) {
        const outline_measures *cell = &cells[k];
        if (!(cell->area > 0))
            continue;
        double n = fineness * fmax(120 + 20 * radius_of(cell), 3 * cell->perimeter);
        disk += disk_of(problem, n + 130 + 30 * radius_of(cell));
        n *= has_stripes(&problem->substrate) ? 1.8 : 1;
        own_steps = fmax(own_steps, OPENING_STEPS + duration * (mean_steps_per_time(problem, k, cell) +
                                                                added_steps(problem)));
        step += n * ((has_contacts(problem) ? 1.5e-6 : 9e-7) + 1e-7 * problem->needle_count + 1.3e-9 * n +
                     added_seconds(problem));
        markers += n;
        all = box_union(all, cell->bounds);
    }
    /* Cells that cannot stride all take the step of the one that is hardest pressed. */
    double meetings =
        5 * pow(problem->cell_count - 1 + (problem->obstacle_count > 0), can_stride(problem) ? 0.6 : 0.9);
    double steps = ceil(pow(fineness, 0.5) * (own_steps + duration * meetings) + scheduled_steps(problem));
    double extent = fmax(box_size(all).x, box_size(all).y);
    sheet_cost extra = method_cost(choose_method(problem, FOR_STEPPING, 0), problem, extent);
    double writing = markers * (5e-7 * duration + 1e-7 * frames_of(problem));
    return (kerato_estimate){.seconds = START_SECONDS + steps * (step + extra.seconds) + writing,
                             .memory_bytes =
                                 START_BYTES + 1700 * markers + extra.bytes + track_bytes(problem),
                             .disk_bytes = disk,
                             .steps = steps};
}

/* Level sets */

/* Where the normal stress passes through zero, the response is as steep as the shear is strong. Returns the
 * speed that the needles so add to the stability limit, as a mean over the run. */
static double needle_steepness(const problem_spec *problem, const outline_measures *cell) {
    double sum = 0;
    for (const needle_spec *n = problem->needles; n < problem->needles + problem->needle_count; n++) {
        double stress = 0;
        for (const waypoint *w = n->path; w < n->path + n->count; w++)
            stress =
                fmax(stress, norm(w->force) /
                                 (8 * M_PI * fmax(norm(sub(w->position, cell->centroid)), 1 + n->radius)));
        sum += stress * fmax(fmin(n->end, problem->end) - fmax(n->start, problem->begin), 0);
    }
    return problem->model.beta * sum / problem->model.sigma0 / duration_of(problem);
}

/* A cell feels stripes that are much finer than itself as a uniform sheet. */
static double felt_contrast(const substrate_spec *s, const outline_measures *cell) {
    double period = s->stiffness.period;
    return contrast_of(&s->stiffness) * (has_stripes(s) ? 2 * period / (period + 2 * radius_of(cell)) : 1);
}

static double level_set_steps(const problem_spec *problem, const outline_measures *cell) {
    const model_spec *m = &problem->model;
    double h = problem->spacing;
    double steepness =
        0.48 * fmin(saturation(m, cell), 100) * (1 + 0.36 * felt_contrast(&problem->substrate, cell));
    double fastest = m->beta * (1.4 + steepness) + 0.63 * m->gamma * radius_of(cell) * (1 + m->e / 2) +
                     needle_steepness(problem, cell);
    double rate =
        fmax((fastest + 2 * m->edge_tension / h) / h / (problem->scheme == SCHEME_PAPER ? 0.77 : 0.9),
             2 * m->Lambda * cell->perimeter / cell->area);
    if (m->e > 0 && m->polarization_lag > 0)
        rate = fmax(rate, 1 / fmax(m->polarization_lag / 2, 1e-3));
    return ceil(duration_of(problem) * (rate + ROWS_PER_TIME / 2.0));
}

/* The mesh is solved a few times for each spacing that the cell crawls, and whenever a swing of the
 * polarization has changed its stress. */
static double mesh_solves(const problem_spec *problem, const outline_measures *cell, double steps) {
    const substrate_spec *s = &problem->substrate;
    const model_spec *m = &problem->model;
    double odds =
        (has_stripes(s) ? 0.072 : 0.006) * felt_contrast(s, cell) * saturation(m, cell) * m->e / (2 + m->e);
    double ticks_apart = CLAMP(round(problem->spacing * ROWS_PER_TIME), 1, 4);
    return 6 + duration_of(problem) * (0.5 + ROWS_PER_TIME / ticks_apart) + steps * odds / (1 + odds);
}

static kerato_estimate estimate_level_set(const problem_spec *problem, const outline_measures *cell) {
    bool paper = problem->scheme == SCHEME_PAPER;
    double h = problem->spacing, steps = level_set_steps(problem, cell), stages = steps * (paper ? 1 : 2);
    double points = 1.3 * fmax(cell->perimeter * 0.8, 9 * radius_of(cell)) / h, stage = 4.6e-7 * points;
    double extent = 3 * radius_of(cell) + 3;
    sheet_method method = choose_method(problem, FOR_STEPPING, extent);
    sheet_cost extra = method_cost(method, problem, extent);
    double solves = method == BY_GRID ? stages : mesh_solves(problem, cell, steps);
    if (method != BY_GRID)
        stage += 1.8e-10 * points * fmin(points, 600 + points / 8) * (paper ? 36 : 1);
    double window = 10 * pow(2 * norm(box_size(cell->bounds)) / h, 2);
    return (kerato_estimate){
        .seconds = START_SECONDS + extra.first_seconds + solves * extra.seconds + stages * stage,
        .memory_bytes = START_BYTES + 500 * points + window + extra.bytes + track_bytes(problem),
        .disk_bytes = disk_of(problem, points),
        .steps = steps};
}

kerato_estimate kerato_spec_estimate(const kerato_spec *spec) {
    if (!spec || !spec->text)
        return (kerato_estimate){0};
    const problem_spec *problem = &spec->problem;
    g_autofree outline_measures *cells = g_new0(outline_measures, problem->cell_count);
    g_auto(outline) shape = {0};
    for (int k = 0; k < problem->cell_count; k++) {
        spec_cell_outline(spec->filled, k, &shape);
        cells[k] = outline_measure(&shape);
    }
    kerato_estimate cost =
        scheme_of(problem)->has_grid ? estimate_level_set(problem, cells) : estimate_markers(problem, cells);
    cost.memory_bytes = round(cost.memory_bytes);
    cost.disk_bytes = round(cost.disk_bytes + (double)strlen(spec->text));
    cost.frames = frames_of(problem);
    return cost;
}

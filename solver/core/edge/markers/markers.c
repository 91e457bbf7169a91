#include "core/edge/markers/state.h"

#include "core/base/simd.h"
#include "core/edge/markers/lapses.h"
#include "core/edge/markers/trail.h"
#include "core/geometry/untangle.h"

void markers_polygon(const outline *markers, outline *polygon) {
    curve_refine(markers, DRAWN_LENGTH, DRAWN_TURN, polygon);
    /* Within the step that ends in a cut, two sides have already passed each other a little. */
    for (int pass = 0; pass < 4 && is_tangled(polygon); pass++) {
        g_auto(outline) tangled = {0};
        outline_swap(polygon, &tangled);
        untangle(&tangled, polygon);
        round_corners(polygon, DRAWN_CORNER, DRAWN_SPECK);
    }
}

void markers_on_traced_edge(cell_state *cell, double spacing) {
    marker_resolution resolution = resolution_of(COARSEST_MARKER_SPACING);
    renew_markers(cell, &resolution, spacing);
}

static bool resume(edge_mover *mover, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    snapshot_copy(&mover->now, &self->before);
    self->ratios_time = NAN;
    find_ending(mover);
    if (!check_traction(&mover->now, error))
        return false;
    loading_set(&mover->sheet->load, mover->problem, &mover->now, mover->now.t);
    return sheet_refocus(mover->sheet, error);
}

/* Each rounded corner takes a dozen markers, so the staircase of a mask's pixels is rounded more widely. */
static void place_first_markers(cell_state *cell, const outline *shape, const marker_resolution *resolution) {
    enum { WIDENINGS = 4 };
    for (int widening = 1; widening <= WIDENINGS; widening++) {
        outline_copy(shape, &cell->edge);
        cell_measure(cell);
        renew_markers(cell, resolution, ldexp(resolution->corner_radius, widening));
        if (cell->edge.count * resolution->turning <= ROUGH_TURNING + cell->measures.perimeter)
            return;
    }
}

static bool start(edge_mover *mover, const outline *shapes, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    for (int k = 0; k < mover->now.cell_count; k++) {
        cell_state *cell = &mover->now.cells[k];
        if (shapes[k].count > 0)
            place_first_markers(cell, &shapes[k], &self->resolution);
        else
            cell_measure(cell);
        if (cell->reference_area == 0)
            cell->reference_area = cell->measures.area;
    }
    return resume(mover, error);
}

static void interpolate(const edge_mover *mover, double t, snapshot *state) {
    const marker_mover *self = (const marker_mover *)mover;
    if (!self->has_strode) {
        rosenbrock_interpolate(self, t, state);
        return;
    }
    if (state != &mover->now)
        snapshot_copy(&mover->now, state);
    snapshot_set_step_time(state, mover->problem, (step_time){t, self->before.t});
    FOR_EACH_CELL(self, cell, trail_follow(self->trails[cell], t, &state->cells[cell]));
}

static bool exact_energies(marker_mover *self, const snapshot *state, double *values, kerato_error *error) {
    if (!solve_sheet(self, state, error))
        return false;
    FOR_EACH_CELL(self, cell,
                  values[cell] =
                      state->cells[cell].edge.count > 0 ? sheet_energy(self->base.sheet, cell) : 0);
    return true;
}

/* The energy is this times a factor that changes with the shape alone, and slowly. */
static double energy_scale(const cell_state *cell) {
    double traction = outline_linear_norm(&cell->edge, contractility_of(cell), cell->measures.centroid);
    return traction * traction;
}

/* On a plain sheet, which remembers nothing, a step begins with the ratios at which the last one ended. */
static bool find_end_ratios(marker_mover *self, kerato_error *error) {
    const problem_spec *problem = self->base.problem;
    int count = self->before.cell_count;
    bool goes_on = self->ratios_time == self->before.t &&
                   choose_method(problem, FOR_STEPPING, 0) == BY_FREE_FIELD &&
                   next_break(problem, self->before.t - SAME_TIME) > self->before.t + SAME_TIME;
    if (goes_on)
        memcpy(self->end_ratios, self->end_ratios + count, (size_t)count * sizeof *self->end_ratios);
    snapshot_copy(&self->base.now, &self->trial);
    snapshot_set_step_time(&self->trial, problem, (step_time){self->base.now.t, self->before.t});
    const snapshot *ends[] = {&self->before, &self->trial};
    for (ptrdiff_t end = goes_on; end < 2; end++) {
        double *ratios = self->end_ratios + end * count;
        if (!exact_energies(self, ends[end], ratios, error))
            return false;
        FOR_EACH_CELL(self, cell, ratios[cell] /= fmax(energy_scale(&ends[end]->cells[cell]), 1e-300));
    }
    self->ratios_time = self->base.now.t;
    return true;
}

static bool energies(edge_mover *mover, const snapshot *state, double *values, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    double length = mover->now.t - self->before.t, share = (state->t - self->before.t) / length;
    if (length < LONG_STEP)
        return exact_energies(self, state, values, error);
    if (self->ratios_time != mover->now.t && !find_end_ratios(self, error))
        return false;
    const double *first = self->end_ratios, *last = first + state->cell_count;
    FOR_EACH_CELL(self, cell,
                  values[cell] =
                      (first[cell] + share * (last[cell] - first[cell])) * energy_scale(&state->cells[cell]));
    return true;
}

static bool restart(edge_mover *mover, double t, kerato_error *error) {
    if (t < mover->now.t)
        interpolate(mover, t, &mover->now);
    snapshot_set_time(&mover->now, mover->problem, t);
    return resume(mover, error);
}

static bool copy_from(edge_mover *mover, const edge_mover *original, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    const marker_mover *other = (const marker_mover *)original;
    bool stepped = other->before.t < original->now.t;
    snapshot_copy(&other->before, &mover->now);
    self->next_dt = stepped ? other->next_dt_before : other->next_dt;
    self->stride = stepped ? other->stride_before : other->stride;
    for (int cell = 0; cell < mover->now.cell_count && self->paces; cell++)
        self->paces[cell] = (stepped ? other->paces_before : other->paces)[cell];
    mover->sheet->focus = stepped ? other->focus_before : original->sheet->focus;
    mover->steps = original->steps - stepped;
    return stepped ? markers_step(mover, (step_target){0}, error) : resume(mover, error);
}

static void save(const edge_mover *mover, json_t *state) {
    json_t *cells = json_array();
    for (const cell_state *cell = mover->now.cells; cell < mover->now.cells + mover->now.cell_count; cell++) {
        json_t *contours = json_array();
        for (int first = 0, end = 0; first < cell->edge.count; first = end) {
            end = contour_end(&cell->edge, first);
            g_autofree char *text = g_base64_encode((const guchar *)(cell->edge.points + first),
                                                    (size_t)(end - first) * sizeof(vec2));
            json_array_append_new(contours, json_string(text));
        }
        json_array_append_new(cells, json_pack("{sf so so so}", "reference_area", cell->reference_area,
                                               "polarization", json_exact(cell->polarization), "centroid",
                                               json_exact(cell->measures.centroid), "markers", contours));
    }
    const marker_mover *self = (const marker_mover *)mover;
    json_object_update_new(state, json_pack("{sf so}", "dt", self->next_dt, "cells", cells));
    for (int cell = 0; cell < mover->now.cell_count && self->paces; cell++)
        json_object_set_new(json_array_get(cells, (size_t)cell), "dt", json_real(self->paces[cell]));
    if (self->paces)
        json_object_set_new(state, "stride", json_real(self->stride));
}

/* A checkpoint of cells that stepped together has only the one step. */
static double positive_or(const json_t *object, const char *key, double otherwise) {
    return number_at(object, key) > 0 ? number_at(object, key) : otherwise;
}

/* A contour is the base64 of its markers' x and y, as little-endian doubles. */
static bool load_contour(const json_t *text, outline *edge) {
    gsize size = 0;
    g_autofree vec2 *points =
        (vec2 *)g_base64_decode(json_is_string(text) ? json_string_value(text) : "", &size);
    int count = (int)MIN(size / sizeof *points, 1 << 20);
    for (int k = 0; k < count; k++)
        if (!(norm(points[k]) < 1e9))
            return false;
    outline_append(edge, points, count);
    outline_close(edge);
    return count >= FEWEST_CURVE_POINTS;
}

static const char *load(edge_mover *mover, const json_t *state) {
    const json_t *cells = json_object_get(state, "cells");
    g_auto(snapshot) loaded = {0};
    snapshot_init(&loaded, mover->problem);
    if (json_array_size(cells) != (size_t)loaded.cell_count || !(number_at(state, "dt") > 0))
        return "it holds no markers for these cells";
    for (int k = 0; k < loaded.cell_count; k++) {
        const json_t *saved = json_array_get(cells, (size_t)k), *contours = json_object_get(saved, "markers");
        cell_state *cell = &loaded.cells[k];
        for (size_t contour = 0; contour < json_array_size(contours); contour++)
            if (!load_contour(json_array_get(contours, contour), &cell->edge))
                return "its markers are incomplete";
        curve_update(&cell->edge);
        cell->measures.centroid = pair_at(saved, "centroid");
        cell_measure(cell);
        cell->reference_area = number_at(saved, "reference_area");
        cell->polarization = pair_at(saved, "polarization");
    }
    snapshot_copy(&loaded, &mover->now);
    marker_mover *self = (marker_mover *)mover;
    self->next_dt = number_at(state, "dt");
    self->stride = positive_or(state, "stride", self->next_dt);
    for (int cell = 0; cell < loaded.cell_count && self->paces; cell++)
        self->paces[cell] = positive_or(json_array_get(cells, (size_t)cell), "dt", self->next_dt);
    return NULL;
}

static void set_threads(edge_mover *mover, int threads) {
    mover->threads = mover->sheet->threads = threads;
}

static void release(edge_mover *mover) {
    marker_mover *self = (marker_mover *)mover;
    for (int cell = 0; cell < mover->now.cell_count; cell++)
        motion_clear(&self->motions[cell]);
    for (int cell = 0; cell < mover->now.cell_count && self->trails; cell++)
        g_array_unref(self->trails[cell]);
    g_free((void *)self->trails);
    g_free(self->paces);
    g_free(self->paces_before);
    g_free(self->motions);
    g_free(self->end_ratios);
    snapshot_clear(&self->before);
    snapshot_clear(&self->trial);
}

edge_mover *markers_new(const problem_spec *problem, int threads) {
    static const edge_methods METHODS = {.start = start,
                                         .step = markers_step,
                                         .interpolate = interpolate,
                                         .energies = energies,
                                         .restart = restart,
                                         .save = save,
                                         .load = load,
                                         .resume = resume,
                                         .copy_from = copy_from,
                                         .set_threads = set_threads,
                                         .release = release};
    marker_mover *self = g_new0(marker_mover, 1);
    mover_init(&self->base, &METHODS, problem, threads);
    self->base.savable = true;
    self->resolution = resolution_of(problem->spacing);
    self->next_dt = self->stride = FIRST_STEP;
    self->until = INFINITY;
    self->ratios_time = NAN;
    if (can_stride(problem)) {
        self->paces = g_new0(double, problem->cell_count);
        self->paces_before = g_new0(double, problem->cell_count);
        self->trails = g_new0(GArray *, problem->cell_count);
        for (int cell = 0; cell < problem->cell_count; cell++) {
            self->paces[cell] = FIRST_STEP;
            self->trails[cell] = trail_new();
        }
    }
    self->motions = g_new0(cell_motion, problem->cell_count);
    self->end_ratios = g_new0(double, 2 * (size_t)problem->cell_count);
    return &self->base;
}

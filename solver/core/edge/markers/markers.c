#include "core/edge/markers/state.h"

#include "core/base/simd.h"
#include "core/edge/markers/lapses.h"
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
    rosenbrock_interpolate((const marker_mover *)mover, t, state);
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

static bool find_end_ratios(marker_mover *self, kerato_error *error) {
    int count = self->before.cell_count;
    rosenbrock_interpolate(self, self->base.now.t, &self->trial);
    const snapshot *ends[] = {&self->before, &self->trial};
    for (ptrdiff_t end = 0; end < 2; end++) {
        double *ratios = self->end_ratios + end * count;
        if (!exact_energies(self, ends[end], ratios, error))
            return false;
        FOR_EACH_CELL(self, cell, ratios[cell] /= fmax(energy_scale(&ends[end]->cells[cell]), 1e-300));
    }
    self->has_end_ratios = true;
    return true;
}

static bool energies(edge_mover *mover, const snapshot *state, double *values, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    double length = mover->now.t - self->before.t, share = (state->t - self->before.t) / length;
    if (length < LONG_STEP)
        return exact_energies(self, state, values, error);
    if (!self->has_end_ratios && !find_end_ratios(self, error))
        return false;
    const double *first = self->end_ratios, *last = first + state->cell_count;
    FOR_EACH_CELL(self, cell,
                  values[cell] =
                      (first[cell] + share * (last[cell] - first[cell])) * energy_scale(&state->cells[cell]));
    return true;
}

static bool restart(edge_mover *mover, double t, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    if (t < mover->now.t)
        rosenbrock_interpolate(self, t, &mover->now);
    snapshot_set_time(&mover->now, mover->problem, t);
    return resume(mover, error);
}

static bool copy_from(edge_mover *mover, const edge_mover *original, kerato_error *error) {
    marker_mover *self = (marker_mover *)mover;
    const marker_mover *other = (const marker_mover *)original;
    bool stepped = other->before.t < original->now.t;
    snapshot_copy(&other->before, &mover->now);
    self->next_dt = stepped ? other->next_dt_before : other->next_dt;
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
    json_object_update_new(
        state, json_pack("{sf so}", "dt", ((const marker_mover *)mover)->next_dt, "cells", cells));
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
    ((marker_mover *)mover)->next_dt = number_at(state, "dt");
    return NULL;
}

static void set_threads(edge_mover *mover, int threads) {
    mover->threads = mover->sheet->threads = threads;
}

static void release(edge_mover *mover) {
    marker_mover *self = (marker_mover *)mover;
    for (int cell = 0; cell < mover->now.cell_count; cell++)
        motion_clear(&self->motions[cell]);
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
    self->next_dt = FIRST_STEP;
    self->motions = g_new0(cell_motion, problem->cell_count);
    self->end_ratios = g_new0(double, 2 * (size_t)problem->cell_count);
    return &self->base;
}

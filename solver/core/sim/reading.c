/* The public functions that read a simulation's cells. None of them changes it. */
#include "core/sim/sim.h"

#include "core/edge/markers/rates.h"
#include "core/spec/coefficients.h"
#include "core/spec/resolution.h"

static bool has_cell(const kerato_sim *sim, int cell) {
    return sim && sim->failure.code == KERATO_OK && cell >= 0 && cell < sim->problem.cell_count;
}

static bool check_cell_argument(const kerato_sim *sim, int cell, kerato_error *error) {
    if (!sim_is_usable(sim, error))
        return false;
    return has_cell(sim, cell) || fail(error, KERATO_INVALID, "there is no cell %d; they are 0 to %d", cell,
                                       sim->problem.cell_count - 1);
}

double kerato_sim_time(const kerato_sim *sim) {
    return sim ? sim->t : (double)NAN;
}

const char *kerato_sim_ending(const kerato_sim *sim) {
    return sim ? ending_name(sim->ending) : NULL;
}

int kerato_sim_cell_count(const kerato_sim *sim) {
    return sim ? sim->problem.cell_count : 0;
}

static void put_pair(vec2 pair, double *xy) {
    xy[0] = pair.x;
    xy[1] = pair.y;
}

static const vec2 NOWHERE = {NAN, NAN};

void kerato_sim_centroid(const kerato_sim *sim, int cell, double xy[2]) {
    g_auto(snapshot) room = {0};
    if (xy)
        put_pair(has_cell(sim, cell) ? sim_state(sim, &room)->cells[cell].measures.centroid : NOWHERE, xy);
}

void kerato_sim_polarization(const kerato_sim *sim, int cell, double p[2]) {
    g_auto(snapshot) room = {0};
    if (p)
        put_pair(has_cell(sim, cell) ? sim_state(sim, &room)->cells[cell].polarization : NOWHERE, p);
}

/* One block: `head` bytes that begin with the outline, then its points, then `extra` more numbers for each
 * point, and then its starts. */
static kerato_outline *outline_block(const outline *edge, size_t head, size_t extra) {
    size_t points = (size_t)edge->count, numbers = (2 + extra) * points, contours = 0;
    for (int first = 0; first < edge->count; first = contour_end(edge, first))
        contours++;
    char *block = g_malloc0(head + numbers * sizeof(double) + (contours + 1) * sizeof(size_t));
    kerato_outline *result = (kerato_outline *)block;
    result->point_count = points;
    result->xy = (double *)(block + head);
    result->starts = (size_t *)(result->xy + numbers);
    for (size_t k = 0; k < points; k++) {
        put_pair(edge->points[k], result->xy + 2 * k);
        if ((size_t)edge->next[k] <= k)
            result->starts[++result->contour_count] = k + 1;
    }
    return result;
}

kerato_outline *kerato_sim_outline(const kerato_sim *sim, int cell, kerato_error *error) {
    if (!check_cell_argument(sim, cell, error))
        return NULL;
    return outline_block(&present_cells(sim, FOR_VIEWING)->cells[cell].edge, sizeof(kerato_outline), 0);
}

static void find_speeds(const kerato_sim *sim, const snapshot *state, int index, const sheet *substrate,
                        double *speeds) {
    const cell_state *cell = &state->cells[index];
    int count = cell->edge.count;
    marker_resolution resolution = resolution_of(sim->problem.spacing);
    g_auto(edge_law) law = open_law(cell, regularized(cell->model, &resolution));
    g_autofree sym2 *stress = g_new(sym2, count);
    g_autofree gap *gaps = has_contacts(&sim->problem) ? g_new(gap, count) : NULL;
    g_autofree double *curvatures = g_new(double, count), *yielding = g_new(double, count);
    sheet_stress(substrate, count, cell->edge.points, stress);
    if (gaps)
        find_gaps(state, &sim->mover->walls, index, cell->model.contact_range, gaps);
    edge_rates rates = {.speeds = speeds, .curvatures = curvatures, .yielding = yielding};
    find_rates(&law, cell, stress, gaps, &rates);
    noise_cache_clear(&rates.noise);
}

kerato_edge *kerato_sim_edge(const kerato_sim *sim, int cell, kerato_error *error) {
    const sheet *substrate =
        check_cell_argument(sim, cell, error) ? present_sheet(sim, FOR_SAMPLING, error) : NULL;
    if (!substrate)
        return NULL;
    const snapshot *state = present_cells(sim, FOR_SAMPLING);
    const outline *edge = &state->cells[cell].edge;
    kerato_edge *result = (kerato_edge *)outline_block(edge, sizeof *result, 3);
    size_t count = result->outline.point_count;
    result->normals = result->outline.xy + 2 * count;
    result->speeds = result->normals + 2 * count;
    for (size_t k = 0; k < count; k++)
        put_pair(unit(edge->normals[k]), result->normals + 2 * k);
    if (count > 0)
        find_speeds(sim, state, cell, substrate, result->speeds);
    return result;
}

const char *const *kerato_measure_names(void) {
    return TRACK_NAMES;
}

bool kerato_sim_measures(const kerato_sim *sim, int cell, size_t count, double *values, kerato_error *error) {
    if (!check_cell_argument(sim, cell, error))
        return false;
    if (!values || count > TRACK_COLUMNS)
        return fail(error, KERATO_INVALID, "there are %d measures, and they need an array to go into",
                    TRACK_COLUMNS);
    track_row row = sim->records[cell].last;
    if (sim->t > row.values[TRACK_T] + SAME_TIME) {
        g_auto(snapshot) room = {0};
        const sheet *substrate = present_sheet(sim, FOR_VIEWING, error);
        if (!substrate)
            return false;
        row = measure_cell(&sim_state(sim, &room)->cells[cell], sim->t, &sim->records[cell].last, 0);
        row.values[TRACK_STRAIN_ENERGY] =
            substrate->load.cells[cell].edge->count > 0 ? sheet_energy(substrate, cell) : 0;
    }
    memcpy(values, row.values, count * sizeof *values);
    return true;
}

kerato_track *kerato_sim_track(const kerato_sim *sim, int cell, kerato_error *error) {
    if (!check_cell_argument(sim, cell, error))
        return NULL;
    const GArray *rows = sim->records[cell].recent;
    size_t bytes = rows->len * sizeof(track_row);
    kerato_track *track = g_malloc(sizeof *track + bytes);
    *track = (kerato_track){rows->len, TRACK_COLUMNS, memcpy(track + 1, rows->data, bytes)};
    return track;
}

bool kerato_sim_get(const kerato_sim *sim, const char *path, double *value, kerato_error *error) {
    if (!sim || !path || !value)
        return fail(error, KERATO_INVALID,
                    "kerato_sim_get needs a simulation, a path and a place for the value");
    return problem_get(&sim->problem, path, sim->t, value, error);
}

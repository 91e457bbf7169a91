#include "io/draw/peaks.h"

#include "core/spec/resolution.h"
#include "io/draw/field_layers.h"

/* A cell changes fastest at first. Each gap between samples is this much longer than the one before. */
static const double FIRST_GAP = 0.4, GAP_GROWTH = 1.1;

/* The sample is thinned to about this many bytes of outlines. */
static const double MOST_BYTES = 1e6;

enum { MOST_EDGE_POINTS = 160, LATTICE_SIDE = 12 };

/* A mesh takes as long for one frame as the other corrections do for all. */
enum { MOST_MESHES = 4 };

static GArray *choose_frames(const kerato_folder *folder) {
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(int));
    double due = 0, gap = FIRST_GAP;
    for (int k = 0; k < folder->frame_count; k++) {
        if (folder->frames[k].t < due && k + 1 < folder->frame_count)
            continue;
        g_array_append_val(chosen, k);
        due = folder->frames[k].t + gap;
        gap *= GAP_GROWTH;
    }
    return chosen;
}

static void add_point(kerato_view *view, sym2 stress) {
    for (layer l = LAYER_PRESSURE; l < LAYERS; l++)
        view->peaks[l] = fmax(view->peaks[l], fabs(stress_value(l, stress)));
}

/* Its stress is greatest on its edge or under it. */
static void add_cell(kerato_view *view, const sheet *solved, const cell_state *cell) {
    const outline *edge = &cell->edge;
    enum { MOST = MOST_EDGE_POINTS + LATTICE_SIDE * LATTICE_SIDE };
    vec2 points[MOST], size = box_size(cell->measures.bounds);
    sym2 stress[MOST];
    int on_edge = MIN(edge->count, MOST_EDGE_POINTS), count = 0;
    for (; count < on_edge; count++)
        points[count] = edge->points[count * edge->count / on_edge];
    for (int k = 0; k < LATTICE_SIDE * LATTICE_SIDE; k++) {
        div_t node = div(k, LATTICE_SIDE);
        points[count] =
            add(cell->measures.bounds.low,
                scale(1.0 / LATTICE_SIDE, (vec2){(node.rem + 0.5) * size.x, (node.quot + 0.5) * size.y}));
        count += outline_contains(edge, points[count]);
    }
    sheet_stress(solved, count, points, stress);
    for (int k = 0; k < count; k++)
        add_point(view, stress[k]);
    for (int k = 0; k < on_edge; k++) {
        double normal = normal_stress(edge, k * edge->count / on_edge, stress[k]);
        view->peaks[LAYER_EDGE_STRESS] = fmax(view->peaks[LAYER_EDGE_STRESS], fabs(normal));
    }
}

/* The markers' sheet is good near the cells, and much quicker than the pictures' own. */
static bool add_frame(kerato_view *view, const kerato_folder *folder, int frame, sheet *near,
                      kerato_error *error) {
    g_auto(scene) s = {0};
    if (!scene_load(&s, folder, frame, error))
        return false;
    if (!(s.measures.area > 0))
        return true;
    loading_set(&near->load, s.problem, &s.state, s.t);
    if (!sheet_refocus(near, error) || !sheet_solve(near, 0, error))
        return false;
    for (const cell_state *cell = s.state.cells; cell < s.state.cells + s.state.cell_count; cell++)
        if (cell->edge.count > 0)
            add_cell(view, near, cell);
    return true;
}

bool find_peaks(kerato_view *view, const kerato_folder *folder, kerato_error *error) {
    if (view->has_peaks || view->range > 0 || !shows_stress_colors(view))
        return true;
    problem_spec plain = folder->problem; /* borrows its lists */
    plain.spacing = DEFAULT_SPACING;      /* whatever the run's was */
    g_autoptr(sheet) near = sheet_new(&plain, FOR_SAMPLING, 1);
    g_autoptr(GArray) frames = choose_frames(folder);
    double most = fmax(MOST_BYTES / (double)(folder->frames[0].size + 1), 2);
    sheet_method method = choose_method(&plain, FOR_SAMPLING, 0);
    if (method == BY_MESH || method == BY_LAYERS_IN_BOX)
        most = fmin(most, MOST_MESHES);
    int count = (int)fmin(most, frames->len), last = (int)frames->len - 1;
    for (int k = 0; k < count; k++)
        if (!add_frame(view, folder, g_array_index(frames, int, k *last / MAX(count - 1, 1)), near, error))
            return false;
    view->has_peaks = true;
    return true;
}

#include "io/draw/cells.h"

#include "io/draw/field_layers.h"

/* The track of more cells than this takes longer to read than a frame does to draw. */
enum { MOST_TRACKED_CELLS = 6, MOST_PATH_ROWS = 20000 };

/* In points: the radius of a cell that gets lines of the full width, and the span of one that gets a number.
 */
static const double FULL_WEIGHT_RADIUS = 45, LEAST_NUMBERED = 30;

double line_weight(const plot *p, const scene *s) {
    return s->state.cell_count > 1 ? CLAMP(cell_radius(s) * plot_zoom(p) / FULL_WEIGHT_RADIUS, 0.45, 1) : 1;
}

static table path_by_frames(const kerato_folder *folder, int cell, double to) {
    table path = {.columns = 3, .values = g_new(double, 3 * (size_t)folder->frame_count)};
    for (; path.rows < folder->frame_count && folder->frames[path.rows].t <= to; path.rows++) {
        const frame_entry *entry = folder_cell(folder, path.rows, cell);
        const double row[] = {entry->t, entry->centroid.x, entry->centroid.y};
        memcpy(path.values + (ptrdiff_t)path.rows * path.columns, row, sizeof row);
    }
    return path;
}

bool read_paths(const kerato_folder *folder, double to, cell_tracks *paths, kerato_error *error) {
    static const char *const NAMES[] = {"t", "x", "y", NULL};
    int count = folder->problem.cell_count;
    if (count <= MOST_TRACKED_CELLS)
        return folder_tracks(folder, NAMES, 0, to, MOST_PATH_ROWS, paths, error);
    *paths = (cell_tracks){count, g_new(table, count)};
    for (int cell = 0; cell < count; cell++)
        paths->cells[cell] = path_by_frames(folder, cell, to);
    return true;
}

static void stroke_bordered(const canvas *c, color ink, double width, double border) {
    if (border > 0) {
        set_color(c, WHITE, 1);
        cairo_set_line_width(c->cr, width + border);
        cairo_stroke_preserve(c->cr);
    }
    stroke(c, ink, width);
}

void draw_path(const plot *p, const table *track, color ink, double weight, bool on_color) {
    for (int k = 0; k < track->rows; k++)
        line_to(p->canvas, place(p, (vec2){table_row(track, k)[1], table_row(track, k)[2]}));
    stroke_bordered(p->canvas, ink, 1.5 * weight, on_color ? 2.5 * weight : 0);
}

void draw_cell_outlines(const plot *p, const scene *s, bool on_color) {
    double weight = line_weight(p, s);
    for (int cell = 0; cell < s->state.cell_count; cell++) {
        add_outline(p, &s->state.cells[cell].edge);
        set_color(p->canvas, cell_color(cell), on_color ? 0 : 0.22);
        cairo_fill_preserve(p->canvas->cr);
        if (s->state.cell_count > 1)
            stroke_bordered(p->canvas, cell_color(cell), 2 * weight, on_color ? 1.6 * weight : 0);
        else
            stroke(p->canvas, INK, 1.7);
    }
}

void draw_cell_paths(const plot *p, const scene *s, const cell_tracks *paths, bool on_color) {
    double weight = line_weight(p, s);
    for (int cell = 0; cell < paths->count; cell++) {
        draw_path(p, &paths->cells[cell], path_color(s->problem, cell), weight, on_color);
        add_circle(p->canvas, place(p, s->state.cells[cell].measures.centroid), 3 * weight);
        cairo_fill_preserve(p->canvas->cr);
        stroke(p->canvas, WHITE, 0.8);
    }
}

void draw_cell_number(const plot *p, const frame_entry *entry, int cell) {
    double span = norm(box_size(entry->bounds)) * plot_zoom(p),
           size = p->canvas->fixed_font ? NUMBER_SIZE : CLAMP(span / 5, 8, NUMBER_SIZE);
    vec2 ahead = norm(entry->polarization) > 0.01 ? unit(entry->polarization) : (vec2){0, 1};
    vec2 at = add(place(p, entry->centroid), scale(fmax(span / 11, 0.6 * size), (vec2){ahead.x, -ahead.y}));
    if (span >= LEAST_NUMBERED && box_depth(p->area, at) > size / 2)
        draw_text(p->canvas, at, (text_style){0.5, size, false}, "%d", cell);
}

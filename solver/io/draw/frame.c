/* The picture of one frame: its camera and its layout. */
#include "io/draw/panel.h"
#include "io/draw/protocol.h"
#include "io/draw/subjects.h"
#include "io/draw/surroundings.h"

static double widened(double reach, double needed) {
    while (reach < 1.08 * needed)
        reach *= 1.2;
    return reach;
}

/* A box about the centroid that holds every frame. It is large enough for the usual crescent from the start,
 * and grows in steps, so that it seldom changes while a run goes on. */
static box2 follow_window(const kerato_folder *folder, const scene *s, const kerato_view *view) {
    double radius =
        view->cell == ALL_CELLS ? cell_radius(s) : sqrt(s->state.cells[view->cell].reference_area / M_PI);
    double least = 2.2 * fmax(radius, 0.01);
    vec2 below = {least, least}, above = below;
    for (int k = 0; k < folder->frame_count; k++) {
        const frame_entry *f = seen_frame(folder, k, view);
        vec2 low = sub(f->centroid, f->bounds.low), high = sub(f->bounds.high, f->centroid);
        below = (vec2){widened(below.x, low.x), widened(below.y, low.y)};
        above = (vec2){widened(above.x, high.x), widened(above.y, high.y)};
    }
    if (sees_group(view, s->problem))
        return box_grown((box2){scale(-1, below), above}, least * (layer_reach(view) - 1));
    return box_grown((box2){0}, fmax(fmax(below.x, below.y), fmax(above.x, above.y)) * layer_reach(view));
}

static box2 follow_bounds(const kerato_folder *folder, const scene *s, const kerato_view *view) {
    vec2 middle = seen_frame(folder, s->frame, view)->centroid;
    box2 window = view->span > 0 ? box_grown((box2){0}, view->span / 2) : follow_window(folder, s, view);
    return (box2){add(middle, window.low), add(middle, window.high)};
}

static box2 plot_area(const canvas *c, const kerato_view *view, const problem_spec *problem,
                      const coloring *colors, key_cursor *key) {
    bool axes = shows(view, LAYER_AXES), bars = shows(view, LAYER_LEGEND) && colors->count > 0;
    double edge = axes || bars ? 14 : 0;
    box2 area = {{axes ? map_axis_width(view) : 0, edge},
                 sub(c->size, (vec2){edge, axes ? AXIS_HEIGHT : edge})};
    *key = key_between(area.low.x, c->size.x - (edge > 0 ? edge : 10));
    int rows = MAX(key_rows(key, count_key_entries(problem, view, colors)), shows(view, LAYER_TIME));
    area.low.y = rows > 0 ? fmin(14 + KEY_ROW * rows, area.high.y / 2) : edge;
    if (bars)
        area.high.x = c->size.x - color_bars_width(problem, colors, box_size(area).y) - 8;
    return area;
}

GString *draw_frame(const kerato_folder *folder, const scene *s, kerato_format format,
                    const kerato_view *view, kerato_error *error) {
    coloring colors = choose_colors(s, view);
    int bars = shows(view, LAYER_LEGEND) ? colors.count : 0;
    quantity length = quantity_of(s->problem, "", LENGTH), time = quantity_of(s->problem, "", TIME);
    canvas c = canvas_begin_tall(format, view, (vec2){800, 600},
                                 230 + KEY_ROW * count_key_entries(s->problem, view, &colors));
    key_cursor key;
    box2 area = plot_area(&c, view, s->problem, &colors, &key);
    box2 wanted = view->camera == CAMERA_PATH
                      ? path_window(run_bounds(folder, view, 0, INFINITY), s->problem, view, area)
                      : follow_bounds(folder, s, view);
    plot p = plot_to_scale(&c, area, wanted);
    if (!draw_panel(&p, folder, s, view, &key, error)) {
        canvas_discard(&c);
        return NULL;
    }
    if (shows(view, LAYER_PROTOCOL))
        draw_conditions(&p, s);
    if (shows(view, LAYER_AXES))
        draw_map_axes(&p, s->problem);
    draw_scale_bar(&p, &length, view, !shows(view, LAYER_AXES) && shows(view, LAYER_LEGEND));
    if (bars > 0)
        draw_color_bars(&p, s->problem, &colors);
    if (shows(view, LAYER_TIME))
        draw_text(&c, (vec2){fmax(p.area.low.x, 10), 17}, (text_style){0, 14, false}, "t = %.*f %s",
                  (int)CLAMP(ceil(-log10(time.factor * s->problem->frame_interval)) + 1, 0, 8),
                  time.factor * s->t, time.symbol);
    return canvas_finish(&c, error);
}

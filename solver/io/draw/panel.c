#include "io/draw/panel.h"

#include "io/draw/cells.h"

#include "io/draw/surroundings.h"

coloring choose_colors(const scene *s, const kerato_view *view) {
    coloring c = {.field = LAYERS};
    for (layer l = LAYER_PRESSURE; l < LAYERS; l++)
        if (shows(view, l))
            c.field = l;
    bool varied =
        shows(view, LAYER_STIFFNESS) && stiffness_scale(&s->problem->substrate.stiffness, &c.bars[0]);
    c.dotted = varied && c.field != LAYERS;
    if (c.field != LAYERS)
        c.bars[0] = stress_scale(s, view, c.field);
    c.count = varied || c.field != LAYERS;
    if (shows(view, LAYER_EDGE_STRESS))
        c.bars[c.count++] = stress_scale(s, view, LAYER_EDGE_STRESS);
    return c;
}

static quantity bar_quantity(const problem_spec *problem, const color_scale *bar) {
    return quantity_of(problem, bar->label, bar->palette == GREYS ? PLAIN : SHEET_STRESS);
}

double color_bars_width(const problem_spec *problem, const coloring *colors, double height) {
    double width = 0;
    for (int k = 0; k < colors->count; k++) {
        quantity q = bar_quantity(problem, &colors->bars[k]);
        color_scale shown = scale_in(&colors->bars[k], &q);
        width += color_bar_width(&shown, height);
    }
    return width;
}

void draw_color_bars(const plot *p, const problem_spec *problem, const coloring *colors) {
    double offset = 0;
    for (int k = 0; k < colors->count; k++) {
        quantity q = bar_quantity(problem, &colors->bars[k]);
        color_scale shown = scale_in(&colors->bars[k], &q);
        offset = draw_color_bar(p, offset, &shown);
    }
}

int count_key_entries(const problem_spec *problem, const kerato_view *view, const coloring *colors) {
    int entries = colors->dotted + 2 * shows(view, LAYER_PRINCIPAL) +
                  (shows(view, LAYER_DISPLACEMENT) && has_gel(problem));
    for (layer l = LAYER_FLOW; l <= LAYER_DISPLACEMENT; l++)
        entries += shows(view, l);
    return shows(view, LAYER_LEGEND) ? entries : 0;
}

bool load_scene_for(scene *s, const kerato_folder *folder, int frame, const kerato_view *view,
                    kerato_error *error) {
    return scene_load(s, folder, frame, error) && (!shows_elasticity(view) || scene_solve(s, error));
}

double layer_reach(const kerato_view *view) {
    return shows(view, LAYER_WRINKLES) ? fmax(1, 0.4 + view->wrinkle_length) : 1;
}

static void draw_sheet(const plot *p, const scene *s, const kerato_view *view, const coloring *colors) {
    const substrate_spec *substrate = &s->problem->substrate;
    if (colors->field != LAYERS)
        draw_stress_field(p, s, colors->field, &colors->bars[0]);
    else if (shows(view, LAYER_STIFFNESS))
        draw_stiffness(p, &substrate->stiffness);
    if (colors->dotted)
        draw_stiffness_dots(p, &substrate->stiffness);
    if (shows(view, LAYER_STIFFNESS))
        draw_interfaces(p, &substrate->stiffness);
    if (shows(view, LAYER_WRINKLES))
        draw_wrinkles(p, s, view->wrinkle_length);
    if (shows(view, LAYER_OBSTACLES))
        draw_obstacles(p, s->problem);
    draw_walls(p, substrate);
}

static void draw_cells(const plot *p, const scene *s, const kerato_view *view, const coloring *colors,
                       const cell_tracks *paths) {
    if (shows(view, LAYER_INITIAL) && s->t > s->problem->begin) {
        add_outline(p, &s->initial);
        stroke_dashed(p->canvas, FAINT_INK, 1.2 * line_weight(p, s) * line_weight(p, s));
    }
    if (shows(view, LAYER_OUTLINE))
        draw_cell_outlines(p, s, colors->field != LAYERS);
    if (shows(view, LAYER_EDGE_STRESS))
        draw_edge_stress(p, s, &colors->bars[colors->count - 1]);
    if (shows(view, LAYER_PATH))
        draw_cell_paths(p, s, paths, colors->field != LAYERS);
    if (shows(view, LAYER_NEEDLES))
        draw_needles(p, s->problem, s->t);
}

static void draw_glyphs(const plot *p, const scene *s, const kerato_view *view, const coloring *colors,
                        key_cursor *key) {
    if (key && colors->dotted)
        draw_stiffness_key(p->canvas, &s->problem->substrate.stiffness, key);
    if (shows(view, LAYER_PRINCIPAL))
        draw_principal_crosses(p, s, key);
    for (layer l = LAYER_DISPLACEMENT; l >= LAYER_FLOW; l--)
        if (shows(view, l))
            draw_vectors(p, s, l, key);
}

bool draw_panel(const plot *p, const kerato_folder *folder, const scene *s, const kerato_view *view,
                key_cursor *key, kerato_error *error) {
    g_auto(cell_tracks) paths = {0};
    if (shows(view, LAYER_PATH) && !read_paths(folder, s->t + SAME_TIME, &paths, error))
        return false;
    coloring colors = choose_colors(s, view);
    plot_clip(p);
    draw_sheet(p, s, view, &colors);
    draw_cells(p, s, view, &colors, &paths);
    cairo_restore(p->canvas->cr);
    draw_glyphs(p, s, view, &colors, shows(view, LAYER_LEGEND) ? key : NULL);
    for (int cell = 0; s->state.cell_count > 1 && shows(view, LAYER_LEGEND) && cell < s->state.cell_count;
         cell++)
        draw_cell_number(p, folder_cell(folder, s->frame, cell), cell);

    return true;
}

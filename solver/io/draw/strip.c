/* Frames at chosen times, side by side and on one scale. */
#include "io/draw/panel.h"
#include "io/draw/protocol.h"
#include "io/draw/subjects.h"
#include "io/draw/surroundings.h"

enum { USUAL_PANELS = 5, LONGEST_ROW = 6 };

/* In points. */
static const double PANEL_SIDE = 220, PATH_PANEL_WIDTH = 380, GAP = 8, TITLE_HEIGHT = 24,
                    CONDITION_HEIGHT = 15, SCALE_BAR_HEIGHT = 30, TALLEST_COLOR_BAR = 320,
                    SHORTEST_COLOR_BAR = 140, NARROWEST_PANEL = 90;

typedef struct {
    const kerato_folder *folder;
    kerato_view view;
    int frames[MOST_CHOSEN_TIMES];
    int count, columns, rows;
    int conditions;   /* the lines of text under each time */
    double narrowest; /* the width of a panel that holds its title */
    coloring colors;  /* the same in every frame */
    box2 path;        /* what the path camera sees */
    double reach;     /* half of what the follow camera sees */
} strip;

/* Without `times`, they are evenly spread. */
static bool choose_frames(strip *s, kerato_error *error) {
    const kerato_view *view = &s->view;
    double from = fmax(view->from, s->folder->frames[0].t);
    double to = fmin(view->to, s->folder->frames[s->folder->frame_count - 1].t);
    bool chosen = view->time_count > 0;
    for (int k = 0; k < (chosen ? view->time_count : USUAL_PANELS); k++) {
        int frame = 0;
        if (!frame_at_time(s->folder, chosen ? view->times[k] : from + k * (to - from) / (USUAL_PANELS - 1),
                           &frame, error))
            return false;
        if (chosen || k == 0 || frame != s->frames[s->count - 1])
            s->frames[s->count++] = frame;
    }
    return true;
}

static void aim_cameras(strip *s) {
    double last = 0;
    s->reach = s->folder->problem.spacing;
    for (int k = 0; k < s->count; k++) {
        const frame_entry *frame = seen_frame(s->folder, s->frames[k], &s->view);
        vec2 size = box_size(frame->bounds);
        double across = fmax(size.x, size.y), reach = 0.66 * layer_reach(&s->view) * layer_reach(&s->view);
        if (sees_group(&s->view, &s->folder->problem)) /* the margin of one cell */
            s->reach = fmax(s->reach, across / 2 + (reach - 0.5) * first_cell_span(s->folder));
        else
            s->reach = fmax(s->reach, reach * across);
        last = fmax(last, frame->t);
    }
    s->path = run_bounds(s->folder, &s->view, 0, last);
}

static void count_rows(strip *s, int longest) {
    g_assert(s->count > 0 && longest > 0);
    int rows = (s->count + longest - 1) / longest;
    s->columns = s->view.columns > 0 ? MIN(s->view.columns, s->count) : (s->count + rows - 1) / rows;
    s->rows = (s->count + s->columns - 1) / s->columns;
}

static double title_height(const strip *s) {
    return (shows(&s->view, LAYER_TIME) ? TITLE_HEIGHT : GAP) + s->conditions * CONDITION_HEIGHT;
}

static int bar_count(const strip *s) {
    return shows(&s->view, LAYER_LEGEND) ? s->colors.count : 0;
}

static double key_height(const strip *s, double width) {
    key_cursor key = key_between(0, width - GAP);
    int entries = count_key_entries(&s->folder->problem, &s->view, &s->colors);
    return entries > 0 ? GAP + KEY_ROW * key_rows(&key, entries) : 0;
}

static double foot_height(const strip *s) {
    return GAP + (has_scale_bar(&s->view, shows(&s->view, LAYER_LEGEND)) ? SCALE_BAR_HEIGHT : 0);
}

/* Of a page of this width, whose panels have that one. */
static double page_height(const strip *s, double width, double panel_width) {
    vec2 path = box_size(s->path);
    double panel = panel_width * (s->view.camera == CAMERA_PATH ? CLAMP(path.y / path.x, 0.35, 1.2) : 1);
    double panels = s->rows * round(panel + title_height(s));
    if (bar_count(s) > 0)
        panels = fmax(panels, title_height(s) + SHORTEST_COLOR_BAR);
    return key_height(s, width) + panels + foot_height(s);
}

static vec2 natural_size(const strip *s) {
    double panel = s->view.camera == CAMERA_PATH ? PATH_PANEL_WIDTH : PANEL_SIDE;
    double width = s->columns * (panel + GAP) + GAP + bar_count(s) * COLOR_BAR_WIDTH;
    return (vec2){width, page_height(s, width, panel)};
}

/* For the panels, on a page of this width. */
static double room_across(const strip *s, double width) {
    return width - GAP - bar_count(s) * (COLOR_BAR_WIDTH + LINE_STEP);
}

/* Text of a given size leaves the panels what remains of the width, so they may need more rows. */
static void wrap_rows(strip *s, vec2 page) {
    int usual = s->columns;
    count_rows(s, (int)CLAMP(room_across(s, page.x) / (s->narrowest + GAP), 1, usual));
    if (page_height(s, page.x, 5 * GAP) > page.y)
        count_rows(s, usual);
}

static canvas begin_page(strip *s, kerato_format format) {
    vec2 natural = natural_size(s);
    if (!height_follows_text(&s->view)) {
        if (s->view.font_size > 0 && s->view.width > 0)
            wrap_rows(s, page_size(&s->view, natural));
        return canvas_begin(format, &s->view, natural);
    }
    kerato_view page = s->view;
    if (page.width == 0)
        page.width = (int)fmin(natural.x, page.largest_side);
    double width = page_size(&page, natural).x;
    wrap_rows(s, (vec2){width, INFINITY});
    double height = page_height(s, width, fmax(room_across(s, width) / s->columns - GAP, 5 * GAP));
    return canvas_begin_tall(format, &page, (vec2){width, height}, height);
}

static plot panel_plot(const strip *s, const canvas *c, box2 all, int index) {
    div_t place = div(index, s->columns);
    vec2 step = {box_size(all).x / s->columns, box_size(all).y / s->rows};
    vec2 corner = add(all.low, (vec2){place.rem * step.x, place.quot * step.y});
    box2 area = {add(corner, (vec2){GAP, title_height(s)}), add(corner, step)};
    vec2 middle = box_center(seen_frame(s->folder, s->frames[index], &s->view)->bounds);
    if (s->view.camera == CAMERA_PATH)
        return plot_to_scale(c, area, path_window(s->path, &s->folder->problem, &s->view, area));
    return plot_to_scale(c, area, spanning(box_grown((box2){middle, middle}, s->reach), &s->view, area));
}

/* Free it. */
static char *time_text(const strip *s, int index) {
    quantity time = quantity_of(&s->folder->problem, "", TIME);
    return g_strdup_printf("t = %.6g %s", time.factor * s->folder->frames[s->frames[index]].t, time.symbol);
}

static void measure_titles(strip *s, const scene *first) {
    enum { LONGER_VALUE = 52 }; /* than the first frame's, in points */
    g_autoptr(GPtrArray) lines = describe_conditions(first);
    s->conditions = shows(&s->view, LAYER_PROTOCOL) ? (int)lines->len : 0;
    s->narrowest = s->view.camera == CAMERA_PATH ? 1.5 * NARROWEST_PANEL : NARROWEST_PANEL;
    for (int k = 0; k < s->conditions; k++)
        s->narrowest = fmax(s->narrowest, text_width(lines->pdata[k], NUMBER_SIZE) + LONGER_VALUE);
    for (int k = 0; k < s->count; k++) {
        g_autofree char *text = time_text(s, k);
        s->narrowest = fmax(s->narrowest, text_width(text, LABEL_SIZE));
    }
}

static void draw_title(const strip *s, const plot *p, int index, const scene *shown) {
    vec2 at = {box_center(p->area).x, p->area.low.y - 10 - s->conditions * CONDITION_HEIGHT};
    double room = box_size(p->area).x + GAP / 2;
    g_autofree char *time = time_text(s, index);
    if (shows(&s->view, LAYER_TIME))
        draw_label(p->canvas, at, 0.5, false, (label){time, LABEL_SIZE, room, 1});
    g_autoptr(GPtrArray) lines = describe_conditions(shown);
    for (int k = 0; k < MIN(s->conditions, (int)lines->len); k++)
        draw_label(p->canvas, add(at, (vec2){0, (k + 1) * CONDITION_HEIGHT}), 0.5, false,
                   (label){lines->pdata[k], NUMBER_SIZE, room, 1});
}

static bool draw_one(const strip *s, const plot *p, int index, key_cursor *key, kerato_error *error) {
    const kerato_view *view = &s->view;
    g_auto(scene) shown = {0};
    if (!load_scene_for(&shown, s->folder, s->frames[index], view, error) ||
        !draw_panel(p, s->folder, &shown, view, index == 0 ? key : NULL, error))
        return false;
    add_rectangle(p->canvas, p->area);
    stroke(p->canvas, palette_color(GREYS, 1), 0.8);
    draw_title(s, p, index, &shown);
    quantity length = quantity_of(shown.problem, "", LENGTH);
    plot lower = *p; /* beneath the panel, where it covers nothing */
    lower.area.high = add(p->area.high, (vec2){14, SCALE_BAR_HEIGHT + 9});
    lower.area.low.x += 14;
    if (index + 1 == s->count)
        draw_scale_bar(&lower, &length, view, shows(view, LAYER_LEGEND));
    return true;
}

static GString *compose(strip *s, kerato_format format, kerato_error *error) {
    canvas c = begin_page(s, format);
    key_cursor key = key_between(0, c.size.x - GAP);
    box2 all = {{0, key_height(s, c.size.x)}, sub(c.size, (vec2){GAP, foot_height(s)})};
    double bar_top = all.low.y + title_height(s), bar_height = fmin(all.high.y - bar_top, TALLEST_COLOR_BAR);
    if (bar_count(s) > 0)
        all.high.x -= color_bars_width(&s->folder->problem, &s->colors, bar_height);
    if (box_size(all).x < 5 * GAP * s->columns || box_size(all).y < 5 * GAP * s->rows)
        canvas_refuse(
            &c,
            "there is no room for %d by %d frames; give a larger size, other columns or a smaller font_size",
            s->columns, s->rows);
    for (int k = 0; k < s->count && c.refusal->len == 0; k++) {
        plot p = panel_plot(s, &c, all, k);
        if (!draw_one(s, &p, k, &key, error)) {
            canvas_discard(&c);
            return NULL;
        }
    }
    plot beside = {&c, {{0, bar_top}, {all.high.x, bar_top + bar_height}}, s->path};
    if (bar_count(s) > 0 && c.refusal->len == 0)
        draw_color_bars(&beside, &s->folder->problem, &s->colors);
    return canvas_finish(&c, error);
}

GString *draw_strip(const kerato_folder *folder, kerato_format format, const kerato_view *view,
                    kerato_error *error) {
    strip s = {.folder = folder, .view = *view};
    s.view.hidden |= (1U << LAYER_INITIAL | 1U << LAYER_PATH) & ~view->added;
    g_auto(scene) first = {0};
    if (!choose_frames(&s, error) || !scene_load(&first, folder, s.frames[0], error))
        return NULL;
    measure_titles(&s, &first);
    aim_cameras(&s);
    count_rows(&s, view->camera == CAMERA_PATH ? LONGEST_ROW / 2 : LONGEST_ROW);
    s.colors = choose_colors(&first, view);
    return compose(&s, format, error);
}

/* The outcome of each job, over two fields. */
#include "study/charts/parts.h"

static int by_outcome(const void *a, const void *b) {
    return strcmp(outcome_of(*(const json_t *const *)b), outcome_of(*(const json_t *const *)a));
}

/* Each outcome among a condition's jobs gets its share of the tile's height. */
static void draw_tile(const canvas *page, box2 tile, GPtrArray *jobs) {
    g_ptr_array_sort(jobs, by_outcome);
    double height = box_size(tile).y / jobs->len, shortest = fmin(box_size(tile).x, box_size(tile).y);
    for (guint first = 0, end = 0; first < jobs->len; first = end) {
        const char *outcome = outcome_of(jobs->pdata[first]);
        while (end < jobs->len && g_str_equal(outcome_of(jobs->pdata[end]), outcome))
            end++;
        box2 part = {{tile.low.x, tile.high.y - end * height}, {tile.high.x, tile.high.y - first * height}};
        double side = fmin(box_size(part).x, box_size(part).y), gap = shortest > 12 ? 0.75 : -0.3;
        add_rectangle(page, box_grown(part, -fmin(gap, side / 4)));
        set_color(page, outcome_color(outcome), 1);
        cairo_fill(page->cr);
        if (side > 8)
            draw_outcome(page, box_center(part), fmin(side / 5, 6), outcome, INK);
        if (jobs->len > 1 && box_size(part).x > 100 && box_size(part).y > 14)
            draw_text(page, add(box_center(part), (vec2){12, 0}), (text_style){0, NUMBER_SIZE, false},
                      "%.0f%%", 100.0 * (end - first) / jobs->len);
    }
}

GString *draw_regime_map(const chart *c, kerato_format format, kerato_error *error) {
    g_autoptr(GPtrArray) jobs = shown_jobs(c), conditions = shown_conditions(c);
    canvas page;
    double least = fmax(outcome_legend_height(jobs), c->y < 0 ? 50 : CLAMP(16 * count_of(c, c->y), 150, 320));
    plot p = {&page,
              begin_map(&page, c, format, (vec2){800, c->y < 0 ? 280 : 560}, least),
              {{-0.5, -0.5}, {count_of(c, c->x) - 0.5, count_of(c, c->y) - 0.5}}};
    for (guint k = 0; k < conditions->len; k++) {
        GPtrArray *own = conditions->pdata[k];
        vec2 at = {rank_of(c, own->pdata[0], c->x), rank_of(c, own->pdata[0], c->y)};
        draw_tile(&page, place_box(&p, box_grown((box2){at, at}, 0.5)), own);
    }
    add_rectangle(&page, p.area);
    stroke(&page, FAINT_INK, 1);
    draw_value_axis(&p, c, c->x, NULL, false);
    draw_value_axis(&p, c, c->y, NULL, true);
    draw_heading(&page, c);
    draw_outcome_legend(&page, (vec2){p.area.high.x + 22, p.area.low.y + 10}, jobs, true);
    return canvas_finish(&page, error);
}

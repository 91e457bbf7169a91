/* The last outline of each job, all to one scale. */
#include "io/draw/surroundings.h"
#include "io/folder/layout.h"
#include "io/folder/reader.h"
#include "study/charts/parts.h"

enum { MOST_TILES = 900, TILE_SIDE = 130, ROW_LENGTH = 7, SMALLEST_TILE = 50, MOST_CAPTIONS = 4 };

static bool read_last_outline(const kerato_folder *folder, int cell, outline *shape, double *extent) {
    int last = folder->frame_count - 1;
    if (last < 0 || cell >= folder->problem.cell_count)
        return false;
    bool all = cell == ALL_CELLS;
    if (!(all ? folder_outline(folder, last, shape, NULL)
              : folder_cell_outline(folder, last, cell, shape, NULL)))
        return false;
    vec2 size = box_size(all ? folder->frames[last].bounds : folder_cell(folder, last, cell)->bounds);
    *extent = fmax(*extent, fmax(size.x, size.y));
    return true;
}

static kerato_folder *open_job(const char *folders, const json_t *job) {
    g_autofree char *path = path_in(folders, string_at(job, "id"));
    return kerato_folder_open(path, NULL);
}

/* A job that has no frame keeps an empty outline. */
static GArray *last_outlines(const GPtrArray *jobs, const char *folders, int cell, double *extent) {
    GArray *shapes = g_array_new(FALSE, TRUE, sizeof(outline));
    g_array_set_clear_func(shapes, (GDestroyNotify)outline_clear);
    g_array_set_size(shapes, jobs->len);
    for (guint k = 0; k < jobs->len; k++) {
        g_autoptr(kerato_folder) folder = open_job(folders, jobs->pdata[k]);
        outline *shape = &g_array_index(shapes, outline, k);
        if (!folder || !read_last_outline(folder, cell, shape, extent))
            outline_reset(shape);
    }
    return shapes;
}

/* The folder is opened a second time, since the frame lists of all jobs together could fill the memory. */
static void draw_confines(const plot *tile, const char *folders, const json_t *job) {
    g_autoptr(kerato_folder) folder = open_job(folders, job);
    if (!folder)
        return;
    plot_clip(tile);
    draw_obstacles(tile, &folder->problem);
    draw_walls(tile, &folder->problem.substrate);
    cairo_restore(tile->canvas->cr);
}

static plot draw_tile(const canvas *page, box2 area, const outline *shape, double extent, const char *folders,
                      const json_t *job) {
    const char *outcome = outcome_of(job);
    vec2 middle = shape->count > 0 ? box_center(outline_measure(shape).bounds) : (vec2){0, 0};
    plot tile = plot_to_scale(page, area, box_grown((box2){middle, middle}, 0.55 * extent));
    if (shape->count > 0)
        draw_confines(&tile, folders, job);
    add_outline(&tile, shape);
    set_color(page, outcome_color(outcome), 0.55);
    cairo_fill_preserve(page->cr);
    stroke(page, INK, 1);
    draw_outcome(page, add(area.low, (vec2){9, 9}), 3, outcome, FAINT_INK);
    return tile;
}

/* A text for each field that the heading does not give. */
static GPtrArray *captions_of(const chart *c, const json_t *job) {
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    for (int field = 0; field < plan_fields(c->results) && texts->len < MOST_CAPTIONS; field++) {
        g_autofree char *value = value_text(plan_value(c->results, (int)number_at(job, "run"), field));
        if (c->held[field] < 0)
            g_ptr_array_add(texts, g_strconcat(c->short_titles[field], " = ", value, NULL));
    }
    if (plan_has_replicates(c->results))
        g_ptr_array_add(
            texts, g_strdup_printf("replicate %d", plan_replicate(c->results, (int)number_at(job, "run"))));
    return texts;
}

static label caption_label(const char *text, double tile_width) {
    return (label){text, NUMBER_SIZE, tile_width - 4, tile_width > SMALLEST_TILE ? 3 : 1};
}

/* The size that holds the captions of any job, under a tile of this width. */
static vec2 caption_size(const chart *c, const GPtrArray *jobs, double tile_width) {
    vec2 size = {0, 0};
    for (guint k = 0; k < jobs->len; k++) {
        g_autoptr(GPtrArray) texts = captions_of(c, jobs->pdata[k]);
        int lines = 0;
        for (guint n = 0; n < texts->len; n++) {
            lines += label_lines(caption_label(texts->pdata[n], tile_width));
            size.x = fmax(size.x, label_length(caption_label(texts->pdata[n], tile_width)) + 5);
        }
        size.y = fmax(size.y, 6 + LINE_STEP * lines);
    }
    return size;
}

static void draw_captions(const canvas *page, const chart *c, const json_t *job, box2 tile) {
    g_autoptr(GPtrArray) texts = captions_of(c, job);
    vec2 at = {box_center(tile).x, tile.high.y + 8};
    for (guint k = 0; k < texts->len; k++) {
        label caption = caption_label(texts->pdata[k], box_size(tile).x);
        draw_label(page, at, 0.5, false, caption);
        at.y += LINE_STEP * label_lines(caption);
    }
}

typedef struct {
    int columns, rows;
    double caption; /* its height, or 0 where axes give the values */
    box2 area;
} tiling;

static double natural_side(const tiling *t) {
    return fmin(TILE_SIDE, 3000.0 / MAX(t->columns, t->rows));
}

/* In points: the room for the scale bar, beneath the legend. */
static const double BAR_HEIGHT = 50;

static tiling begin_crossed(canvas *page, const chart *c, const GPtrArray *jobs, kerato_format format) {
    tiling t = {.columns = count_of(c, c->x), .rows = count_of(c, c->y)};
    vec2 natural = {VALUE_AXIS_WIDTH + t.columns * natural_side(&t) + LEGEND_WIDTH,
                    fmax(HEADING_HEIGHT + t.rows * natural_side(&t) + AXIS_HEIGHT, 280)};
    double side = (page_size(c->view, natural).x - VALUE_AXIS_WIDTH - LEGEND_WIDTH) / t.columns;
    t.area = begin_map(page, c, format, natural, fmax(t.rows * side, fmax(outcome_legend_height(jobs), 120)));
    return t;
}

/* Where the height follows the text, a row holds only as many tiles as have room for their captions. */
static tiling begin_captioned(canvas *page, const chart *c, const GPtrArray *jobs, kerato_format format) {
    enum { MARGIN = 10 };
    int count = MAX((int)jobs->len, 1);
    int replicates = MIN(plan_replicate_count(c->results), REPLICATES_ON_A_SHEET);
    int wanted = MAX(ROW_LENGTH, (int)sqrt(count));
    tiling t = {.columns = MIN(count, wanted - wanted % replicates)};
    t.rows = (count + t.columns - 1) / t.columns;
    double side = natural_side(&t);
    vec2 caption = caption_size(c, jobs, side);
    vec2 natural = {MARGIN + t.columns * side + LEGEND_WIDTH,
                    fmax(HEADING_HEIGHT + t.rows * (side + caption.y) + MARGIN, 280)};
    double width = page_size(c->view, natural).x, room = width - MARGIN - LEGEND_WIDTH,
           top = heading_height(c, width);
    if (height_follows_text(c->view))
        t.columns = (int)CLAMP(room / fmax(caption_size(c, jobs, 100).x, SMALLEST_TILE), 1, t.columns);
    t.rows = (count + t.columns - 1) / t.columns;
    t.caption = caption_size(c, jobs, room / t.columns).y;
    double tiles = t.rows * (fmin(room / t.columns, TILE_SIDE) + t.caption);
    *page = canvas_begin_tall(format, c->view, natural,
                              top + fmax(tiles, outcome_legend_height(jobs) + BAR_HEIGHT) + MARGIN);
    t.area = (box2){{MARGIN, top}, sub(page->size, (vec2){LEGEND_WIDTH, MARGIN})};
    return t;
}

static int along_x(const void *a, const void *b, void *context) {
    const chart *c = context;
    return rank_of(c, *(const json_t *const *)a, c->x) - rank_of(c, *(const json_t *const *)b, c->x);
}

/* Whether a tile for each pair of values would make a page far longer than wide. */
static bool is_strip(const chart *c) {
    int longer = MAX(count_of(c, c->x), count_of(c, c->y)),
        shorter = MIN(count_of(c, c->x), count_of(c, c->y));
    return longer > 2 * ROW_LENGTH && longer > 3 * shorter;
}

GString *draw_contact_sheet(const chart *c, const char *folders, kerato_format format, kerato_error *error) {
    g_autoptr(GPtrArray) jobs = shown_jobs(c);
    if (jobs->len > MOST_TILES) {
        fail(error, KERATO_INVALID, "that would be %u shapes, and a sheet holds %d", jobs->len, MOST_TILES);
        suggest(error, "Hold a field at one of its values, as in ?model.K=3.");
        return NULL;
    }
    g_ptr_array_sort_with_data(jobs, along_x, (void *)c);
    double extent = 1e-3;
    g_autoptr(GArray) shapes = last_outlines(jobs, folders, c->view->cell, &extent);
    bool crossed = c->y >= 0 && c->held[c->x] < 0 && c->held[c->y] < 0 && !plan_has_replicates(c->results) &&
                   !is_strip(c);
    canvas page;
    tiling t = crossed ? begin_crossed(&page, c, jobs, format) : begin_captioned(&page, c, jobs, format);
    plot p = {&page, t.area, {{-0.5, -0.5}, {t.columns - 0.5, t.rows - 0.5}}}, tile = p;
    for (int k = 0; k < (int)jobs->len; k++) {
        const json_t *job = jobs->pdata[k];
        div_t wrapped = div(k, t.columns);
        vec2 at = crossed ? (vec2){rank_of(c, job, c->x), rank_of(c, job, c->y)}
                          : (vec2){wrapped.rem, t.rows - 1 - wrapped.quot};
        box2 cell = place_box(&p, box_grown((box2){at, at}, 0.5));
        box2 drawing = {cell.low, {cell.high.x, cell.high.y - t.caption}};
        tile = draw_tile(&page, drawing, &g_array_index(shapes, outline, k), extent, folders, job);
        add_rectangle(&page, cell);
        stroke(&page, palette_color(GREYS, 0.6), 0.6);
        if (!crossed)
            draw_captions(&page, c, job, drawing);
    }
    if (crossed) {
        draw_value_axis(&p, c, c->x, NULL, false);
        draw_value_axis(&p, c, c->y, NULL, true);
    }
    draw_heading(&page, c);
    draw_outcome_legend(&page, (vec2){p.area.high.x + 22, p.area.low.y + 10}, jobs, true);
    quantity length = results_quantity(c->results, "", LENGTH);
    vec2 room = {2.4 * fmin(box_size(tile.area).x, TILE_SIDE), 1};
    draw_scale_bar(
        &(plot){&page, {sub(page.size, room), page.size}, {{0, 0}, scale(1 / plot_zoom(&tile), room)}},
        &length, c->view, true);
    return canvas_finish(&page, error);
}

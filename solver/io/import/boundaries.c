/* Columns with the usual names are believed. Any other column, a blank row or a long jump only proposes a
 * boundary, and the points on its two sides decide. */
#include "io/import/boundaries.h"

#include "io/import/loops.h"

typedef struct {
    const point_table *table;
    const vec2 *points;
    boundary *at;
    bool *proposed; /* for each row */
} search;

/* `jump` leads from the one to the other. */
typedef bool separation_test(const stretch *before, const stretch *after, double jump);

static int first_grouping_column(const point_table *t, const char *const *names) {
    for (; *names; names++) {
        int column = column_named(t, *names);
        if (column >= 0 && column < MOST_COLUMNS && has_long_runs(t, column))
            return column;
    }
    return -1;
}

/* Within a film, another identity is another cell, even if it lies inside the last. */
static bool begins_place(const point_table *t, place_columns columns, int row) {
    bool is_film = columns.frame >= 0 || columns.time >= 0;
    return changes_at(t, row, columns.series) ||
           (is_film && columns.is_track_steady && changes_at(t, row, columns.track));
}

static void mark_named_columns(const point_table *t, place_columns columns, boundaries *found) {
    static const char *const CELLS[] = {"frame", "slice", "roi", "cell", "object", "label",
                                        "name",  "id",    "t",   "time", "index",  NULL};
    static const char *const CONTOURS[] = {"contour", "cell", "roi", "object", NULL};
    bool napari = column_named(t, "shape-type") >= 0;
    int cell = napari ? column_named(t, "index") : first_grouping_column(t, CELLS);
    int contour = first_grouping_column(t, CONTOURS);
    if (cell >= 0 && cell < MOST_COLUMNS)
        found->names[cell] = true;
    found->at[0] = NEW_CELL;
    for (int k = 1; k < t->count; k++)
        if (changes_at(t, k, cell) || (cell >= 0 && begins_place(t, columns, k)))
            found->at[k] = NEW_CELL;
        else if (changes_at(t, k, contour) || t->rows[k].after_nan)
            found->at[k] = NEW_CONTOUR;
}

/* Two loops, or a loop and something far from it. */
static bool are_two_outlines(const stretch *before, const stretch *after, double jump) {
    bool far = jump > 3 * fmax(before->longest_step, after->longest_step);
    int loops = is_loop(before, jump) + is_loop(after, jump);
    return loops == 2 || (loops == 1 && far);
}

/* With nothing in the file to mark a boundary, the points must leave no doubt. */
static bool lie_apart(const stretch *before, const stretch *after, G_GNUC_UNUSED double jump) {
    box2 a = before->bounds, b = after->bounds;
    bool overlap = a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
    return closes_tightly(before) && closes_tightly(after) && !overlap;
}

static bool lies_within(box2 inner, box2 around) {
    return box_depth(around, inner.low) > 0 && box_depth(around, inner.high) > 0;
}

static stretch stretch_from(const search *s, int first) {
    int end = first + 1;
    while (end < s->table->count && !s->proposed[end] && s->at[end] == SAME_CONTOUR)
        end++;
    return measure_stretch(s->points + first, end - first);
}

/* Begins a cell at each proposed row that passes the test. Returns whether any did. */
static bool weigh_proposals(search *s, separation_test *separates) {
    stretch before = stretch_from(s, 0);
    box2 outer_edge = before.bounds;
    bool any = false;
    for (int row = before.count; row < s->table->count; row += before.count) {
        stretch after = stretch_from(s, row);
        bool hole = s->at[row] == NEW_CONTOUR && lies_within(after.bounds, outer_edge);
        if (s->proposed[row] && s->at[row] != NEW_CELL && !hole &&
            separates(&before, &after, norm(sub(s->points[row], s->points[row - 1])))) {
            s->at[row] = NEW_CELL;
            any = true;
        }
        if (s->at[row] == NEW_CELL)
            outer_edge = after.bounds;
        before = after;
    }
    return any;
}

static bool try_changes(search *s, int column) {
    for (int k = 1; k < s->table->count; k++)
        s->proposed[k] = changes_at(s->table, k, column);
    return weigh_proposals(s, are_two_outlines);
}

/* A column that numbers the points starts again with each outline. */
static void try_restarts(search *s, int column) {
    const text_row *rows = s->table->rows;
    const char *first = cell_at(rows, column);
    if (!g_str_equal(first, "0") && !g_str_equal(first, "1"))
        return;
    for (int k = 1; k < s->table->count; k++)
        s->proposed[k] = g_str_equal(cell_at(&rows[k], column), first) && s->at[k] == SAME_CONTOUR;
    weigh_proposals(s, are_two_outlines);
}

static void try_blank_rows(search *s) {
    for (int k = 1; k < s->table->count; k++)
        s->proposed[k] = s->table->rows[k].after_blank;
    weigh_proposals(s, are_two_outlines);
}

static void try_jumps(search *s) {
    int count = s->table->count;
    double long_step = 4 * measure_stretch(s->points, count).length / count;
    for (int k = 1; k < count; k++)
        s->proposed[k] = norm(sub(s->points[k], s->points[k - 1])) > long_step && s->at[k] == SAME_CONTOUR;
    weigh_proposals(s, lie_apart);
}

boundaries find_boundaries(const point_table *t, place_columns columns, const vec2 *points) {
    g_assert(t->count > 0);
    boundaries found = {.at = g_new0(boundary, t->count)};
    g_autofree bool *proposed = g_new0(bool, t->count);
    search s = {t, points, found.at, proposed};
    mark_named_columns(t, columns, &found);
    int width = MIN((int)g_strv_length(t->rows->cells), MOST_COLUMNS);
    for (int column = 0; column < width; column++)
        if (column != t->axes[0] && column != t->axes[1] && has_long_runs(t, column))
            found.names[column] |= try_changes(&s, column);
    try_blank_rows(&s);
    for (int column = 0; column < width; column++)
        if (column != t->axes[0] && column != t->axes[1])
            try_restarts(&s, column);
    try_jumps(&s);
    return found;
}

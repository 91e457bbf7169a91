/* Outlines in a table: which of its rows are points, and the cells that those make. */
#include "core/base/text.h"
#include "io/import/boundaries.h"
#include "io/import/loops.h"
#include "io/import/readers.h"
#include "io/import/row_formats.h"

enum { MOST_TABLE_CELLS = 2000000, MOST_LABELLED_ROWS = 10, ELLIPSE_POINTS = 360 };

static bool is_gap(const char *cell) {
    return g_ascii_strcasecmp(cell, "nan") == 0;
}

/* The word that marks a row as a title or a statistic, however many numbers it has; or NULL. */
static const char *label_of(const text_row *row, const text_row *usual) {
    static const char *const STATISTICS[] = {"mean",  "average",  "median", "sd",     "std",
                                             "stdev", "sem",      "min",    "max",    "sum",
                                             "total", "centroid", "center", "centre", NULL};
    double value = 0;
    for (int k = 0; row->cells[k] && k < MOST_COLUMNS; k++) {
        const char *cell = row->cells[k], *other = cell_at(usual, k);
        if (!g_unichar_isalpha(g_utf8_get_char(cell)) || is_gap(cell) || g_str_equal(cell, other))
            continue;
        g_autofree char *word = g_ascii_strdown(cell, -1);
        if (word_index(word, STATISTICS) >= 0 ||
            (k == 0 && count_numbers(row) >= 2 && cell_number(other, -1, &value)))
            return cell;
    }
    return NULL;
}

static bool leaves_out_label(findings *f, const text_row *row, const text_row *usual) {
    const char *label = label_of(row, usual);
    if (label)
        note(f, "Line %d is labelled \"%.40s\", so it is no point, and is left out.", row->line, label);
    return label;
}

/* napari names the kind of each shape, and stores an ellipse as the corners of the box around it. */
static bool add_shape(findings *f, const char *name, const char *kind, outline *drawing, bool alone,
                      kerato_error *error) {
    if (g_str_equal(kind, "line") || g_str_equal(kind, "path") || g_str_equal(kind, "polyline")) {
        note(f, "%.100s is a %s, which encloses no area, and is left out.", name, kind);
        return true;
    }
    if (g_str_equal(kind, "ellipse") && drawing->count == 4) {
        const vec2 *p = drawing->points, middle = lerp(p[0], p[2], 0.5), a = scale(0.5, sub(p[1], p[0])),
                   b = scale(0.5, sub(p[3], p[0]));
        outline_reset(drawing);
        for (int k = 0; k < ELLIPSE_POINTS; k++) {
            vec2 turn = direction(2 * M_PI * k / ELLIPSE_POINTS);
            outline_add(drawing, add(middle, add(scale(turn.x, a), scale(turn.y, b))));
        }
        outline_close(drawing);
    }
    return alone ? add_drawing(f, name, drawing, error) : add_drawing_or_note(f, name, drawing, error);
}

static bool repeats_header(const point_table *t, const text_row *row) {
    return t->header && g_strv_equal((const char *const *)row->cells, (const char *const *)t->header->cells);
}

/* Such as "Cell 2", between outlines: a row of words that is set apart, or stands above the header. */
static bool is_heading(const point_table *t, int k, bool after_blank) {
    const text_row *row = &t->rows[k];
    bool words = count_numbers(row) < 2 && g_unichar_isalpha(g_utf8_get_char(cell_at(row, 0)));
    return repeats_header(t, row) ||
           (words && (after_blank || (k + 1 < t->count && repeats_header(t, row + 1))));
}

/* Fills `rows` with borrowed copies of those that hold a point, and `points` with the points. */
static bool read_coordinates(findings *f, const point_table *t, GArray *rows, GArray *points,
                             kerato_error *error) {
    bool after_blank = false, after_nan = false;
    for (int k = 0; k < t->count; k++) {
        text_row row = t->rows[k];
        const char *label = label_of(&row, &t->rows[t->count / 2]);
        const char *x = cell_at(&row, t->axes[0]), *y = cell_at(&row, t->axes[1]);
        vec2 point;
        after_blank |= row.after_blank;
        if (is_gap(x) && is_gap(y)) {
            after_nan = true;
        } else if (is_heading(t, k, after_blank)) {
            note(f, "Rows of words between the points are taken as headings.");
            after_blank = true;
        } else if (label) {
            return fail(error, KERATO_INVALID,
                        "line %d is labelled \"%.40s\", among rows of points; remove it", row.line, label);
        } else if (!cell_number(x, t->mark, &point.x) || !cell_number(y, t->mark, &point.y)) {
            return fail(error, KERATO_INVALID,
                        "line %d has x \"%.40s\" and y \"%.40s\"; both must be numbers", row.line, x, y);
        } else {
            row.after_blank = after_blank;
            row.after_nan = after_nan;
            after_blank = after_nan = false;
            g_array_append_val(rows, row);
            g_array_append_val(points, point);
        }
    }
    return rows->len > 0 || fail(error, KERATO_INVALID, "the table has no row with both an x and a y");
}

/* By the columns that tell cells apart, or else by its lines. Free it. */
static char *name_of(const point_table *t, const boundaries *found, int first, int end) {
    GString *name = g_string_new(NULL);
    for (int column = 0; column < MOST_COLUMNS && t->header; column++)
        if (found->names[column])
            g_string_append_printf(name, "%s%s %s", name->len > 0 ? ", " : "", cell_at(t->header, column),
                                   cell_at(&t->rows[first], column));
    if (name->len == 0 && end - first == t->count)
        g_string_assign(name, "the outline");
    else if (name->len == 0)
        g_string_printf(name, "lines %d to %d", t->rows[first].line, t->rows[end - 1].line);
    return g_string_free(name, FALSE);
}

/* The column of time that moves on with every one of these rows, if their points do not close; or -1. */
static int clock_of_track(const point_table *t, const vec2 *points, int first, int end) {
    stretch path = measure_stretch(points + first, end - first);
    for (int column = 0; column < MOST_COLUMNS && has_wide_gap(&path); column++) {
        bool ticks = is_time_column(t, column);
        for (int k = first + 1; k < end && ticks; k++)
            ticks = changes_at(t, k, column);
        if (ticks)
            return column;
    }
    return -1;
}

static bool add_rows(findings *f, const point_table *t, const boundaries *found, const vec2 *points,
                     int first, int end, kerato_error *error) {
    g_autofree char *name = name_of(t, found, first, end);
    bool alone = end - first == t->count;
    int clock = clock_of_track(t, points, first, end);
    if (clock >= 0 && alone) {
        fail(error, KERATO_INVALID,
             "the table is an open track: it has one point for each %.40s, and does not return to its start",
             cell_at(t->header, clock));
        return suggest(error, "Export the cell's outline, not the path of its centre.");
    }
    if (clock >= 0) {
        note(f, "Left out: %.100s is an open track, with one point for each %.40s.", name,
             cell_at(t->header, clock));
        return true;
    }
    g_auto(outline) drawing = {0};
    for (int k = first; k < end; k++) {
        if (found->at[k] == NEW_CONTOUR)
            outline_close(&drawing);
        outline_add(&drawing, points[k]);
    }
    outline_close(&drawing);
    return add_shape(f, name, cell_at(&t->rows[first], column_named(t, "shape-type")), &drawing, alone,
                     error);
}

/* Whether the table follows points through time: it names tracks, and has no frame with many points of one.
 */
static bool holds_tracks(const point_table *t, place_columns columns, const int *frames) {
    if (!columns.names_tracks && columns.frame < 0)
        return false;
    int repeats = 0;
    for (int k = 1; k < t->count; k++)
        repeats += frames[k] > 0 && frames[k] == frames[k - 1] && !changes_at(t, k, columns.track);
    return repeats == 0;
}

static bool collect(findings *f, const point_table *whole, kerato_error *error) {
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(text_row)),
                      list = g_array_new(FALSE, FALSE, sizeof(vec2));
    if (!read_coordinates(f, whole, rows, list, error))
        return false;
    point_table t = *whole;
    t.rows = (const text_row *)rows->data;
    t.count = (int)rows->len;
    const vec2 *points = (const vec2 *)list->data;
    place_columns columns = find_place_columns(&t);
    g_autofree int *frames = frames_of_rows(&t, columns);
    if (holds_tracks(&t, columns, frames)) {
        fail(error, KERATO_INVALID,
             "the table holds tracks, open or not: it has one point of a cell at a time");
        return suggest(error, "Export the cell's outline, not the path of its centre.");
    }
    describe_table(f, &t, columns);
    g_autoptr(json_t) known_series = json_object();
    boundaries found = find_boundaries(&t, columns, points);
    bool ok = true;
    for (int first = 0, end = 1; ok && end <= t.count; end++)
        if (end == t.count || found.at[end] == NEW_CELL) {
            f->place.frame = frames[first];
            place_row(f, &t, columns, first, known_series);
            ok = add_rows(f, &t, &found, points, first, end, error);
            first = end;
        }
    g_free(found.at);
    return ok;
}

/* pandas heads unnamed columns with 0 and 1. */
static bool is_default_header(const text_row *row, const text_row *next) {
    g_autofree char *joined = g_strjoinv(",", row->cells);
    return g_str_equal(joined, ",0,1") || (g_str_equal(joined, "0,1") && strchr(cell_at(next, 0), '.'));
}

/* Passes over what stands above and below the points. */
static void trim_rows(findings *f, const text_row *rows, int *first, int *end) {
    int count = *end;
    for (; *first < count; ++*first) {
        const text_row *row = &rows[*first];
        if (count_numbers(row) < 2 || (*first + 1 < count && is_default_header(row, row + 1)))
            continue;
        if (*first >= MOST_LABELLED_ROWS || !leaves_out_label(f, row, &rows[count / 2]))
            break;
    }
    for (; *end > *first; --*end) {
        const text_row *row = &rows[*end - 1];
        if (count_numbers(row) == 0)
            note(f, "Line %d holds no number, and is left out.", row->line);
        else if (count - *end >= MOST_LABELLED_ROWS ||
                 !leaves_out_label(f, row, &rows[(*first + *end - 1) / 2]))
            break;
    }
}

/* Each cell costs some fifty bytes once it is split. */
static bool check_size(const char *text, kerato_error *error) {
    long cells = 0;
    for (; *text; text++)
        cells += strchr("\t;,|\n", *text) || (*text == ' ' && text[1] != ' ');
    return cells <= MOST_TABLE_CELLS ||
           fail(error, KERATO_INVALID,
                "the table has more than %d cells; keep only the outline that you need", MOST_TABLE_CELLS);
}

bool read_points(findings *f, const char *text, kerato_error *error) {
    if (!check_size(text, error))
        return false;
    g_autoptr(GArray) all = split_table(text, G_MAXUINT);
    const text_row *rows = (const text_row *)all->data;
    int first = 0, end = (int)all->len;
    trim_rows(f, rows, &first, &end);
    point_table t = {
        .header = first > 0 ? &rows[first - 1] : NULL, .rows = &rows[first], .count = end - first};
    bool has_columns = *f->options->columns || (column_named(&t, "x") >= 0 && column_named(&t, "y") >= 0);
    row_reader *read_rows = end > first ? row_reader_for(t.rows, t.count, has_columns && t.count > 2) : NULL;
    if (read_rows) {
        f->format = (file_format){"a table whose outlines run along its rows", HAS_DECIMALS};
        return read_rows(f, &rows[first], end - first, error);
    }
    if (end - first < 3) {
        fail(error, KERATO_INVALID, "the text has %d rows with two numbers; an outline needs at least 3",
             end - first);
        return suggest(
            error,
            all->len == 1
                ? "It is all one line. Put a point's x and y in each row; and as curl -d drops line ends, use --data-binary @FILE."
                : "Put a point's x and y in each row.");
    }
    /* A row as wide as the next, with one number, is no header but a first point with a fault. */
    if (t.header && g_strv_length(t.header->cells) == g_strv_length(t.rows->cells) &&
        count_numbers(t.header) == 1)
        t = (point_table){
            .header = first > 1 ? &rows[first - 2] : NULL, .rows = t.header, .count = t.count + 1};
    return choose_coordinates(f, &t, error) && collect(f, &t, error);
}

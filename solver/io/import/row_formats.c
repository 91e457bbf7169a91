#include "io/import/row_formats.h"

#include "core/base/text.h"
#include "io/import/mask.h"

enum { SMALLEST_IMAGE = 12 };

/* Area over perimeter squared: 0.08 for a disc, and next to 0 for numbers that only happen to pair up. */
static const double LEAST_COMPACT = 0.012;

/* MATLAB writes [x; y] as two long rows. */
static bool read_two_rows(findings *f, const text_row *rows, G_GNUC_UNUSED int count, kerato_error *error) {
    g_auto(outline) drawing = {0};
    char **x = rows[0].cells, **y = rows[1].cells;
    for (vec2 point; *x && *y; x++, y++)
        if (cell_number(*x, f->options->decimal, &point.x) && cell_number(*y, f->options->decimal, &point.y))
            outline_add(&drawing, point);
    if (drawing.count != count_numbers(&rows[0]) || drawing.count != count_numbers(&rows[1]))
        return fail(error, KERATO_INVALID,
                    "the file has two rows of numbers, but they do not pair up as x and y");
    outline_close(&drawing);
    note(f, "The file has two long rows: the first is taken as x, and the second as y.");
    return add_drawing(f, "the outline", &drawing, error);
}

/* A row x1,y1,x2,y2,…, perhaps after a name. A spreadsheet pads the shorter rows with empty cells. */
static bool read_polygon_row(const text_row *row, int mark, outline *polygon) {
    outline_reset(polygon);
    char **cell = row->cells + g_unichar_isalpha(g_utf8_get_char(cell_at(row, 0)));
    for (vec2 p; cell[0] && cell[1] && cell_number(cell[0], mark, &p.x) && cell_number(cell[1], mark, &p.y);
         cell += 2)
        outline_add(polygon, p);
    outline_close(polygon);
    while (*cell && !**cell)
        cell++;
    return !*cell;
}

/* As Cellpose writes them: neighbouring pixels, all the way round. */
static bool is_chain(const outline *polygon) {
    for (int k = 0; k < polygon->count; k++) {
        vec2 p = polygon->points[k];
        if (p.x != round(p.x) || p.y != round(p.y) || norm(sub(polygon->points[polygon->next[k]], p)) > 1.5)
            return false;
    }
    return polygon->count >= 4;
}

static bool is_compact(const outline *polygon) {
    outline_measures m = outline_measure(polygon);
    return fabs(m.area) > LEAST_COMPACT * m.perimeter * m.perimeter;
}

/* Short rows that are all alike in length are more likely the columns of a table, or x and y. */
static bool are_polygon_rows(const text_row *rows, int count) {
    enum { LONG_ROW = 16 };
    g_auto(outline) polygon = {0};
    int chains = 0, compact = 0, width = count_numbers(rows);
    bool ragged = false;
    for (int k = 0; k < count; k++) {
        if (!read_polygon_row(&rows[k], -1, &polygon))
            return false;
        chains += is_chain(&polygon);
        compact += is_compact(&polygon);
        ragged |= 2 * polygon.count != width;
    }
    return chains == count || (2 * compact > count && (ragged || count == 1 || width >= LONG_ROW));
}

static bool read_polygon_rows(findings *f, const text_row *rows, int count, kerato_error *error) {
    note(f, "Each row is taken as one outline, x1,y1,x2,y2,…");
    g_auto(outline) polygon = {0};
    for (int k = 0; k < count; k++) {
        const char *first = cell_at(&rows[k], 0);
        g_autofree char *name = g_unichar_isalpha(g_utf8_get_char(first))
                                    ? g_strdup(first)
                                    : g_strdup_printf("line %d", rows[k].line);
        if (!read_polygon_row(&rows[k], f->options->decimal, &polygon))
            return fail(error, KERATO_INVALID, "line %d does not have the decimal mark that was given",
                        rows[k].line);
        if (is_chain(&polygon) && contour_area(&polygon, 0) == 0)
            note(f, "Line %d encloses no area, and is left out.", rows[k].line);
        else if (!add_drawing_or_note(f, name, &polygon, error))
            return false;
    }
    return true;
}

/* Fiji's text image or a MATLAB matrix: a block of numbers whose first row is mostly background. */
static bool is_image(const text_row *rows, int count) {
    int width = count >= SMALLEST_IMAGE ? count_numbers(rows) : 0, repeats = 0;
    for (int k = 1; k < width; k++)
        repeats += g_str_equal(rows->cells[k], rows->cells[k - 1]);
    if (width < SMALLEST_IMAGE || 2 * repeats < width)
        return false;
    for (int k = 0; k < count; k++)
        if (count_numbers(&rows[k]) != width || (int)g_strv_length(rows[k].cells) != width)
            return false;
    return true;
}

static bool read_image(findings *f, const text_row *rows, int count, kerato_error *error) {
    g_auto(plane) image = {0};
    if (!plane_init(&image, g_strv_length(rows->cells), (guint32)count, error))
        return false;
    double value = 0;
    for (ptrdiff_t j = 0; j < count; j++)
        for (int i = 0; i < image.width; i++)
            image.values[j * image.width + i] =
                cell_number(rows[j].cells[i], f->options->decimal, &value) ? value : -1;
    f->format = (file_format){"a table of pixels", HAS_DECIMALS | HAS_PIXELS};
    note(f, "The table is taken as an image, with a number for each pixel.");
    return read_mask(f, &image, 0, error);
}

row_reader *row_reader_for(const text_row *rows, int count, bool has_columns) {
    g_assert(count > 0);
    if (is_image(rows, count))
        return read_image;
    if (!has_columns && are_polygon_rows(rows, count))
        return read_polygon_rows;
    return count == 2 && count_numbers(rows) >= 3 ? read_two_rows : NULL;
}

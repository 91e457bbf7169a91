/* Outlines in a table: which rows and columns hold the points, and where one outline ends. */
#include "base/text.h"
#include "import/cells.h"

enum { MOST_COLUMNS = 64, MOST_TABLE_CELLS = 2000000 };

typedef struct {
    const text_row *header; /* or NULL */
    const text_row *rows;
    int count;
    int axes[2];
} point_table;

static bool is_gap(const char *cell) {
    return g_ascii_strcasecmp(cell, "nan") == 0;
}

static bool has_word(const char *cell, const char *word) {
    for (const char *at = cell; (at = strcasestr(at, word)); at++)
        if ((at == cell || !g_ascii_isalpha(at[-1])) && !g_ascii_isalpha(at[strlen(word)]))
            return true;
    return false;
}

/* "X", "x (µm)" and "Position X" are all named x. With `exact`, only the first is. Looks from the column
 * `first` on. */
static int find_column(const point_table *t, const char *name, bool exact, int first) {
    for (int k = 0; t->header && t->header->cells[k]; k++)
        if (k >= first && (exact ? g_ascii_strcasecmp(t->header->cells[k], name) == 0
                                 : has_word(t->header->cells[k], name)))
            return k;
    return -1;
}

static int column_named(const point_table *t, const char *name, bool exact) {
    return find_column(t, name, exact, 0);
}

typedef enum { WORDS, INDEX, CONSTANT, VALUES } column_kind;

static column_kind kind_of(const point_table *t, int column) {
    int numbers = 0, counting = 0, same = 0;
    double first = 0, value = 0;
    for (int k = 0; k < t->count; k++)
        if (cell_number(cell_at(&t->rows[k], column), -1, &value)) {
            first = numbers == 0 ? value : first;
            counting += value == first + numbers;
            same += value == first;
            numbers++;
        }
    return 2 * numbers <= t->count              ? WORDS
           : counting == numbers && numbers > 2 ? INDEX
           : same == numbers                    ? CONSTANT
                                                : VALUES;
}

static bool take_given_columns(point_table *t, const char *given, kerato_error *error) {
    g_auto(GStrv) names = g_strsplit(given, ",", -1);
    for (int axis = 0; axis < 2; axis++) {
        long number = 0;
        t->axes[axis] = g_strv_length(names) != 2 ? -1
                        : parse_integer(g_strstrip(names[axis]), 1, MOST_COLUMNS, &number)
                            ? (int)number - 1
                            : column_named(t, names[axis], true);
        if (t->axes[axis] < 0)
            return fail(
                error, KERATO_INVALID,
                "columns is \"%s\"; it must be two of the header's names, or two numbers from 1, as in columns=2,3",
                given);
    }
    return true;
}

static bool choose_columns(findings *f, point_table *t, kerato_error *error) {
    if (*f->options->columns)
        return take_given_columns(t, f->options->columns, error);
    bool aligned = t->header && g_strv_length(t->header->cells) >= g_strv_length(t->rows[0].cells);
    static const char *const NAMES[][2] = {
        {"x", "y"}, {"col", "row"}, {"column", "row"}, {"axis-2", "axis-1"}, {"axis-1", "axis-0"}};
    for (size_t k = 0; k < 2 * G_N_ELEMENTS(NAMES) && aligned; k++) {
        const char *const *names = NAMES[k / 2];
        t->axes[0] = column_named(t, names[0], k % 2 == 0);
        t->axes[1] = column_named(t, names[1], k % 2 == 0);
        if (MIN(t->axes[0], t->axes[1]) < 0 || t->axes[0] == t->axes[1] || kind_of(t, t->axes[0]) == WORDS ||
            kind_of(t, t->axes[1]) == WORDS)
            continue;
        if (find_column(t, names[0], k % 2 == 0, t->axes[0] + 1) < 0)
            return true;
        fail(error, KERATO_INVALID, "several columns are named %s", names[0]);
        return suggest(error, "Say which outline you mean, as in columns=%d,%d.", t->axes[0] + 1,
                       t->axes[1] + 1);
    }
    int found = 0, width = MIN((int)g_strv_length(t->rows[0].cells), MOST_COLUMNS);
    for (int column = 0; column < width; column++) {
        column_kind kind = kind_of(t, column);
        if ((kind == VALUES || (kind == INDEX && count_numbers(t->rows) == 2 && t->count <= 4)) &&
            found++ < 2)
            t->axes[found - 1] = column;
    }
    if (found == 2) {
        note(
            f,
            "No header names x and y, so column %d is taken as x and column %d as y. Give columns=%d,%d for rows and columns, as MATLAB's bwboundaries has them.",
            t->axes[0] + 1, t->axes[1] + 1, t->axes[1] + 1, t->axes[0] + 1);
        return true;
    }
    fail(error, KERATO_INVALID,
         "the table has %d column%s that could be coordinates, and no header that names x and y", found,
         found == 1 ? "" : "s");
    return suggest(
        error,
        "Say which they are, as in columns=2,3. If commas both separate the columns and mark decimals, save the file with semicolons.");
}

/* A table keeps to one decimal mark. "1,024" among whole numbers in the hundreds may be either. */
static bool choose_mark(const findings *f, const point_table *t, int *mark, kerato_error *error) {
    const text_row *seen[2] = {NULL, NULL};
    bool thousands = true, hundreds = false;
    for (int k = 0; k < 2 * t->count; k++) {
        const char *cell = cell_at(&t->rows[k / 2], t->axes[k % 2]), *point = strrchr(cell, '.'),
                   *comma = strrchr(cell, ',');
        const char *last = !comma || (point && point > comma) ? point : comma;
        if (last && !seen[*last == ','])
            seen[*last == ','] = &t->rows[k / 2];
        thousands &= !last || (strlen(last) == 4 && last - cell <= 2 + (*cell == '-'));
        hundreds |= !last && strspn(cell, G_CSET_DIGITS) == 3;
    }
    *mark = f->options->decimal >= 0 ? f->options->decimal : seen[DECIMAL_COMMA] != NULL;
    if (f->options->decimal >= 0 || !(seen[0] || seen[1]) ||
        !((seen[0] && seen[1]) || (thousands && hundreds)))
        return true;
    if (seen[0] && seen[1])
        fail(error, KERATO_INVALID,
             "line %d has a point in a number and line %d a comma, so it is not clear which marks decimals",
             seen[0]->line, seen[1]->line);
    else
        fail(
            error, KERATO_INVALID,
            "in line %d a mark is followed by three digits, among whole numbers in the hundreds: it may group thousands or mark decimals",
            seen[*mark]->line);
    return suggest(error, "Give decimal=point or decimal=comma.");
}

/* A column that names the outline to which a row belongs. One that changes in most rows numbers the points.
 */
static int grouping_column(const point_table *t, const char *const *names) {
    for (; *names; names++) {
        int column = column_named(t, *names, true), changes = 0;
        for (int k = 1; k < t->count && column >= 0; k++)
            changes += !g_str_equal(cell_at(&t->rows[k], column), cell_at(&t->rows[k - 1], column));
        if (changes > 0 && 3 * changes < t->count)
            return column;
    }
    return -1;
}

static bool differs(const point_table *t, int row, int column) {
    return row + 1 == t->count ||
           !g_str_equal(cell_at(&t->rows[row], column), cell_at(&t->rows[row + 1], column));
}

static bool collect(findings *f, const point_table *t, int mark, kerato_error *error) {
    int cell = grouping_column(t, (const char *const[]){"frame", "slice", "roi", "cell", "object", "label",
                                                        "name", "id", "t", "time", "index", NULL});
    int contour = grouping_column(t, (const char *const[]){"contour", "cell", "roi", "object", NULL});
    g_auto(outline) drawing = {0};
    for (int k = 0; k < t->count; k++) {
        const char *x = cell_at(&t->rows[k], t->axes[0]), *y = cell_at(&t->rows[k], t->axes[1]);
        vec2 point;
        bool gap = is_gap(x) && is_gap(y);
        if (!gap && !(cell_number(x, mark, &point.x) && cell_number(y, mark, &point.y)))
            return fail(error, KERATO_INVALID,
                        "line %d has x \"%.40s\" and y \"%.40s\"; both must be numbers", t->rows[k].line, x,
                        y);
        if (!gap)
            outline_add(&drawing, point);
        if ((gap || differs(t, k, contour) || differs(t, k, cell)) && drawing.count > drawing.open)
            outline_close(&drawing);
        if (!differs(t, k, cell))
            continue;
        g_autofree char *name =
            cell < 0 ? g_strdup("the outline")
                     : g_strdup_printf("%s %s", cell_at(t->header, cell), cell_at(&t->rows[k], cell));
        if (!add_drawing(f, name, &drawing, error))
            return false;
        outline_reset(&drawing);
    }
    return true;
}

/* MATLAB writes [x; y] as two long rows. */
static bool read_two_rows(findings *f, const text_row *rows, kerato_error *error) {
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

/* Cellpose writes each cell as one row x1,y1,x2,y2,… of neighbouring pixels, all the way around. */
static bool read_pixel_chain(const text_row *row, outline *chain) {
    outline_reset(chain);
    char **cell = row->cells;
    for (long x = 0, y = 0; cell[0] && cell[1] && parse_integer(cell[0], 0, G_MAXINT, &x) &&
                            parse_integer(cell[1], 0, G_MAXINT, &y);
         cell += 2)
        outline_add(chain, (vec2){(double)x, (double)y});
    outline_close(chain);
    for (int k = 0; k < chain->count; k++)
        if (norm(sub(chain->points[chain->next[k]], chain->points[k])) > 1.5)
            return false;
    return !*cell && chain->count >= 4;
}

static bool are_pixel_chains(const text_row *rows, int count) {
    g_auto(outline) chain = {0};
    for (int k = 0; k < count; k++)
        if (!read_pixel_chain(&rows[k], &chain))
            return false;
    return count > 0;
}

static bool read_pixel_chains(findings *f, const text_row *rows, int count, kerato_error *error) {
    note(f, "Each row is taken as one outline, x1,y1,x2,y2,…, as Cellpose saves them.");
    g_auto(outline) chain = {0};
    for (int k = 0; k < count; k++) {
        g_autofree char *name = g_strdup_printf("line %d", rows[k].line);
        if (read_pixel_chain(&rows[k], &chain) && contour_area(&chain, 0) == 0)
            note(f, "Line %d encloses no area, and is left out.", rows[k].line);
        else if (!add_drawing(f, name, &chain, error))
            return false;
    }
    return true;
}

/* pandas heads unnamed columns with 0 and 1. */
static bool is_default_header(const text_row *row, const text_row *next) {
    g_autofree char *joined = g_strjoinv(",", row->cells);
    return g_str_equal(joined, ",0,1") || (g_str_equal(joined, "0,1") && strchr(cell_at(next, 0), '.'));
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
    g_autoptr(GArray) all = split_table(text);
    const text_row *rows = (const text_row *)all->data;
    int first = 0, end = (int)all->len;
    while (first < end && (count_numbers(&rows[first]) < 2 ||
                           (first + 1 < end && is_default_header(&rows[first], &rows[first + 1]))))
        first++;
    for (; end > first && count_numbers(&rows[end - 1]) == 0; end--)
        note(f, "Line %d holds no number, and is left out.", rows[end - 1].line);
    if (are_pixel_chains(&rows[first], end - first))
        return read_pixel_chains(f, &rows[first], end - first, error);
    if (end - first == 2 && count_numbers(&rows[first]) >= 3)
        return read_two_rows(f, &rows[first], error);
    if (end - first < 3) {
        fail(error, KERATO_INVALID, "the text has %d rows with two numbers; an outline needs at least 3",
             end - first);
        return suggest(
            error,
            all->len == 1
                ? "It is all one line. Put a point's x and y in each row; and as curl -d drops line ends, use --data-binary @FILE."
                : "Put a point's x and y in each row.");
    }
    point_table t = {
        .header = first > 0 ? &rows[first - 1] : NULL, .rows = &rows[first], .count = end - first};
    /* A row as wide as the next, with one number, is no header but a first point with a fault. */
    if (t.header && g_strv_length(t.header->cells) == g_strv_length(t.rows->cells) &&
        count_numbers(t.header) == 1)
        t = (point_table){
            .header = first > 1 ? &rows[first - 2] : NULL, .rows = t.header, .count = t.count + 1};
    f->y_up = g_str_has_prefix(text, "frame,t,contour,x,y\n");
    int mark = 0;
    return choose_columns(f, &t, error) && choose_mark(f, &t, &mark, error) && collect(f, &t, mark, error);
}

#include "io/import/point_table.h"

#include "core/base/text.h"
#include "io/import/calibration.h"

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

int column_named(const point_table *t, const char *name) {
    return find_column(t, name, true, 0);
}

int column_among(const point_table *t, const char *const *names) {
    for (; *names; names++)
        for (int k = 0; t->header && k < MOST_COLUMNS && t->header->cells[k]; k++) {
            g_autoptr(GString) plain = g_string_ascii_down(g_string_new(t->header->cells[k]));
            g_string_replace(plain, " ", "", 0);
            g_string_replace(plain, "_", "", 0);
            if (g_str_equal(plain->str, *names))
                return k;
        }
    return -1;
}

bool is_time_column(const point_table *t, int column) {
    static const char *const WORDS[] = {"t", "time", "timepoint", "frame", "slice"};
    for (size_t k = 0; t->header && k < G_N_ELEMENTS(WORDS); k++)
        if (has_word(cell_at(t->header, column), WORDS[k]))
            return true;
    return false;
}

bool is_frame_column(const point_table *t, int column) {
    return t->header && has_word(cell_at(t->header, column), "frame");
}

bool changes_at(const point_table *t, int row, int column) {
    g_assert(row > 0 && row < t->count);
    return !g_str_equal(cell_at(&t->rows[row], column), cell_at(&t->rows[row - 1], column));
}

bool has_long_runs(const point_table *t, int column) {
    int changes = 0;
    for (int k = 1; k < t->count; k++)
        changes += changes_at(t, k, column);
    return changes > 0 && 3 * changes < t->count;
}

double header_micrometres(const point_table *t) {
    const char *name = t->header ? cell_at(t->header, t->axes[0]) : "";
    g_auto(GStrv) words = g_strsplit_set(name, " _-/,.()[]", -1);
    for (char **word = words; *word; word++)
        if (strlen(*word) > 1 && g_ascii_strcasecmp(*word, "in") != 0 && micrometres_in(*word) > 0)
            return micrometres_in(*word);
    return strcasestr(name, "micro") ? 1 : 0;
}

double header_seconds(const point_table *t, int column) {
    g_auto(GStrv) words = g_strsplit_set(t->header ? cell_at(t->header, column) : "", " _-/,.()[]", -1);
    for (char **word = words; *word; word++)
        if (**word && seconds_in(*word) > 0)
            return seconds_in(*word);
    return 0;
}

/* napari numbers the axes, and the last two are y and x. */
static bool take_napari_axes(point_table *t) {
    int count = 0;
    for (int column = column_named(t, "axis-0"); column >= 0;) {
        t->axes[1] = t->axes[0];
        t->axes[0] = column;
        g_autofree char *next = g_strdup_printf("axis-%d", ++count);
        column = count < MOST_COLUMNS ? column_named(t, next) : -1;
    }
    return count >= 2;
}

typedef enum { WORDS, INDEX, CONSTANT, VALUES } column_kind;

static column_kind kind_of(const point_table *t, int column) {
    int numbers = 0, counting = 0, restarts = 0, same = 0;
    double first = 0, last = 0, value = 0;
    for (int k = 0; k < t->count; k++)
        if (cell_number(cell_at(&t->rows[k], column), -1, &value)) {
            first = numbers == 0 ? value : first;
            counting += numbers == 0 || value == last + 1;
            restarts += numbers > 0 && value == first && last >= first + 2;
            same += value == first;
            last = value;
            numbers++;
        }
    if (2 * numbers <= t->count)
        return WORDS;
    if (counting + restarts == numbers && numbers > 2)
        return INDEX;
    return same == numbers ? CONSTANT : VALUES;
}

static int given_column(const point_table *t, char *name) {
    long number = 0;
    return parse_integer(g_strstrip(name), 1, MOST_COLUMNS, &number) ? (int)number - 1
                                                                     : column_named(t, name);
}

static bool take_given_columns(point_table *t, const char *given, kerato_error *error) {
    g_auto(GStrv) names = g_strsplit(given, ",", -1);
    for (int axis = 0; axis < 2; axis++) {
        t->axes[axis] = g_strv_length(names) == 2 ? given_column(t, names[axis]) : -1;
        if (t->axes[axis] < 0)
            return fail(
                error, KERATO_INVALID,
                "columns is \"%s\"; it must be two of the header's names, or two numbers from 1, as in columns=2,3",
                given);
    }
    return true;
}

/* Takes the first two columns that could be coordinates, and returns how many could. One that stays the same
 * for long may rather number the outlines. */
static int guess_columns(point_table *t, bool with_long_runs) {
    int found = 0, width = MIN((int)g_strv_length(t->rows[0].cells), MOST_COLUMNS);
    bool few_pairs = count_numbers(t->rows) == 2 && t->count <= 4;
    for (int column = 0; column < width; column++) {
        column_kind kind = kind_of(t, column);
        if (!(kind == VALUES || (kind == INDEX && few_pairs)) ||
            (!with_long_runs && has_long_runs(t, column)))
            continue;
        if (found < 2)
            t->axes[found] = column;
        found++;
    }
    return found;
}

static bool has_numbers(const point_table *t, const char *name) {
    return column_named(t, name) >= 0 && kind_of(t, column_named(t, name)) != WORDS;
}

static bool choose_columns(findings *f, point_table *t, kerato_error *error) {
    if (*f->options->columns)
        return take_given_columns(t, f->options->columns, error);
    bool aligned = t->header && g_strv_length(t->header->cells) >= g_strv_length(t->rows[0].cells);
    static const char *const NAMES[][2] = {{"x", "y"}, {"col", "row"}, {"column", "row"}};
    if (aligned && take_napari_axes(t))
        return true;
    for (size_t k = 0; k < 2 * G_N_ELEMENTS(NAMES) && aligned; k++) {
        const char *const *names = NAMES[k / 2];
        t->axes[0] = find_column(t, names[0], k % 2 == 0, 0);
        t->axes[1] = find_column(t, names[1], k % 2 == 0, 0);
        if (MIN(t->axes[0], t->axes[1]) < 0 || t->axes[0] == t->axes[1] || kind_of(t, t->axes[0]) == WORDS ||
            kind_of(t, t->axes[1]) == WORDS)
            continue;
        if (find_column(t, names[0], k % 2 == 0, t->axes[0] + 1) < 0)
            return true;
        fail(error, KERATO_INVALID, "several columns are named %s", names[0]);
        return suggest(error, "Say which outline you mean, as in columns=%d,%d.", t->axes[0] + 1,
                       t->axes[1] + 1);
    }
    if (aligned && has_numbers(t, "x") != has_numbers(t, "y")) {
        fail(error, KERATO_INVALID, "the header names x or y, but no column named %s holds numbers",
             has_numbers(t, "x") ? "y" : "x");
        return suggest(error, "Say which columns hold the points, as in columns=2,3.");
    }
    int found = guess_columns(t, true);
    if (found > 2 && guess_columns(t, false) == 2)
        found = 2;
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
bool choose_mark(const import_options *options, const point_table *t, int *mark, kerato_error *error) {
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
    *mark = options->decimal >= 0 ? options->decimal : seen[DECIMAL_COMMA] != NULL;
    if (options->decimal >= 0 || !(seen[0] || seen[1]) || !((seen[0] && seen[1]) || (thousands && hundreds)))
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

bool choose_coordinates(findings *f, point_table *t, kerato_error *error) {
    return choose_columns(f, t, error) && choose_mark(f->options, t, &t->mark, error);
}

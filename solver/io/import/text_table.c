#include "io/import/text_table.h"

#include "core/base/text.h"

enum { SAMPLE_LINES = 200, LONGEST_QUOTED_CELL = 4000 };

/* Stands for a line end within quotes. Decoded text has no other. */
static const char QUOTED_LINE_END = '\r';

static void clear_row(void *row) {
    g_strfreev(((text_row *)row)->cells);
}

/* "1 700,5" and "1'700.5" lose what groups their thousands. Other text stays as it is. */
static void join_thousands(char *cell) {
    const char *at = cell + (*cell == '-');
    size_t digits = strspn(at, G_CSET_DIGITS);
    if (digits < 1 || digits > 3)
        return;
    at += digits;
    while ((*at == ' ' || *at == '\'') && strspn(at + 1, G_CSET_DIGITS) == 3)
        at += 4;
    if (*at && !((*at == '.' || *at == ',') && at[1 + strspn(at + 1, G_CSET_DIGITS)] == '\0'))
        return;
    char *to = cell;
    for (const char *from = cell; *from; from++)
        if (*from != ' ' && *from != '\'')
            *to++ = *from;
    *to = '\0';
}

/* Between bare commas, "5 200" is more likely the middle of "1,5 200,5" than a number. */
static char *finish_cell(const char *text, char separator, bool has_quotes) {
    char *cell = g_strstrip(g_strdelimit(g_strdup(text), (const char[]){QUOTED_LINE_END, 0}, ' '));
    if (separator != ',' || has_quotes || strchr(cell, '.') || !strchr(cell, ' '))
        join_thousands(cell);
    return cell;
}

/* A space stands for any run of white space. Quotes protect a separator. */
static GStrv split_line(const char *line, char separator) {
    GPtrArray *cells = g_ptr_array_new();
    g_autoptr(GString) cell = g_string_new(NULL);
    bool quoted = false, has_quotes = false;
    for (const char *c = line;; c++) {
        if (*c == '"') {
            quoted = !quoted;
            has_quotes = true;
        } else if (*c && (quoted || !(*c == separator || (separator == ' ' && *c == '\t')))) {
            g_string_append_c(cell, *c);
        } else {
            if (cell->len > 0 || separator != ' ')
                g_ptr_array_add(cells, finish_cell(cell->str, separator, has_quotes));
            has_quotes = false;
            g_string_truncate(cell, 0);
        }
        if (!*c)
            break;
    }
    g_ptr_array_add(cells, NULL);
    return (GStrv)g_ptr_array_free(cells, FALSE);
}

const char *cell_at(const text_row *row, int column) {
    for (int k = 0; row->cells[k]; k++)
        if (k == column)
            return row->cells[k];
    return "";
}

/* Whether each `mark` is followed by exactly three digits. */
static bool groups_thousands(const char *cell, char mark) {
    for (const char *at = strchr(cell, mark); at; at = strchr(at + 1, mark))
        if (at == cell || strspn(at + 1, G_CSET_DIGITS) != 3)
            return false;
    return true;
}

bool cell_number(const char *cell, int mark, double *value) {
    char plain[64], *to = plain;
    const char *point = strrchr(cell, '.'), *comma = strrchr(cell, ',');
    bool comma_decides = mark < 0 ? comma != NULL : mark == DECIMAL_COMMA;
    if (point && comma)
        comma_decides = comma > point;
    char grouping = comma_decides ? '.' : ',';
    if (strlen(cell) >= sizeof plain || cell[strspn(cell, G_CSET_DIGITS "+-.,eE")] ||
        g_str_has_suffix(cell, ",") || *cell == ',' || !groups_thousands(cell, grouping))
        return false;
    for (; *cell; cell++)
        if (*cell != grouping)
            *to++ = *cell;
    *to = '\0';
    return parse_number(g_strdelimit(plain, ",", '.'), value);
}

int count_numbers(const text_row *row) {
    int count = 0;
    double value = 0;
    for (char **cell = row->cells; *cell; cell++)
        count += cell_number(*cell, -1, &value);
    return count;
}

/* A row with two numbers counts, and more so if it has nothing else: "1,5 2,5" has two numbers between its
 * commas too. */
static int merit(const text_row *row) {
    int numbers = count_numbers(row), filled = 0;
    for (char **cell = row->cells; *cell; cell++)
        filled += **cell != '\0';
    if (numbers < 2)
        return 0;
    return numbers == filled ? 3 : 2;
}

/* Lines, each of which ends with a zero. */
typedef struct {
    char *first, *end;
} line_list;

static void visit_rows(line_list lines, char separator, row_visitor *visit, void *context) {
    text_row row = {.line = 1};
    for (const char *line = lines.first; line <= lines.end; line += strlen(line) + 1) {
        const char *start = line + strspn(line, " \t,;\"");
        /* Not the heading of an index column, nor one of Excel's errors, such as #N/A. */
        bool comment = (*start == '#' || *start == '%') && (start[1] != separator || separator == ' ') &&
                       !(g_ascii_isupper(start[1]) && strspn(start + 1, G_CSET_A_2_Z "/0!?") >= 3);
        bool blank = !*start || comment;
        row.cells = blank ? NULL : split_line(line, separator);
        bool goes_on = blank || visit(context, &row);
        g_strfreev(row.cells);
        if (!goes_on)
            return;
        row.after_blank = blank;
        row.line++;
        for (const char *c = strchr(line, QUOTED_LINE_END); c; c = strchr(c + 1, QUOTED_LINE_END))
            row.line++;
    }
}

/* The quote that closes a cell, or NULL if the one at `open` is a stray, such as a mark for inches. */
static char *closing_quote(char *open) {
    char *at = open + 1;
    while (*at && at - open < LONGEST_QUOTED_CELL && (*at != '"' || at[1] == '"'))
        at += *at == '"' ? 2 : 1;
    return *at == '"' && strchr("\t;, |\n", at[1]) ? at : NULL;
}

static void mark_quoted_line_ends(char *text) {
    for (char *open = strchr(text, '"'); open; open = strchr(open + 1, '"')) {
        char *close = open == text || strchr("\t;,|\n", open[-1]) ? closing_quote(open) : NULL;
        for (; close && open < close; open++)
            if (*open == '\n')
                *open = QUOTED_LINE_END;
    }
}

/* With the spaces, the minus and the apostrophe of typeset numbers as plain ones. */
static line_list plain_lines(const char *text) {
    char *plain = g_malloc(strlen(text) + 1), *to = plain;
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar c = (unsigned char)*at < 0x80 ? (gunichar)*at : g_utf8_get_char(at);
        if (c < 0x80)
            *to++ = *at;
        else if (c == 0x2212)
            *to++ = '-';
        else if (c == 0x2019)
            *to++ = '\'';
        else
            to += g_unichar_to_utf8(g_unichar_type(c) == G_UNICODE_SPACE_SEPARATOR ? ' ' : c, to);
    }
    *to = '\0';
    mark_quoted_line_ends(plain);
    for (char *at = strchr(plain, '\n'); at; at = strchr(at + 1, '\n'))
        *at = '\0';
    return (line_list){plain, to};
}

typedef struct {
    int rows, merit;
} trial;

static bool judge_row(void *context, text_row *row) {
    trial *so_far = context;
    so_far->merit += merit(row);
    return ++so_far->rows < SAMPLE_LINES;
}

void scan_table(const char *text, row_visitor *visit, void *context) {
    line_list lines = plain_lines(text);
    char best = ',';
    int most = 0;
    for (const char *separator = "\t;, |"; *separator; separator++) {
        trial found = {0};
        visit_rows(lines, *separator, judge_row, &found);
        if (found.merit > most) {
            most = found.merit;
            best = *separator;
        }
    }
    visit_rows(lines, best, visit, context);
    g_free(lines.first);
}

typedef struct {
    GArray *rows;
    guint most;
} keeping;

static bool keep_row(void *context, text_row *row) {
    keeping *kept = context;
    g_array_append_val(kept->rows, *row);
    row->cells = NULL;
    return kept->rows->len < kept->most;
}

GArray *split_table(const char *text, guint most) {
    keeping kept = {g_array_new(FALSE, FALSE, sizeof(text_row)), most};
    g_array_set_clear_func(kept.rows, clear_row);
    scan_table(text, keep_row, &kept);
    return kept.rows;
}

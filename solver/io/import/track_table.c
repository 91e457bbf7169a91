#include "io/import/track_table.h"

#include "core/base/text.h"
#include "io/import/track_columns.h"

enum { SAMPLE_ROWS = 2000 };

typedef struct {
    track_columns columns;
    sightings *found;
    GString *track;
    double first_depth;
    bool has_depths, failed;
    kerato_error *error;
} table_reader;

static bool is_missing(const char *cell) {
    static const char *const WORDS[] = {"", "nan", "na", "n/a", "#n/a", "none", "null", "<na>"};
    for (size_t k = 0; k < G_N_ELEMENTS(WORDS) && !g_ascii_isdigit(*cell); k++)
        if (g_ascii_strcasecmp(cell, WORDS[k]) == 0)
            return true;
    return false;
}

static const char *cell_for(const table_reader *r, const text_row *row, int role) {
    return r->columns.of[role] >= 0 ? cell_at(row, r->columns.of[role]) : "";
}

/* NaN for an empty cell. */
static double number_for(table_reader *r, const text_row *row, int role) {
    const char *cell = cell_for(r, row, role);
    bool is_place = role == TRACK_PLACE_X || role == TRACK_PLACE_Y;
    double value = NAN;
    if (is_missing(cell) ||
        (cell_number(cell, is_place ? r->columns.mark : -1, &value) && fabs(value) < 1e15))
        return value;
    r->failed = !fail(r->error, KERATO_INVALID, "line %d has \"%.40s\" in column %d, where a number must be",
                      row->line, cell, r->columns.of[role] + 1);
    return NAN;
}

/* A program may write a track's number as 7 here and as 7.0 there. */
static void name_track(table_reader *r, const text_row *row) {
    const char *field_of_view = cell_for(r, row, TRACK_SERIES),
               *id = r->columns.of[TRACK_ID] >= 0 ? cell_for(r, row, TRACK_ID) : "1";
    size_t digits = strspn(id, G_CSET_DIGITS);
    bool is_whole = digits > 0 && (id[digits] == '.' || id[digits] == ',') &&
                    !id[digits + 1 + strspn(id + digits + 1, "0")];
    g_string_assign(r->track, field_of_view);
    g_string_append_len(g_string_append(r->track, *field_of_view ? ": " : ""), id,
                        (gssize)(is_whole ? digits : strlen(id)));
}

static void note_depth(table_reader *r, const text_row *row) {
    double depth = 0;
    if (r->has_depths || !cell_number(cell_for(r, row, TRACK_PLACE_Z), -1, &depth))
        return;
    r->has_depths = !isnan(r->first_depth) && depth != r->first_depth;
    r->first_depth = depth;
}

static bool take_row(void *context, text_row *row) {
    table_reader *r = context;
    const track_columns *c = &r->columns;
    if (row->line < c->first_line)
        return true;
    double ignored = 0;
    if (!cell_number(cell_for(r, row, TRACK_PLACE_X), -1, &ignored) && count_numbers(row) == 0) {
        leave_out(r->found, "Rows without a number");
        return true;
    }
    sighting seen = {number_for(r, row, TRACK_TIME),
                     number_for(r, row, TRACK_FRAME),
                     {number_for(r, row, TRACK_PLACE_X), number_for(r, row, TRACK_PLACE_Y)},
                     0};
    if (r->failed)
        return false;
    note_depth(r, row);
    name_track(r, row);
    const char *group = cell_for(r, row, TRACK_GROUP);
    if (isnan(seen.x.x + seen.x.y) || isnan(c->of[TRACK_FRAME] >= 0 ? seen.frame : seen.time))
        leave_out(r->found, "Rows without a place or a time");
    else if (c->of[TRACK_ID] >= 0 && is_missing(cell_for(r, row, TRACK_ID)))
        leave_out(r->found, "Points that are in no track");
    else if (g_str_equal(cell_for(r, row, TRACK_SHOWN), "0"))
        leave_out(r->found, "Invisible spots");
    else
        r->failed =
            !add_sighting(r->found, *group ? group + (group[0] == '\'' && strchr("=+-@", group[1])) : NULL,
                          r->track->str, seen, r->error);
    return !r->failed;
}

/* Whether most rows go on with the cell and the time of the row before. */
static bool holds_outlines(const table_reader *r, const GArray *rows) {
    static const int SHARED[] = {TRACK_ID, TRACK_TIME, TRACK_FRAME, TRACK_SERIES, TRACK_GROUP};
    guint repeats = 0;
    for (guint k = 1; k < rows->len; k++) {
        const text_row *row = &g_array_index(rows, text_row, k);
        bool same = true;
        for (size_t n = 0; n < G_N_ELEMENTS(SHARED); n++)
            same &= g_str_equal(cell_for(r, row, SHARED[n]), cell_for(r, row - 1, SHARED[n]));
        repeats += same;
    }
    return 3 * repeats > 2 * rows->len;
}

static bool has_too_many_lines(const char *text) {
    long lines = 0;
    for (const char *at = strchr(text, '\n'); at; at = strchr(at + 1, '\n'))
        lines += at[1] != '\n';
    return lines > MOST_PATH_POINTS + SAMPLE_ROWS;
}

static void describe(const table_reader *r, const import_options *options) {
    const track_columns *c = &r->columns;
    sightings *s = r->found;
    s->format = c->format;
    s->y_down = c->is_of_image;
    s->time_unit = c->seconds;
    s->facts.time_source = "the table's column of times";
    s->facts.pixel = (stated){c->micrometres, "the table's header"};
    s->facts.has_lengths = c->micrometres > 0;
    if (r->has_depths)
        say(s->notes, "The third dimension is left out.");
    if (!c->header && !*options->columns)
        say(s->notes, "It has no header, so its columns are taken as the track, the time, x and y.");
    if (c->of[TRACK_ID] < 0)
        say(s->notes, "No column names tracks, so the rows are taken as those of one cell.");
}

table_outcome read_track_table(const char *text, const import_options *options, sightings *found,
                               kerato_error *error) {
    if (has_too_many_lines(text)) {
        fail_too_many_points(error);
        return TRACKS_FAULTY;
    }
    g_autoptr(GArray) sample = split_table(text, SAMPLE_ROWS);
    g_autoptr(GString) track = g_string_new(NULL);
    table_reader r = {.found = found, .track = track, .first_depth = NAN, .error = error};
    if (!find_track_columns(sample, options, &r.columns, error))
        return NO_TRACKS;
    if (holds_outlines(&r, sample)) {
        fail(error, KERATO_INVALID,
             "it has many points at one time, and no column that tells their tracks apart");
        suggest(error, "Give the columns of the track, the time, x and y, as in columns=1,2,3,4.");
        return NO_TRACKS;
    }
    scan_table(text, take_row, &r);
    describe(&r, options);
    return r.failed ? TRACKS_FAULTY : TRACKS_READ;
}

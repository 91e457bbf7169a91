#include "io/import/table_places.h"

static const double LAST_FRAME = 1e9;

/* For times that are no numbers, such as dates. */
static void number_as_they_come(const point_table *t, int column, int *frames) {
    g_autoptr(GHashTable) first_rows = g_hash_table_new(g_str_hash, g_str_equal);
    for (int k = 0; k < t->count; k++) {
        const char *time = cell_at(&t->rows[k], column);
        const int *known = g_hash_table_lookup(first_rows, time);
        frames[k] = known ? *known : (int)g_hash_table_size(first_rows) + 1;
        if (!known)
            g_hash_table_insert(first_rows, (char *)time, &frames[k]);
    }
}

/* Returns how many differ, and leaves those at the front. */
static int sort_distinct(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    int distinct = 0;
    for (int k = 0; k < count; k++)
        if (k == 0 || values[k] != values[distinct - 1])
            values[distinct++] = values[k];
    return distinct;
}

static double median_gap(const double *rising, int count) {
    g_autofree double *gaps = g_new0(double, count);
    for (int k = 1; k < count; k++)
        gaps[k - 1] = rising[k] - rising[k - 1];
    qsort(gaps, (size_t)count - 1, sizeof *gaps, compare_doubles);
    return gaps[MAX(count - 2, 0) / 2];
}

/* A clock jitters, so each gap counts as a whole number of the usual one. */
static void number_by_value(const double *values, int count, bool are_frames, int *frames) {
    g_autofree double *rising = g_memdup2(values, (size_t)count * sizeof *values);
    int distinct = sort_distinct(rising, count);
    double tick = are_frames ? 1 : median_gap(rising, distinct);
    g_autofree double *numbers = g_new(double, distinct);
    numbers[0] = 1;
    for (int k = 1; k < distinct; k++)
        numbers[k] = fmin(numbers[k - 1] + fmax(round((rising[k] - rising[k - 1]) / tick), 1), LAST_FRAME);
    for (int k = 0; k < count; k++) {
        const double *found = bsearch(&values[k], rising, (size_t)distinct, sizeof *rising, compare_doubles);
        frames[k] = (int)numbers[found - rising];
    }
}

static bool ever_changes(const point_table *t, int column) {
    for (int k = 1; k < t->count; k++)
        if (changes_at(t, k, column))
            return true;
    return false;
}

/* Of napari's axes before y and x, the first that changes. */
static int napari_frame_column(const point_table *t) {
    for (int column = column_named(t, "axis-0"); column >= 0 && column < MIN(t->axes[1], MOST_COLUMNS);
         column++)
        if (ever_changes(t, column))
            return column;
    return -1;
}

/* As outlines.csv has them, with or without units. */
static bool is_our_own(const point_table *t) {
    int frame = column_named(t, "frame");
    return frame >= 0 && is_time_column(t, frame + 1) && column_named(t, "contour") == frame + 2;
}

place_columns find_place_columns(const point_table *t) {
    static const char *const SERIES[] = {"job", "series", NULL};
    static const char *const TRACKS[] = {"trackid", "track", "tid", "particle", "trajectory", NULL};
    static const char *const LABELS[] = {"cell", "cellid", "label", "object", "objectid",
                                         "id",   "roi",    "name",  NULL};
    place_columns found = {
        column_among(t, SERIES), napari_frame_column(t), -1, -1, column_among(t, TRACKS), false, false};
    for (int column = MOST_COLUMNS - 1; column >= 0; column--)
        if (is_frame_column(t, column))
            found.frame = column;
        else if (is_time_column(t, column) &&
                 (found.time < 0 || header_seconds(t, column) > 0 || header_seconds(t, found.time) == 0))
            found.time = column;
    found.depth = column_named(t, "slice");
    found.names_tracks = found.track >= 0;
    if (found.track < 0)
        found.track = column_among(t, LABELS);
    found.is_track_steady =
        found.track >= 0 && (has_long_runs(t, found.track) || !ever_changes(t, found.track));
    return found;
}

void describe_table(findings *f, const point_table *t, place_columns columns) {
    series *s = current_series(f);
    f->y_up = is_our_own(t);
    s->pixel = (stated){header_micrometres(t), "the table's header"};
    s->has_lengths = s->pixel.value > 0;
    s->time_source = header_seconds(t, columns.time) > 0 ? "the table's column of times" : NULL;
    s->track_source = columns.is_track_steady ? "the table's column of cells" : NULL;
    s->is_tracked = columns.names_tracks || is_our_own(t);
}

void place_row(findings *f, const point_table *t, place_columns columns, int row, json_t *known) {
    const text_row *cells = &t->rows[row];
    if (columns.series >= 0) {
        g_autofree char *name =
            g_strdup_printf("%s %s", cell_at(t->header, columns.series), cell_at(cells, columns.series));
        turn_to_series(f, known, name);
    }
    double time = 0, depth = 0;
    bool is_timed = cell_number(cell_at(cells, columns.time), t->mark, &time);
    f->place.seconds = is_timed ? time * header_seconds(t, columns.time) : (double)NAN;
    f->place.depth =
        cell_number(cell_at(cells, columns.depth), t->mark, &depth) ? (int)CLAMP(depth, 0, LAST_FRAME) : 0;
    set_track(&f->place, cell_at(cells, columns.track));
}

int *frames_of_rows(const point_table *t, place_columns columns) {
    int *frames = g_new0(int, t->count), column = columns.frame >= 0 ? columns.frame : columns.time;
    if (column < 0 || t->count == 0)
        return frames;
    g_autofree double *values = g_new(double, t->count);
    bool numeric = true;
    for (int k = 0; numeric && k < t->count; k++)
        numeric = cell_number(cell_at(&t->rows[k], column), t->mark, &values[k]) && isfinite(values[k]);
    if (numeric)
        number_by_value(values, t->count, column == columns.frame, frames);
    else
        number_as_they_come(t, column, frames);
    return frames;
}

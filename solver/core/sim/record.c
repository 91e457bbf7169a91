#include "core/sim/record.h"

#include "core/base/decimal.h"

/* Old rows are dropped this many at a time. */
enum { STALE_ROWS = 32 };

void record_init(track_record *record, const inheritance *inherited) {
    *record = (track_record){.past = {.reach = inherited->reach, .pinch_off = inherited->pinch_off},
                             .recent = g_array_new(FALSE, FALSE, sizeof(track_row))};
}

void record_copy(const track_record *from, track_record *to) {
    record_clear(to);
    *to = *from;
    to->recent = g_array_copy(from->recent);
}

void record_clear(track_record *record) {
    if (record->recent)
        g_array_unref(record->recent);
    *record = (track_record){0};
}

/* A hole that closes shrinks to nothing first; one that opens to the outside goes while it is still large. */
static void extend_history(history *past, vec2 origin, const double *before, const double *row) {
    past->reach = fmax(past->reach, hypot(row[TRACK_X] - origin.x, row[TRACK_Y] - origin.y));
    past->path_length += hypot(row[TRACK_X] - before[TRACK_X], row[TRACK_Y] - before[TRACK_Y]);
    if (isnan(past->pinch_off) && row[TRACK_AREA] > 0 && row[TRACK_HOLES] < before[TRACK_HOLES] &&
        before[TRACK_HOLE_AREA] - row[TRACK_HOLE_AREA] > 0.01 * row[TRACK_AREA])
        past->pinch_off = row[TRACK_T];
}

void record_add(track_record *record, const problem_spec *problem, const track_row *row) {
    GArray *recent = record->recent;
    track_row stored;
    for (int column = 0; column < TRACK_COLUMNS; column++)
        stored.values[column] = round_significant(row->values[column], TRACK_DIGITS);
    if (record->rows == 0) {
        record->origin = (vec2){stored.values[TRACK_X], stored.values[TRACK_Y]};
        record->first_area = stored.values[TRACK_AREA];
    } else {
        extend_history(&record->past, record->origin,
                       g_array_index(recent, track_row, recent->len - 1).values, stored.values);
    }
    record->rows++;
    record->last = *row;
    g_array_append_val(recent, stored);
    double needed_from = window_start(problem, stored.values[TRACK_T]) - 1.0 / ROWS_PER_TIME;
    if (!record->keeps_all && recent->len > STALE_ROWS &&
        g_array_index(recent, track_row, STALE_ROWS).values[TRACK_T] < needed_from)
        g_array_remove_range(recent, 0, STALE_ROWS);
}

const track_row *record_since(const track_record *record, double from, int *count) {
    g_assert(record->rows > 0);
    const track_row *rows = (const track_row *)record->recent->data;
    int first = 0;
    while (first + 1 < (int)record->recent->len && rows[first].values[TRACK_T] < from - SAME_TIME)
        first++;
    *count = (int)record->recent->len - first;
    return rows + first;
}

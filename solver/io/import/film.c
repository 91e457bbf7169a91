#include "io/import/film.h"

#include "io/import/linking.h"
#include "io/import/retrace.h"

/* As shares of a cell's size. A stride is far enough to give a direction that is not noise. */
static const double STRIDE = 0.25, LEAST_TRAVEL = 0.1;

enum { MEAN_NODES = 300 };

/* Returns false, and drops nothing, if every frame is clipped. */
static bool drop_clipped(GArray *track) {
    bool any_whole = false;
    for (int k = 0; k < (int)track->len; k++)
        any_whole |= !entry_at(track, k)->cell->clipped;
    for (int k = (int)track->len - 1; any_whole && k >= 0; k--)
        if (entry_at(track, k)->cell->clipped)
            g_array_remove_index(track, (guint)k);
    return any_whole;
}

/* Frames count as seconds where their interval is not known. */
static double time_of(const track_entry *entry, series_scale times) {
    const record_place *place = &entry->cell->place;
    return times.by_times ? place->seconds
                          : place->frame * (times.interval.value > 0 ? times.interval.value : 1);
}

/* Over the shortest stretch around `index` that is a stride long. Zero if the cell rests. */
static vec2 velocity_at(const GArray *track, int index, series_scale times) {
    int first = index, last = index, end = (int)track->len - 1;
    double size = entry_at(track, index)->size;
    vec2 chord = {0, 0};
    while (norm(chord) < STRIDE * size && (first > 0 || last < end)) {
        first = MAX(first - 1, 0);
        last = MIN(last + 1, end);
        chord = sub(entry_at(track, last)->centroid, entry_at(track, first)->centroid);
    }
    if (norm(chord) < LEAST_TRAVEL * size)
        return (vec2){0, 0};
    return scale(1.0 / (time_of(entry_at(track, last), times) - time_of(entry_at(track, first), times)),
                 chord);
}

/* The largest piece, with its holes. */
static void keep_largest(const outline *all, outline *shape) {
    int largest = 0;
    for (int first = 0; first < all->count; first = contour_end(all, first))
        if (contour_area(all, first) > contour_area(all, largest))
            largest = first;
    contour_copy(all, largest, shape);
    for (int first = 0; first < all->count; first = contour_end(all, first))
        if (contour_area(all, first) < 0 && contour_contains(all, largest, all->points[first]))
            contour_copy(all, first, shape);
}

/* What half of the frames cover, once each is turned by its own one of `turns`. */
static void mean_shape(const GArray *track, const vec2 *turns, outline *shape) {
    int count = (int)track->len;
    g_autofree outline *frames = g_new0(outline, count);
    for (int k = 0; k < count; k++) {
        outline_copy(&entry_at(track, k)->cell->shape, &frames[k]);
        for (int i = 0; i < frames[k].count; i++)
            frames[k].points[i] = rotate(sub(frames[k].points[i], entry_at(track, k)->centroid), turns[k]);
    }
    g_auto(outline) traced = {0};
    retrace_mean(frames, count, (retracing){.nodes = MEAN_NODES}, &traced);
    outline_orient(&traced);
    keep_largest(traced.count > 0 ? &traced : frames, shape);
    for (int k = 0; k < count; k++)
        outline_clear(&frames[k]);
}

static filmed_cell summarize_track(GArray *track, series_scale times) {
    filmed_cell cell = {.clipped = !drop_clipped(track), .heading = NAN, .speed = NAN};
    cell.first = entry_at(track, 0)->cell;
    cell.frames = (int)track->len;
    g_autofree vec2 *turns = g_new0(vec2, cell.frames);
    vec2 sum = {0, 0};
    double speeds = 0;
    bool moves = true;
    for (int k = 0; k < cell.frames; k++) {
        turns[k] = velocity_at(track, k, times);
        moves &= norm(turns[k]) > 0;
        speeds += norm(turns[k]);
        sum = add(sum, turns[k]);
    }
    if (moves) {
        cell.heading = atan2(sum.y, sum.x);
        cell.speed = times.interval.value > 0 ? speeds / cell.frames : (double)NAN;
    }
    for (int k = 0; k < cell.frames; k++)
        turns[k] = moves ? rotate(direction(cell.heading), conjugate(unit(turns[k]))) : (vec2){1, 0};
    mean_shape(track, turns, &cell.shape);
    return cell;
}

static void clear_filmed(void *cell) {
    outline_clear(&((filmed_cell *)cell)->shape);
}

GArray *follow_cells(const cell_series *film, series_scale times, const import_options *options,
                     const char **linked_by, json_t *warnings) {
    g_autoptr(GPtrArray) tracks = link_tracks(film, options, linked_by, warnings);
    GArray *followed = g_array_new(FALSE, FALSE, sizeof(filmed_cell));
    g_array_set_clear_func(followed, clear_filmed);
    for (guint k = 0; k < tracks->len; k++) {
        filmed_cell cell = summarize_track(tracks->pdata[k], times);
        g_array_append_val(followed, cell);
    }
    return followed;
}

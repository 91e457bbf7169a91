#include "io/import/linking.h"

/* These distances are shares of a cell's size. A step is as far as a cell may move between two frames and
 * still be known again. A label that misses the place where its cell was going by less is surely that cell's.
 */
static const double LONGEST_STEP = 1, HARMLESS_MISS = 0.5;

enum { MOST_MISSED_FRAMES = 2 };

static int frame_of(const track_entry *entry) {
    return entry->cell->place.frame;
}

static int by_frame(const void *a, const void *b) {
    const track_entry *one = a, *other = b;
    return frame_of(one) != frame_of(other) ? frame_of(one) - frame_of(other)
                                            : one->cell->number - other->cell->number;
}

static GArray *sorted_entries(const GArray *cells) {
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(track_entry));
    for (guint k = 0; k < cells->len; k++) {
        const file_cell *cell = &g_array_index(cells, file_cell, k);
        outline_measures m = outline_measure(&cell->shape);
        track_entry entry = {cell, m.centroid, sqrt(fabs(m.area))};
        g_array_append_val(entries, entry);
    }
    g_array_sort(entries, by_frame);
    return entries;
}

static GPtrArray *tracks_new(void) {
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

static GArray *begin_track(GPtrArray *tracks) {
    g_ptr_array_add(tracks, g_array_new(FALSE, FALSE, sizeof(track_entry)));
    return tracks->pdata[tracks->len - 1];
}

static track_entry *last_of(const GArray *track) {
    return &g_array_index(track, track_entry, track->len - 1);
}

/* A speck does not take the place of a cell. */
static bool are_alike(const track_entry *one, const track_entry *other) {
    return one->size < 2 * other->size && other->size < 2 * one->size;
}

static double distance(vec2 a, vec2 b) {
    return norm(sub(a, b));
}

/* The distance from `point` to the nearest of the cells that share the frame of `own`, and are like it. */
static double nearest_other(const GArray *entries, const track_entry *own, vec2 point) {
    const track_entry *first = entry_at(entries, 0), *end = first + entries->len;
    const track_entry *other = bsearch(own, first, entries->len, sizeof *own, by_frame);
    while (other > first && frame_of(other - 1) == frame_of(own))
        other--;
    double least = INFINITY;
    for (; other < end && frame_of(other) == frame_of(own); other++)
        if (other->cell != own->cell && are_alike(other, own))
            least = fmin(least, distance(other->centroid, point));
    return least;
}

/* Perhaps only every fifth frame was traced. */
static int least_gap(const GArray *entries) {
    int least = G_MAXINT;
    for (int k = 1; k < (int)entries->len; k++) {
        int gap = frame_of(entry_at(entries, k)) - frame_of(entry_at(entries, k - 1));
        least = gap > 0 ? MIN(least, gap) : least;
    }
    return least;
}

/* The track that an entry goes on with, or NULL. */
static GArray *nearest_track(const GPtrArray *tracks, const track_entry *entry, int stride) {
    GArray *nearest = NULL;
    double least = INFINITY;
    for (guint k = 0; k < tracks->len; k++) {
        const track_entry *last = last_of(tracks->pdata[k]);
        int frames = (frame_of(entry) - frame_of(last)) / stride;
        double step = distance(entry->centroid, last->centroid) / last->size;
        if (are_alike(entry, last) && frames >= 1 && frames <= MOST_MISSED_FRAMES + 1 &&
            step < fmin(least, frames * LONGEST_STEP)) {
            least = step;
            nearest = tracks->pdata[k];
        }
    }
    return nearest;
}

static GPtrArray *link_by_distance(const GArray *entries, json_t *warnings) {
    bool alone = true;
    for (int k = 1; k < (int)entries->len; k++)
        alone &= frame_of(entry_at(entries, k)) > frame_of(entry_at(entries, k - 1));
    int stride = least_gap(entries), doubts = 0, first_doubt = 0;
    GPtrArray *tracks = tracks_new();
    for (int k = 0; k < (int)entries->len; k++) {
        const track_entry *entry = entry_at(entries, k);
        GArray *track = alone && k > 0 ? tracks->pdata[0] : nearest_track(tracks, entry, stride);
        if (track) {
            const track_entry *last = last_of(track);
            double reach = fmax(LONGEST_STEP * last->size, distance(entry->centroid, last->centroid));
            bool is_doubtful = nearest_other(entries, entry, last->centroid) < reach ||
                               nearest_other(entries, last, entry->centroid) < reach;
            if (is_doubtful && doubts++ == 0)
                first_doubt = frame_of(entry);
        }
        g_array_append_vals(track ? track : begin_track(tracks), entry, 1);
    }
    if (doubts > 0)
        json_array_append_new(
            warnings,
            json_sprintf(
                "Cells are linked by distance, and in %d step%s, from frame %d on, a neighbour was within reach too. Speeds and headings may be those of cells taken for each other. Track them first, as with TrackMate.",
                doubts, doubts > 1 ? "s" : "", first_doubt));
    return tracks;
}

/* Of the pieces that share an identity in one frame, the largest is the cell, and each other a track of its
 * own.
 * `*is_shared` is set if two such pieces are alike. */
static GPtrArray *link_by_identity(const GArray *entries, bool *is_shared) {
    GPtrArray *tracks = tracks_new();
    g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
    for (int k = 0; k < (int)entries->len; k++) {
        track_entry entry = *entry_at(entries, k);
        const char *identity = entry.cell->place.track;
        GArray *track = g_hash_table_lookup(known, identity);
        if (!track) {
            track = begin_track(tracks);
            if (*identity)
                g_hash_table_insert(known, (char *)identity, track);
        } else if (frame_of(last_of(track)) == frame_of(&entry)) {
            track_entry rival = *last_of(track);
            *is_shared |= are_alike(&entry, &rival);
            if (entry.size > rival.size) {
                *last_of(track) = entry;
                entry = rival;
            }
            track = begin_track(tracks);
        }
        g_array_append_val(track, entry);
    }
    return tracks;
}

static vec2 velocity_of_step(const GArray *track, int end) {
    const track_entry *from = entry_at(track, end - 1), *to = entry_at(track, end);
    return scale(1.0 / (frame_of(to) - frame_of(from)), sub(to->centroid, from->centroid));
}

/* Whether a label turns up far from where its cell was going, and either another cell is there, or no cell
 * could have got so far. */
static bool jumps(const GArray *entries, const GArray *track, int end, int stride) {
    const track_entry *from = entry_at(track, end - 1), *to = entry_at(track, end);
    int frames = frame_of(to) - frame_of(from), beside = end > 1 ? end - 1 : end + 1;
    vec2 velocity = beside < (int)track->len ? velocity_of_step(track, beside) : (vec2){0, 0};
    vec2 expected = add(from->centroid, scale(frames, velocity));
    double miss = distance(expected, to->centroid);
    double reach = LONGEST_STEP * from->size * fmin((double)frames / stride, MOST_MISSED_FRAMES + 1);
    return (miss > HARMLESS_MISS * from->size && nearest_other(entries, to, expected) < miss / 2) ||
           fmin(miss, distance(from->centroid, to->centroid)) > reach;
}

/* The first frame in which a label jumps, or 0. */
static int first_jump(const GArray *entries, const GPtrArray *tracks) {
    int first = G_MAXINT, stride = least_gap(entries);
    for (guint k = 0; k < tracks->len; k++) {
        const GArray *track = tracks->pdata[k];
        for (int end = 1; end < (int)track->len; end++)
            if (jumps(entries, track, end, stride))
                first = MIN(first, frame_of(entry_at(track, end)));
    }
    return first < G_MAXINT ? first : 0;
}

static bool has_several_identities(const GArray *entries) {
    for (int k = 1; k < (int)entries->len; k++)
        if (!g_str_equal(entry_at(entries, k)->cell->place.track, entry_at(entries, 0)->cell->place.track))
            return true;
    return false;
}

GPtrArray *link_tracks(const cell_series *film, const import_options *options, const char **source,
                       json_t *warnings) {
    g_autoptr(GArray) entries = sorted_entries(film->cells);
    bool is_shared = false;
    g_autoptr(GPtrArray) own = link_by_identity(entries, &is_shared);
    *source = options->link == LINK_DISTANCE ? NULL : film->facts.track_source;
    if (*source && (film->facts.is_tracked || options->link == LINK_FILE))
        return g_steal_pointer(&own);
    bool could_be_tracks =
        *source && !is_shared && own->len < entries->len && has_several_identities(entries);
    int jump = could_be_tracks ? first_jump(entries, own) : 0;
    if (could_be_tracks && jump == 0)
        return g_steal_pointer(&own);
    if (jump > 0)
        json_array_append_new(
            warnings,
            json_sprintf(
                "The cells do not keep to %s, as in frame %d, so they are linked by distance. If they are tracked, give link=file.",
                *source, jump));
    *source = "distance";
    return link_by_distance(entries, warnings);
}

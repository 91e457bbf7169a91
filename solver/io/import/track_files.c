#include "io/import/track_files.h"

#include "core/base/text.h"
#include "io/import/file_names.h"
#include "io/import/linking.h"
#include "io/import/readers.h"
#include "io/import/series.h"
#include "io/import/settling.h"
#include "io/import/sources.h"
#include "io/import/track_table.h"
#include "io/system/files.h"

static const char ONE_FRAME[] = "it has cells in only one frame";

static bool add_linked_cells(const cell_series *film, const import_options *options, sightings *s,
                             json_t *warnings, kerato_error *error) {
    const char *linked_by = NULL;
    g_autoptr(GPtrArray) tracks = link_tracks(film, options, &linked_by, warnings);
    say(s->notes, "Its cells are linked by %s.", linked_by);
    for (guint k = 0; k < tracks->len; k++) {
        const GArray *track = tracks->pdata[k];
        const char *own = g_str_equal(linked_by, "distance") ? "" : entry_at(track, 0)->cell->place.track;
        g_autofree char *number =
            g_strdup_printf("%s%s%u%s%s", film->facts.name, *film->facts.name ? ": " : "", k + 1,
                            *own ? ", called " : "", own);
        for (int n = 0; n < (int)track->len; n++) {
            const track_entry *entry = entry_at(track, n);
            if (entry->cell->clipped)
                leave_out(s, "Outlines that touch the border of the image");
            else if (!add_sighting(
                         s, NULL, number,
                         (sighting){entry->cell->place.seconds, entry->cell->place.frame, entry->centroid, 0},
                         error))
                return false;
        }
    }
    return true;
}

static bool add_film(const file_cells *found, const import_options *options, destination to, path_groups *all,
                     kerato_error *error) {
    for (guint k = 0; k < found->series->len; k++) {
        const cell_series *film = series_at(found, k);
        g_autoptr(GArray) places = places_of(film);
        if (count_frames(places) < 2)
            return fail(error, KERATO_INVALID, "%s", ONE_FRAME);
        if (film->facts.is_hyperstack) {
            fail(error, KERATO_INVALID, "it is a hyperstack, with several channels or depths for each frame");
            return suggest(error, "Save one channel at one depth.");
        }
        g_auto(sightings) s = sightings_new();
        s.format = found->format;
        s.facts = film->facts;
        s.y_down = found->y_down;
        s.time_unit = film->facts.time_source && has_sound_times(places) ? 1 : 0;
        json_array_extend(s.notes, found->notes);
        if (!add_linked_cells(film, options, &s, all->warnings, error) ||
            !settle_sightings(&s, options, to, all, error))
            return false;
        to.pooled = true;
    }
    return true;
}

/* A table that is no film either keeps the `error` that it got as one of tracks. */
static bool read_film(const char *bytes, size_t size, bool is_table, const import_options *options,
                      destination to, path_groups *all, kerato_error *error) {
    g_auto(file_cells) found = {0};
    kerato_error ignored;
    if (!import_cells(bytes, size, options, &found, is_table ? &ignored : error))
        return false;
    kerato_error as_table = *error;
    if (add_film(&found, options, to, all, error))
        return true;
    if (is_table && g_str_equal(error->message, ONE_FRAME)) {
        fail(error, KERATO_INVALID, "%s, and as an outline %s", as_table.message, ONE_FRAME);
        suggest(error, "%s", as_table.remedy);
    }
    return false;
}

bool read_tracks(char *bytes, size_t size, const char *name, const char *group, const import_options *options,
                 path_groups *all, kerato_error *error) {
    destination to = {name, group ? group : name, group};
    g_autofree char *raw = bytes, *text = is_binary_format(raw, size) ? NULL : text_decode(raw, size);
    if (!text || !*text || is_json(text) || is_quimp(text))
        return read_film(raw, size, false, options, to, all, error);
    g_clear_pointer(&raw, g_free);
    g_auto(sightings) s = sightings_new();
    table_outcome outcome = TRACKS_FAULTY;
    if (!is_xml(text))
        outcome = read_track_table(text, options, &s, error);
    else if (read_trackmate_tracks(text, options, &s, error))
        outcome = TRACKS_READ;
    if (outcome == NO_TRACKS)
        return read_film(text, strlen(text), true, options, to, all, error);
    g_clear_pointer(&text, g_free);
    return outcome == TRACKS_READ && settle_sightings(&s, options, to, all, error);
}

static bool name_the_file(const char *name, kerato_error *error) {
    kerato_error cause = *error;
    fail(error, cause.code, "%s: %s", name, cause.message);
    return suggest(error, "%s", cause.remedy);
}

static bool read_frames(const char *folder, const import_options *options, path_groups *all,
                        kerato_error *error) {
    g_auto(source_set) frames = {0};
    g_autofree char *name = name_of_path(folder);
    if (!read_sources((const char *const[]){folder, NULL}, options, true, &frames, error))
        return false;
    json_array_extend(all->notes, frames.notes);
    return add_film(&g_array_index(frames.list, source, 0).found, options, (destination){name, name, false},
                    all, error) ||
           name_the_file(name, error);
}

static bool read_one(const char *path, const import_options *options, path_groups *all, kerato_error *error) {
    size_t size = 0;
    g_autofree char *name = name_of_path(path), *group = NULL;
    if (!group_of_path(path, options, &group, error))
        return false;
    char *bytes = read_file(g_str_equal(path, "-") ? "/dev/stdin" : path, &size, error);
    return bytes &&
           (read_tracks(bytes, size, name, group, options, all, error) || name_the_file(name, error));
}

bool read_track_files(const char *path, const import_options *options, path_groups *all,
                      kerato_error *error) {
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    if (!list_files(path, options, files, error))
        return false;
    for (guint k = 0; k < files->len; k++)
        if (!read_one(files->pdata[k], options, all, error))
            return k == 0 && files->len > 1 && g_str_has_suffix(error->message, ONE_FRAME) &&
                   read_frames(path, options, all, error);
    return true;
}

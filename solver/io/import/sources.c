#include "io/import/sources.h"

#include "io/import/file_names.h"
#include "io/import/series.h"
#include "io/system/files.h"

enum { MOST_NOTES = 200 };

static source *source_at(const source_set *all, guint index) {
    return &g_array_index(all->list, source, index);
}

static void clear_source(void *item) {
    g_free(((source *)item)->name);
    g_free(((source *)item)->group);
    file_cells_clear(&((source *)item)->found);
}

void source_set_clear(source_set *all) {
    g_clear_pointer(&all->list, g_array_unref);
    g_clear_pointer(&all->files, json_decref);
    g_clear_pointer(&all->notes, json_decref);
}

G_GNUC_PRINTF(2, 3) static void add_note(source_set *all, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    json_t *note = json_vsprintf(format, arguments);
    va_end(arguments);
    if (json_array_size(all->notes) == MOST_NOTES)
        json_array_append_new(all->notes, json_string("Further notes are left out."));
    if (json_array_size(all->notes) < MOST_NOTES)
        json_array_append(all->notes, note);
    json_decref(note);
}

/* Fails only for a file that cannot be read. One that holds no cell sets `cause`, and stays without cells. */
static bool read_source(const char *path, const import_options *options, source_set *all, source *s,
                        kerato_error *cause) {
    size_t size = 0;
    g_autofree char *bytes = read_file(g_str_equal(path, "-") ? "/dev/stdin" : path, &size, cause);
    if (!bytes)
        return false;
    g_autofree char *digest = g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)bytes, size);
    s->name = name_of_path(path);
    json_array_append_new(all->files, json_pack("{ss ss}", "name", s->name, "sha256", digest));
    if (!import_cells(bytes, size, options, &s->found, cause))
        file_cells_clear(&s->found);
    return !s->found.series || group_of_path(path, options, &s->group, cause);
}

void gather_notes(source_set *all) {
    g_autoptr(json_t) files_of = json_object();
    for (guint n = 0; n < all->list->len; n++) {
        const source *s = source_at(all, n);
        g_autoptr(json_t) seen = json_object();
        for (size_t k = 0; k < json_array_size(s->found.notes); k++) {
            const char *note = json_string_value(json_array_get(s->found.notes, k));
            if (!json_object_get(files_of, note))
                json_object_set_new(files_of, note, json_array());
            if (!json_object_get(seen, note))
                json_array_append_new(json_object_get(files_of, note), json_string(s->name));
            json_object_set_new(seen, note, json_true());
        }
    }
    const char *note = NULL;
    json_t *names = NULL;
    json_object_foreach (files_of, note, names) {
        const char *first = json_string_value(json_array_get(names, 0));
        if (json_array_size(names) == all->list->len)
            add_note(all, "%s", note);
        else if (json_array_size(names) == 1)
            add_note(all, "%s: %s", first, note);
        else
            add_note(all, "%s and %zu more: %s", first, json_array_size(names) - 1, note);
    }
}

static bool read_files(const GPtrArray *files, const import_options *options, source_set *all,
                       kerato_error *error) {
    g_array_set_size(all->list, files->len);
    bool any = false;
    for (guint k = 0; k < files->len; k++) {
        source *s = source_at(all, k);
        if (!read_source(files->pdata[k], options, all, s, error))
            return false;
        any |= s->found.series != NULL;
        if (!s->found.series)
            add_note(all, "%s is left out: %s.", s->name, error->message);
    }
    if (any || files->len == 1)
        return any;
    kerato_error last = *error;
    fail(error, last.code, "none of the %u files holds a cell; in %s, %s", files->len,
         source_at(all, files->len - 1)->name, last.message);
    return suggest(error, "%s", last.remedy);
}

/* The last number before the extension, or NaN. */
static double number_in(const char *name) {
    const char *dot = strrchr(name, '.'), *end = dot ? dot : name + strlen(name);
    while (end > name && !g_ascii_isdigit(end[-1]))
        end--;
    const char *start = end;
    while (start > name && g_ascii_isdigit(start[-1]))
        start--;
    return start < end ? (double)g_ascii_strtoull(start, NULL, 10) : (double)NAN;
}

/* The numbers may be clock times, so an uneven step is not surely a missing frame. */
static void note_uneven_numbers(source_set *all) {
    const source *s = source_at(all, 0);
    for (guint k = 2; k < all->list->len; k++) {
        double before = number_in(s[k - 1].name) - number_in(s[k - 2].name);
        if (fabs(number_in(s[k].name) - number_in(s[k - 1].name) - before) > 0) {
            add_note(
                all,
                "The numbers of %s, %s and %s are not evenly spaced. Each file is taken as the next frame, so a missing one makes the speed too high.",
                s[k - 2].name, s[k - 1].name, s[k].name);
            return;
        }
    }
}

static bool is_one_frame(const file_cells *found) {
    g_autoptr(GArray) places = places_of(series_at(found, 0));
    return found->series->len == 1 && count_frames(places) == 1;
}

/* Moves the cells and the notes of one frame into the film. */
static bool join_frame(source *film, source *frame, kerato_error *error) {
    cell_series *to = series_at(&film->found, 0), *from = series_at(&frame->found, 0);
    double pixel = to->facts.pixel.value, own = from->facts.pixel.value;
    if (pixel > 0 && own > 0 && fabs(own / pixel - 1) > 0.01) {
        fail(error, KERATO_INVALID,
             "the pixels of %s are %.4g µm and those of %s %.4g µm, so they are no film", film->name, pixel,
             frame->name, own);
        return suggest(error, "Leave out stack=film, or the file that does not belong.");
    }
    gsize count = 0;
    g_autofree file_cell *cells = g_array_steal(from->cells, &count);
    g_array_append_vals(to->cells, cells, (guint)count);
    json_array_extend(film->found.notes, frame->found.notes);
    file_cells_clear(&frame->found);
    return true;
}

static bool join_frames(source_set *all, kerato_error *error) {
    for (guint k = 0; k < all->list->len; k++)
        if (source_at(all, k)->found.series && !is_one_frame(&source_at(all, k)->found))
            return true;
    note_uneven_numbers(all);
    source *film = NULL;
    for (guint k = 0; k < all->list->len; k++) {
        source *frame = source_at(all, k);
        if (!frame->found.series)
            continue;
        cell_series *own = series_at(&frame->found, 0);
        own->facts.is_tracked = false; /* no file knows of the others */
        for (guint n = 0; n < own->cells->len; n++)
            g_array_index(own->cells, file_cell, n).place.frame = (int)k + 1;
        if (film && !join_frame(film, frame, error))
            return false;
        film = film ? film : frame;
    }
    return true;
}

bool read_sources(const char *const *paths, const import_options *options, bool as_frames, source_set *all,
                  kerato_error *error) {
    *all = (source_set){g_array_new(FALSE, TRUE, sizeof(source)), json_array(), json_array()};
    g_array_set_clear_func(all->list, clear_source);
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    for (; *paths; paths++)
        if (!list_files(*paths, options, files, error))
            return false;
    if (as_frames) /* a shell lists t10 before t2 */
        g_ptr_array_sort(files, in_natural_order);
    if (!read_files(files, options, all, error) || (as_frames && !join_frames(all, error)))
        return false;
    for (guint k = all->list->len; k-- > 0;)
        if (!source_at(all, k)->found.series)
            g_array_remove_index(all->list, k);
    return true;
}

#include "study/fit/specimens.h"

#include "io/import/film.h"
#include "io/import/sources.h"

enum { MOST_SPECIMENS = 10000 };

static void clear_specimen(void *item) {
    specimen *cell = item;
    g_free(cell->file);
    g_free(cell->name);
    g_free(cell->group);
    json_decref(cell->warnings);
    outline_clear(&cell->shape);
}

void specimens_clear(specimens *all) {
    g_clear_pointer(&all->cells, g_array_unref);
    g_clear_pointer(&all->files, json_decref);
    g_clear_pointer(&all->notes, json_decref);
    g_clear_pointer(&all->read, json_decref);
}

/* One series of one source. */
typedef struct {
    const source *from;
    const cell_series *series;
    const fit_options *options;
    series_scale scale;
    json_t *warnings; /* for each of its cells */
} intake;

/* `cell` has its heading, and its speed for each second, as its film shows them in the file's coordinates. */
static void add_specimen(specimens *all, const intake *in, const outline *shape, specimen cell) {
    const char *series_name = in->series->facts.name;
    cell.file = g_strdup(in->from->name);
    cell.group = g_strdup(in->from->group);
    cell.name = *series_name ? g_strconcat(series_name, ", ", cell.name, NULL) : g_strdup(cell.name);
    cell.pixel = in->scale.pixel.value > 0 ? in->scale.pixel.value : (double)NAN;
    cell.warnings = json_incref(in->warnings);
    outline_copy(shape, &cell.shape);
    if (in->from->found.y_down) {
        for (int k = 0; k < cell.shape.count; k++)
            cell.shape.points[k].y *= -1;
        cell.heading *= -1;
    }
    outline_orient(&cell.shape);
    if (!isnan(in->options->heading))
        cell.heading = radians(in->options->heading);
    if (!isnan(in->options->speed))
        cell.speed = in->options->speed / cell.pixel;
    g_array_append_val(all->cells, cell);
}

/* Returns what the cells were linked by. */
static const char *add_film(specimens *all, const intake *in) {
    const char *linked_by = NULL;
    g_autoptr(GArray) followed =
        follow_cells(in->series, in->scale, &in->options->import, &linked_by, in->warnings);
    json_t *notes = in->from->found.notes;
    json_array_append_new(
        notes,
        json_sprintf(
            "It is taken as a film of %u cell%s, linked by %s. To fit each frame by itself, give stack=cells.",
            followed->len, followed->len > 1 ? "s" : "", linked_by));
    if (!isnan(in->options->heading) || !isnan(in->options->speed))
        json_array_append_new(
            notes, json_string("A heading or a speed that is given as an option overrides the film's."));
    for (guint k = 0; k < followed->len; k++) {
        const filmed_cell *cell = &g_array_index(followed, filmed_cell, k);
        add_specimen(all, in, &cell->shape,
                     (specimen){.name = cell->first->name,
                                .number = cell->first->number,
                                .frames = cell->frames,
                                .heading = cell->heading,
                                .speed = cell->speed,
                                .pixels = cell->first->pixels,
                                .clipped = cell->clipped,
                                .resting = isnan(cell->heading) && cell->frames > 1});
    }
    return linked_by;
}

static void add_each_outline(specimens *all, const intake *in) {
    for (guint k = 0; k < in->series->cells->len; k++) {
        const file_cell *cell = &g_array_index(in->series->cells, file_cell, k);
        add_specimen(all, in, &cell->shape,
                     (specimen){.name = cell->name,
                                .number = cell->number,
                                .frames = 1,
                                .heading = NAN,
                                .speed = NAN,
                                .pixels = cell->pixels,
                                .clipped = cell->clipped});
    }
}

static bool check_intake(const intake *in, bool is_film, kerato_error *error) {
    const char *name = in->from->name;
    if (!isnan(in->options->speed) && !(in->scale.pixel.value > 0)) {
        fail(error, KERATO_INVALID, "speed is in µm/s, but %s does not say how large its pixels are", name);
        return suggest(error, "Give pixel_size, in µm.");
    }
    if (is_film && in->series->facts.is_hyperstack) {
        fail(error, KERATO_INVALID,
             "%s is a hyperstack, with several channels or depths for each frame, so its slices are no film",
             name);
        return suggest(
            error,
            "Save one channel at one depth, as Image > Duplicate does in ImageJ. Or give stack=cells, to fit each slice by itself.");
    }
    if (!is_film && (in->options->stack == STACK_FILM || !isnan(in->options->import.frame_interval))) {
        fail(error, KERATO_INVALID, "%s is asked to be a film, but it has cells in only one frame", name);
        return suggest(error,
                       "Leave out frame_interval and stack. If each file is a frame, give stack=film.");
    }
    return true;
}

static bool add_series(specimens *all, const source *from, const cell_series *s, const fit_options *options,
                       kerato_error *error) {
    g_autoptr(GArray) places = places_of(s);
    g_autoptr(json_t) warnings = json_array();
    intake in = {from, s, options, scale_of(&s->facts, places, &options->import, warnings), warnings};
    bool is_stack = count_frames(places) > 1, is_timed = in.scale.interval.value > 0;
    bool is_film = is_stack && (options->stack == STACK_FILM || (options->stack == STACK_AUTO && is_timed));
    if (!check_intake(&in, is_film, error))
        return false;
    json_t *read = json_pack("{ss}", "file", from->name), *notes = from->found.notes;
    json_object_update_new(read, describe_series(from->found.format, &s->facts, places, in.scale));
    json_array_append_new(notes, tell_reading(read));
    guint before = all->cells->len;
    const char *linked_by = is_film ? add_film(all, &in) : NULL;
    if (!is_film)
        add_each_outline(all, &in);
    if (is_stack && !is_film && options->stack == STACK_AUTO)
        json_array_append_new(
            notes, json_string("Each slice is fitted by itself. If it is a film, give frame_interval."));
    json_array_extend(notes, warnings);
    json_object_update_new(
        read, json_pack("{si ss?}", "cells", (int)(all->cells->len - before), "linked_by", linked_by));
    json_array_append_new(all->read, read);
    return true;
}

bool read_specimens(const char *const *paths, const fit_options *options, specimens *all,
                    kerato_error *error) {
    g_auto(source_set) found = {0};
    if (!read_sources(paths, &options->import, options->stack == STACK_FILM, &found, error))
        return false;
    *all = (specimens){g_array_new(FALSE, FALSE, sizeof(specimen)), json_incref(found.files),
                       json_incref(found.notes), json_array()};
    g_array_set_clear_func(all->cells, clear_specimen);
    for (guint k = 0; k < found.list->len; k++) {
        const source *from = &g_array_index(found.list, source, k);
        for (guint n = 0; n < from->found.series->len; n++)
            if (!add_series(all, from, series_at(&from->found, n), options, error))
                return false;
    }
    gather_notes(&found);
    return all->cells->len <= MOST_SPECIMENS ||
           fail(error, KERATO_INVALID, "the files hold %u cells; a fit takes at most %d", all->cells->len,
                MOST_SPECIMENS);
}

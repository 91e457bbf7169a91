#include "io/import/file_cells.h"

#include "io/import/cleaning.h"
#include "io/import/readers.h"

/* The whole of a long film, where listing the cells for a choice stops far sooner. */
static const double MOST_PIXELS_IN_A_FILM = 2e10;

static void clear_cell(void *item) {
    file_cell *cell = item;
    g_free(cell->name);
    outline_clear(&cell->shape);
}

static void clear_series(void *item) {
    g_array_unref(((cell_series *)item)->cells);
}

void file_cells_clear(file_cells *all) {
    g_clear_pointer(&all->series, g_array_unref);
    g_clear_pointer(&all->notes, json_decref);
}

static void add_cell(findings *f, int number, file_cells *all, kerato_error *cause) {
    const record *found = record_at(f, (guint)number - 1);
    file_cell cell = {number, g_strdup(found->name), found->place, .pixels = found->pixels,
                      .clipped = found->clipped};
    if (clean_record(f, found, &cell.shape, cause)) {
        g_array_append_val(series_at(all, (guint)found->place.series)->cells, cell);
        return;
    }
    note(f, "Cell %d (%s) is left out: %s.", number, found->name, cause->message);
    clear_cell(&cell);
}

bool import_cells(const char *bytes, size_t size, const import_options *options, file_cells *all,
                  kerato_error *error) {
    g_auto(findings) f = findings_new(options);
    f.most_pixels = MOST_PIXELS_IN_A_FILM;
    if (!read_file_of_cells(&f, bytes, size, error))
        return false;
    if (options->cell > (int)f.records->len)
        return fail(error, KERATO_INVALID, "cell is %d, but the file holds %u", options->cell,
                    f.records->len);
    *all = (file_cells){f.format.name, g_array_new(FALSE, FALSE, sizeof(cell_series)), y_points_down(&f),
                        json_incref(f.notes)};
    g_array_set_clear_func(all->series, clear_series);
    for (guint k = 0; k < f.series->len; k++) {
        cell_series s = {g_array_index(f.series, series, k), g_array_new(FALSE, FALSE, sizeof(file_cell))};
        g_array_set_clear_func(s.cells, clear_cell);
        g_array_append_val(all->series, s);
    }
    kerato_error cause = {0};
    for (guint k = 0; k < f.records->len; k++)
        if (is_chosen(&f, k))
            add_cell(&f, (int)k + 1, all, &cause);
    for (guint k = all->series->len; k-- > 0;)
        if (series_at(all, k)->cells->len == 0)
            g_array_remove_index(all->series, k);
    if (all->series->len == 0 && error)
        *error = cause;
    return all->series->len > 0;
}

GArray *places_of(const cell_series *s) {
    GArray *places = g_array_new(FALSE, FALSE, sizeof(record_place));
    for (guint k = 0; k < s->cells->len; k++)
        g_array_append_val(places, g_array_index(s->cells, file_cell, k).place);
    return places;
}

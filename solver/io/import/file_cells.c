#include "io/import/file_cells.h"

#include "io/import/cleaning.h"

/* The whole of a long film, where listing the cells for a choice stops far sooner. */
static const double MOST_PIXELS_IN_A_FILM = 2e10;

static void clear_cell(void *item) {
    file_cell *cell = item;
    g_free(cell->name);
    outline_clear(&cell->shape);
}

void file_cells_clear(file_cells *all) {
    g_clear_pointer(&all->cells, g_array_unref);
    g_clear_pointer(&all->notes, json_decref);
}

static void add_cell(findings *f, int number, GArray *cells, kerato_error *cause) {
    const candidate *found = &g_array_index(f->cells, candidate, number - 1);
    file_cell cell = {number, g_strdup(found->name), found->slice, .pixels = found->pixels,
                      .clipped = found->clipped};
    if (clean_candidate(f, found, &cell.shape, cause)) {
        g_array_append_val(cells, cell);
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
    if (options->cell > (int)f.cells->len)
        return fail(error, KERATO_INVALID, "cell is %d, but the file holds %u", options->cell, f.cells->len);
    *all = (file_cells){.cells = g_array_new(FALSE, FALSE, sizeof(file_cell)),
                        .pixel_micrometres =
                            isnan(options->pixel_size) ? f.pixel_micrometres : options->pixel_size,
                        .frame_seconds = f.frame_seconds,
                        .hyperstack = f.hyperstack,
                        .y_down = y_points_down(&f),
                        .notes = json_incref(f.notes)};
    g_array_set_clear_func(all->cells, clear_cell);
    kerato_error cause = {0};
    for (int number = 1; number <= (int)f.cells->len; number++)
        if (options->cell == 0 || options->cell == number)
            add_cell(&f, number, all->cells, &cause);
    if (all->cells->len == 0 && error)
        *error = cause;
    return all->cells->len > 0;
}

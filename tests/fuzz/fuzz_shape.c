/* Any file gives a cell with finite points, or an error in UTF-8. As a film, it keeps to its own outlines. */
#include "io/import/film.h"
#include "target.h"

static void follow_film(const cell_series *film, const import_options *options) {
    g_autoptr(GArray) places = places_of(film);
    g_autoptr(json_t) warnings = json_array();
    series_scale times = scale_of(&film->facts, places, options, warnings);
    const char *linked_by = NULL;
    g_autoptr(GArray) followed = follow_cells(film, times, options, &linked_by, warnings);
    guint frames = 0;
    for (guint k = 0; k < followed->len; k++) {
        const filmed_cell *cell = &g_array_index(followed, filmed_cell, k);
        PROPERTY(cell->frames > 0 && !(cell->speed < 0) && cell->shape.count >= 3);
        frames += (guint)cell->frames;
    }
    PROPERTY(linked_by && frames <= film->cells->len);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    import_options options = import_defaults();
    kerato_error error = {0};
    g_autoptr(json_t) choices = NULL,
                      result = import_shape((const char *)data, size, &options, &choices, &error);
    PROPERTY(result || (error.code == KERATO_INVALID && g_utf8_validate(error.message, -1, NULL)));
    g_autofree char *cell = json_compact(json_object_get(result, "cell"));
    PROPERTY(!result || (strstr(cell, "points") && !strstr(cell, "null")));
    g_auto(file_cells) all = {0};
    /* Cleaning each outline of a film takes a hundred times as long as reading it, so only some are followed.
     */
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    bool is_followed =
        json_array_size(choices) > 1 && json_array_size(choices) <= 8 && g_bytes_hash(bytes) % 31 == 0;
    if (is_followed && import_cells((const char *)data, size, &options, &all, &error))
        for (guint k = 0; k < all.series->len; k++)
            follow_film(series_at(&all, k), &options);
    return 0;
}

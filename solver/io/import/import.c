#include "core/base/text.h"
#include "io/import/model_cell.h"
#include "io/import/obstacles.h"

enum { MOST_LISTED = 2000, MOST_PREVIEWS = 200 };

static json_t *list_choices(const GArray *cells) {
    json_t *list = json_array();
    for (guint k = 0; k < MIN(cells->len, MOST_LISTED); k++)
        json_array_append_new(list, describe_candidate(&g_array_index(cells, candidate, k), (int)k + 1,
                                                       cells->len <= MOST_PREVIEWS));
    return list;
}

json_t *import_shape(const char *bytes, size_t size, const import_options *options, json_t **choices,
                     kerato_error *error) {
    g_auto(findings) f = findings_new(options);
    if (!read_file_of_cells(&f, bytes, size, error))
        return NULL;
    if (options->as != AS_CELL)
        return make_obstacles(&f, error);
    guint count = f.cells->len;
    if (options->cell == 0 ? count == 1 : options->cell <= (int)count)
        return make_cell(
            &f, &g_array_index(f.cells, candidate, options->cell == 0 ? 0 : (guint)options->cell - 1), error);
    *choices = list_choices(f.cells);
    fail(error, KERATO_INVALID, "the file holds %u cell%s", count, count > 1 ? "s" : "");
    suggest(error, "Choose one with cell=1 to cell=%u.", count);
    return NULL;
}

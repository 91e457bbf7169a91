#include "core/base/text.h"
#include "io/import/model_cell.h"
#include "io/import/obstacles.h"
#include "io/import/readers.h"
#include "io/import/series.h"

enum { MOST_LISTED = 2000, MOST_PREVIEWS = 200 };

static json_t *list_choices(const findings *f, guint count) {
    json_t *list = json_array();
    for (guint k = 0; k < f->records->len && json_array_size(list) < MOST_LISTED; k++)
        if (!record_at(f, k)->place.hidden)
            json_array_append_new(list, describe_record(record_at(f, k), (int)k + 1, count <= MOST_PREVIEWS));
    return list;
}

/* The first that is chosen, or NULL. */
static const record *first_chosen(const findings *f) {
    for (guint k = 0; k < f->records->len; k++)
        if (is_chosen(f, k))
            return record_at(f, k);
    return NULL;
}

static guint count_shown(const findings *f) {
    guint count = 0;
    for (guint k = 0; k < f->records->len; k++)
        count += !record_at(f, k)->place.hidden;
    return count;
}

/* Chooses the size of a pixel for the series of `chosen`, and tells what was read of that series. */
static json_t *account_for(findings *f, const record *chosen, json_t *warnings) {
    const series *s = &g_array_index(f->series, series, chosen->place.series);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(record_place));
    for (guint k = 0; k < f->records->len; k++) {
        const record *other = record_at(f, k);
        if (other == chosen || (other->place.series == chosen->place.series && !other->place.hidden))
            g_array_append_val(places, other->place);
    }
    import_options options = *f->options;
    if (isnan(options.area) && isnan(options.micrometres)) /* pixel_size is then in model units */
        options.pixel_size = NAN;
    series untimed = *s; /* a starting shape does not depend on the times */
    untimed.doubt = NULL;
    series_scale scale = scale_of(&untimed, places, &options, warnings);
    if (isnan(options.pixel_size) && !isnan(f->options->pixel_size) && s->pixel.value > 0)
        json_array_append_new(
            warnings, json_sprintf("The option pixel_size, in model units, overrides the %.5g µm from %s.",
                                   s->pixel.value, s->pixel.source));
    f->pixel = isnan(options.pixel_size) && !isnan(f->options->pixel_size) ? f->options->pixel_size
                                                                           : scale.pixel.value;
    json_t *described = describe_series(f->format.name, s, places, scale);
    json_array_append_new(f->notes, tell_reading(described));
    return described;
}

json_t *import_shape(const char *bytes, size_t size, const import_options *options, json_t **choices,
                     kerato_error *error) {
    g_auto(findings) f = findings_new(options);
    if (!read_file_of_cells(&f, bytes, size, error))
        return NULL;
    const record *chosen = first_chosen(&f);
    guint count = count_shown(&f);
    if (!chosen || (options->as == AS_CELL && options->cell == 0 && count > 1)) {
        *choices = list_choices(&f, count);
        fail(error, KERATO_INVALID, "the file holds %u %s%s", count,
             options->as == AS_CELL ? "cell" : "shape", count > 1 ? "s" : "");
        suggest(error, "Choose one with cell=1 to cell=%u.", f.records->len);
        return NULL;
    }
    g_autoptr(json_t) warnings = json_array(), read = account_for(&f, chosen, warnings);
    json_t *result = options->as == AS_CELL ? make_cell(&f, chosen, error) : make_obstacles(&f, error);
    json_object_set(result, "read", read);
    json_array_extend(json_object_get(result, "warnings"), warnings);
    return result;
}

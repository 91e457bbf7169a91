#include "io/draw/view.h"

#include "core/base/text.h"

#include <math.h>

const char *const LAYER_NAMES[LAYERS + 1] = {"outline",      "initial",       "path",          "needles",
                                             "obstacles",    "protocol",      "stiffness",     "time",
                                             "axes",         "legend",        "flow",          "traction",
                                             "displacement", "edge_stress",   "principal",     "wrinkles",
                                             "pressure",     "principal_max", "principal_min", NULL};

enum { SMALLEST_SIDE = 64, LARGEST_SIDE = 4096, LATEST_TIME = 100000 };

kerato_view *kerato_view_new(void) {
    kerato_view view = {.largest_side = LARGEST_SIDE, .cell = ALL_CELLS, .to = INFINITY};
    set_initial_options(&view, VIEW_OPTIONS);
    return g_memdup2(&view, sizeof view);
}

void kerato_view_free(kerato_view *view) {
    g_free(view);
}

/* Returns what follows the number, without spaces; or NULL if there is no number. */
static const char *read_with_unit(const char *value, double *number) {
    char *end = NULL;
    *number = g_ascii_strtod(value, &end);
    return end != value && isfinite(*number) ? end + strspn(end, " ") : NULL;
}

bool read_time(const char *name, const char *value, double *t, kerato_error *error) {
    return read_number(name, value, 0, LATEST_TIME, t, error) ||
           suggest(error, "Give a time in model units, as a bare number.");
}

static bool read_time_option(void *view, const option_row *row, const char *value, kerato_error *error) {
    return read_time(row->name, value, option_field(view, row), error);
}

static bool read_points(void *view, const option_row *row, const char *value, kerato_error *error) {
    g_autofree char *bare =
        g_strndup(value, strlen(value) - (g_str_has_suffix(value, "pt") ? strlen("pt") : 0));
    return read_number(row->name, g_strchomp(bare), row->low, row->high, option_field(view, row), error);
}

static bool set_side(const char *name, const char *value, int largest, int *side, kerato_error *error) {
    static const char *const UNITS[] = {"mm", "cm", "in", NULL};
    static const double INCHES[] = {1 / 25.4, 1 / 2.54, 1};
    double number = 0;
    const char *unit = read_with_unit(value, &number);
    int printed = word_index(unit, UNITS);
    if (printed >= 0)
        number = round(number * INCHES[printed] * PIXELS_PER_INCH);
    if (!unit || (*unit && printed < 0) || number != floor(number) || number < SMALLEST_SIDE ||
        number > largest)
        return fail(
            error, KERATO_INVALID,
            "%s is \"%.60s\"; it must be a whole number of pixels from %d to %d, or a length such as 85mm",
            name, value, SMALLEST_SIDE, largest);
    *side = (int)number;
    return true;
}

static bool read_side(void *view, const option_row *row, const char *value, kerato_error *error) {
    return set_side(row->name, value, ((kerato_view *)view)->largest_side, option_field(view, row), error);
}

static bool read_size(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                      kerato_error *error) {
    kerato_view *view = target;
    g_auto(GStrv) sides = g_strsplit(*value ? value : " ", "x", 2);
    view->size_has_height = sides[1] != NULL;
    return set_side("the width in size", sides[0], view->largest_side, &view->width, error) &&
           (!sides[1] || set_side("the height in size", sides[1], view->largest_side, &view->height, error));
}

static bool read_layers(void *view, const option_row *row, const char *value, kerato_error *error) {
    unsigned *bits = option_field(view, row);
    bool exclusive = bits == &((kerato_view *)view)->added;
    g_auto(GStrv) names = g_strsplit_set(value, ", ", -1);
    unsigned chosen = *bits;
    for (char **name = names; *name; name++) {
        int index = 0;
        if (**name && !choose_word("layer", g_str_equal(*name, "stress") ? "edge_stress" : *name, LAYER_NAMES,
                                   &index, error))
            return false;
        chosen |= **name ? 1U << index : 0;
    }
    if (exclusive && __builtin_popcount(chosen >> LAYER_PRESSURE) > 1)
        return fail(
            error, KERATO_INVALID,
            "layers may hold only one of pressure, principal_max and principal_min: each colours the whole sheet");
    *bits = chosen;
    return true;
}

static bool read_scale_bar(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                           kerato_error *error) {
    kerato_view *view = target;
    static const char *const MICROMETRES[] = {"um", "µm", "μm", NULL};
    if (g_str_equal(value, "none") || g_str_equal(value, "auto")) {
        view->scale_bar = g_str_equal(value, "none") ? BAR_NONE : BAR_AUTO;
        return true;
    }
    double length = 0;
    const char *unit = read_with_unit(value, &length);
    if (!unit || (*unit && word_index(unit, MICROMETRES) < 0) || length < 1e-6 || length > 1e6)
        return fail(
            error, KERATO_INVALID,
            "scale_bar is \"%.60s\"; it must be auto, none, a length in model units, or one such as 10um",
            value);
    view->scale_bar = *unit ? BAR_IN_MICROMETRES : BAR_IN_MODEL_UNITS;
    view->bar_length = length;
    return true;
}

static bool read_times(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                       kerato_error *error) {
    kerato_view *view = target;
    g_auto(GStrv) items = g_strsplit(value, ",", -1);
    int count = (int)g_strv_length(items);
    double times[MOST_CHOSEN_TIMES];
    if (count < 1 || count > MOST_CHOSEN_TIMES)
        return fail(error, KERATO_INVALID, "times has %d values; it must have 1 to %d, as in times=0,2,10",
                    count, MOST_CHOSEN_TIMES);
    for (int k = 0; k < count; k++)
        if (!read_time("one of times", g_strstrip(items[k]), &times[k], error))
            return false;
    memcpy(view->times, times, (size_t)count * sizeof *times);
    view->time_count = count;
    return true;
}

/* A fraction is dropped. */
static bool read_grid(void *view, const option_row *row, const char *value, kerato_error *error) {
    return read_number(row->name, value, row->low, row->high, &((kerato_view *)view)->grid, error);
}

static const char *const CAMERAS[] = {[CAMERA_FOLLOW] = "follow", [CAMERA_PATH] = "path", NULL};

enum {
    PAGES = FOR_PICTURES | FOR_MOVIE | FOR_CHARTS | FOR_FIGURE,
    SCENES = FOR_FRAME | FOR_STRIP | FOR_MOVIE, /* those that can show a field */
    MAPS = SCENES | FOR_OVERVIEW,
    OVER_TIME = FOR_STRIP | FOR_OVERVIEW | FOR_KYMOGRAPH | FOR_KYMOGRAPH_DATA | FOR_MOVIE | FOR_GRID,
};

#define SIDE_IN(field)                                                                                       \
    .type = A_SIDE, .offset = offsetof(kerato_view, field), .low = SMALLEST_SIDE, .high = LARGEST_SIDE,      \
    .read = read_side
#define TIME_IN(field) NUMBER_IN(kerato_view, field, 0, LATEST_TIME), .read = read_time_option

const option_row VIEW_OPTIONS[] = {
    {"width", "PIXELS", PAGES,
     "The width as a length such as `85mm`, `8.5cm` or `3in`, at 96 pixels to the inch, or else in pixels.",
     SIDE_IN(width), .otherwise = "800 for a frame"},
    {"height", "PIXELS", PAGES, "The height, in the same way.", SIDE_IN(height),
     .otherwise = "600 for a frame"},
    {"size", "WxH", PAGES, "The width and the height at once, or the width alone.", TEXT_READ_BY(read_size)},
    {"font_size", "POINTS", PAGES,
     "The size of the labels in points, 72 to the inch. Margins and lines follow it.",
     NUMBER_IN(kerato_view, font_size, SMALLEST_FONT, 200), .read = read_points,
     .otherwise = "it grows with the picture"},
    {"scale_bar", "LENGTH", MAPS | FOR_CONTACT_SHEET,
     "The scale bar: `auto`, `none`, a length in model units, or one such as `10um`.",
     TEXT_READ_BY(read_scale_bar), .otherwise = "there is one if there are no axes"},
    {"camera", NULL, MAPS,
     "`follow` keeps the cell in the middle, and `path` shows its whole path, as an overview always does.",
     WORD_IN(kerato_view, camera, CAMERAS), .initial = "follow"},
    {"span", "LENGTH", MAPS | FOR_FRAME_DATA, "The height of what the camera sees, in model units.",
     NUMBER_IN(kerato_view, span, 0.1, 1000), .otherwise = "it fits the cell or its path"},
    {"layers", "LIST", FOR_PICTURES | FOR_FRAME_DATA | FOR_MOVIE, "The layers to add, with commas between.",
     TEXT_READ_BY(read_layers), .offset = offsetof(kerato_view, added), .words = LAYER_NAMES},
    {"hide", "LIST", FOR_PICTURES | FOR_FRAME_DATA | FOR_MOVIE, "The layers to leave out.",
     TEXT_READ_BY(read_layers), .offset = offsetof(kerato_view, hidden), .words = LAYER_NAMES},
    {"range", "VALUE", SCENES | FOR_KYMOGRAPH | FOR_DATA, "The value at the end of the colour scale.",
     NUMBER_IN(kerato_view, range, 1e-6, 1e6), .otherwise = "it fits the run"},
    {"wrinkle_length", "DIAMETERS", SCENES | FOR_FRAME_DATA,
     "The length of the central rear wrinkle, in cell diameters.",
     NUMBER_IN(kerato_view, wrinkle_length, 0.01, 10), .initial = "0.8"},
    {"t", "TIME", FOR_FRAME | FOR_FRAME_DATA, "With `latest`, takes the frame nearest to this model time.",
     TIME_IN(t)},
    {"times", "LIST", FOR_STRIP | FOR_MOVIE | FOR_GRID,
     "Takes the frames nearest to these model times: up to 48, with commas between.",
     TEXT_READ_BY(read_times), .otherwise = "five for a strip, evenly spread"},
    {"columns", "N", FOR_STRIP, "The number of frames in a row.",
     WHOLE_NUMBER_IN(kerato_view, columns, 1, MOST_CHOSEN_TIMES), .otherwise = "up to six"},
    {"from", "TIME", OVER_TIME, "The first model time to take.", TIME_IN(from),
     .otherwise = "the run's first"},
    {"to", "TIME", OVER_TIME, "The last model time to take.", TIME_IN(to), .otherwise = "the run's last"},
    {"grid", "N", FOR_FRAME_DATA, "Adds each field on a square of this many nodes on a side.",
     .type = A_WHOLE_NUMBER, .low = 8, .high = 256, .read = read_grid},
    {"cell", "N", FOR_PICTURES | FOR_DATA | FOR_MOVIE, "The one of several cells to look at.",
     WHOLE_NUMBER_IN(kerato_view, cell, 0, G_MAXINT), .otherwise = "all cells"},
    {"dpi", "N", FOR_PICTURES | FOR_CHARTS | FOR_FIGURE,
     "The pixels to the inch of a PNG, for the same picture in print, within the limit on its sides.",
     NUMBER_IN(kerato_view, dpi, PIXELS_PER_INCH, 1200), .otherwise = "96"},
    {0}};

G_STATIC_ASSERT(G_N_ELEMENTS(VIEW_OPTIONS) <= 64); /* the bits of `given` */

static guint64 bit_of(const option_row *row) {
    return (guint64)1 << (row - VIEW_OPTIONS);
}

guint64 view_bit(const char *name) {
    const option_row *row = find_option(VIEW_OPTIONS, ~0U, name);
    g_assert(row);
    return bit_of(row);
}

void view_note(kerato_view *view, const char *name, const char *value) {
    g_autofree char *line = g_strdup_printf("%s=%s", name, value);
    g_strlcat(view->given_text, g_strdelimit(line, "\n", ' '), sizeof view->given_text);
    g_strlcat(view->given_text, "\n", sizeof view->given_text);
}

bool view_set(kerato_view *view, const option_row *row, const char *value, kerato_error *error) {
    if (!read_option(view, row, value, error))
        return false;
    view->given |= bit_of(row);
    view_note(view, row->name, value);
    return true;
}

bool kerato_view_set(kerato_view *view, const char *name, const char *value, kerato_error *error) {
    if (!view || !name || !value)
        return fail(error, KERATO_INVALID, "kerato_view_set needs a view, a name and a value; one is NULL");
    const option_row *row = find_option(VIEW_OPTIONS, ~0U, name);
    return row ? view_set(view, row, value, error)
               : fail_unknown_option(name, ~0U, (const option_row *const[]){VIEW_OPTIONS, NULL}, NULL, error);
}

#include "io/import/calibration.h"

#include "core/base/text.h"

/* In micrometres. A larger one, given for each inch or centimetre, is a printer's or a screen's setting. */
static const double LARGEST_PIXEL = 20, CENTIMETRE = 1e4;

typedef struct {
    const char *spellings; /* in lower case, each between spaces */
    double size;
} named_unit;

static double size_of(const char *unit, const named_unit *known) {
    static const char *const MICRO_SIGNS[] = {"µ",       "μ",        "\\u00b5",  "\\u03bc",
                                              "&#181;",  "&#xb5;",   "&#x00b5;", "&#956;",
                                              "&#x3bc;", "&#x03bc;", "&micro;",  "\xB5"};
    g_autoptr(GString) word = g_string_new(NULL);
    g_string_printf(word, " %s ", unit);
    g_string_ascii_down(word);
    for (size_t k = 0; k < G_N_ELEMENTS(MICRO_SIGNS); k++)
        g_string_replace(word, MICRO_SIGNS[k], "u", 1);
    while (known->spellings && !strstr(known->spellings, word->str))
        known++;
    return known->size;
}

double micrometres_in(const char *unit) {
    static const named_unit UNITS[] = {
        {" um micron microns micrometer micrometers micrometre micrometres ", 1},
        {" nm nanometer nanometers nanometre nanometres ", 1e-3},
        {" mm millimeter millimeters millimetre millimetres ", 1e3},
        {" cm centimeter centimeters centimetre centimetres ", 1e4},
        {" in inch inches ", 25400},
        {" m meter meters metre metres ", 1e6},
        {NULL, 0}};
    return size_of(unit, UNITS);
}

double seconds_in(const char *unit) {
    static const named_unit UNITS[] = {{" s sec second seconds ", 1},
                                       {" ms msec millisecond milliseconds ", 1e-3},
                                       {" min minute minutes ", 60},
                                       {" h hr hour hours ", 3600},
                                       {NULL, 0}};
    return size_of(unit, UNITS);
}

/* NULL if the key is not there. Free it. */
static char *imagej_text(const char *description, const char *key) {
    g_autofree char *start = g_strconcat("\n", key, "=", NULL);
    const char *at = strstr(description, start);
    return at ? g_strndup(at + strlen(start), strcspn(at + strlen(start), "\r\n")) : NULL;
}

double imagej_number(const char *description, const char *key) {
    g_autofree char *text = imagej_text(description, key);
    return text ? g_ascii_strtod(text, NULL) : 0;
}

GArray *listed_times(const char *description) {
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree char *text = imagej_text(description, "kerato_seconds");
    g_auto(GStrv) words = g_strsplit(text ? text : "", ",", -1);
    double seconds = 0;
    for (char **word = words; *word && parse_number(*word, &seconds); word++)
        g_array_append_val(times, seconds);
    return times;
}

static double frame_seconds(const char *description) {
    g_autofree char *unit = imagej_text(description, "tunit");
    return imagej_number(description, "finterval") * seconds_in(unit ? unit : "s");
}

/* The leading axes of tifffile's shape, as far as they multiply to the count of slices. */
static int axes_of_shape(const char *description, guint slices) {
    g_autoptr(json_t) described = json_loads(description, 0, NULL);
    const json_t *shape = json_object_get(described, "shape");
    int axes = 0;
    double product = 1;
    for (size_t k = 0; k < json_array_size(shape) && product < slices; k++) {
        double size = json_number_value(json_array_get(shape, k));
        axes += size > 1;
        product *= size;
    }
    return product == slices ? axes : 0;
}

bool is_hyperstack(const char *description, guint slices) {
    static const char *const AXES[] = {"frames", "slices", "channels"};
    int axes = 0;
    double longest = 0;
    for (size_t k = 0; k < G_N_ELEMENTS(AXES); k++) {
        double size = imagej_number(description, AXES[k]);
        axes += size > 1;
        longest = fmax(longest, size);
    }
    return (axes > 1 && longest < slices) || axes_of_shape(description, slices) > 1;
}

/* ImageJ names the unit of the resolution in its description. */
static stated resolved_pixel(findings *f, const char *description, resolution given) {
    static const char *const NO_UNITS[] = {"pixel", "pixels", "px", "model", "", " ", NULL};
    g_autofree char *name = imagej_text(description, "unit");
    double unit = name ? micrometres_in(name) : given.micrometres;
    if (name && unit == 0 && word_index(name, NO_UNITS) < 0)
        note(f, "The file's unit, \"%.20s\", is not known. Give pixel_size in µm, with area.", name);
    double pixel = given.pixels.x > 0 ? unit / given.pixels.x : 0;
    return (stated){unit >= CENTIMETRE && pixel >= LARGEST_PIXEL ? 0 : pixel,
                    name ? "ImageJ's calibration" : "the image's resolution"};
}

/* ImageJ may count the two axes in different units. */
static double tallness_of(const char *description, resolution given) {
    g_autofree char *across = imagej_text(description, "unit"), *down = imagej_text(description, "yunit");
    bool has_both = across && down && micrometres_in(across) > 0 && micrometres_in(down) > 0;
    return given.pixels.x / given.pixels.y * (has_both ? micrometres_in(down) / micrometres_in(across) : 1);
}

bool read_calibration(findings *f, const char *description, resolution given, kerato_error *error) {
    series *s = current_series(f);
    if (s->interval.value == 0)
        s->interval = (stated){frame_seconds(description), "ImageJ's calibration"};
    if (s->pixel.value > 0)
        return settle_calibration(f, 1, error);
    s->pixel = resolved_pixel(f, description, given);
    return settle_calibration(f, tallness_of(description, given), error);
}

bool settle_calibration(findings *f, double tallness, kerato_error *error) {
    series *s = current_series(f);
    if (!(s->pixel.value > 1e-4 && s->pixel.value < 1e4))
        s->pixel.value = 0;
    if (!(s->interval.value > 0 && isfinite(s->interval.value)))
        s->interval.value = 0;
    if (!(tallness > 0 && isfinite(tallness)) || fabs(tallness - 1) <= 0.01)
        return true;
    return fail(
        error, KERATO_INVALID,
        "the file's pixels are %.3g times as high as they are wide; resample the image so that they are square",
        tallness);
}

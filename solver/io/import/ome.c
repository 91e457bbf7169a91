#include "io/import/ome.h"

#include "core/base/text.h"
#include "io/import/calibration.h"
#include "io/import/xml.h"

enum { Z, C, T, AXES };
static const char AXIS_LETTERS[] = "ZCT";

/* Consecutive planes of an image on consecutive pages. */
typedef struct {
    double first_page, count; /* the count is NaN for all that are left */
    double first[AXES];
} page_run;

typedef struct {
    findings *found;
    record_place *places;
    int pages;
    char *uuid; /* of this file */
    int images, next_page;

    /* Of the image that is being read. */
    series image;
    double tallness;
    double sizes[AXES];
    int order[AXES]; /* the fastest first */
    double samples;  /* of a pixel: OME counts the colours within one page as channels */
    GArray *runs;    /* of page_run */
    bool is_in_run, names_pages;
    GHashTable *times; /* in seconds, by the frame */
} ome_reader;

bool is_ome(const char *description) {
    return strstr(description, "<OME") || strstr(description, ":OME");
}

/* In micrometres or seconds, which are also OME's default units. NaN if it is not given. */
static double quantity_of(attributes all, const char *name, double (*size_of_unit)(const char *)) {
    g_autofree char *unit_name = g_strconcat(name, "Unit", NULL);
    const char *unit = attribute_text(all, unit_name);
    double size = *unit ? size_of_unit(unit) : 1;
    return size > 0 ? size * attribute_number(all, name, NAN) : (double)NAN;
}

/* Of the attributes SizeZ, SizeC and SizeT, or another such three. */
static void read_axes(attributes all, const char *prefix, double least, double *values) {
    for (int axis = 0; axis < AXES; axis++) {
        g_autofree char *name = g_strdup_printf("%s%c", prefix, AXIS_LETTERS[axis]);
        values[axis] = floor(CLAMP(attribute_number(all, name, least), least, 1e9));
    }
}

static void open_pixels(ome_reader *r, attributes all) {
    double across = quantity_of(all, "PhysicalSizeX", micrometres_in);
    r->image.pixel = (stated){across, "OME's PhysicalSizeX"};
    r->tallness = quantity_of(all, "PhysicalSizeY", micrometres_in) / across;
    r->image.interval = (stated){quantity_of(all, "TimeIncrement", seconds_in), "OME's TimeIncrement"};
    read_axes(all, "Size", 1, r->sizes);
    const char *order = attribute_text(all, "DimensionOrder");
    bool is_whole = strlen(order) == 2 + AXES && strspn(order + 2, AXIS_LETTERS) == AXES;
    for (int k = 0; k < AXES; k++)
        r->order[k] = is_whole ? (int)(strchr(AXIS_LETTERS, order[2 + k]) - AXIS_LETTERS) : k;
    r->samples = 1;
    r->names_pages = false;
    g_array_set_size(r->runs, 0);
    g_hash_table_remove_all(r->times);
}

static void open_run(ome_reader *r, attributes all) {
    double page = attribute_number(all, "IFD", NAN);
    page_run run = {
        isnan(page) ? 0 : page, attribute_number(all, "PlaneCount", isnan(page) ? (double)NAN : 1), {0}};
    read_axes(all, "First", 0, run.first);
    g_array_append_val(r->runs, run);
    r->is_in_run = r->names_pages = true;
}

static void note_time(ome_reader *r, attributes all) {
    double at[AXES], seconds = quantity_of(all, "DeltaT", seconds_in);
    read_axes(all, "The", 0, at);
    gint64 frame = (gint64)at[T];
    if (isfinite(seconds) && !g_hash_table_contains(r->times, &frame))
        g_hash_table_insert(r->times, g_memdup2(&frame, sizeof frame), g_memdup2(&seconds, sizeof seconds));
}

static bool open_element(void *context, const char *element, attributes all,
                         G_GNUC_UNUSED kerato_error *error) {
    ome_reader *r = context;
    if (g_str_equal(element, "OME") && !r->uuid)
        r->uuid = g_strdup(attribute_text(all, "UUID"));
    else if (g_str_equal(element, "Image"))
        name_series(&r->image, attribute_text(all, "Name"));
    else if (g_str_equal(element, "Pixels"))
        open_pixels(r, all);
    else if (g_str_equal(element, "Channel"))
        r->samples = fmax(attribute_number(all, "SamplesPerPixel", 1), 1);
    else if (g_str_equal(element, "TiffData"))
        open_run(r, all);
    else if (g_str_equal(element, "Plane"))
        note_time(r, all);
    return true;
}

static record_place place_of_plane(const ome_reader *r, double plane, int index) {
    double at[AXES] = {0}, rest = plane;
    for (int k = 0; k < AXES; k++) {
        at[r->order[k]] = fmod(rest, r->sizes[r->order[k]]);
        rest = floor(rest / r->sizes[r->order[k]]);
    }
    gint64 frame = (gint64)at[T];
    const double *seconds = g_hash_table_lookup(r->times, &frame);
    bool is_timed = seconds && r->sizes[T] > 1;
    return (record_place){index, (int)fmin(plane, 1e9) + 1, .seconds = is_timed ? *seconds : (double)NAN};
}

/* Returns how many of the file's pages it has placed. A page belongs to the first that names it. */
static int place_run(ome_reader *r, const page_run *run, int index) {
    double plane = 0, planes = r->sizes[Z] * r->sizes[C] * r->sizes[T];
    for (int k = AXES - 1; k >= 0; k--)
        plane = plane * r->sizes[r->order[k]] + run->first[r->order[k]];
    int first = (int)CLAMP(run->first_page, 0, r->pages), page = first;
    for (; page < r->pages && page - first < fmin(run->count, planes - plane) && r->places[page].frame == 0;
         page++)
        r->places[page] = place_of_plane(r, plane + page - first, index);
    r->next_page = MAX(r->next_page, page);
    return page - first;
}

static bool close_pixels(ome_reader *r, kerato_error *error) {
    r->sizes[C] = ceil(r->sizes[C] / r->samples);
    if (!r->names_pages)
        g_array_append_vals(r->runs, &(page_run){r->next_page, NAN, {0}}, 1);
    int placed = 0;
    for (guint k = 0; k < r->runs->len; k++)
        placed += place_run(r, &g_array_index(r->runs, page_run, k), r->images);
    if (placed == 0) /* it lies in other files */
        return true;
    int long_axes = (r->sizes[Z] > 1) + (r->sizes[C] > 1) + (r->sizes[T] > 1);
    double longest = fmax(r->sizes[Z], fmax(r->sizes[C], r->sizes[T]));
    r->image.is_hyperstack = long_axes > 1 && longest < placed;
    r->image.time_source = g_hash_table_size(r->times) > 0 ? "OME's DeltaT" : NULL;
    if (r->sizes[C] > 1 && long_axes == 1)
        r->image.interval.value = 0;
    if (r->images++ > 0)
        begin_series(r->found, "");
    *current_series(r->found) = r->image;
    return settle_calibration(r->found, r->tallness, error);
}

static bool close_element(void *context, const char *element, char *text, kerato_error *error) {
    ome_reader *r = context;
    bool is_elsewhere = r->is_in_run && g_str_equal(element, "UUID") && r->uuid && *r->uuid &&
                        !g_str_equal(g_strstrip(text), r->uuid);
    if (is_elsewhere && r->runs->len > 0)
        g_array_set_size(r->runs, r->runs->len - 1);
    r->is_in_run = false;
    return !g_str_equal(element, "Pixels") || close_pixels(r, error);
}

bool read_ome(findings *f, const char *description, record_place *places, int pages, kerato_error *error) {
    g_autofree char *text = text_decode(description, strlen(description));
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(page_run));
    g_autoptr(GHashTable) times = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
    ome_reader r = {f, places, pages, .sizes = {1, 1, 1}, .samples = 1, .runs = runs, .times = times};
    kerato_error cause;
    bool ok = read_xml(text ? text : "", (xml_reader){open_element, close_element}, &r, &cause);
    g_free(r.uuid);
    if (!ok && !g_str_has_prefix(cause.message, "the XML"))
        return fail(error, cause.code, "%s", cause.message);
    if (!ok)
        note(f, "OME's description is read only in part, since %.200s.", cause.message);
    return true;
}

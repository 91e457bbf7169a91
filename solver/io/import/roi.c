/* ImageJ's regions of interest, alone or in a zip. */
#include "core/base/simd.h"
#include "io/import/calibration.h"
#include "io/import/readers.h"
#include "io/import/roi_format.h"

#include <zip.h>

enum { CURVE_STEPS = 24, LARGEST_ROI = 16 << 20, LARGEST_SET = 256 << 20 };

/* Reading past the end gives zeros, and is remembered. */
typedef struct {
    const unsigned char *bytes;
    size_t size;
    bool short_of_bytes;
} roi_file;

static guint32 number_of(roi_file *file, size_t at, size_t size) {
    guint32 value = 0;
    file->short_of_bytes |= at + size > file->size;
    for (size_t k = 0; k < size && at + size <= file->size; k++)
        value = value << 8 | file->bytes[at + k];
    return value;
}

/* ImageJ reads large negative values as coordinates past 32767. */
static double short_at(roi_file *file, size_t at) {
    int value = (gint16)number_of(file, at, 2);
    return value < -5000 ? value + 65536 : value;
}

static double float_at(roi_file *file, size_t at) {
    float value = float_of((int32_t)number_of(file, at, 4));
    file->short_of_bytes |= !isfinite(value);
    return isfinite(value) ? (double)value : 0;
}

static void close_open(outline *drawing) {
    if (drawing->count > drawing->open)
        outline_close(drawing);
}

/* de Casteljau's construction, from the last point through `count` more. */
static void add_curve(outline *drawing, const vec2 *controls, int count) {
    vec2 start = drawing->points[drawing->count - 1];
    for (int step = 1; step <= CURVE_STEPS; step++) {
        vec2 p[4] = {start};
        memcpy(p + 1, controls, (size_t)count * sizeof *p);
        for (int left = count; left > 0; left--)
            for (int k = 0; k < left; k++)
                p[k] = lerp(p[k], p[k + 1], (double)step / CURVE_STEPS);
        outline_add(drawing, p[0]);
    }
}

static int points_in_step(double step) {
    if (step == PATH_CUBIC)
        return 3;
    if (step == PATH_QUADRATIC)
        return 2;
    return step == PATH_CLOSE ? 0 : 1;
}

static void read_path(roi_file *file, outline *drawing) {
    size_t end = ROI_HEADER_SIZE + 4 * (size_t)number_of(file, ROI_PATH_SIZE, 4);
    for (size_t at = ROI_HEADER_SIZE; at < end && !file->short_of_bytes && drawing->count <= MOST_POINTS;) {
        double step = float_at(file, at);
        int count = points_in_step(step);
        vec2 points[3];
        at += 4;
        for (int k = 0; k < count; k++, at += 8)
            points[k] = (vec2){float_at(file, at), float_at(file, at + 4)};
        if (step == PATH_MOVE || step == PATH_CLOSE)
            close_open(drawing);
        if (count > 1 && drawing->count > drawing->open)
            add_curve(drawing, points, count);
        else if (count > 0)
            outline_add(drawing, points[count - 1]);
    }
}

/* An oval is a rectangle whose corners are as round as they can be. */
static void read_box(roi_file *file, bool oval, bool subpixel, outline *drawing) {
    box2 b = {{short_at(file, ROI_LEFT), short_at(file, ROI_TOP)},
              {short_at(file, ROI_RIGHT), short_at(file, ROI_BOTTOM)}};
    if (subpixel && number_of(file, ROI_VERSION, 2) >= 223) {
        b.low = (vec2){float_at(file, ROI_EXACT), float_at(file, ROI_EXACT + 4)};
        b.high = add(b.low, (vec2){float_at(file, ROI_EXACT + 8), float_at(file, ROI_EXACT + 12)});
    }
    double corner = oval ? (double)INFINITY : number_of(file, ROI_CORNER, 2) / 2.0;
    vec2 half = scale(0.5, box_size(b)), radii = {fmin(corner, half.x), fmin(corner, half.y)};
    int steps = corner > 0 ? 4 * CURVE_STEPS : 0;
    for (int quarter = 0; quarter < 4; quarter++) {
        vec2 side = {quarter == 0 || quarter == 3 ? 1 : -1, quarter < 2 ? 1 : -1};
        vec2 center = add(box_center(b), (vec2){side.x * (half.x - radii.x), side.y * (half.y - radii.y)});
        for (int k = 0; k <= steps; k++) {
            vec2 spoke = direction(M_PI / 2 * (quarter + (double)k / MAX(steps, 1)));
            outline_add(drawing, add(center, (vec2){radii.x * spoke.x, radii.y * spoke.y}));
        }
    }
}

static void read_corners(roi_file *file, bool subpixel, outline *drawing) {
    size_t count = number_of(file, ROI_COUNT, 2);
    count = count > 0 ? count : number_of(file, ROI_EXACT, 4);
    vec2 origin = {short_at(file, ROI_LEFT), short_at(file, ROI_TOP)};
    size_t exact = ROI_HEADER_SIZE + 4 * count;
    for (size_t k = 0; k < count && k <= MOST_POINTS && !file->short_of_bytes; k++)
        outline_add(drawing,
                    subpixel ? (vec2){float_at(file, exact + 4 * k), float_at(file, exact + 4 * (count + k))}
                             : add(origin, (vec2){number_of(file, ROI_HEADER_SIZE + 2 * k, 2),
                                                  number_of(file, ROI_HEADER_SIZE + 2 * (count + k), 2)}));
}

/* The file keeps only the handles of a fitted spline. This is Catmull and Rom's curve through them. */
static void fit_spline(outline *drawing) {
    g_auto(outline) handles = *drawing;
    const vec2 *p = handles.points;
    int n = handles.count;
    *drawing = (outline){0};
    outline_add(drawing, p[0]);
    for (int k = 0; k < n; k++)
        add_curve(drawing,
                  (vec2[]){add(p[k], scale(1.0 / 6, sub(p[(k + 1) % n], p[(k + n - 1) % n]))),
                           sub(p[(k + 1) % n], scale(1.0 / 6, sub(p[(k + 2) % n], p[k]))), p[(k + 1) % n]},
                  3);
}

/* What a ROI is, if that is nothing with an inside; or NULL. */
static const char *open_kind(roi_file *file) {
    static const char *const KINDS[ROI_TYPES] = {[ROI_LINE] = "a straight line",
                                                 [ROI_FREELINE] = "a freehand line",
                                                 [ROI_POLYLINE] = "a segmented line",
                                                 [ROI_NONE] = "empty",
                                                 [ROI_ANGLE] = "an angle",
                                                 [ROI_POINT] = "a point selection"};
    guint32 type = number_of(file, ROI_TYPE, 1), subtype = number_of(file, ROI_SUBTYPE, 2);
    if (type >= ROI_TYPES)
        return "of an unknown type";
    if (KINDS[type])
        return KINDS[type];
    if (subtype == ROI_TEXT)
        return "a text label";
    return subtype == ROI_IMAGE ? "an image overlay" : NULL;
}

/* ImageJ names a ROI in a stack SLICE-Y-X, and Kerato one of a group frame-N-cell-N. */
static record_place place_by_name(const char *name) {
    record_place place = NO_PLACE;
    if (g_regex_match_simple("^[0-9]{4,9}-[0-9]{4,}-[0-9]{4,}", name, G_REGEX_RAW, 0))
        place.frame = (int)g_ascii_strtoll(name, NULL, 10);
    if (g_regex_match_simple("^frame-[0-9]+-cell-[0-9]+\\.roi$", name, G_REGEX_RAW, 0))
        set_track(&place, strstr(name, "cell"));
    return place;
}

/* It has a position in a stack; or in a hyperstack a depth and a frame, which its second header holds. */
static record_place place_of(roi_file file, const char *name) {
    enum { DEPTH = 8, FRAME = 12 };
    size_t second = number_of(&file, ROI_SECOND_HEADER, 4);
    gint32 depth = second > 0 ? (gint32)number_of(&file, second + DEPTH, 4) : 0;
    gint32 frame = second > 0 ? (gint32)number_of(&file, second + FRAME, 4) : 0;
    gint32 position = (gint32)number_of(&file, ROI_POSITION, 4);
    record_place place = place_by_name(name);
    place.depth = MAX(depth, 0);
    if (frame > 0 || position > 0 || depth > 0)
        place.frame = frame > 0 ? frame : MAX(position, 0);
    return place;
}

static bool read_named_roi(findings *f, const char *bytes, size_t size, const char *name,
                           kerato_error *error) {
    roi_file file = {(const unsigned char *)bytes, size, size < ROI_HEADER_SIZE};
    guint32 type = number_of(&file, ROI_TYPE, 1), options = number_of(&file, ROI_OPTIONS, 2);
    bool subpixel = options & ROI_SUBPIXEL && number_of(&file, ROI_VERSION, 2) >= 222;
    if (!file.short_of_bytes && open_kind(&file)) {
        fail(error, KERATO_INVALID, "%.100s is %s, which has no inside", name, open_kind(&file));
        return suggest(
            error,
            "Outline the cell with the polygon, freehand, oval or wand tool, or use Edit > Selection > Line to Area.");
    }
    g_auto(outline) drawing = {0};
    if (number_of(&file, ROI_PATH_SIZE, 4) > 0)
        read_path(&file, &drawing);
    else if (type == ROI_RECTANGLE || type == ROI_OVAL)
        read_box(&file, type == ROI_OVAL, subpixel, &drawing);
    else
        read_corners(&file, subpixel, &drawing);
    if (file.short_of_bytes) {
        fail(error, KERATO_INVALID, "%.100s is damaged or cut short, at %zu bytes", name, size);
        return suggest(error, "With curl, send it by --data-binary @FILE.");
    }
    if (options & ROI_SPLINE && drawing.count >= 3 && drawing.count < MOST_POINTS / CURVE_STEPS) {
        fit_spline(&drawing);
        note(f, "A spline is drawn anew through its handles, and may differ slightly from ImageJ's.");
    }
    /* An area is closed by its nature, however long its last side. */
    if (drawing.open == 0 && drawing.count > 2)
        outline_add(&drawing, drawing.points[0]);
    close_open(&drawing);
    f->place = place_of(file, name);
    if (*f->place.track) {
        current_series(f)->track_source = "the names of the ROIs";
        current_series(f)->is_tracked = true;
    }
    return add_drawing(f, name, &drawing, error);
}

bool read_roi(findings *f, const char *bytes, size_t size, kerato_error *error) {
    return read_named_roi(f, bytes, size, "the ROI", error);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(zip_t, zip_discard)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zip_file_t, zip_fclose)

/* A ROI that cannot be a cell is only noted, since a set often holds some lines or points too. */
static bool read_entry(findings *f, zip_t *set, const zip_stat_t *entry, kerato_error *error) {
    g_autofree char *bytes = g_malloc0(entry->size + ROI_HEADER_SIZE),
                    *name = g_path_get_basename(entry->name);
    g_autoptr(zip_file_t) file = zip_fopen_index(set, entry->index, 0);
    if (!file || zip_fread(file, bytes, entry->size + 1) != (zip_int64_t)entry->size)
        return fail(error, KERATO_INVALID, "%.100s cannot be read from the zip: it is damaged or encrypted",
                    name);
    kerato_error cause;
    guint before = f->records->len;
    if (!g_str_has_prefix(bytes, ROI_MAGIC) || read_named_roi(f, bytes, entry->size, name, &cause))
        return true;
    if (f->records->len > before) /* the file holds too much */
        return fail(error, cause.code, "%s", cause.message);
    note(f, "Left out: %s.", cause.message);
    return true;
}

/* ROIs have no calibration. Kerato leaves that of the matching masks in its zip's comment. */
static bool read_comment(findings *f, zip_t *set, kerato_error *error) {
    const char *comment = zip_get_archive_comment(set, NULL, 0);
    if (!comment || !g_str_has_prefix(comment, "ImageJ="))
        return true;
    g_autoptr(GArray) times = listed_times(comment);
    current_series(f)->time_source = times->len > 0 ? "Kerato's list of times" : NULL;
    for (guint k = 0; k < f->records->len; k++) {
        record_place *place = &record_at(f, k)->place;
        if (place->frame > 0 && (guint)place->frame <= times->len)
            place->seconds = g_array_index(times, double, place->frame - 1);
    }
    double pixels = imagej_number(comment, "resolution");
    return read_calibration(f, comment, (resolution){{pixels, pixels}, 0}, error);
}

bool read_roi_set(findings *f, const char *bytes, size_t size, kerato_error *error) {
    zip_source_t *source = zip_source_buffer_create(bytes, size, 0, NULL);
    g_autoptr(zip_t) set = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (!set) {
        zip_source_free(source);
        fail(error, KERATO_INVALID, "the zip is damaged or cut short");
        return suggest(error, "With curl, send it by --data-binary @FILE.");
    }
    if (zip_name_locate(set, "xl/workbook.xml", 0) >= 0)
        return fail(error, KERATO_INVALID, "this is an Excel workbook; save the sheet as CSV");
    zip_uint64_t total = 0;
    for (zip_int64_t k = 0; k < zip_get_num_entries(set, 0); k++) {
        zip_stat_t entry;
        if (zip_stat_index(set, (zip_uint64_t)k, 0, &entry) != 0 || entry.size > LARGEST_ROI)
            continue;
        total += entry.size;
        if (total > LARGEST_SET)
            return fail(error, KERATO_INVALID, "the zip unpacks to more than %d MB", LARGEST_SET >> 20);
        if (!read_entry(f, set, &entry, error))
            return false;
    }
    return read_comment(f, set, error);
}

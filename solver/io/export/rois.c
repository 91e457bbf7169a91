/* An ImageJ ROI set, in the pixels of the mask stack with the same options. A cell with one contour is a
 * polygon, and one with more a composite. */
#include "core/base/simd.h"
#include "core/base/text.h"
#include "io/export/export.h"
#include "io/export/zipper.h"
#include "io/import/roi_format.h"

enum { VERSION = 227, LONGEST_POLYGON = 65535 };

/* Past the end, it appends. */
static void put(GString *file, size_t at, size_t size, long value) {
    while (file->len < at + size)
        g_string_append_c(file, '\0');
    for (size_t k = 0; k < size; k++)
        file->str[at + k] = (char)((unsigned long)value >> (8 * (size - 1 - k)));
}

static void append_float(GString *file, double value) {
    put(file, file->len, 4, bits_of((float)value));
}

static void put_polygon(GString *file, const outline *shape, vec2 corner) {
    put(file, ROI_COUNT, 2, shape->count);
    put(file, ROI_OPTIONS, 2, ROI_SUBPIXEL);
    for (int axis = 0; axis < 2; axis++)
        for (int k = 0; k < shape->count; k++)
            put(file, file->len, 2,
                lround(axis ? shape->points[k].y - corner.y : shape->points[k].x - corner.x));
    for (int axis = 0; axis < 2; axis++)
        for (int k = 0; k < shape->count; k++)
            append_float(file, axis ? shape->points[k].y : shape->points[k].x);
}

static void put_composite(GString *file, const outline *shape) {
    for (int k = 0; k < shape->count; k++) {
        append_float(file, k == 0 || shape->next[k - 1] != k ? PATH_MOVE : PATH_LINE);
        append_float(file, shape->points[k].x);
        append_float(file, shape->points[k].y);
        if (shape->next[k] <= k)
            append_float(file, PATH_CLOSE);
    }
    put(file, ROI_TYPE, 1, ROI_RECTANGLE);
    put(file, ROI_PATH_SIZE, 4, (long)(file->len - ROI_HEADER_SIZE) / 4);
}

static GString *encode(const outline *shape, long slice) {
    box2 b = outline_measure(shape).bounds;
    vec2 corner = {floor(b.low.x), floor(b.low.y)};
    GString *file = g_string_new(ROI_MAGIC);
    put(file, ROI_VERSION, 2, VERSION);
    put(file, ROI_TOP, 2, lround(corner.y));
    put(file, ROI_LEFT, 2, lround(corner.x));
    put(file, ROI_BOTTOM, 2, lround(ceil(b.high.y)));
    put(file, ROI_RIGHT, 2, lround(ceil(b.high.x)));
    put(file, ROI_POSITION, 4, slice);
    put(file, ROI_SECOND_HEADER, 4, 0);
    if (contour_end(shape, 0) == shape->count && shape->count <= LONGEST_POLYGON)
        put_polygon(file, shape, corner);
    else
        put_composite(file, shape);
    return file;
}

/* Counts the ROIs that it adds: a cell that has vanished has none. */
static bool add_frame(zipper *z, const export_task *task, guint slice, int *added, kerato_error *error) {
    const problem_spec *problem = &task->folder->problem;
    int frame = reach_frame(task, slice);
    g_auto(outline) shape = {0};
    for (int cell = 0; cell < problem->cell_count; cell++) {
        if (!outline_in_pixels(task, frame, cell, &shape, error))
            return false;
        if (shape.count == 0)
            continue;
        g_autofree char *name = problem->group ? g_strdup_printf("frame-%05d-cell-%03d.roi", frame, cell)
                                               : g_strdup_printf("frame-%05d.roi", frame);
        GString *file = encode(&shape, slice + 1);
        size_t size = file->len;
        zipper_add(z, name, g_string_free(file, FALSE), size);
        ++*added;
    }
    return true;
}

/* A ROI has no calibration, so the zip's comment holds it for the importer. A comment has little room. */
static void add_calibration(zipper *z, const export_task *task) {
    g_autofree char *description = describe_stack(task);
    char *times = strstr(description, "kerato_seconds=");
    if (times && strlen(description) > G_MAXUINT16 - 100)
        *times = '\0';
    g_autoptr(GString) comment = g_string_new(description);
    append_number(g_string_append(comment, "resolution="), "%.9g", pixels_in_unit(task));
    z->failed = z->failed || zip_set_archive_comment(z->zip, comment->str, (zip_uint16_t)comment->len) != 0;
}

bool write_rois(const export_task *task, kerato_error *error) {
    zipper z = zipper_begin(task->path);
    add_calibration(&z, task);
    bool ok = true;
    int added = 0;
    for (guint k = 0; ok && k < task->frames->len; k++)
        ok = add_frame(&z, task, k, &added, error);
    return zipper_finish(
        &z, ok && (added > 0 || fail(error, KERATO_INVALID, "the cell has vanished in these frames")),
        task->path, error);
}

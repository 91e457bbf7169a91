/* A stack of 0/255 masks, or of labels for a group of cells, with the calibration where ImageJ looks for it.
 */
#include "core/base/text.h"
#include "core/spec/units.h"
#include "io/export/export.h"

#include <tiffio.h>

/* ImageJ knows only an interval. Frames that are not evenly spaced get a list, which it passes over. */
static void append_times(GString *text, const export_task *task) {
    const problem_spec *problem = &task->folder->problem;
    const int *frames = (const int *)task->frames->data;
    quantity time = quantity_of(problem, "", TIME);
    if (task->frames->len < 2 || !*time.symbol)
        return;
    double step = problem->frame_interval * (frames[1] - frames[0]);
    double start = kerato_folder_frame_time(task->folder, frames[0]);
    bool is_even = step > 0;
    for (guint k = 1; k < task->frames->len; k++)
        is_even &= fabs(kerato_folder_frame_time(task->folder, frames[k]) - start - k * step) < 1e-3 * step;
    if (step > 0 && (is_even || (!task->options->frames && task->options->view->time_count == 0)))
        append_number(
            g_string_append(text, problem->units.in_minutes ? "\ntunit=min\nfinterval=" : "\nfinterval="),
            "%.9g", time.factor * step);
    for (guint k = 0; !is_even && k < task->frames->len; k++)
        append_number(g_string_append(text, k == 0 ? "\nkerato_seconds=" : ","), "%.9g",
                      (problem->units.in_minutes ? 60 : 1) * time.factor *
                          kerato_folder_frame_time(task->folder, frames[k]));
}

double pixels_in_unit(const export_task *task) {
    return 1 / (task->grid.spacing * quantity_of(&task->folder->problem, "", LENGTH).factor);
}

char *describe_stack(const export_task *task) {
    const problem_spec *problem = &task->folder->problem;
    guint count = task->frames->len;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "ImageJ=1.11a\nimages=%u\nframes=%u\nunit=%s\nxorigin=", count, count,
                    problem->units.micrometres > 0 ? "micron" : "model");
    append_number(text, "%.0f", -task->grid.low.x / task->grid.spacing);
    append_number(g_string_append(text, "\nyorigin="), "%.0f",
                  task->grid.rows + task->grid.low.y / task->grid.spacing);
    append_times(text, task);
    if (problem->group) /* the range that ImageJ shows from black to white */
        g_string_append_printf(text, "\nmin=0\nmax=%d", problem->cell_count);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

static bool put_page(TIFF *file, const export_task *task, const char *description, unsigned char *pixels) {
    const export_grid *grid = &task->grid;
    double resolution = pixels_in_unit(task);
    return TIFFSetField(file, TIFFTAG_IMAGEWIDTH, grid->columns) &&
           TIFFSetField(file, TIFFTAG_IMAGELENGTH, grid->rows) &&
           TIFFSetField(file, TIFFTAG_ROWSPERSTRIP, grid->rows) &&
           TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, 8) && TIFFSetField(file, TIFFTAG_SAMPLESPERPIXEL, 1) &&
           TIFFSetField(file, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK) &&
           TIFFSetField(file, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) &&
           TIFFSetField(file, TIFFTAG_RESOLUTIONUNIT, RESUNIT_NONE) &&
           TIFFSetField(file, TIFFTAG_XRESOLUTION, resolution) &&
           TIFFSetField(file, TIFFTAG_YRESOLUTION, resolution) &&
           (!description || TIFFSetField(file, TIFFTAG_IMAGEDESCRIPTION, description)) &&
           TIFFWriteEncodedStrip(file, 0, pixels, (tmsize_t)grid->columns * grid->rows) >= 0 &&
           TIFFWriteDirectory(file);
}

bool write_masks(const export_task *task, kerato_error *error) {
    TIFF *file = TIFFOpen(task->path, "w");
    if (!file)
        return fail_errno(error, "write", task->path);
    size_t count = (size_t)task->grid.columns * (size_t)task->grid.rows;
    g_autofree unsigned char *pixels = g_malloc0(count);
    g_autofree char *description = describe_stack(task);

    bool ok = true;
    for (guint k = 0; ok && k < task->frames->len; k++) {
        ok = label_pixels(task, reach_frame(task, k), pixels, error);
        for (size_t n = 0; !task->folder->problem.group && n < count; n++)
            pixels[n] *= UCHAR_MAX;
        ok = ok && (put_page(file, task, k == 0 ? description : NULL, pixels) ||
                    fail_errno(error, "write", task->path));
    }
    TIFFClose(file);
    return ok;
}

#include "io/export/export.h"

#include "io/draw/peaks.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

bool outline_in_pixels(const export_task *task, int frame, int cell, outline *shape, kerato_error *error) {
    if (!folder_cell_outline(task->folder, frame, cell, shape, error))
        return false;
    for (int k = 0; k < shape->count; k++) {
        vec2 p = scale(1 / task->grid.spacing, sub(shape->points[k], task->grid.low));
        shape->points[k] = (vec2){p.x, task->grid.rows - p.y};
    }
    return true;
}

/* A pixel is a cell's if its middle is. Each crossing of a row flips the cell's label in all pixels to its
 * right. */
bool label_pixels(const export_task *task, int frame, unsigned char *pixels, kerato_error *error) {
    const export_grid *grid = &task->grid;
    size_t count = (size_t)grid->columns * (size_t)grid->rows;
    g_assert(task->folder->problem.cell_count <= UCHAR_MAX);
    g_auto(outline) shape = {0};
    memset(pixels, 0, count);
    for (int cell = 0; cell < task->folder->problem.cell_count; cell++) {
        if (!outline_in_pixels(task, frame, cell, &shape, error))
            return false;
        for (int k = 0; k < shape.count; k++) {
            vec2 a = sub(shape.points[k], (vec2){0.5, 0.5}),
                 b = sub(shape.points[shape.next[k]], (vec2){0.5, 0.5});
            for (long j = lround(ceil(fmin(a.y, b.y))); (double)j < fmax(a.y, b.y); j++)
                pixels[j * grid->columns + lround(ceil(lerp(a, b, ((double)j - a.y) / (b.y - a.y)).x))] ^=
                    (unsigned char)(cell + 1);
        }
    }
    for (size_t k = 1; k < count; k++)
        pixels[k] ^= pixels[k - 1];
    return true;
}

/* A network's disk may say only now that it is full. */
static bool reach_disk(const char *path, kerato_error *error) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool written = (file >= 0 && (fsync(file) == 0 || errno == EINVAL)) || fail_errno(error, "write", path);
    if (file >= 0)
        close(file);
    return written;
}

bool export_run(const kerato_folder *folder, const export_options *options, const char *path,
                void (*on_progress)(double share), kerato_error *error) {
    static bool (*const WRITERS[EXPORT_KINDS])(const export_task *, kerato_error *) = {
        write_gif, write_mp4, write_fields, write_rois, write_masks, write_archive};
    g_autoptr(GArray) frames = export_options_frames(options, folder, error);
    g_autofree char *whole = g_canonicalize_filename(path, NULL), *draft = g_strconcat(whole, ".part", NULL);
    export_task task = {
        folder, options, frames, export_options_look(options), .path = draft, .on_progress = on_progress};
    if (!frames || !find_peaks(&task.look, folder, error) ||
        (export_options_has_grid(options) &&
         !export_options_grid(options, folder, frames, &task.grid, error)))
        return false;
    int probe =
        open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666); /* the libraries' own errors say less */
    if (probe < 0)
        return fail_errno(error, "create", path);
    close(probe);
    bool ok = WRITERS[options->kind](&task, error) && reach_disk(draft, error) &&
              (rename(draft, path) == 0 || fail_errno(error, "replace", path));
    if (!ok)
        unlink(draft);
    return ok;
}

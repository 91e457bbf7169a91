/* H.264 with 4:2:0 colour, even sides and the index in front: what PowerPoint, Keynote and browsers all play.
 */
#include "io/export/export.h"
#include "io/system/files.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

static bool feed(const export_task *task, int pipe, kerato_error *error) {
    for (guint k = 0; k < task->frames->len; k++) {
        size_t size = 0;
        g_autofree char *ppm = kerato_render(task->folder, KERATO_FRAME, reach_frame(task, k), KERATO_PPM,
                                             &task->look, &size, error);
        if (!ppm || !write_all(pipe, "to ffmpeg", ppm, size, error))
            return false;
    }
    return true;
}

/* ffmpeg 5 ends with status 0 even if it could not write. A whole file is a row of boxes that ends with the
 * file, and its index comes before its pictures. */
static bool is_whole(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    guint64 size = (guint64)lseek(file, 0, SEEK_END), at = 0, length = 0;
    bool has_index = false, has_pictures = false;
    struct {
        guint32 length; /* 1 if the long one counts */
        char kind[4];
        guint64 long_length;
    } box = {0};
    for (; at < size && pread(file, &box, sizeof box, (off_t)at) >= 8; at += length) {
        length =
            GUINT32_FROM_BE(box.length) == 1 ? GUINT64_FROM_BE(box.long_length) : GUINT32_FROM_BE(box.length);
        if (length < 8 || length > size - at)
            break;
        has_index |= memcmp(box.kind, "moov", sizeof box.kind) == 0;
        has_pictures |= has_index && memcmp(box.kind, "mdat", sizeof box.kind) == 0;
    }
    close(file);
    return at == size && has_pictures;
}

/* ffmpeg's exit status does not tell a full disk from other faults, so this tries to write on. */
static bool explain_failure(const char *path, kerato_error *error) {
    static const char BLOCK[1 << 16];
    int file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    bool writable = file < 0 || write_all(file, path, BLOCK, sizeof BLOCK, error);
    if (file >= 0)
        close(file);
    return writable && fail(error, KERATO_IO, "ffmpeg failed; it needs the encoder libx264");
}

bool write_mp4(const export_task *task, kerato_error *error) {
    g_autofree char *program = find_ffmpeg(error),
                    *rate = g_strdup_printf("%.0f/100", 100 * task->options->fps),
                    *target = g_strconcat("file:", task->path, NULL);
    if (!program)
        return false;
    const char *arguments[] = {
        program,       "-loglevel",  "error",
        "-y",          "-threads",   "1",
        "-f",          "image2pipe", "-c:v",
        "ppm",         "-framerate", rate,
        "-i",          "pipe:0",     "-filter_threads",
        "1",           "-vf",        "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709",
        "-colorspace", "bt709",      "-c:v",
        "libx264",     "-threads",   "1",
        "-preset",     "veryfast",   "-crf",
        "18",          "-pix_fmt",   "yuv420p",
        "-movflags",   "+faststart", "-f",
        "mp4",         target,       NULL};
    GPid pid = 0;
    int pipe = -1, status = 0;
    g_autoptr(GError) problem = NULL;
    if (!g_spawn_async_with_pipes(NULL, (char **)arguments, NULL,
                                  G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, &pid,
                                  &pipe, NULL, NULL, &problem))
        return fail(error, KERATO_IO, "cannot start ffmpeg: %s", problem->message);
    kerato_error cause = {0};
    bool fed = feed(task, pipe, &cause);
    close(pipe);
    TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
    bool lacks_frame = !fed && cause.code != KERATO_IO;
    if (!lacks_frame && (status != 0 || !is_whole(task->path)))
        return explain_failure(task->path, error);
    if (!fed && error)
        *error = cause;
    return fed;
}

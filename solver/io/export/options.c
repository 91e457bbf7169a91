#include "io/export/options.h"

#include "core/base/text.h"

enum { MOST_NODES = 16000000, LONGEST_SIDE = 30000 };

const char *const EXPORT_NAMES[EXPORT_KINDS + 1] = {"movie.gif", "movie.mp4",   "fields.nc", "rois.zip",
                                                    "masks.tif", "archive.zip", NULL};

static bool read_frames(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                        G_GNUC_UNUSED kerato_error *error) {
    export_options *options = target;
    g_free(options->frames);
    options->frames = g_strdup(value); /* it can be checked only against a run */
    return true;
}

const option_row EXPORT_OPTIONS[] = {
    {"frames", "LIST", FOR_MOVIE | FOR_GRID,
     "Takes `all` frames, or these indices and `latest`, with commas between.", TEXT_READ_BY(read_frames),
     .otherwise = "all; for fields the latest, unless another option chooses"},
    {"every", "N", FOR_MOVIE | FOR_GRID, "Takes every Nth of the frames.",
     WHOLE_NUMBER_IN(export_options, every, 1, 1e5), .initial = "1"},
    {"fps", "N", FOR_MOVIE, "The frames in a second.", NUMBER_IN(export_options, fps, 1, 50),
     .initial = "20"},
    {"spacing", "LENGTH", FOR_GRID, "The distance between nodes or pixels, in model units.",
     NUMBER_IN(export_options, spacing, 0.001, 1),
     .otherwise = "the run's spacing, and half of it for masks and ROIs"},
    {"margin", "LENGTH", FOR_GRID, "The room around all that the cells cover in the chosen frames.",
     NUMBER_IN(export_options, margin, 0, 100), .otherwise = "3 for fields, and else 1"},
    {0}};

export_options export_options_new(export_kind kind) {
    export_options options = {kind, kerato_view_new(), .margin = kind == EXPORT_FIELDS ? 3 : 1};
    set_initial_options(&options, EXPORT_OPTIONS);
    return options;
}

void export_options_clear(export_options *options) {
    kerato_view_free(options->view);
    g_free(options->frames);
}

bool export_options_set(void *target, const char *name, const char *value, kerato_error *error) {
    export_options *options = target;
    if (options->kind == EXPORT_ARCHIVE)
        return fail(error, KERATO_INVALID, "\"%.60s\" is not an option here; the archive has none", name);
    option_use use = export_options_has_grid(options) ? FOR_GRID : FOR_MOVIE;
    const option_row *own = find_option(EXPORT_OPTIONS, use, name),
                     *of_view = find_option(VIEW_OPTIONS, use, name);
    if (own)
        return read_option(options, own, value, error);
    if (of_view)
        return view_set(options->view, of_view, value, error);
    return fail_unknown_option(name, use, (const option_row *const[]){EXPORT_OPTIONS, VIEW_OPTIONS, NULL},
                               NULL, error);
}

kerato_view export_options_look(const export_options *options) {
    kerato_view look = *options->view;
    look.given &= ~(view_bit("from") | view_bit("to") | view_bit("times"));
    return look;
}

static bool check_use(const export_options *options, kerato_error *error) {
    kerato_view look = export_options_look(options);
    if (options->frames && look.time_count > 0)
        return fail(error, KERATO_INVALID, "frames and times both list the frames; keep one");
    return view_check_use(&look, KERATO_FRAME, KERATO_PPM, error);
}

static bool mark_listed(const char *list, int count, bool *listed, kerato_error *error) {
    g_auto(GStrv) items = g_strsplit(list, ",", -1);
    for (char **item = items; *item; item++) {
        long frame = count - 1;
        if (g_str_equal(g_strstrip(*item), "all"))
            memset(listed, true, (size_t)count);
        else if (!g_str_equal(*item, "latest") && !parse_integer(*item, 0, count - 1, &frame))
            return fail(error, KERATO_INVALID,
                        "frames has \"%.60s\"; it must be all, or a list of latest and indices from 0 to %d",
                        *item, count - 1);
        listed[frame] = true;
    }
    return true;
}

static bool mark_chosen(const export_options *options, const kerato_folder *folder, bool *listed,
                        kerato_error *error) {
    const kerato_view *view = options->view;
    for (int k = 0; k < view->time_count; k++) {
        int frame = 0;
        if (!frame_at_time(folder, view->times[k], &frame, error))
            return false;
        listed[frame] = true;
    }
    if (view->time_count > 0)
        return true;
    bool narrowed = view->from > 0 || isfinite(view->to) || options->every > 1;
    const char *usual = options->kind == EXPORT_FIELDS && !narrowed ? "latest" : "all";
    return mark_listed(options->frames ? options->frames : usual, folder->frame_count, listed, error);
}

GArray *export_options_frames(const export_options *options, const kerato_folder *folder,
                              kerato_error *error) {
    const kerato_view *view = options->view;
    g_autofree bool *listed = g_new0(bool, folder->frame_count);
    if (folder->frame_count == 0) {
        fail(error, KERATO_NOT_FOUND, "the run has no frames yet");
        return NULL;
    }
    if (!check_use(options, error) || !view_check_cell(view, folder, error) ||
        !mark_chosen(options, folder, listed, error))
        return NULL;
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(int));
    for (int k = 0, seen = 0; k < folder->frame_count; k++) {
        if (!listed[k] || folder->frames[k].t < view->from - 1e-9 || folder->frames[k].t > view->to + 1e-9)
            continue;
        if (seen % options->every == 0)
            g_array_append_val(frames, k);
        seen++;
    }
    if (frames->len > 0)
        return g_steal_pointer(&frames);
    fail(error, KERATO_INVALID, "frames, from and to leave no frame; the run spans t = %g to %g",
         folder->frames[0].t, folder->frames[folder->frame_count - 1].t);
    return NULL;
}

bool export_options_grid(const export_options *options, const kerato_folder *folder, const GArray *frames,
                         export_grid *grid, kerato_error *error) {
    box2 b = empty_box();
    for (guint k = 0; k < frames->len; k++) {
        box2 own = folder->frames[g_array_index(frames, int, k)].bounds;
        b = box_with(box_with(b, own.low), own.high);
    }
    double h = options->spacing > 0 ? options->spacing
                                    : folder->problem.spacing / (options->kind == EXPORT_FIELDS ? 1 : 2);
    b = box_grown(b, options->margin + h);
    vec2 low = {floor(b.low.x / h), floor(b.low.y / h)},
         size = sub((vec2){ceil(b.high.x / h), ceil(b.high.y / h)}, low);
    if (!(size.x * size.y <= MOST_NODES && fmax(size.x, size.y) <= LONGEST_SIDE)) {
        fail(error, KERATO_INVALID,
             "these frames cover %.0f by %.0f pixels at spacing %g; at most %d million fit, and %d on a side",
             size.x, size.y, h, MOST_NODES / 1000000, LONGEST_SIDE);
        return suggest(error, "Raise spacing, or narrow from and to.");
    }
    *grid = (export_grid){scale(h, low), h, (int)size.x, (int)size.y};
    return true;
}

char *find_ffmpeg(kerato_error *error) {
    char *program = g_find_program_in_path("ffmpeg");
    if (!program) {
        fail(error, KERATO_NOT_FOUND, "an MP4 needs the program ffmpeg, which is not installed here");
        suggest(error, "Install it, or take movie.gif.");
    }
    return program;
}

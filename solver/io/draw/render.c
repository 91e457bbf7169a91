#include "io/draw/panel.h"
#include "io/draw/peaks.h"
#include "io/draw/subjects.h"

bool frame_at_time(const kerato_folder *folder, double t, int *frame, kerato_error *error) {
    g_assert(folder->frame_count > 0);
    const frame_entry *frames = folder->frames;
    *frame = 0;
    while (*frame + 1 < folder->frame_count && frames[*frame + 1].t - t < t - frames[*frame].t)
        ++*frame;
    double first = frames[0].t, last = frames[folder->frame_count - 1].t,
           slack = folder->problem.frame_interval / 2;
    if (t >= first - slack && t <= last + slack)
        return true;
    quantity time = quantity_of(&folder->problem, "", TIME);
    fail(error, KERATO_NOT_FOUND, "there is no frame at t = %g; the frames span t = %g to %g", t, first,
         last);
    return *time.symbol &&
           suggest(error, "Give the time in model units, of %g %s each.", time.factor, time.symbol);
}

static GString *render_frame(const kerato_folder *folder, int frame, kerato_format format,
                             const kerato_view *view, kerato_error *error) {
    if (view_has(view, "t") && !frame_at_time(folder, view->t, &frame, error))
        return NULL;
    if (frame < 0 || frame >= folder->frame_count) {
        fail(error, KERATO_NOT_FOUND, "there is no frame %d; the frames are 0 to %d", frame,
             folder->frame_count - 1);
        return NULL;
    }
    g_auto(scene) s = {0};
    if (!load_scene_for(&s, folder, frame, view, error))
        return NULL;
    return format == KERATO_JSON ? frame_data(folder, &s, view) : draw_frame(folder, &s, format, view, error);
}

static GString *render_kymograph(const kerato_folder *folder, kerato_format format, const kerato_view *view,
                                 kerato_error *error) {
    g_auto(kymograph) k = {0};
    if (!kymograph_measure(&k, folder, MAX(view->cell, 0), view->from, view->to, error))
        return NULL;
    return format == KERATO_JSON ? kymograph_data(&k, view) : draw_kymograph(folder, &k, format, view, error);
}

static bool check_kind(kerato_subject subject, kerato_format format, kerato_error *error) {
    if ((unsigned)subject > KERATO_STRIP)
        return fail(error, KERATO_INVALID, "the subject is %d, which is no kerato_subject", (int)subject);
    if ((unsigned)format > KERATO_PDF)
        return fail(error, KERATO_INVALID, "the format is %d, which is no kerato_format", (int)format);
    return true;
}

bool kerato_view_check(const kerato_view *view, kerato_subject subject, kerato_format format,
                       kerato_error *error) {
    return check_kind(subject, format, error) && (!view || view_check_use(view, subject, format, error));
}

static bool check_request(const kerato_folder *folder, kerato_subject subject, kerato_format format,
                          const kerato_view *view, kerato_error *error) {
    if (folder->frame_count == 0)
        return fail(error, KERATO_NOT_FOUND, "the run has no frames yet");
    double last = folder->frames[folder->frame_count - 1].t;
    if ((subject == KERATO_OVERVIEW || subject == KERATO_STRIP) && format == KERATO_JSON)
        return fail(error, KERATO_INVALID,
                    "the %s is a PNG, an SVG or a PDF; its data are in track.csv and outlines.csv",
                    subject == KERATO_STRIP ? "strip" : "overview");
    if (subject != KERATO_FRAME &&
        (view->from >= view->to || view->from > last || view->to < folder->frames[0].t))
        return fail(
            error, KERATO_INVALID,
            "from is %g; it must lie before to, and some of their span within the run, from t = %g to %g",
            view->from, folder->frames[0].t, last);
    return true;
}

static GString *render_subject(const kerato_folder *folder, kerato_subject subject, int frame,
                               kerato_format format, kerato_view *view, kerato_error *error) {
    if (subject == KERATO_OVERVIEW)
        return draw_overview(folder, format, view, error);
    if (subject == KERATO_KYMOGRAPH)
        return render_kymograph(folder, format, view, error);
    if (!find_peaks(view, folder, error))
        return NULL;
    return subject == KERATO_STRIP ? draw_strip(folder, format, view, error)
                                   : render_frame(folder, frame, format, view, error);
}

char *kerato_render(const kerato_folder *folder, kerato_subject subject, int frame, kerato_format format,
                    const kerato_view *view, size_t *size, kerato_error *error) {
    if (!folder || !size) {
        fail(error, KERATO_INVALID, "kerato_render was given NULL for its %s", folder ? "size" : "folder");
        return NULL;
    }
    g_autoptr(kerato_view) own = view ? g_memdup2(view, sizeof *view) : kerato_view_new();
    if (!check_kind(subject, format, error) || !view_check_newer_options(own, subject, format, error) ||
        !view_check_cell(own, folder, error) || !check_request(folder, subject, format, own, error))
        return NULL;
    static const char *const SUBJECTS[] = {"frame", "overview", "kymograph", "strip"};
    g_autoptr(json_t) origin = json_pack("{ss sO}", "picture", SUBJECTS[subject], "spec", folder->filled);
    if (subject == KERATO_FRAME && !view_has(own, "t"))
        json_object_set_new(origin, "frame", json_integer(frame));
    own->origin = origin;
    GString *file = render_subject(folder, subject, frame, format, own, error);
    if (!file)
        return NULL;
    *size = file->len;
    return g_string_free(file, FALSE);
}

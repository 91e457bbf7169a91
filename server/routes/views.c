/* The routes that draw a job. */
#include "io/draw/cost.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "routes/pictures.h"

typedef struct {
    const char *path;
    kerato_subject subject;
    int frame;
    const kerato_view *view;
    const kerato_folder *folder; /* while it is open */
} drawing;

static GBytes *draw_plain_frame(request *r, void *context, kerato_error *error) {
    const drawing *d = context;
    size_t size = 0;
    char *bytes = kerato_render(d->folder, d->subject, d->frame, format_of(r), d->view, &size, error);
    return bytes ? g_bytes_new_take(g_realloc(bytes, size + 1), size) : NULL;
}

static GBytes *draw_in_child(request *r, const drawing *d, kerato_error *error) {
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "picture", d->path, NULL);
    add_number(words, (int)d->subject);
    add_number(words, d->frame);
    add_number(words, (int)format_of(r));
    add_number(words, (int)r->service->config->image_pixels);
    list_parameters(r, words, NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(words);
    question q = {(const char *const *)arguments, NULL, "the picture",
                  "Ask for fewer layers, or for less of the run."};
    asker who = asker_of(r);
    return tools_ask(r->service->tools, &q, &who, NULL, error);
}

static GBytes *draw(request *r, void *context, kerato_error *error) {
    drawing d = *(const drawing *)context;
    if (d.subject == KERATO_FRAME) {
        g_autoptr(kerato_folder) folder = kerato_folder_open(d.path, error);
        if (!folder || (d.frame >= kerato_folder_frame_count(folder) && !fail_taken_back(d.frame, error)))
            return NULL;
        d.folder = folder;
        if (is_plain_frame(folder, d.frame, d.view))
            return draw_in_daemon(r, draw_plain_frame, &d, error);
    }
    return draw_in_child(r, context, error);
}

static bool set_option(void *view, const char *name, const char *value, kerato_error *error) {
    return kerato_view_set(view, name, value, error);
}

/* Replies and returns false if an option would be ignored. */
static bool require_use(request *r, const kerato_view *view, kerato_subject subject) {
    kerato_error error;
    bool ok = view_check_use(view, subject, format_of(r), &error);
    if (ok && view_has(view, "t") && !g_str_equal(r->captures[1], "latest"))
        ok = fail(&error, KERATO_INVALID,
                  "the frame is chosen both by its index and by t; ask for frames/latest with t");
    if (!ok)
        reply_error(r, &error);
    return ok;
}

static void reply_subject(request *r, kerato_subject subject) {
    g_autoptr(json_t) status = require_status(r);
    int frame = 0;
    if (!status || (subject == KERATO_FRAME &&
                    !require_frame(r, r->captures[1], (int)number_at(status, "frames"), &frame)))
        return;
    g_autofree char *name = subject == KERATO_FRAME
                                ? g_strdup_printf("frame-%d%s", frame, strrchr(last_step(r), '.'))
                                : g_strdup(last_step(r));
    g_autofree char *folder = folder_of(r), *version = version_of(r, status);
    g_autoptr(kerato_view) view = kerato_view_new();
    view_limit_side(view, (int)r->service->config->image_pixels);
    /* The cameras look at all frames, so a picture may change for as long as the run grows. */
    g_autoptr(GString) key = g_string_append(g_string_new(version), name);
    if (each_parameter(r, set_option, view, key) && require_use(r, view, subject))
        reply_picture(r, key->str, draw, &(drawing){folder, subject, frame, view, NULL});
    g_autofree char *timed = g_strdup_printf("frame-t%g%s", view->t, strrchr(name, '.'));
    name_download(r, view_has(view, "t") ? timed : name);
}

void get_frame(request *r) {
    reply_subject(r, KERATO_FRAME);
}

void get_strip(request *r) {
    reply_subject(r, KERATO_STRIP);
}

void get_overview(request *r) {
    reply_subject(r, KERATO_OVERVIEW);
}

void get_kymograph(request *r) {
    reply_subject(r, KERATO_KYMOGRAPH);
}

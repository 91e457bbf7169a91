/* QuimP's snQP. Each frame has a line "#Frame N", the count of its nodes, and a row "position x y …" for
 * each. */
#include "core/base/text.h"
#include "io/import/readers.h"

static const char FRAME_MARK[] = "#Frame";

bool is_quimp(const char *text) {
    return *text == '#' && strstr(text, "X-coord") && strstr(text, FRAME_MARK);
}

/* `text` is what follows the mark. */
static bool read_frame(findings *f, const char *text, kerato_error *error) {
    char *at = NULL;
    gint64 frame = g_ascii_strtoll(text, &at, 10);
    double nodes = g_ascii_strtod(at, &at);
    f->place.frame = (int)CLAMP(frame, 0, G_MAXINT);
    g_autofree char *name = g_strdup_printf("frame %d", f->place.frame);
    g_auto(outline) drawing = {0};
    while (drawing.count < nodes) {
        char *before_y = NULL;
        g_ascii_strtod(at, &at);
        double x = g_ascii_strtod(at, &before_y), y = g_ascii_strtod(before_y, &at);
        if (at == before_y || !isfinite(x + y))
            return fail(error, KERATO_INVALID, "QuimP's %s is damaged or cut short at node %d of %.0f", name,
                        drawing.count + 1, nodes);
        outline_add(&drawing, (vec2){x, y});
        at += strcspn(at, "\n");
    }
    outline_close(&drawing);
    return add_drawing_or_note(f, name, &drawing, error);
}

bool read_quimp(findings *f, const char *text, kerato_error *error) {
    current_series(f)->track_source = "QuimP, whose file is of one cell";
    current_series(f)->is_tracked = true;
    set_track(&f->place, "1");
    for (const char *at = strstr(text, FRAME_MARK); at; at = strstr(at + 1, FRAME_MARK))
        if (!read_frame(f, at + strlen(FRAME_MARK), error))
            return false;
    return true;
}

/* Each line serves as a Range, as a Host, and as a picture's option. The whole is a form's type,
 * and its body. */
#include "http/content.h"
#include "http/form.h"
#include "http/guard.h"
#include "io/draw/view.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GString) body = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(GArray) parts = *lines ? read_form(*lines, body, 3) : NULL;
    for (guint k = 0; parts && k < parts->len; k++) {
        const form_part *part = &g_array_index(parts, form_part, k);
        PROPERTY(k < 3 && part->bytes >= body->str && part->bytes + part->size <= body->str + size);
    }
    g_autoptr(kerato_view) view = kerato_view_new();
    for (char **line = lines; *line; line++) {
        guint64 start = 0, length = 0;
        range_kind kind = parse_range(*line, 1000, &start, &length);
        PROPERTY(start < 1000 && length > 0 && length <= 1000 - start && (kind == PART || length == 1000));
        g_autofree char *host = host_of(*line);
        PROPERTY(!host || !strpbrk(host, "/@ []"));
        g_auto(GStrv) option = g_strsplit(*line, "=", 2);
        kerato_error error;
        if (g_strv_length(option) == 2 && !kerato_view_set(view, option[0], option[1], &error))
            PROPERTY(g_utf8_validate(error.message, -1, NULL));
        for (kerato_subject subject = KERATO_FRAME; subject <= KERATO_STRIP; subject++)
            PROPERTY(view_check_use(view, subject, KERATO_PNG, &error) || error.code == KERATO_INVALID);
        PROPERTY(view->time_count <= MOST_CHOSEN_TIMES);
        PROPERTY(view->width <= 4096 && view->height <= 4096 && view->added < 1U << LAYERS);
    }
    return 0;
}

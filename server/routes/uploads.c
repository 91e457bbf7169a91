#include "routes/uploads.h"

#include "http/form.h"

/* One part alone may be a plain field. */
static bool holds_only_files(const GArray *parts) {
    for (guint k = 0; k < parts->len && parts->len > 1; k++)
        if (!g_array_index(parts, form_part, k).file_name)
            return false;
    return parts->len > 0;
}

static GArray *read_uploads(request *r, guint most) {
    const char *type = header(r, MHD_HTTP_HEADER_CONTENT_TYPE);
    g_autoptr(GArray) files = uploads_new();
    if (!is_form(type)) {
        upload file = {g_strdup(parameter(r, "file")), r->body};
        r->body = g_string_new(NULL);
        g_array_append_val(files, file);
        return g_steal_pointer(&files);
    }
    g_autoptr(GArray) parts = read_form(type, r->body, most);
    if (parts && holds_only_files(parts)) {
        for (guint k = 0; k < parts->len; k++) {
            const form_part *part = &g_array_index(parts, form_part, k);
            upload file = {g_strdup(part->file_name), g_string_new_len(part->bytes, (gssize)part->size)};
            g_array_append_val(files, file);
        }
        return g_steal_pointer(&files);
    }
    g_autofree char *count = most == 1 ? g_strdup("one file") : g_strdup_printf("1 to %u files", most);
    reply_problem(
        r, MHD_HTTP_BAD_REQUEST,
        "a form must hold %s and nothing else, as in curl -F file=@mask.png; options go in the query, as in ?pixel_size=0.2",
        count);
    return NULL;
}

/* Without an @, curl sends a file's name in place of the file. */
static bool is_only_a_name(const upload *file) {
    enum { LONGEST_NAME = 300 };
    const GString *text = file->bytes;
    return text->len <= LONGEST_NAME && g_utf8_validate_len(text->str, text->len, NULL) &&
           g_regex_match_simple("^[^\\n\\r{<]+\\.[A-Za-z]{3,4}$", text->str, G_REGEX_DOLLAR_ENDONLY, 0);
}

GArray *require_uploads(request *r, guint most) {
    g_autoptr(GArray) files = read_uploads(r, most);
    if (!files || files->len > 1 || !is_only_a_name(&g_array_index(files, upload, 0)))
        return g_steal_pointer(&files);
    const char *name = g_array_index(files, upload, 0).bytes->str;
    reply_problem(
        r, MHD_HTTP_UNPROCESSABLE_CONTENT,
        "the request holds only the name %s, not that file. Put an @ before it, as in curl -F file=@%s", name,
        name);
    return NULL;
}

void reply_import_error(request *r, const kerato_error *error, const json_t *details) {
    if (error->code != KERATO_INVALID || json_object_get(details, "option")) {
        reply_error(r, error);
        return;
    }
    g_autofree char *detail = g_strconcat(error->message, *error->remedy ? ". " : "", error->remedy, NULL);
    reply_document(r, MHD_HTTP_UNPROCESSABLE_CONTENT, detail, "cells",
                   json_incref(json_object_get(details, "cells")));
}

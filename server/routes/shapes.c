/* The route that turns an outline or a mask into a cell. */
#include "routes/handlers.h"
#include "routes/uploads.h"

void read_shape(request *r) {
    g_autoptr(GArray) files = require_uploads(r, 1);
    if (!files)
        return;
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add(words, "shape");
    list_parameters(r, words, NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(words);
    question q = {(const char *const *)arguments, g_array_index(files, upload, 0).bytes, "reading the file",
                  "Crop it to the cell, or send one slice."};
    asker who = asker_of(r);
    kerato_error error;
    g_autoptr(json_t) details = NULL;
    g_autoptr(GBytes) json = tools_ask(r->service->tools, &q, &who, &details, &error);
    if (json) {
        reply_text(r, MHD_HTTP_OK, JSON_TYPE,
                   g_string_new_len(g_bytes_get_data(json, NULL), (gssize)g_bytes_get_size(json)));
    } else {
        reply_import_error(r, &error, details);
    }
}

/* The routes whose content is compiled in. */
#include "core/base/embedded.h"
#include "http/content.h"
#include "manual/manual.h"
#include "routes/handlers.h"

#include <kerato/spec.h>

extern const embedded_file server_files[];

#define HTML_TYPE "text/html; charset=utf-8"

static void reply_tagged(request *r, const char *type, GBytes *bytes) {
    g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes),
                    *etag = etag_for(digest);
    reply_bytes(r, type, bytes, etag);
}

static void reply_embedded(request *r, const char *type, const char *text) {
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    reply_tagged(r, type, bytes);
}

void get_presets(request *r) {
    g_autofree char *text = kerato_presets_json();
    reply_text(r, MHD_HTTP_OK, JSON_TYPE, g_string_new(text));
}

void get_schema(request *r) {
    reply_embedded(r, JSON_TYPE, kerato_schema_json());
}

/* The file refers to the job schema, which is put in here so that the reply stands alone. */
void get_openapi(request *r) {
    json_t *document = json_parse(embedded_text(server_files, "openapi.json"));
    json_t *schema = json_parse(kerato_schema_json());
    const char *base = r->service->config->base_path;
    json_object_del(schema, "$schema");
    json_object_set_new(json_object_get(json_object_get(document, "components"), "schemas"), "Spec", schema);
    json_object_set_new(document, "servers", json_pack("[{ss}]", "url", *base ? base : "/"));
    reply_json(r, MHD_HTTP_OK, document);
}

/* By the ending of a file that a browser may ask for; NULL for any other. */
static const char *type_of_file(const char *name) {
    static const char *const TYPES[][2] = {{".html", HTML_TYPE},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".svg", "image/svg+xml"},
                                           {".png", "image/png"},
                                           {".gif", "image/gif"},
                                           {".jpg", "image/jpeg"},
                                           {".webp", "image/webp"},
                                           {".tif", "image/tiff"},
                                           {".csv", "text/csv; charset=utf-8"},
                                           {"gallery.json", JSON_TYPE}};
    for (size_t k = 0; k < G_N_ELEMENTS(TYPES); k++)
        if (g_str_has_suffix(name, TYPES[k][0]))
            return TYPES[k][1];
    return NULL;
}

void get_page(request *r) {
    const char *name = r->captures[0] ? r->captures[0] : "index.html",
               *text = embedded_text(server_files, name);
    if (text && type_of_file(name))
        reply_embedded(r, type_of_file(name), text);
    else
        reply_problem(r, MHD_HTTP_NOT_FOUND, "the dashboard has no file %.100s", name);
}

void go_to_manual(request *r) {
    reply_empty(r, MHD_HTTP_PERMANENT_REDIRECT);
    reply_header(r, MHD_HTTP_HEADER_LOCATION, "%s/manual/", r->service->config->base_path);
}

void get_manual_page(request *r) {
    const char *name = r->captures[0] ? r->captures[0] : "";
    GString *page = manual_page(name);
    const char *accepted = header(r, MHD_HTTP_HEADER_ACCEPT);
    if (!page && accepted && strstr(accepted, "text/html")) {
        reply_text(r, MHD_HTTP_NOT_FOUND, HTML_TYPE, missing_manual_page());
        return;
    }
    if (!page) {
        reply_problem(r, MHD_HTTP_NOT_FOUND, "the manual has no page %.100s; %s/manual/ lists them", name,
                      r->service->config->base_path);
        return;
    }
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(page);
    reply_tagged(r, HTML_TYPE, bytes);
}

void get_manual_file(request *r) {
    const char *name = r->captures[0];
    g_autoptr(GBytes) bytes = type_of_file(name) ? manual_file(name) : NULL;
    if (bytes)
        reply_tagged(r, type_of_file(name), bytes);
    else
        reply_problem(r, MHD_HTTP_NOT_FOUND, "the manual has no file %.100s", name);
}

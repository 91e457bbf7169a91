#include "manual/manual.h"

#include "core/base/embedded.h"
#include "manual/markdown.h"
#include "manual/reference.h"

extern const embedded_file manual_files[], server_files[];
extern const char *const manual_files_ends[];

#define REFERENCE "reference"

GBytes *manual_file(const char *name) {
    for (size_t k = 0; manual_files[k].name; k++)
        if (g_str_equal(manual_files[k].name, name))
            return g_bytes_new_static(manual_files[k].text,
                                      (size_t)(manual_files_ends[k] - manual_files[k].text));
    return NULL;
}

static const char *markdown_of(const char *page) {
    g_autofree char *file = g_strconcat(*page ? page : "README", ".md", NULL);
    return embedded_text(manual_files, file);
}

/* A page's first line, as HTML. Free it. */
static char *title_of(const char *page) {
    if (!*page || g_str_equal(page, REFERENCE))
        return g_strdup(*page ? "API reference" : "Start here");
    const char *start = markdown_of(page) + strspn(markdown_of(page), "# ");
    return g_markup_escape_text(start, (gssize)strcspn(start, "\n"));
}

static void add_page(GPtrArray *pages, const char *name, size_t length) {
    g_autofree char *page = g_strndup(name, length);
    if (markdown_of(page) && !g_str_equal(page, "README") &&
        !g_ptr_array_find_with_equal_func(pages, page, g_str_equal, NULL))
        g_ptr_array_add(pages, g_steal_pointer(&page));
}

/* In the order of the README's table of pages, and then any others. */
static GPtrArray *list_pages(void) {
    static const char LINK[] = "](docs/";
    GPtrArray *pages = g_ptr_array_new_with_free_func(g_free);
    add_page(pages, "", 0);
    const char *table = strstr(markdown_of(""), "\n| [");
    for (const char *at = table ? strstr(table, LINK) : NULL; at; at = strstr(at + 1, LINK))
        add_page(pages, at + strlen(LINK), strcspn(at + strlen(LINK), "."));
    for (const embedded_file *file = manual_files; file->name; file++)
        add_page(pages, file->name, strcspn(file->name, "."));
    guint api = 0;
    g_ptr_array_find_with_equal_func(pages, "api", g_str_equal, &api);
    g_ptr_array_insert(pages, (int)api + 1, g_strdup(REFERENCE));
    return pages;
}

static GString *list_of_contents(const char *current) {
    g_autoptr(GPtrArray) pages = list_pages();
    GString *html = g_string_new(NULL);
    for (guint k = 0; k < pages->len; k++) {
        const char *page = pages->pdata[k];
        g_autofree char *title = title_of(page);
        g_string_append_printf(html, "<li><a href=\"./%s\"%s>%s</a></li>", page,
                               g_str_equal(page, current) ? " aria-current=\"page\"" : "", title);
    }
    return html;
}

static char *body_of(const char *page) {
    if (!g_str_equal(page, REFERENCE))
        return markdown_of(page) ? markdown_to_html(markdown_of(page)) : NULL;
    g_autoptr(json_t) openapi = json_parse(embedded_text(server_files, "openapi.json"));
    return reference_html(openapi);
}

static GString *framed(const char *name, const char *title, const char *body) {
    g_autoptr(GString) contents = list_of_contents(name);
    GString *page = g_string_new(embedded_text(manual_files, "frame.html"));
    g_string_replace(page, "$TITLE", title, 1);
    g_string_replace(page, "$CONTENTS", contents->str, 1);
    g_string_replace(page, "$BODY", body, 1);
    return page;
}

GString *manual_page(const char *name) {
    g_autofree char *body = body_of(name), *title = body ? title_of(name) : NULL;
    return body ? framed(name, title, body) : NULL;
}

GString *missing_manual_page(void) {
    return framed(
        "?", "No such page",
        "<h1>No such page</h1><p>The manual has no page at this address. Choose one from the list, or <a href=\"./\">start here</a>.</p>");
}

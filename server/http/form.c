#include "http/form.h"

#include <string.h>

enum { LONGEST_HEAD = 1 << 16 };

bool is_form(const char *type) {
    static const char NAME[] = "multipart/form-data";
    return type && g_ascii_strncasecmp(type, NAME, strlen(NAME)) == 0;
}

/* Of a header such as `form-data; name="file"; filename=a.png`. NULL if it has none of that name. Browsers
 * and curl write a quote within a value as %22, and a backslash as itself. */
static char *header_parameter(const char *header, const char *name) {
    for (const char *at = strchr(header, ';'); at; at = strchr(at, ';')) {
        at += 1 + strspn(at + 1, " \t");
        bool is_wanted =
            strcspn(at, "=; \t") == strlen(name) && g_ascii_strncasecmp(at, name, strlen(name)) == 0;
        at += strcspn(at, "=;");
        if (*at != '=')
            continue;
        at += 1 + strspn(at + 1, " \t");
        bool is_quoted = *at == '"';
        at += is_quoted;
        size_t length = strcspn(at, is_quoted ? "\"" : "; \t");
        if (is_wanted)
            return g_strndup(at, length);
        at += length;
    }
    return NULL;
}

static char *file_name_in(const char *head, size_t size) {
    static const char NAME[] = "\r\nContent-Disposition:";
    g_autofree char *text = g_strndup(head, size);
    char *line = strcasestr(text, NAME);
    if (!line)
        return NULL;
    line += strlen(NAME);
    line[strcspn(line, "\r")] = '\0';
    return header_parameter(line, "filename");
}

static void clear_part(void *part) {
    g_free(((form_part *)part)->file_name);
}

static const char *find(const char *from, const char *end, const char *text) {
    return memmem(from, (size_t)(end - from), text, strlen(text));
}

GArray *read_form(const char *type, const GString *body, guint most) {
    g_autofree char *boundary = header_parameter(type, "boundary");
    if (!boundary || !*boundary)
        return NULL;
    g_autofree char *divider = g_strconcat("\r\n--", boundary, NULL);
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(form_part));
    g_array_set_clear_func(parts, clear_part);
    const char *end = body->str + body->len, *at = find(body->str, end, divider + strlen("\r\n"));
    for (at = at ? at + strlen("--") + strlen(boundary) : end; strncmp(at, "--", 2) != 0;) {
        const char *blank = find(at, end, "\r\n\r\n"), *bytes = blank ? blank + strlen("\r\n\r\n") : end;
        const char *next = find(bytes, end, divider);
        if (!next || blank - at > LONGEST_HEAD || parts->len == most)
            return NULL;
        form_part part = {file_name_in(at, (size_t)(blank - at)), bytes, (size_t)(next - bytes)};
        g_array_append_val(parts, part);
        at = next + strlen(divider);
    }
    return g_steal_pointer(&parts);
}

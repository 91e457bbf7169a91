#include "core/spec/syntax.h"

#include "core/base/text.h"
#include "core/spec/syntax_hints.h"

/* Walks text that jansson has accepted, because jansson stops at the first duplicate key and gives no path.
 */
typedef struct {
    const char *at;
    GString *pointer;
    faults *list;
} scanner;

static void skip_between(scanner *s) {
    s->at += strspn(s->at, " \t\n,:");
}

static void skip_string(scanner *s) {
    for (s->at++; *s->at != '"'; s->at++)
        s->at += *s->at == '\\';
    s->at++;
}

static void scan_value(scanner *s);

static void scan_key(scanner *s, json_t *seen) {
    const char *start = s->at;
    skip_string(s);
    g_autoptr(json_t) key = json_loadb(start, (size_t)(s->at - start), JSON_DECODE_ANY, NULL);
    pointer_append(s->pointer, json_string_value(key));
    if (json_object_get(seen, json_string_value(key)))
        fault_at(s->list, s->pointer->str, "is given more than once; keep one");
    json_object_set_new(seen, json_string_value(key), json_true());
    skip_between(s);
}

static void scan_members(scanner *s) {
    g_autoptr(json_t) seen = *s->at == '{' ? json_object() : NULL;
    s->at++;
    size_t length = s->pointer->len;
    skip_between(s);
    for (int index = 0; *s->at != '}' && *s->at != ']'; index++) {
        if (seen)
            scan_key(s, seen);
        else
            g_string_append_printf(s->pointer, "/%d", index);
        scan_value(s);
        g_string_truncate(s->pointer, length);
        skip_between(s);
    }
    s->at++;
}

static void scan_value(scanner *s) {
    if (*s->at == '{' || *s->at == '[')
        scan_members(s);
    else if (*s->at == '"')
        skip_string(s);
    else
        s->at += strcspn(s->at, " \t\n,]}");
}

static void report_syntax(faults *list, const char *text, const json_error_t *error, const char *wide_hint) {
    const char *cause =
        json_error_code(error) == json_error_null_character ? "text may not hold \\u0000" : error->text;
    const char *slip = syntax_hint(text, error);
    g_autofree char *detail =
        g_strdelimit(g_strdup_printf("not valid JSON at line %d, column %d: %s.%s%s%s", error->line,
                                     error->column, cause, slip ? " " : "", slip ? slip : "", wide_hint),
                     "\x1b\n\t", '?');
    fault_in_text(list, "", error->line, MAX(error->column, 1), detail);
}

json_t *read_user_json(const char *bytes, size_t size, faults *list) {
    bool wide = size >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0);
    const char *wide_hint =
        wide ? " The text is UTF-16, which curl -d cuts short: use --data-binary @FILE." : "";
    g_autofree char *text = text_decode(bytes, size);
    if (!text) {
        fault_at(list, "", "is not text in UTF-8 or UTF-16.%s", wide_hint);
        return NULL;
    }
    scanner s = {text + strspn(text, " \t\n"), NULL, list};
    if (*s.at == '\0') {
        fault_at(list, "", "is empty; the shortest spec is {}.%s", wide_hint);
        return NULL;
    }
    json_error_t error;
    json_t *value = json_loads(text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, &error);
    if (!value) {
        report_syntax(list, text, &error, wide_hint);
        return NULL;
    }
    g_autoptr(GString) pointer = g_string_new(NULL);
    s.pointer = pointer;
    scan_value(&s);
    return value;
}

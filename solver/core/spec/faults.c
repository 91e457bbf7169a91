#include "core/spec/faults.h"

enum { LONGEST_QUOTE = 60 };

static void clear_fault(void *item) {
    kerato_fault *fault = item;
    g_free((char *)fault->pointer);
    g_free((char *)fault->detail);
}

faults *faults_new(void) {
    faults *list = g_array_new(FALSE, FALSE, sizeof(kerato_fault));
    g_array_set_clear_func(list, clear_fault);
    return list;
}

void fault_in_text(faults *list, const char *pointer, int line, int column, const char *detail) {
    if (list->len > MAX_FAULTS)
        return;
    if (list->len == MAX_FAULTS) {
        pointer = "";
        detail = "there are more faults; only the first 100 are listed";
        line = column = 0;
    }
    kerato_fault fault = {g_strdup(pointer), g_utf8_make_valid(detail, -1), line, column};
    g_array_append_val(list, fault);
}

/* Keys are users' text: they may be long, or hold control characters that a terminal would obey. */
static void append_shortened(GString *out, const char *text) {
    for (int count = 0; *text && count < LONGEST_QUOTE; text = g_utf8_next_char(text), count++)
        g_string_append_unichar(out, g_unichar_iscntrl(g_utf8_get_char(text)) ? '?' : g_utf8_get_char(text));
    if (*text)
        g_string_append(out, "...");
}

char *field_name(const char *pointer) {
    GString *name = g_string_new(*pointer ? NULL : "the spec");
    g_auto(GStrv) steps = g_strsplit(*pointer ? pointer + 1 : "", "/", -1);
    for (char **step = steps; *step; step++) {
        g_autoptr(GString) key = g_string_new(*step);
        g_string_replace(key, "~1", "/", 0);
        g_string_replace(key, "~0", "~", 0);
        bool index = key->len > 0 && strspn(key->str, "0123456789") == key->len;
        if (index || step > steps)
            g_string_append_c(name, index ? '[' : '.');
        append_shortened(name, key->str);
        g_string_append(name, index ? "]" : "");
    }
    if (name->len == 0)
        g_string_append(name, "\"\"");
    return g_string_free(name, FALSE);
}

G_GNUC_PRINTF(3, 0)
static void add_fault(faults *list, const char *pointer, const char *format, va_list arguments) {
    g_autofree char *name = field_name(pointer), *rest = g_strdup_vprintf(format, arguments);
    g_autofree char *detail = g_strconcat(name, " ", rest, NULL);
    fault_in_text(list, pointer, 0, 0, detail);
}

void fault_at(faults *list, const char *pointer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_fault(list, pointer, format, arguments);
    va_end(arguments);
}

void fault_within(faults *list, const char *outer, const char *inner, const char *format, ...) {
    g_autofree char *pointer = g_strconcat(outer, inner, NULL);
    va_list arguments;
    va_start(arguments, format);
    add_fault(list, pointer, format, arguments);
    va_end(arguments);
}

bool pointer_contains(const char *outer, const char *inner) {
    return g_str_has_prefix(inner, outer) && (inner[strlen(outer)] == '\0' || inner[strlen(outer)] == '/');
}

bool is_sound(const faults *list, const char *pointer) {
    for (guint k = 0; k < list->len; k++) {
        const char *faulty = g_array_index(list, kerato_fault, k).pointer;
        if (pointer_contains(faulty, pointer) || pointer_contains(pointer, faulty))
            return false;
    }
    return true;
}

void pointer_append(GString *pointer, const char *key) {
    g_string_append_c(pointer, '/');
    for (; *key; key++)
        if (*key == '~' || *key == '/')
            g_string_append(pointer, *key == '~' ? "~0" : "~1");
        else
            g_string_append_c(pointer, *key);
}

char *quote_value(const json_t *value) {
    g_autofree char *text = json_compact(value);
    GString *quote = g_string_new(NULL);
    append_shortened(quote, text);
    return g_string_free(quote, FALSE);
}

json_t *faults_json(const faults *list) {
    json_t *all = json_array();
    for (guint k = 0; k < list->len; k++) {
        kerato_fault fault = g_array_index(list, kerato_fault, k);
        json_t *item = json_pack("{ss ss}", "pointer", fault.pointer, "detail", fault.detail);
        if (fault.line > 0)
            json_object_update_new(item, json_pack("{si si}", "line", fault.line, "column", fault.column));
        else if (fault.column > 0) /* within a formula */
            json_object_set_new(item, "column", json_integer(fault.column));
        json_array_append_new(all, item);
    }
    return all;
}

#include "study/csv.h"

#include "core/base/decimal.h"
#include "core/base/text.h"

#include <math.h>

void csv_text(GString *out, const char *text) {
    g_string_append_c(out, ',');
    if (!text || !*text)
        return;
    g_autoptr(GString) cell = g_string_new(strchr("=+-@\t\r\n", text[strspn(text, " ")]) ? "'" : "");
    g_string_replace(g_string_append(cell, text), "\"", "\"\"", 0);
    g_string_append_printf(out, strpbrk(text, ",;\"\t\r\n") ? "\"%s\"" : "%s", cell->str);
}

void csv_number(GString *out, double value) {
    g_string_append_c(out, ',');
    if (isfinite(value))
        append_number(out, "%.12g", value);
}

void csv_rounded(GString *out, double value) {
    g_string_append_c(out, ',');
    if (isfinite(value))
        append_significant(out, value, 7);
}

void csv_value(GString *out, const json_t *value) {
    g_autofree char *text = json_compact(value);
    if (json_is_number(value))
        csv_number(out, json_number_value(value));
    else
        csv_text(out, json_is_string(value) ? json_string_value(value) : text);
}

char *csv_column_name(const char *name, const quantity *unit) {
    GString *whole = g_string_new(name);
    if (*unit->symbol)
        g_string_append_printf(whole, "_%s", unit->ascii);
    g_string_replace(whole, "/", "_per_", 0);
    g_string_replace(whole, " ", "_", 0);
    return g_string_free(whole, FALSE);
}

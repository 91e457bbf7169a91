#include "common/writer.h"

#include "common/clock.h"
#include "core/base/text.h"

static void append(GString *out, const char *text) {
    append_bytes(out, text, strlen(text));
}

static void begin_value(GString *out, const char *key) {
    if (out->len > 0 && out->str[out->len - 1] != '{' && out->str[out->len - 1] != '[')
        append(out, ",");
    if (!key)
        return;
    append(out, "\"");
    append(out, key);
    append(out, "\":");
}

void put_json_text(GString *out, const char *key, const char *json) {
    begin_value(out, key);
    append(out, json ? json : "null");
}

void begin_object(GString *out, const char *key) {
    put_json_text(out, key, "{");
}

void begin_object_with(GString *out, const char *object) {
    append_bytes(out, object, strlen(object) - strlen("}"));
}

void end_object(GString *out) {
    append(out, "}");
}

void begin_list(GString *out, const char *key) {
    put_json_text(out, key, "[");
}

void end_list(GString *out) {
    append(out, "]");
}

void put_text(GString *out, const char *key, const char *text) {
    begin_value(out, key);
    if (text)
        json_append_string(out, text);
    else
        append(out, "null");
}

void put_json(GString *out, const char *key, const json_t *value) {
    g_autofree char *text = value ? json_compact(value) : NULL;
    put_json_text(out, key, text);
}

void put_flag(GString *out, const char *key, bool value) {
    put_json_text(out, key, value ? "true" : "false");
}

void put_decimal(GString *out, const char *key, double value) {
    gint64 millionths = llround(value * 1e6), fraction = millionths % 1000000;
    int places = 6;
    for (; fraction > 0 && fraction % 10 == 0; places--)
        fraction /= 10;
    begin_value(out, key);
    append_digits(out, millionths / 1000000, 1);
    if (fraction > 0)
        append_digits(g_string_append_c(out, '.'), fraction, places);
}

void put_time(GString *out, const char *key, gint64 milliseconds) {
    put_json_text(out, key, "\"");
    append_time(out, milliseconds);
    append(out, "\"");
}

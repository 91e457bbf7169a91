#include "core/base/text.h"

#include <math.h>

static bool begins(const char *bytes, size_t size, const char *mark, size_t length) {
    return size >= length && memcmp(bytes, mark, length) == 0;
}

/* Without a byte-order mark, the zero bytes of the first ASCII character give a wide encoding away. */
static const char *encoding_of(const char *bytes, size_t size) {
    if (begins(bytes, size, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (begins(bytes, size, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (begins(bytes, size, "\xFF\xFE", 2) || (size >= 2 && bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (begins(bytes, size, "\xFE\xFF", 2) || (size >= 2 && !bytes[0] && bytes[1]))
        return "UTF-16BE";
    return g_utf8_validate_len(bytes, size, NULL) ? "UTF-8" : "WINDOWS-1252";
}

char *text_decode(const char *bytes, size_t size) {
    if (size == 0)
        return g_strdup("");
    gsize length = 0;
    g_autofree char *text =
        g_convert(bytes, (gssize)size, "UTF-8", encoding_of(bytes, size), NULL, &length, NULL);
    if (!text || strlen(text) != length)
        return NULL;
    const char *from = text;
    while (g_str_has_prefix(from, "\xEF\xBB\xBF"))
        from += 3;
    char *to = text;
    for (; *from; from++)
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    *to = '\0';
    return g_steal_pointer(&text);
}

void append_number(GString *out, const char *format, double value) {
    char digits[400];
    g_string_append(out, g_ascii_formatd(digits, sizeof digits, format, value + 0.0)); /* -0 + 0 is 0 */
}

void append_exact(GString *out, double value) {
    static const char *const FORMATS[] = {"%.15g", "%.16g", "%.17g"};
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    for (size_t k = 0; k < G_N_ELEMENTS(FORMATS); k++)
        if (g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, FORMATS[k], value + 0.0), NULL) == value)
            break;
    g_string_append(out, digits);
}

void append_digits(GString *out, gint64 value, int least) {
    char digits[24], *at = digits + sizeof digits;
    for (; least > 0 || value > 0; least--, value /= 10)
        *--at = (char)('0' + value % 10);
    append_bytes(out, at, (size_t)(digits + sizeof digits - at));
}

bool parse_number(const char *text, double *value) {
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}

bool parse_integer(const char *text, long low, long high, long *value) {
    gint64 number = 0;
    if (low > high || !g_ascii_string_to_signed(text, 10, low, high, &number, NULL))
        return false;
    *value = (long)number;
    return true;
}

int word_index(const char *word, const char *const *words) {
    for (int k = 0; words[k]; k++)
        if (g_strcmp0(word, words[k]) == 0)
            return k;
    return -1;
}

char *list_words(const char *const *words) {
    GString *list = g_string_new(NULL);
    for (int k = 0; words[k]; k++) {
        if (k > 0)
            g_string_append(list, words[k + 1] ? ", " : " or ");
        g_string_append(list, words[k]);
    }
    return g_string_free(list, FALSE);
}

bool fail_unknown_word(const char *what, const char *word, const char *const *words, kerato_error *error) {
    g_autofree char *all = list_words(words), *guess = did_you_mean(word, words);
    return fail(error, KERATO_INVALID, "\"%.60s\" is not a known %s%s Allowed: %s", word, what, guess, all);
}

bool choose_word(const char *what, const char *word, const char *const *words, int *index,
                 kerato_error *error) {
    int found = word_index(word, words);
    if (found < 0)
        return fail_unknown_word(what, word, words, error);
    *index = found;
    return true;
}

bool read_number(const char *name, const char *text, double low, double high, double *value,
                 kerato_error *error) {
    double number = 0;
    if (!parse_number(text, &number) || number < low || number > high)
        return fail(error, KERATO_INVALID, "%s is \"%.60s\"; it must be a number from %g to %g", name, text,
                    low, high);
    *value = number;
    return true;
}

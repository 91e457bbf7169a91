/* Text as people save it, and numbers as text. Nothing here depends on the locale. */
#pragma once

#include "core/base/error.h"
#include "core/base/spelling.h"

#include <string.h>

/* Converts a file to UTF-8 with LF line ends and no byte-order mark. It knows UTF-8, UTF-16 and UTF-32, and
 * reads all else as Windows-1252. Returns NULL for bytes that are not text. Free the result. */
char *text_decode(const char *bytes, size_t size);

/* As g_string_append_len, without a call where there is room. */
static inline void append_bytes(GString *out, const char *bytes, size_t size) {
    if (out->len + size >= out->allocated_len) {
        g_string_append_len(out, bytes, (gssize)size);
        return;
    }
    memcpy(out->str + out->len, bytes, size);
    out->len += size;
    out->str[out->len] = '\0';
}

/* The shortest decimal that reads back as exactly `value`. */
void append_exact(GString *out, double value);

/* `value` by a printf format with one floating-point conversion. */
void append_number(GString *out, const char *format, double value);

/* A number that is not negative, with zeros in front up to `least` digits. Far quicker than printf. */
void append_digits(GString *out, gint64 value, int least);

/* Reads a whole string as a finite number. */
bool parse_number(const char *text, double *value);

/* Reads a whole string as a decimal integer from `low` to `high`. */
bool parse_integer(const char *text, long low, long high, long *value);

/* The position of `word` in the NULL-terminated `words`, or -1. */
int word_index(const char *word, const char *const *words);

/* "a, b or c". Free it. */
char *list_words(const char *const *words);

/* Fails with a list of `words`. `what` is what they are, such as "layer". */
bool fail_unknown_word(const char *what, const char *word, const char *const *words, kerato_error *error);

/* Finds `word` among `words`, or fails in that way. */
bool choose_word(const char *what, const char *word, const char *const *words, int *index,
                 kerato_error *error);

/* Reads the value of the option `name`. It stays as it is on failure. */
bool read_number(const char *name, const char *text, double low, double high, double *value,
                 kerato_error *error);

typedef bool option_setter(void *target, const char *name, const char *value, kerato_error *error);

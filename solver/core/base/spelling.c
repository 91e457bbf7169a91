#include "core/base/spelling.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_COMPARED = 40 };

/* The letters to add, drop, change or swap, whatever their case: the optimal string alignment distance. */
static int edit_distance(const char *typed, const char *known) {
    g_autofree char *a = g_ascii_strdown(typed, (gssize)strnlen(typed, LONGEST_COMPARED));
    g_autofree char *b = g_ascii_strdown(known, (gssize)strnlen(known, LONGEST_COMPARED));
    int rows = (int)strlen(a), columns = (int)strlen(b),
        d[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] = MIN(d[i - 1][j - 1] + (a[i - 1] != b[j - 1]), MIN(d[i - 1][j], d[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = MIN(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[rows][columns];
}

const char *intended_word(const char *word, const char *const *words) {
    const char *nearest = NULL;
    size_t length = strlen(word);
    double least = G_MAXDOUBLE;
    for (; *words; words++) {
        double edits = edit_distance(word, *words);
        bool near = 3 * edits <= (double)MAX(length, strlen(*words));
        /* "lag" means polarization_lag, and "time_end" means time. */
        bool part = (length >= 3 && strstr(*words, word)) || (strlen(*words) >= 4 && strstr(word, *words));
        if (part)
            edits = MIN(edits, 1.5);
        if ((near || part) && edits < least) {
            least = edits;
            nearest = *words;
        }
    }
    return nearest;
}

char *did_you_mean(const char *word, const char *const *words) {
    const char *meant = intended_word(word, words);
    return meant ? g_strdup_printf("; did you mean %s?", meant) : g_strdup(".");
}

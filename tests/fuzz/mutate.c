/* Runs a fuzz target on seeded mutations of the files in a folder, the same ones every time. */
#include "target.h"

#include <stdio.h>

enum { MUTATIONS = 1500 };

static const char *const PIECES[] = {"0",       "-1",     "1e308",
                                     "-1e308",  "1e-308", "99999999999999999999",
                                     "0.5",     "7",      "null",
                                     "true",    "[]",     "{}",
                                     "\"\"",    "\"x\"",  ",",
                                     ":",       "\n",     "\r\n",
                                     "\\u0000", "\xFF",   "\xEF\xBB\xBF",
                                     "nan",     "%s",     "=",
                                     "-",       "[",      "\""};

static void mutate(GString *text, GRand *random) {
    gssize at = g_rand_int_range(random, 0, (int)text->len + 1), rest = (gssize)text->len - at;
    gssize length = g_rand_int_range(random, 0, 24) % (rest + 1);
    const char *piece = PIECES[g_rand_int_range(random, 0, G_N_ELEMENTS(PIECES))];
    int kind = g_rand_int_range(random, 0, 8);
    if (kind == 0) {
        g_string_erase(text, at, length);
    } else if (kind == 1) {
        g_autofree char *copy = g_memdup2(text->str + at, (size_t)length + 1);
        g_string_insert_len(text, at, copy, length);
    } else if (kind == 2) {
        g_string_insert(text, at, piece);
    } else if (kind == 3 && rest > 0) {
        text->str[at] = (char)g_rand_int(random);
    } else { /* replacing a number mostly keeps the syntax, and so reaches further */
        at += (gssize)strcspn(text->str + at, "0123456789");
        g_string_insert(g_string_erase(text, at, (gssize)strspn(text->str + at, "0123456789.")), at,
                        PIECES[g_rand_int_range(random, 0, 14)]);
    }
}

int main(int argc, char **argv) {
    g_autoptr(GDir) folder = argc == 2 ? g_dir_open(argv[1], 0, NULL) : NULL;
    int seeds = 0;
    for (const char *name = NULL; folder && (name = g_dir_read_name(folder)); seeds++) {
        g_autofree char *path = g_build_filename(argv[1], name, NULL), *seed = NULL;
        gsize size = 0;
        PROPERTY(g_file_get_contents(path, &seed, &size, NULL));
        g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(name));
        for (int k = 0; k < MUTATIONS; k++) {
            g_autoptr(GString) text = g_string_new_len(seed, (gssize)size);
            for (int times = k == 0 ? 0 : 1 + k % 3; times > 0; times--)
                mutate(text, random);
            g_autofree uint8_t *exact =
                g_memdup2(text->str, MAX(text->len, 1)); /* so that ASan sees a read past the end */
            LLVMFuzzerTestOneInput(exact, text->len);
        }
    }
    printf("%d inputs\n", seeds * MUTATIONS);
    return seeds == 0;
}

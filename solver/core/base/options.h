/* Options of the form NAME=VALUE, which the commands and the server take alike.
 *
 * Each family of them is one table. It gives the parser and --help, and through `./run docs references` the
 * man page, the completion, the parameters of openapi.json and the manual's tables. */
#pragma once

#include "core/base/text.h"

/* What an option can be for. cli/options.c has the tables that serve each. */
typedef enum {
    FOR_FRAME = 1 << 0,
    FOR_STRIP = 1 << 1,
    FOR_OVERVIEW = 1 << 2,
    FOR_KYMOGRAPH = 1 << 3,
    FOR_FRAME_DATA = 1 << 4,
    FOR_KYMOGRAPH_DATA = 1 << 5,
    FOR_MOVIE = 1 << 6,
    FOR_GRID = 1 << 7, /* fields, ROIs and masks */
    FOR_SWEEP_ZIP = 1 << 8,
    FOR_CURVES = 1 << 9,
    FOR_REGIME_MAP = 1 << 10,
    FOR_CONTACT_SHEET = 1 << 11,
    FOR_SHAPE = 1 << 12,
    FOR_FIT = 1 << 13,
    FOR_TRACKS = 1 << 14,
    FOR_SWEEP_TRACKS = 1 << 15, /* the track statistics of one sweep */
    FOR_FIGURE = 1 << 16,       /* of track statistics, of a fit's groups, or of a diagram */
    FOR_STEADY = 1 << 17,

    FOR_PICTURES = FOR_FRAME | FOR_STRIP | FOR_OVERVIEW | FOR_KYMOGRAPH,
    FOR_DATA = FOR_FRAME_DATA | FOR_KYMOGRAPH_DATA,
    FOR_CHARTS = FOR_CURVES | FOR_REGIME_MAP | FOR_CONTACT_SHEET,
} option_use;

typedef enum {
    A_NUMBER,       /* a double */
    A_WHOLE_NUMBER, /* an int */
    A_WORD,         /* an int: its place among the row's words */
    A_FLAG,         /* an int: 0 for false and 1 for true */
    A_SIDE,         /* pixels, or a length with its unit; needs `read` */
    A_TEXT,         /* needs `read` */
} option_type;

typedef struct option_row option_row;
typedef bool option_reader(void *target, const option_row *row, const char *text, kerato_error *error);

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): rows give the first four without their names */
struct option_row {
    const char *name;
    const char *value; /* what --help calls it; NULL for a word or a flag, whose choices are shown */
    unsigned uses;     /* of option_use */
    const char *help;  /* whole sentences, with `code` in backquotes */

    option_type type;
    size_t offset;            /* of its field in the target */
    double low, high;         /* of a number */
    const char *const *words; /* ends with NULL */
    option_reader *read;      /* in place of the type's own; may be NULL */

    const char *initial;   /* its value unless it is given; or NULL */
    const char *otherwise; /* without such a value: what holds then, in words; may be NULL */
};

/* The parts of a row that say what it holds, and where. */
#define NUMBER_IN(target, field, from, to)                                                                   \
    .type = A_NUMBER, .offset = offsetof(target, field), .low = (from), .high = (to)
#define WHOLE_NUMBER_IN(target, field, from, to)                                                             \
    .type = A_WHOLE_NUMBER, .offset = offsetof(target, field), .low = (from), .high = (to)
#define WORD_IN(target, field, choices) .type = A_WORD, .offset = offsetof(target, field), .words = (choices)
#define FLAG_IN(target, field) .type = A_FLAG, .offset = offsetof(target, field), .words = FLAG_WORDS
#define TEXT_READ_BY(reader) .type = A_TEXT, .read = (reader)

extern const char *const FLAG_WORDS[];

static inline void *option_field(void *target, const option_row *row) {
    return (char *)target + row->offset;
}

/* A table ends with a row without a name. NULL if it has no such option for any of `uses`. */
const option_row *find_option(const option_row *table, unsigned uses, const char *name);

/* The field stays as it is on failure. */
bool read_option(void *target, const option_row *row, const char *text, kerato_error *error);

/* Gives each option that has one its initial value. */
void set_initial_options(void *target, const option_row *table);

/* Appends the names of a table's options for any of `uses`, unless they are there. It borrows them. */
void add_option_names(GPtrArray *names, const option_row *table, unsigned uses);

/* Fails with the names that are allowed, and the one that may have been meant: those of `tables`, and then
 * `others`, which may be NULL. Both lists end with NULL. */
bool fail_unknown_option(const char *name, unsigned uses, const option_row *const *tables,
                         const char *const *others, kerato_error *error);

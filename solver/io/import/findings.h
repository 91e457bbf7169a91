/* What the readers find in a file, still in its own coordinates. */
#pragma once

#include "io/import/import.h"
#include "io/import/record.h"

/* The options that bear only on some formats. */
enum { HAS_SLICES = 1, HAS_CHANNELS = 2, HAS_PIXELS = 4, HAS_DECIMALS = 8, HAS_COLUMNS = 16 };

typedef struct {
    const char *name; /* with its article */
    unsigned traits;
} file_format;

typedef struct {
    const import_options *options;
    file_format format;
    GArray *records, *series;
    record_place place; /* of the next record */
    long points;        /* of all records */
    json_t *notes;
    double most_pixels; /* that may be read of a stack */
    bool y_up;          /* the file is known to be no image */
    double pixel;       /* of a chosen shape: its size by the option or the file, or 0 */
} findings;

/* It has one series. */
findings findings_new(const import_options *options);
void findings_clear(findings *f);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(findings, findings_clear)

/* Tells the user of a choice that was made. The same note is kept once. */
void note(findings *f, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same, however many notes there are already. */
void note_always(findings *f, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Tells the user that an option does nothing to `what`. */
void note_no_effect(findings *f, const char *option, const char *what);

static inline record *record_at(const findings *f, guint index) {
    return &g_array_index(f->records, record, index);
}

/* By the option `cell`. Without it, all are that the file does not hide. */
static inline bool is_chosen(const findings *f, guint index) {
    return f->options->cell == 0 ? !record_at(f, index)->place.hidden : f->options->cell == (int)index + 1;
}

/* That of the next record. */
static inline series *current_series(const findings *f) {
    return &g_array_index(f->series, series, f->place.series);
}

/* Adds a series for the next records. */
void begin_series(findings *f, const char *name);

/* Goes on with the series of this name, which is a copy of the first if it is new. `known` is an empty object
 * at first. */
void turn_to_series(findings *f, json_t *known, const char *name);

void name_series(series *s, const char *name);
void set_track(record_place *place, const char *identity);

/* Takes over the record. Fails if the file holds too much. */
bool add_record(findings *f, record cell, kerato_error *error);

/* Adds each outer contour of a drawing, with its holes. */
bool add_drawing(findings *f, const char *name, outline *drawing, kerato_error *error);

/* For one of many drawings: one that can be no cell is left out with a note. */
bool add_drawing_or_note(findings *f, const char *name, outline *drawing, kerato_error *error);

static inline bool y_points_down(const findings *f) {
    return f->options->y >= 0 ? f->options->y == Y_DOWN : !f->y_up;
}

enum { MOST_POINTS = 200000 };

#include "analysis/summary.h"

#include "analysis/motion.h"
#include "folder/layout.h"
#include "folder/table.h"

static const char *const ENDINGS[] = {
    [ENDING_END_TIME] = "end_time", [ENDING_WALL_CONTACT] = "wall_contact", [ENDING_VANISHED] = "vanished"};

static void put(json_t *summary, const char *key, double value) {
    json_object_set_new(summary, key, json_rounded(value, 6));
}

typedef struct {
    double reach, path_length, pinch_off;
} history;

/* A hole that closes shrinks to nothing first; one that opens to the outside goes while it is still large. */
static bool read_history(const char *track, history *h, kerato_error *error) {
    enum { T, X, Y, AREA, HOLES, HOLE_AREA };
    static const char *const NAMES[] = {"t", "x", "y", "area", "holes", "hole_area", NULL};
    g_auto(table) rows = {0};
    if (!table_read(&rows, track, NAMES, -INFINITY, INFINITY, G_MAXINT, error))
        return false;
    *h = (history){.pinch_off = NAN};
    for (int k = 1; k < rows.rows; k++) {
        const double *first = table_row(&rows, 0), *before = table_row(&rows, k - 1),
                     *row = table_row(&rows, k);
        h->reach = fmax(h->reach, hypot(row[X] - first[X], row[Y] - first[Y]));
        h->path_length += hypot(row[X] - before[X], row[Y] - before[Y]);
        if (isnan(h->pinch_off) && row[AREA] > 0 && row[HOLES] < before[HOLES] &&
            before[HOLE_AREA] - row[HOLE_AREA] > 0.01 * row[AREA])
            h->pinch_off = row[T];
    }
    return true;
}

enum { T, X, Y, HORN_LEFT, HORN_RIGHT, PIECES, HOLES, HEADING, FIRST_MEAN };
static const char *const WINDOW_NAMES[] = {
    "t",    "x",         "y",      "horn_left", "horn_right",   "pieces",   "holes",  "heading",
    "area", "perimeter", "length", "width",     "aspect_ratio", "traction", "dipole", "strain_energy",
    NULL};

static motion judge_window(const table *window, double duration, double reach) {
    g_autofree motion_sample *samples = g_new(motion_sample, window->rows);
    int count = 0;
    for (int k = 0; k < window->rows; k++) {
        const double *row = table_row(window, k);
        if (fabs(remainder(row[T] * ROWS_PER_TIME, 1)) < 1e-4) /* the last row may fall between two ticks */
            samples[count++] =
                (motion_sample){{row[X], row[Y]}, row[HORN_LEFT], row[HORN_RIGHT], row[PIECES]};
    }
    return judge_motion(&(motion_record){samples, count, 1.0 / ROWS_PER_TIME, duration, reach});
}

static void put_shape(json_t *summary, const table *window) {
    const double *last = table_row(window, window->rows - 1);
    for (int column = FIRST_MEAN; column < window->columns; column++) {
        double sum = 0;
        for (int k = 0; k < window->rows; k++)
            sum += table_row(window, k)[column];
        put(summary, WINDOW_NAMES[column], sum / window->rows);
    }
    const int finals[] = {X, Y, HEADING, PIECES, HOLES};
    for (size_t k = 0; k < G_N_ELEMENTS(finals); k++)
        put(summary, WINDOW_NAMES[finals[k]], last[finals[k]]);
}

json_t *summarize(const char *path, const simulation *sim, int frames, kerato_error *error) {
    g_autofree char *track = path_in(path, TABLE_NAMES[TRACK_FILE]);
    double end = sim->state.t, duration = end - sim->job->begin, from = end - motion_window(duration);
    g_auto(table) window = {0};
    history h;
    if (!read_history(track, &h, error) ||
        !table_read(&window, track, WINDOW_NAMES, from - SAME_TIME, INFINITY, G_MAXINT, error))
        return NULL;
    if (window.rows == 0) {
        fail(error, KERATO_IO, "%s was cut short while the run wrote it", track);
        return NULL;
    }
    motion m = judge_window(&window, duration, h.reach);
    json_t *summary = json_pack("{ss ss}", "ending", ENDINGS[sim->ending], "regime",
                                sim->ending == ENDING_VANISHED ? "undetermined" : m.regime);
    put(summary, "speed", m.speed);
    put(summary, "period", m.period);
    put(summary, "lateral_amplitude", m.lateral_amplitude);
    put(summary, "horn_phase", m.horn_phase);
    put(summary, "turning_rate", m.turning_rate);
    put(summary, "pinch_off", h.pinch_off);
    put(summary, "path_length", h.path_length);
    put_shape(summary, &window);
    json_object_update_new(summary,
                           json_pack("{so s[oo] sI si s{ss si si}}", "t", json_rounded(end, 10), "window",
                                     json_rounded(from, 10), json_rounded(end, 10), "steps",
                                     (json_int_t)sim->state.steps, "frames", frames, "versions", "kerato",
                                     KERATO_VERSION, "spec", (int)number_at(sim->job->json, "version"),
                                     "folder", FOLDER_FORMAT));
    return summary;
}
